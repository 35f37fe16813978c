// What every page has: parts that refresh themselves, searching while typing, confirmations and keys.

const refreshMs = 3000;
const typingPauseMs = 250;
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// ---- Refreshing

let latestLoad = 0;

/** Shows the parts marked data-live or data-follows as the server now renders them. */
async function load(address, isByUser) {
  const thisLoad = ++latestLoad;
  const response = await fetch(address, { headers: isByUser ? {} : { "X-Refresh": "1" } }).catch(() => null);
  const page = response?.ok ? new DOMParser().parseFromString(await response.text(), "text/html") : null;
  if (thisLoad !== latestLoad) return;
  if (response?.redirected) return location.reload();
  document.getElementById("offline").hidden = page !== null;
  for (const part of page ? all("[data-live], [data-follows]") : []) {
    const fresh = page.getElementById(part.id);
    if (fresh && fresh.innerHTML !== part.innerHTML) replaceKeepingFocus(part, fresh);
  }
}

function replaceKeepingFocus(part, fresh) {
  const keyOf = control => control.getAttribute("href") ?? `${control.textContent} ${control.value}`;
  const focused = part.contains(document.activeElement) && keyOf(document.activeElement);
  const ticked = new Set(all(":checked", part).map(keyOf));
  part.replaceChildren(...fresh.childNodes);
  all("[type=checkbox]", part).forEach(box => (box.checked = ticked.has(keyOf(box))));
  all("a, input, button", part).find(control => keyOf(control) === focused)?.focus({ preventScroll: true });
}

async function keepRefreshing() {
  try {
    if (!document.hidden && getSelection().isCollapsed) await load(location.href, false);
  } finally {
    setTimeout(keepRefreshing, refreshMs);
  }
}

if (document.querySelector("[data-live]")) setTimeout(keepRefreshing, refreshMs);

for (const form of all("form[data-instant]")) {
  let pause;
  form.addEventListener("input", () => {
    clearTimeout(pause);
    pause = setTimeout(() => {
      if (!form.checkValidity()) return;
      const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== ""));
      history.replaceState(null, "", location.pathname + (query.size ? `?${query}` : ""));
      load(location.href, true);
    }, typingPauseMs);
  });
}

// ---- Forms

document.addEventListener("submit", event => {
  const form = event.target;
  if (form.method !== "post") return;
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (form.ariaBusy || (question && !confirm(question))) return event.preventDefault();
  form.ariaBusy = "true";
  setTimeout(() => all("button").filter(button => button.form === form).forEach(button => (button.disabled = true)));
});

// A page that comes back from the browser's history would be out of date.
addEventListener("pageshow", event => event.persisted && location.reload());

// ---- The worklist's filter stays with this tab while studies are read. It may name a patient.

if (!document.body.dataset.user) sessionStorage.clear();
if (document.getElementById("worklist")) {
  addEventListener("pagehide", () => sessionStorage.setItem("worklist", location.search));
} else if (location.pathname.startsWith("/studies/")) {
  document.querySelector(".top nav a").search = sessionStorage.getItem("worklist") ?? "";
}

// ---- Rows and keys

document.addEventListener("click", event => {
  if (!event.target.closest("a, button, input, label") && getSelection().isCollapsed) {
    event.target.closest(".opens")?.querySelector("a").click();
    event.target.closest(".list tr")?.querySelector("[type=radio]")?.click();
  }
});

document.addEventListener("keydown", event => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Enter" && event.target === document.body && document.getElementById("worklist")) {
    return document.querySelector(".to-sign a")?.click();
  }

  const rows = all(".opens").map(row => row.querySelector("a"));
  const at = rows.indexOf(event.target);
  const isTyping = event.target.matches("input, select, textarea");
  const isDown = event.key === "ArrowDown" ? at >= 0 || event.target.type === "search" : event.key === "j" && !isTyping;
  const isUp = event.key === "ArrowUp" ? at >= 0 : event.key === "k" && !isTyping;
  const search = document.querySelector("[type=search]");
  const next = isDown ? rows[at + 1] : isUp ? rows[at - 1] ?? search : event.key === "/" && !isTyping ? search : null;
  if (next) {
    next.focus();
    event.preventDefault();
  }
});
