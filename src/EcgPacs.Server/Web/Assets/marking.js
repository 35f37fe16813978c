// The bar under the ECG, with which a physician relabels beats, marks an artefact and chooses a strip.

const { byId, clock } = await import(`./station.js${new URL(import.meta.url).search}`);

const names = { N: "Normal", S: "Supraventricular", V: "Ventricular", Q: "Unclassified" };
const beatReachSeconds = 0.12;
const clickReachSeconds = 0.3;

function secondsIn(field) {
  const [minutes, seconds] = field.value.replace(",", ".").split(":").map(Number);
  return field.value && field.validity.valid ? 60 * minutes + seconds : null;
}

export class Marking {
  /** The beat that is picked, or null. */
  beat = null;

  #moment = 0;
  #redraw;
  #forms = byId("relabel") && { beat: byId("relabel"), artefact: byId("artefact"), strip: byId("strip") };

  constructor(redraw) {
    this.#redraw = redraw;
    this.#forms?.artefact.addEventListener("input", () => this.#readArtefact());
  }

  /** A beat that has left the middle of the paper is let go, so that no key relabels one that is out of sight. */
  follow(moment) {
    this.#moment = moment;
    if (this.#forms) this.#forms.strip.elements.timeSeconds.value = moment;
    if (this.beat && this.beat.timeSeconds !== moment) this.pick(null);
  }

  nearest(seconds, beats) {
    const distance = beat => Math.abs(beat.timeSeconds - seconds);
    return beats.reduce((best, beat) => (!best || distance(beat) < distance(best) ? beat : best), null);
  }

  pickNear(seconds, beats) {
    const beat = this.nearest(seconds, beats);
    this.pick(beat && Math.abs(beat.timeSeconds - seconds) <= clickReachSeconds ? beat : null);
  }

  pick(beat) {
    this.beat = beat;
    if (this.#forms) {
      this.#forms.beat.elements.timeSeconds.value = beat?.timeSeconds ?? "";
      byId("labels").disabled = !beat;
      byId("picked").value = beat ? names[beat.label] : "Click a beat";
      byId("family").checked = false;
      byId("family-size").textContent = beat?.familySize ? `All ${beat.familySize} alike` : "All alike";
    }
    this.#redraw();
  }

  /** Fills in the limits of an artefact. */
  offer(start, end) {
    if (!this.#forms) return;
    if (start !== null) byId("artefact-start").value = clock(start, 1);
    if (end !== null) byId("artefact-end").value = clock(end, 1);
    this.#readArtefact();
  }

  /** The stretches to frame on the paper: the picked beat, and the artefact to be. */
  frames() {
    const time = this.beat?.timeSeconds;
    const artefact = this.#forms ? [byId("artefact-start"), byId("artefact-end")].map(secondsIn) : [null];
    return [
      ...(this.beat ? [[time - beatReachSeconds, time + beatReachSeconds]] : []),
      ...(artefact.includes(null) ? [] : [artefact]),
    ];
  }

  keys() {
    const relabel = letter => () => this.beat && byId(`label-${letter}`).click();
    return !this.#forms ? {} : {
      ...Object.fromEntries(Object.keys(names).map(letter => [letter.toLowerCase(), relabel(letter)])),
      f: () => this.beat && byId("family").click(),
      i: () => this.offer(this.#moment, null),
      o: () => this.offer(null, this.#moment),
      a: () => this.#forms.artefact.requestSubmit(),
      p: () => byId("strip-title").focus(),
      Escape: () => {
        this.#forms.artefact.reset();
        this.pick(null);
      },
    };
  }

  #readArtefact() {
    const { startSeconds, endSeconds } = this.#forms.artefact.elements;
    startSeconds.value = secondsIn(byId("artefact-start")) ?? "";
    endSeconds.value = secondsIn(byId("artefact-end")) ?? "";
    this.#redraw();
  }
}
