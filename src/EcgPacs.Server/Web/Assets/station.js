// What the tabs of the reading station share: the moment, the reader's choices, loading and keys.

const all = selector => [...document.querySelectorAll(selector)];
export const byId = id => document.getElementById(id);
export const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

/** A time in the recording, where there is no room for its stage. */
export function clock(seconds, decimals = 0) {
  const rounded = Number(seconds.toFixed(decimals));
  return `${Math.floor(rounded / 60)}:${(rounded % 60).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, "0")}`;
}

// ---- The moment is the address's fragment, in seconds

/** Calls `goTo` now and at each change of the address, with null if it names no moment. */
export function followAddress(goTo) {
  const follow = () => {
    const seconds = parseFloat(location.hash.slice(1));
    goTo(Number.isFinite(seconds) ? seconds : null);
  };
  addEventListener("hashchange", follow);
  follow();
}

/** The other tabs open at the same moment, and an edit comes back to it. */
export function keepMoment(seconds) {
  const fragment = `#${Number(seconds.toFixed(3))}`;
  history.replaceState(null, "", fragment);
  for (const link of all(".tabs a").filter(one => /\/(ecg|complexes|recording)$/.test(one.pathname))) {
    link.hash = fragment;
  }
  for (const form of all(".viewer form")) form.action = form.getAttribute("action").split("#")[0] + fragment;
}

// ---- Choices last while the study is read. The next study starts unfiltered, at the usual scale.

const study = document.querySelector("[data-study]").dataset.study;
for (const control of all("[data-kept]")) {
  const key = `view-${study}-${control.id}`;
  const kept = sessionStorage.getItem(key);
  const isBox = control.type === "checkbox";
  if (kept !== null && isBox) control.checked = kept === "true";
  if (!isBox && [...control.options].some(option => option.value === kept)) control.value = kept;
  control.addEventListener("change", () => sessionStorage.setItem(key, isBox ? control.checked : control.value));
}

/** The display filters, as parameters of a request. */
export function filters() {
  const mainsHz = byId("mains").value;
  return { ...(byId("muscle").checked && { muscle: true }), ...(mainsHz && { mainsHz }) };
}

// ---- Loading

/** Gives the answer and null, or null and the problem in words. */
export async function read(address) {
  const response = await fetch(address).catch(() => null);
  const answer = await response?.json().catch(() => null);
  return response?.ok && answer ? [answer, null] : [null, answer?.detail ?? "It could not be loaded."];
}

/**
 * Makes a function that loads `address()`, and calls `show` with the answer, the problem, and what `state()` was when
 * it asked. One request is under way at a time: while a key is held or the pointer moves, those between are skipped.
 */
export function loader(address, state, show) {
  let running = null;
  async function run() {
    for (let asked = null; asked !== address();) {
      asked = address();
      const then = state();
      show(...(await read(asked)), then);
    }
  }
  return () => (running ??= run().finally(() => (running = null)));
}

// ---- Keys

/** Keys act anywhere but in a field that needs them. */
export function onKeys(ofTab) {
  const actions = { u: event => event.repeat || byId("undo")?.click(), ...ofTab };
  document.addEventListener("keydown", event => {
    const isTyping = event.target.matches("select, input:not([type=range], [type=checkbox])");
    if (Object.hasOwn(actions, event.key) && !(event.ctrlKey || event.metaKey || event.altKey || isTyping)) {
      event.preventDefault();
      actions[event.key](event);
    }
  });
}
