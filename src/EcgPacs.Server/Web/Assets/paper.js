// Draws ECG paper on a canvas. All lengths are in millimetres of the paper.

export const gutterMm = 10;
export const labelsMm = 5;
const colours = { fine: "#f9e6e3", square: "#ecbab4", trace: "#101418", faint: "#97a1ac", text: "#5b6673" };
const [red, navy] = ["#b0261c", "#17446e"];

const pqSeconds = { from: -0.025, to: -0.005 };

/**
 * The zero of each sample: straight lines through the PQ levels before the QRS onsets, which unlike a high-pass
 * filter do not make an ST shift out of the QRS complex. Without onsets it is the median.
 */
function baselineOf(samples, rateHz, onsets) {
  const knots = onsets
    .map(seconds => [Math.floor((seconds + pqSeconds.from) * rateHz), Math.ceil((seconds + pqSeconds.to) * rateHz)])
    .filter(([first, end]) => first >= 0 && end <= samples.length)
    .map(([first, end]) => ({
      at: (first + end) / 2,
      level: samples.slice(first, end).reduce((sum, value) => sum + value) / (end - first),
    }));
  if (!knots.length) knots.push({ at: 0, level: Float32Array.from(samples).sort()[samples.length >> 1] });
  return index => {
    const [before, after] = [knots.findLast(knot => knot.at <= index), knots.find(knot => knot.at > index)];
    if (!before || !after) return (before ?? after).level;
    return before.level + ((after.level - before.level) * (index - before.at)) / (after.at - before.at);
  };
}

export class Paper {
  constructor(canvas, widthMm, heightMm, pixelsPerMm, mmPerSecond, mmPerMicrovolt) {
    Object.assign(this, { widthMm, heightMm, mmPerSecond, mmPerMicrovolt });
    this.scale = pixelsPerMm * devicePixelRatio;
    [canvas.width, canvas.height] = [Math.floor(widthMm * this.scale), Math.floor(heightMm * this.scale)];
    canvas.style.width = `${canvas.width / devicePixelRatio}px`;
    this.pen = canvas.getContext("2d");
    this.pen.scale(this.scale, this.scale);
    this.pen.lineJoin = "round";
    this.#rule(1, colours.fine);
    this.#rule(5, colours.square);
  }

  /** 1 mV, in the gutter that starts at x. */
  pulse(x, y) {
    const top = y - 1000 * this.mmPerMicrovolt;
    this.line([[x, y], [x + 2, y], [x + 2, top], [x + 7, top], [x + 7, y], [x + 9, y]], colours.trace, 0.25);
  }

  /** Draws the time from `from` to `to` at x and y, levelled at these QRS onsets if there are any. */
  trace(lead, rateHz, { x, y, from, to }, onsets) {
    const pieces = lead.pieces.map(({ startSeconds, microvolts }) => {
      const index = seconds => Math.max(0, Math.ceil((seconds - startSeconds) * rateHz));
      return { start: startSeconds + index(from) / rateHz, samples: microvolts.slice(index(from), index(to)) };
    });
    for (const { start, samples } of pieces) {
      const baseline = baselineOf(samples, rateHz, onsets.map(seconds => seconds - start));
      const point = (value, index) =>
        [x + (start - from + index / rateHz) * this.mmPerSecond, y - (value - baseline(index)) * this.mmPerMicrovolt];
      this.line(samples.map(point), lead.isExcluded ? colours.faint : colours.trace, 0.27);
    }
  }

  /** Letters in the band that starts at `top`. Beats that are not normal are also shaded down to `bottom`. */
  beats(beats, { x, from, to }, top, bottom) {
    for (const beat of beats.filter(one => one.timeSeconds >= from && one.timeSeconds < to)) {
      const [at, isNormal] = [x + (beat.timeSeconds - from) * this.mmPerSecond, beat.label === "N"];
      if (!isNormal) this.box(at - 2.5, top, 5, bottom - top, `${red}17`);
      this.text(beat.label, at, top + 3.8, isNormal ? colours.text : red, "center");
    }
  }

