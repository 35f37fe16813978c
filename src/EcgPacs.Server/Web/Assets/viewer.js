// The viewer of the whole ECG. The moment that it shows is the address's fragment, in seconds.

const version = new URL(import.meta.url).search;
const [{ cover, plots }, { Paper, gutterMm, labelsMm }, station, { Marking }] = await Promise.all(
  ["study", "paper", "station", "marking"].map(name => import(`./${name}.js${version}`)));
const { byId, clamp, clock } = station;

const traceWidthMm = 250;
const linesOfOneLead = 6;
const [sheet, canvas, data] = [byId("sheet"), byId("ecg"), byId("viewer").dataset];
const [parts, ectopics, stretches] = [data.parts, data.ectopics, data.stretches].map(text => JSON.parse(text));
const leadCount = byId("layout").options.length - 2;
const marking = new Marking(draw);

let moment = 0;
let shown = null;
let calipers = null;

/** Where each trace was drawn, to find the time under the pointer. */
let places = [];

// ---- What to show

/** Columns show the same seconds, so that one beat can be followed through all leads. */
function layout() {
  const choice = byId("layout").value;
  const lead = choice.startsWith("lead:") ? choice.slice(5) : null;
  const columns = choice === "" && leadCount > 6 ? 2 : 1;
  const mmPerSecond = Number(byId("speed").value);
  const lineSeconds = traceWidthMm / columns / mmPerSecond;
  const lines = lead === null ? 1 : linesOfOneLead;

  // The moment is in the middle of a line, and never at a break.
  const secondsBefore = lineSeconds * (Math.ceil(lines / 2) - 0.5);
  return { lead, columns, mmPerSecond, lineSeconds, secondsBefore, seconds: lineSeconds * lines };
}

function partNear(seconds) {
  const distance = ([start, end]) => Math.max(start - seconds, seconds - end, 0);
  return parts.reduce((best, part) => (distance(part) < distance(best) ? part : best));
}

function windowStart() {
  const [[start, end], { seconds, secondsBefore }] = [partNear(moment), layout()];
  return clamp(moment - secondsBefore, start, end - seconds);
}

function goTo(seconds) {
  moment = clamp(seconds, ...partNear(seconds));
  byId("time").value = moment;
  if (byId("peak")) byId("peak").search = `?peak=${clock(moment)}`;
  marking.follow(moment);
  return load();
}

/** Moves the window, and from the edge of one part of the recording on to the next. */
function move(seconds) {
  const [part, from, plan] = [partNear(moment), windowStart(), layout()];
  const isAtEdge = seconds > 0 ? from + plan.seconds >= part[1] - 0.01 : from <= part[0] + 0.01;
  const next = isAtEdge && parts[parts.indexOf(part) + Math.sign(seconds)];
  goTo(next ? next[seconds > 0 ? 0 : 1] : clamp(from + plan.secondsBefore + seconds, ...part));
}

async function goToNextEctopic() {
  if (!ectopics.length) return;
  await goTo(ectopics.find(seconds => seconds > moment + 0.05) ?? ectopics[0]);
  marking.pickNear(moment, shown?.beats ?? []);
}

/** Picks the beat after or before the one that is picked, or else the one nearest to the moment. */
async function stepBeat(direction) {
  const beats = shown?.beats ?? [];
  const at = beats.findIndex(beat => beat.timeSeconds === marking.beat?.timeSeconds);
  const next = at < 0 ? marking.nearest(moment, beats) : beats[at + direction];
  if (!next) return move(direction * layout().seconds / 2);
  marking.pick(next);
  await goTo(next.timeSeconds);
}

function address() {
  const { lead, seconds } = layout();
  const query = { fromSeconds: windowStart(), seconds, ...(lead !== null && { lead }), ...station.filters() };
  return `${data.source}&${new URLSearchParams(query)}`;
}

const load = station.loader(address, layout, (answer, problem, plan) => {
  shown = answer && { ...answer, plan };
  calipers = null;
  draw();
  byId("position").value = problem ?? describe();
  canvas.ariaLabel = `ECG, ${byId("position").value}`;
  station.keepMoment(moment);
});

function describe() {
  const intervals = shown.beats.map(beat => beat.rrSeconds).filter(Boolean);
  const meanInterval = intervals.reduce((sum, rr) => sum + rr, 0) / intervals.length;
  const rate = meanInterval && `${Math.round(60 / meanInterval)}/min`;
  return [shown.when, shown.plan.lead, rate].filter(Boolean).join("  ·  ");
}

// ---- Drawing

const paperWidthMm = () => traceWidthMm + shown.plan.columns * gutterMm;
const pixelsPerMm = () => sheet.clientWidth / paperWidthMm();

