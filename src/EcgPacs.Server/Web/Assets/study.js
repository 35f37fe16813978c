// What the tabs of a study have: noticing a change, charts that lead to the ECG, and help with the forms.

const head = document.querySelector("[data-study]").dataset;
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// ---- Noticing a change

let hasTyped = false;
document.addEventListener("input", event => (hasTyped ||= Boolean(event.target.form)));

/** Only a study that was being analysed reloads by itself: a report never changes under its reader. */
async function watch() {
  const address = `/api/studies/${head.study}/status`;
  const response = document.hidden ? null : await fetch(address, { headers: { "X-Refresh": "1" } }).catch(() => false);
  if (response?.status === 401) return location.assign(location.pathname + location.search);
  if (response !== null) document.getElementById("offline").hidden = Boolean(response.ok);
  const now = response?.ok ? await response.json() : null;
  if (now && (now.revision !== Number(head.revision) || now.state !== head.state)) {
    if (head.state === "queued" && !hasTyped) return location.replace(location.pathname + location.search);
    document.getElementById("changed").hidden = false;
  }
  setTimeout(watch, head.state === "queued" ? 1000 : 5000);
}

setTimeout(watch, 1000);

// ---- Charts on the time axis

export const plots = all(".timed rect[data-from]");

/** Places a rectangle over a stretch of time in a plot. */
export function cover(plot, className, fromSeconds, toSeconds, leastWidth) {
  const [from, to, width] = [Number(plot.dataset.from), Number(plot.dataset.to), plot.width.baseVal.value];
  const x = seconds => (width * (Math.min(Math.max(seconds, from), to) - from)) / (to - from);
  const mark = plot.parentNode.querySelector(`.${className}`) ?? document.createElementNS(plot.namespaceURI, "rect");
  const size = Math.max(x(toSeconds) - x(fromSeconds), leastWidth);
  mark.setAttribute("class", className);
  mark.setAttribute("x", (x(fromSeconds) + x(toSeconds) - size) / 2);
  mark.setAttribute("width", size);
  mark.setAttribute("height", plot.getAttribute("height"));
  if (!mark.isConnected) plot.after(mark);
}

export function secondsAt(plot, event) {
  const [box, from, to] = [plot.getBoundingClientRect(), Number(plot.dataset.from), Number(plot.dataset.to)];
  return from + ((event.clientX - box.left) / box.width) * (to - from);
}

for (const plot of plots) {
  const page = plot.closest("[data-leads-here]") ? "" : head.ecg;
  plot.addEventListener("click", event => location.assign(`${page}#${secondsAt(plot, event).toFixed(1)}`));
  plot.addEventListener("pointerleave", () => plot.parentNode.querySelector(".pointer")?.remove());
  plot.addEventListener("pointermove", event => {
    const seconds = secondsAt(plot, event);
    cover(plot, "pointer", seconds, seconds, 0.5);
  });
}

// ---- Forms

// A table of entries always ends in a blank row.
for (const table of all("table[data-grows]")) {
  const body = table.tBodies[0];
  const blank = body.lastElementChild.cloneNode(true);
  body.addEventListener("input", event => {
    if (body.lastElementChild.contains(event.target)) body.append(blank.cloneNode(true));
  });
}

for (const button of all("[data-fill]")) {
  button.addEventListener("click", () => {
    for (const [name, value] of Object.entries(JSON.parse(button.dataset.fill))) {
      button.form.elements[name].value = value ?? "";
    }
    button.form.elements.reason.focus();
  });
}
