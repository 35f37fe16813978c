// The form with which a physician moves the measuring points: by dragging them on a beat, or in its fields.

const { byId, clamp } = await import(`./station.js${new URL(import.meta.url).search}`);

const names = ["isoelectricMs", "jMs", "stAfterJMs"];
const grabPixels = 14;

export class PointsForm {
  #form = byId("points");
  #moved = {};
  #changed;

  /** `changed` is called when a point has moved. */
  constructor(panel, changed) {
    this.#changed = changed;
    if (!this.#form) return;
    for (const name of names) {
      byId(name).addEventListener("input", ({ target }) => {
        if (target.validity.valid) this.#move(name, target.valueAsNumber);
      });
    }
    byId("cancel-points").addEventListener("click", () => this.cancel());
    this.#allowDragging(panel);
  }

  /** The points to try out: those that were moved, and those that were set before. Empty if none was moved. */
  trial() {
    if (!Object.keys(this.#moved).length) return {};
    const saved = Object.entries(JSON.parse(this.#form.dataset.saved)).filter(([, ms]) => ms !== null);
    return { ...Object.fromEntries(saved), ...this.#moved };
  }

  /** A field that was not touched follows the machine's point on the beat that is shown. */
  show(beat) {
    if (!this.#form) return;
    const trial = this.trial();
    const isTrying = Object.keys(trial).length > 0;
    for (const name of names) {
      const field = byId(name);
      const ms = trial[name] ?? beat?.[name];
      if (field !== document.activeElement || !isTrying) {
        field.value = ms === undefined ? "" : clamp(Math.round(ms), field.min, field.max);
      }
      this.#form.querySelector(`[name=${name}]`).value = trial[name] ?? "";
    }
    byId("apply-points").disabled = byId("cancel-points").disabled = !isTrying;
    byId("trying").hidden = !isTrying;
  }

  cancel() {
    this.#moved = {};
    this.#changed();
  }

  #move(name, ms) {
    this.#moved[name] = clamp(Math.round(ms), Number(byId(name).min), Number(byId(name).max));
    this.#changed();
  }

  #allowDragging(panel) {
    let drag = null;
    panel.section.classList.add("editable");
    panel.section.addEventListener("pointerdown", event => {
      const svg = event.target.closest("svg");
      const distances = [...(svg?.querySelectorAll(".point") ?? [])]
        .map(line => Math.abs(line.getBoundingClientRect().x - event.clientX));
      const nearest = Math.min(...distances);
      if (nearest > grabPixels) return;
      event.preventDefault();
      document.activeElement.blur();
      svg.setPointerCapture(event.pointerId);
      drag = { svg, name: names[distances.indexOf(nearest)] };
    });
    panel.section.addEventListener("pointermove", event => {
      if (!drag) return;
      const fromMs = drag.name === "stAfterJMs" ? byId("jMs").valueAsNumber : 0;
      this.#move(drag.name, panel.msAt(drag.svg, event) - fromMs);
    });
    panel.section.addEventListener("lostpointercapture", () => {
      if (drag) byId("apply-points").focus();
      drag = null;
    });
  }
}
