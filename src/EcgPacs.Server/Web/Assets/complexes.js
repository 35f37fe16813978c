// The averaged beats at any moment of a test, beside those of the patient's previous test.

const version = new URL(import.meta.url).search;
const [{ cover, plots, secondsAt }, station, { BeatPanel }, { PointsForm }] = await Promise.all(
  ["study", "station", "beats", "points"].map(name => import(`./${name}.js${version}`)));
const { byId, clamp } = station;

const stepSeconds = 5;
const longStepSeconds = 30;
const averagedSeconds = 8;
const { test, previous } = JSON.parse(byId("viewer").dataset.tests);
const panel = new BeatPanel(byId("this-test"));
const previousPanel = previous && new BeatPanel(byId("previous-test"));
const points = new PointsForm(panel, () => {
  draw();
  load();
});

/** The moment that was chosen, and the one under the pointer on a trend, which is shown meanwhile. */
let moment = 0;
let hovered = null;
const shownMoment = () => hovered ?? moment;
const jump = (within, key) => within.jumps.find(one => one.key === key);

/** The same jump, or the same time in the same stage. A stage that the other test did not reach gives its peak. */
function previousMoment() {
  const seconds = shownMoment();
  const same = jump(previous, pressed()?.key);
  if (same) return same.seconds;
  const part = test.parts.findLast(one => one.startSeconds <= seconds);
  const at = previous.parts.findIndex(one => one.name === part?.name);
  if (at < 0) return !part || part.name === "rest" ? 0 : jump(previous, "peak")?.seconds ?? 0;
  const end = previous.parts[at + 1]?.startSeconds ?? previous.durationSeconds;
  return Math.max(0, Math.min(previous.parts[at].startSeconds + seconds - part.startSeconds, end - 1));
}

/** The jump whose moment is shown. Several may share one, so that which was pressed last comes first. */
let lastJump = null;
const pressed = () => [lastJump, ...test.jumps].find(one => one && Math.abs(one.seconds - shownMoment()) < 0.01);

const load = station.loader(
  () => `${test.source}&${new URLSearchParams({ timeSeconds: shownMoment(), ...points.trial() })}`,
  shownMoment,
  (answer, problem) => {
    panel.show(answer, problem);
    draw();
  });

const loadPrevious = station.loader(
  () => `${previous.source}&timeSeconds=${previousMoment()}`,
  shownMoment,
  (answer, problem) => {
    previousPanel.show(answer, problem);
    draw();
  });

function draw() {
  const view = { lead: byId("enlarged").value, gain: Number(byId("beat-gain").value) };
  if (previous) previousPanel.section.hidden = !byId("compare").checked;
  points.show(panel.answer?.now ?? panel.answer?.rest);
  panel.draw({ ...view, points: points.trial() });
  if (previous && byId("compare").checked) previousPanel.draw(view);
}

function update() {
  for (const button of document.querySelectorAll("[data-jump]")) {
    button.ariaPressed = String(button.dataset.jump === pressed()?.key);
  }
  plots.forEach(plot => cover(plot, "window", moment - averagedSeconds, moment + averagedSeconds, 2));
  load();
  if (previous && byId("compare").checked) loadPrevious();
}

function goTo(seconds) {
  moment = clamp(seconds, 0, test.durationSeconds);
  hovered = null;
  byId("time").value = moment;
  station.keepMoment(moment);
  update();
}

function jumpTo(target) {
  if (!target) return;
  lastJump = target;
  goTo(target.seconds);
}

function stepJump(direction) {
  const inOrder = test.jumps.toSorted((one, other) => direction * (one.seconds - other.seconds));
  jumpTo(inOrder.find(one => direction * (one.seconds - moment) > 0.01));
}

// ---- Controls

for (const plot of plots) {
  plot.addEventListener("pointermove", event => {
    hovered = clamp(secondsAt(plot, event), 0, test.durationSeconds);
    update();
  });
  plot.addEventListener("pointerleave", () => goTo(moment));
}

for (const button of document.querySelectorAll("[data-jump]")) {
  button.addEventListener("click", () => jumpTo(jump(test, button.dataset.jump)));
}

// A lead's name enlarges it, and shows all leads again.
byId("panels").addEventListener("click", ({ target }) => {
  if (!target.matches(".beats button")) return;
  byId("enlarged").value = byId("enlarged").value ? "" : target.closest("[data-lead]").dataset.lead;
  byId("enlarged").dispatchEvent(new Event("change"));
});

byId("time").addEventListener("input", event => goTo(event.target.valueAsNumber));
byId("enlarged").addEventListener("change", draw);
byId("beat-gain").addEventListener("change", draw);
byId("compare")?.addEventListener("change", () => {
  draw();
  update();
});

station.onKeys({
  ArrowLeft: event => goTo(moment - (event.shiftKey ? longStepSeconds : stepSeconds)),
  ArrowRight: event => goTo(moment + (event.shiftKey ? longStepSeconds : stepSeconds)),
  ",": () => stepJump(-1),
  ".": () => stepJump(1),
  w: () => jumpTo(jump(test, "worst")),
  Escape: () => points.cancel(),
});

new ResizeObserver(draw).observe(byId("panels"));
station.followAddress(seconds =>
  (seconds === null ? jumpTo(jump(test, "worst") ?? jump(test, "peak") ?? { seconds: 0 }) : goTo(seconds)));
