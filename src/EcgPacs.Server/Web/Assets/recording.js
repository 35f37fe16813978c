// The whole recording in one lead, a minute a line. A line is loaded when it comes into sight.

const version = new URL(import.meta.url).search;
const [station] = await Promise.all(["station", "study"].map(name => import(`./${name}.js${version}`)));
const { byId, clamp } = station;

const lineSeconds = 60;
const levelSeconds = 2;
const colours = { trace: "#101418", unusual: "#b0261c", artefact: "#5b6673", rule: "#e2e6ea", moment: "#c96a00" };
const data = byId("viewer").dataset;
const stretches = JSON.parse(data.stretches);
const lines = [...document.querySelectorAll("[data-minute]")];
const inSight = new Set();

/** The minutes that were asked for with the present lead and filters. */
let minutes = new Map();

/** Where the reader came from; null if from nowhere. */
let moment = null;

function minuteOf(index) {
  const query = new URLSearchParams({ minute: index, lead: byId("whole-lead").value, ...station.filters() });
  if (!minutes.has(index)) minutes.set(index, station.read(`${data.source}&${query}`));
  return minutes.get(index);
}

/** The median of each 2 s, joined by straight lines, which keeps a wandering trace on its line. */
function baselineOf({ lowMicrovolts: lows, highMicrovolts: highs, stepSeconds }) {
  const size = Math.round(levelSeconds / stepSeconds);
  const medians = Array.from({ length: Math.ceil(lows.length / size) }, (_, block) => {
    const middles = lows.slice(block * size, (block + 1) * size)
      .flatMap((low, at) => (low === null ? [] : [(low + highs[block * size + at]) / 2]));
    return Float32Array.from(middles).sort()[middles.length >> 1];
  });
  return step => {
    const place = clamp(step / size - 0.5, 0, medians.length - 1);
    const before = medians[Math.floor(place)] ?? medians[Math.ceil(place)];
    return before + ((medians[Math.ceil(place)] ?? before) - before) * (place % 1);
  };
}

/** The usual height of a complex in the first minute, which sets the scale of every line. */
function swingOf(minute) {
  const baseline = baselineOf(minute);
  const sizes = minute.lowMicrovolts.flatMap((low, step) =>
    (low === null ? [] : [Math.max(minute.highMicrovolts[step] - baseline(step), baseline(step) - low)]));
  return Float32Array.from(sizes).sort()[Math.floor(0.99 * sizes.length)] || 1000;
}

async function show(line) {
  const asked = minutes;
  const [[minute, problem], [first]] = await Promise.all([minuteOf(Number(line.dataset.minute)), minuteOf(0)]);
  if (asked !== minutes) return;
  byId("filtered").value = problem ?? `Filtered for display: ${[...minute.filters, "baseline levelled"].join(", ")}`;
  if (minute && first) draw(line.querySelector("canvas"), minute, swingOf(first));
}

function draw(canvas, minute, swingMicrovolts) {
  const { width, height } = canvas.getBoundingClientRect();
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = '600 11px "Segoe UI", system-ui, sans-serif';
  const x = seconds => (width * clamp(seconds - minute.fromSeconds, 0, lineSeconds)) / lineSeconds;
  const box = (colour, ...place) => Object.assign(pen, { fillStyle: colour }).fillRect(...place);

  for (let sixth = 0; sixth < 6; sixth++) box(colours.rule, (sixth * width) / 6, 0, 1, height);
  for (const beat of minute.beats) {
    box(beat.label === "Q" ? colours.artefact : colours.unusual, x(beat.timeSeconds) - 1.5, 1, 3, 5);
  }

  const baseline = baselineOf(minute);
  const scale = (0.4 * height * Number(byId("whole-gain").value)) / swingMicrovolts;
  Object.assign(pen, { strokeStyle: colours.trace, lineWidth: 0.7, lineJoin: "round" }).beginPath();
  for (const [step, low] of minute.lowMicrovolts.entries()) {
    if (low === null) continue;
    const point = microvolts =>
      [x(minute.fromSeconds + step * minute.stepSeconds), 0.55 * height - (microvolts - baseline(step)) * scale];
    if (minute.lowMicrovolts[step - 1] === null) pen.moveTo(...point(low));
    pen.lineTo(...point(low));
    pen.lineTo(...point(minute.highMicrovolts[step]));
  }
  pen.stroke();

  // A line names each kind once, where an episode of it starts.
  const named = new Set();
  for (const { title, from, to, isArtefact } of stretches.filter(one => x(one.to) > x(one.from))) {
    const colour = isArtefact ? colours.artefact : colours.unusual;
    box(`${colour}22`, x(from), 0, x(to) - x(from), height);
    const textWidth = pen.measureText(title).width;
    const left = Math.min(x(from) + 2, width - textWidth);
    if (from < minute.fromSeconds || named.has(title)) continue;
    named.add(title);
    box("#ffffffe0", left - 2, 0, textWidth + 4, 11);
    Object.assign(pen, { fillStyle: colour }).fillText(title, left, 9);
  }
  if (moment !== null && x(moment) > 0 && x(moment) < width) box(colours.moment, x(moment) - 1, 0, 2, height);
  canvas.dataset.drawn = "";
}

const showAll = () => inSight.forEach(show);

const watcher = new IntersectionObserver(changes => {
  for (const { target, isIntersecting } of changes) {
    inSight[isIntersecting ? "add" : "delete"](target);
    if (isIntersecting) show(target);
  }
}, { root: byId("lines"), rootMargin: "400px" });

for (const line of lines) {
  watcher.observe(line);

  // The link leads to the start of its minute, and a click on the trace to the second under the pointer.
  line.querySelector("canvas").addEventListener("click", event => {
    event.preventDefault();
    const seconds = lineSeconds * (Number(line.dataset.minute) + event.offsetX / event.target.clientWidth);
    location.assign(`${line.href.split("#")[0]}#${seconds.toFixed(1)}`);
  });
}

for (const id of ["whole-lead", "muscle", "mains"]) {
  byId(id).addEventListener("change", () => {
    minutes = new Map();
    showAll();
  });
}
byId("whole-gain").addEventListener("change", showAll);

const step = direction => lines[clamp(lines.indexOf(document.activeElement) + direction, 0, lines.length - 1)].focus();
station.onKeys({ ArrowDown: () => step(1), ArrowUp: () => step(-1) });

new ResizeObserver(showAll).observe(byId("lines"));
station.followAddress(seconds => {
  moment = seconds;
  if (moment === null) return;
  station.keepMoment(moment);
  lines[Math.floor(moment / lineSeconds)]?.scrollIntoView({ block: "nearest" });
});
