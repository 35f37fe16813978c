// A panel of averaged beats: a cell for each lead, with the beat of the moment over that of rest.

const mmPerMs = 0.05;
const leastWidthMm = 26;
const leastHeightMm = 24;
const figuresPixels = 42;

/** The next beat's complex starts about this long before its centre, and is not drawn. */
const nextComplexMs = 70;

/** The time in the middle of a cell: the end of the QRS complex, more or less. */
const middleMs = 60;

function shape(name, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text ?? "";
  return element;
}

export class BeatPanel {
  #cells = new Map();
  #grid;

  /** The latest answer of the server; null if there is none. */
  answer = null;

  constructor(section) {
    this.section = section;
    this.#grid = section.querySelector(".beats");
  }

  show(answer, problem) {
    this.answer = answer;
    const now = answer?.now;
    const rate = now?.beatsPerMinute && `${Math.round(now.beatsPerMinute)}/min`;
    const beats = now ? `${now.beatCount} beats` : "no normal beats here";
    const parts = [answer?.when, rate, beats, answer?.calibrationProblem && "not calibrated"];
    this.section.querySelector("output").value = problem ?? parts.filter(Boolean).join("  ·  ");
  }

  /** The time in ms from the fiducial point that lies under the pointer in a cell. */
  msAt(svg, event) {
    const box = svg.getBoundingClientRect();
    return middleMs + (event.clientX - box.left - box.width / 2) / (mmPerMs * this.#pixelsPerMm(box));
  }

  /** `points` replaces some of the beat's own measuring points, while they are being moved. */
  draw({ lead, gain, points }) {
    const { now, rest } = this.answer ?? {};
    const names = ((now ?? rest)?.leads ?? []).map(one => one.name).filter(name => !lead || name === lead);
    this.#layOut(names);
    for (const [index, name] of names.entries()) {
      const [ofNow, ofRest] = [now, rest].map(beat => beat?.leads.find(one => one.name === name));
      const cell = this.#cells.get(name);
      const noFigure = !now || this.answer.calibrationProblem ? "" : "noisy";
      cell.querySelector(".level").textContent = ofNow?.st?.level ?? noFigure;
      cell.querySelector(".slope").textContent = ofNow?.st?.slope ?? "";
      cell.querySelector(".resting").textContent = ofRest?.st ? `rest ${ofRest.st.level.split(" ")[0]}` : "";
      this.#drawLead(cell.querySelector("svg"), ofNow, ofRest, gain, { ...(now ?? rest), ...points }, index === 0);
    }
  }

  /** Twelve leads stand in four columns of three, or if that makes them larger, limb leads above chest leads. */
  #layOut(names) {
    const { width, height } = this.#grid.getBoundingClientRect();
    const sizeIn = rows =>
      this.#pixelsPerMm({ width: width / Math.ceil(names.length / rows), height: height / rows - figuresPixels });
    const rows = [1, 2, 3, 6].reduce((best, other) => (sizeIn(other) > sizeIn(best) ? other : best));
    const track = count => `repeat(${Math.max(count, 1)}, minmax(0, 1fr))`;
    this.#grid.style.gridTemplate = `${track(rows)} / ${track(Math.ceil(names.length / rows))}`;
    this.#grid.style.gridAutoFlow = rows > 2 ? "column" : "row";
    if (names.join("\n") === [...this.#cells.keys()].join("\n")) return;
    const hadFocus = this.#grid.contains(document.activeElement);
    this.#cells = new Map(names.map(name => {
      const cell = document.getElementById("cell").content.firstElementChild.cloneNode(true);
      cell.dataset.lead = name;
      cell.querySelector("button").textContent = name;
      return [name, cell];
    }));
    this.#grid.replaceChildren(...this.#cells.values());
    if (hadFocus) this.#grid.querySelector("button")?.focus();
  }

  #pixelsPerMm({ width, height }) {
    return Math.min(width / leastWidthMm, height / leastHeightMm);
  }

  #drawLead(svg, ofNow, ofRest, gain, points, isNamed) {
    const box = svg.getBoundingClientRect();
    const mm = this.#pixelsPerMm(box);
    if (!(mm > 0)) return;
    const scale = mm * this.#mmPerMicrovolt(gain);
    const x = ms => box.width / 2 + (ms - middleMs) * mmPerMs * mm;

    // The resting beat sets the height of the baseline, so that it stays put while the moment moves.
    const steady = [0, ...((ofRest ?? ofNow)?.microvolts ?? [])];
    const centred = box.height / 2 + (scale * (Math.max(...steady) + Math.min(...steady))) / 2;
    const zero = Math.max(0.3 * box.height, Math.min(centred, 0.75 * box.height));
    const trace = (lead, beat, className) => shape("polyline", {
      class: className,
      points: (lead?.microvolts ?? [])
        .map((value, at) => [beat.startMs + at * beat.stepMs, value])
        .filter(([ms]) => !beat.beatsPerMinute || ms < 60000 / beat.beatsPerMinute - nextComplexMs)
        .map(([ms, value]) => `${x(ms).toFixed(1)},${(zero - value * scale).toFixed(1)}`)
        .join(" "),
    });

    const stMs = points.jMs + points.stAfterJMs;
    const marks = Object.entries({ Iso: points.isoelectricMs, J: points.jMs, ST: stMs });
    svg.replaceChildren(
      shape("path", { class: "fine", d: this.#ruling(box, x(0), zero, mm) }),
      shape("path", { class: "square", d: this.#ruling(box, x(0), zero, 5 * mm) }),
      shape("path", { class: "zero", d: `M0 ${zero}H${box.width}` }),
      trace(ofRest, this.answer.rest, "rest"),
      trace(ofNow, this.answer.now, "now"));
    for (const [name, ms] of marks) {
      const side = name === "ST" ? { x: x(ms) + 2 } : { x: x(ms) - 2, class: "before" };
      svg.append(shape("path", { class: "point", "data-point": name, d: `M${x(ms)} 0V${box.height}` }));
      if (isNamed) svg.append(shape("text", { ...side, y: box.height - 3 }, name));
    }
    if (ofNow?.st) svg.append(shape("circle", { cx: x(stMs), cy: zero - ofNow.st.levelMicrovolts * scale, r: 2.5 }));
    if (ofNow?.microvolts.length === 0) svg.append(shape("text", { x: 3, y: 12, class: "missing" }, "No clean beats"));
  }

  /** Without calibration, the largest swing at rest is 15 mm at the usual gain. */
  #mmPerMicrovolt(gain) {
    if (!this.answer.calibrationProblem) return gain / 1000;
    const swings = (this.answer.rest ?? this.answer.now).leads
      .map(({ microvolts }) => Math.max(0, ...microvolts) - Math.min(0, ...microvolts));
    return (1.5 * gain) / Math.max(1, ...swings);
  }

  #ruling({ width, height }, originX, originY, step) {
    const lines = [];
    for (let x = originX % step; x < width; x += step) lines.push(`M${x.toFixed(1)} 0V${height}`);
    for (let y = originY % step; y < height; y += step) lines.push(`M0 ${y.toFixed(1)}H${width}`);
    return lines.join("");
  }
}