function draw() {
  canvas.hidden = !shown;
  if (!shown) return;
  const { lead, columns, mmPerSecond, lineSeconds } = shown.plan;
  const gain = Number(byId("gain").value);
  const rows = lead === null ? Math.ceil(shown.leads.length / columns) : linesOfOneLead;
  const room = sheet.clientHeight / pixelsPerMm();
  const rowMm = Math.max(Math.floor((room - labelsMm) / rows), rows > 6 ? 3 * gain : 1.5 * gain);
  const heightMm = Math.max(room, labelsMm + rows * rowMm);
  const paper = new Paper(canvas, paperWidthMm(), heightMm, pixelsPerMm(), mmPerSecond, mmPerMicrovolt(gain));
  const onsets = shown.beats.filter(beat => byId("level").checked && beat.label === "N" && beat.qrsOnsetSeconds)
    .map(beat => beat.qrsOnsetSeconds);

  // Under the traces, so that it hides none.
  const filters = [...shown.filters, ...(onsets.length ? ["baseline levelled"] : [])];
  byId("filtered").value = filters.length ? `Filtered for display: ${filters.join(", ")}` : "";
  if (filters.length) paper.caution(byId("filtered").value);

  places = [];
  for (let index = 0; index < (lead === null ? shown.leads.length : rows); index++) {
    const [trace, row, column] = [shown.leads[lead === null ? index : 0], index % rows, Math.floor(index / rows)];
    const top = labelsMm + row * rowMm;
    const from = shown.fromSeconds + (lead === null ? 0 : row * lineSeconds);
    const left = (column * paperWidthMm()) / columns;
    const place = { x: left + gutterMm, y: top + Math.round(rowMm * 0.6), from, to: from + lineSeconds };
    if (lead !== null || row === 0) {
      const [upper, lower] = lead === null ? [0, heightMm] : [top - labelsMm + 2, top + rowMm - 3];
      places.push({ ...place, upper, lower });
      paper.beats(shown.beats, place, upper, lower);
    }
    if (!shown.calibrationProblem) paper.pulse(left, place.y);
    paper.name(lead === null ? trace.name + (trace.isExcluded ? " (left out)" : "") : clock(from), left, place.y);
    paper.trace(trace, shown.samplingRateHz, place, onsets);
  }

  for (const place of places) {
    paper.stretches(stretches, place, place.upper, Math.min(place.lower, lead === null ? room : heightMm), true);
    for (const [start, end] of marking.frames()) paper.frame(place, start, end, place.upper + 0.3, place.lower - 0.3);
  }

  if (calipers) paper.calipers(...calipers, !shown.calibrationProblem);
  plots.forEach(plot => cover(plot, "window", shown.fromSeconds, shown.fromSeconds + shown.seconds, 2));
}

/** Without calibration, the largest swing is 20 mm at the usual gain, as in the PDF. */
function mmPerMicrovolt(gain) {
  if (!shown.calibrationProblem) return gain / 1000;
  const sorted = shown.leads.flatMap(lead => lead.pieces).map(piece => Float32Array.from(piece.microvolts).sort());
  return (2 * gain) / Math.max(1e-9, ...sorted.map(samples => samples.at(-1) - samples[0]));
}

// ---- Controls

const pointOf = event => [event.offsetX / pixelsPerMm(), event.offsetY / pixelsPerMm()];

function secondsAt([x, y]) {
  const place = places.findLast(one => x >= one.x - gutterMm && y >= one.upper) ?? places[0];
  return clamp(place.from + (x - place.x) / shown.plan.mmPerSecond, place.from, place.to);
}

// A click picks a beat. A drag measures, and offers its stretch as an artefact.
const shortestDragMm = 1;
let dragStart = null;
canvas.addEventListener("pointerdown", event => {
  canvas.setPointerCapture(event.pointerId);
  [dragStart, calipers] = [pointOf(event), null];
  draw();
});
canvas.addEventListener("pointermove", event => {
  const [x, y] = pointOf(event);
  if (!dragStart || (!calipers && Math.hypot(x - dragStart[0], y - dragStart[1]) < shortestDragMm)) return;
  calipers = [dragStart, [x, y]];
  draw();
});
canvas.addEventListener("pointerup", () => {
  if (!dragStart) return;
  if (calipers) marking.offer(...calipers.map(secondsAt).sort((one, other) => one - other));
  else marking.pickNear(secondsAt(dragStart), shown.beats);
});
canvas.addEventListener("lostpointercapture", () => (dragStart = null));

byId("earlier-beat")?.addEventListener("click", () => stepBeat(-1));
byId("later-beat")?.addEventListener("click", () => stepBeat(1));
byId("back").addEventListener("click", () => move(-layout().seconds));
byId("forward").addEventListener("click", () => move(layout().seconds));
byId("ectopic")?.addEventListener("click", goToNextEctopic);
byId("time").addEventListener("input", event => goTo(event.target.valueAsNumber));
for (const id of ["layout", "speed", "muscle", "mains"]) byId(id).addEventListener("change", load);
byId("gain").addEventListener("change", draw);
byId("level").addEventListener("change", draw);
for (const button of document.querySelectorAll("[data-moment]")) {
  button.addEventListener("click", () => goTo(Number(button.dataset.moment)));
}

station.onKeys({
  ArrowLeft: event => move(event.shiftKey ? -layout().seconds : -1),
  ArrowRight: event => move(event.shiftKey ? layout().seconds : 1),
  e: goToNextEctopic,
  ",": () => stepBeat(-1),
  ".": () => stepBeat(1),
  ...marking.keys(),
});

new ResizeObserver(draw).observe(sheet, { box: "border-box" });
station.followAddress(seconds => goTo(seconds ?? (shown ? moment : Number(data.start))));