  /** Episodes and artefacts, as named bands between `top` and `bottom`. */
  stretches(stretches, { x, from, to }, top, bottom, isNamed) {
    for (const stretch of stretches.filter(one => one.from < to && one.to > from)) {
      const left = x + (Math.max(stretch.from, from) - from) * this.mmPerSecond;
      const width = x + (Math.min(stretch.to, to) - from) * this.mmPerSecond - left;
      const colour = stretch.isArtefact ? colours.text : red;
      if (stretch.isArtefact) this.box(left, top, width, bottom - top, `${colour}30`);
      this.box(left, bottom - 0.8, width, 0.8, colour);
      if (isNamed) this.text(stretch.title, left + 1, bottom - 1.8, colour, "left", true);
    }
  }

  /** A frame around a stretch that the reader has picked. */
  frame({ x, from, to }, start, end, top, bottom) {
    if (start >= to || end <= from) return;
    const [left, right] = [Math.max(start, from), Math.min(end, to)].map(time => x + (time - from) * this.mmPerSecond);
    this.line([[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], "#2f7fd1", 0.4);
  }

  /** What a picture of this paper must not leave out. */
  caution(text) {
    this.text(text, this.widthMm - 2, labelsMm + 3.5, "#855600", "right", true);
  }

  /** In the gutter under the pulse, where it hides no signal and no R wave makes "II" into "III". */
  name(text, x, y) {
    this.text(text, x + 1, y + 4, navy, "left");
  }

  calipers([x1, y1], [x2, y2], isCalibrated) {
    this.box(x1, y1, x2 - x1, y2 - y1, "#2f7fd122");
    this.line([[x1, y1], [x2, y1], [x2, y2], [x1, y2], [x1, y1]], "#2f7fd1", 0.25);
    const ms = (1000 * Math.abs(x2 - x1)) / this.mmPerSecond;
    const parts = [`${ms.toFixed(0)} ms`];
    if (ms >= 200) parts.push(`${(60000 / ms).toFixed(0)}/min`);
    if (isCalibrated) parts.push(`${(Math.abs(y2 - y1) / this.mmPerMicrovolt / 1000).toFixed(2)} mV`);
    const middle = Math.min(Math.max((x1 + x2) / 2, 25), this.widthMm - 25);
    this.text(parts.join("  ·  "), middle, Math.max(Math.min(y1, y2) - 2, 4), navy, "center", true);
  }

  line(points, colour, width) {
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width });
    this.pen.beginPath();
    for (const [x, y] of points) this.pen.lineTo(x, y);
    this.pen.stroke();
  }

  box(x, y, width, height, colour) {
    this.pen.fillStyle = colour;
    this.pen.fillRect(x, y, width, height);
  }

  text(text, x, y, colour, align, hasGround = false) {
    // In tenths, since browsers hint and space very small fonts badly.
    this.pen.save();
    this.pen.scale(0.1, 0.1);
    Object.assign(this.pen, { font: '600 32px "Segoe UI", system-ui, sans-serif', textAlign: align });
    const width = this.pen.measureText(text).width;
    const left = 10 * x - width * { left: 0, center: 0.5, right: 1 }[align];
    if (hasGround) this.box(left - 6, 10 * y - 30, width + 12, 38, "#ffffffe0");
    this.pen.fillStyle = colour;
    this.pen.fillText(text, 10 * x, 10 * y);
    this.pen.restore();
  }

  /** On whole pixels, which keeps the lines sharp. */
  #rule(stepMm, colour) {
    const [pixel, snap] = [1 / this.scale, mm => Math.round(mm * this.scale) / this.scale];
    for (let x = 0; x < this.widthMm; x += stepMm) this.box(snap(x), 0, pixel, this.heightMm, colour);
    for (let y = 0; y < this.heightMm; y += stepMm) this.box(0, snap(y), this.widthMm, pixel, colour);
  }
}
