// A shape on the map and its fields, kept alike. The text of its points is what gets saved.
import { fill, toLatLng, toPoint, written } from "./ground.js";

export class Shape {
  layers = [];
  lines = [];
  swapped = null; // its text with X and Y changed over, if the server could read it
  typedByHand = false;

  // `editor` has the map, `northFirst`, `select(shape)`, `selected` and `check()`.
  constructor(editor, row) {
    Object.assign(this, { editor, row, key: row.dataset.key });
    row.addEventListener("input", ({ target, detail }) => {
      if (target === this.field("points")) this.typedByHand = detail !== "drawn";
      this.showFields();
    });
    row.addEventListener("focusin", () => editor.select(this));
    row.querySelector("[data-swap]").addEventListener("click", async () => {
      await editor.check();
      if (this.swapped === null) return;
      this.field("points").value = this.swapped;
      this.field("points").dispatchEvent(new Event("input", { bubbles: true }));
    });
    this.showFields();
  }

  field(name) {
    return this.row.querySelector(`[name$=".${name}"]`);
  }

  get kind() {
    return this.field("kind").value;
  }

  get byDistance() {
    return this.field("distance_m").value.trim() !== "" && !this.field("points").value.trim();
  }

  showFields() {
    const [kind, name] = [this.field("kind").selectedOptions[0].text, this.field("name").value.trim()];
    this.row.querySelector("[data-title]").textContent = name ? `${kind}: ${name}` : kind;
    this.row.querySelector("summary").className = `kind-${this.kind}`;
    this.row.classList.toggle("deleted", this.field("delete").checked);
    this.row.querySelector("[data-distance]").hidden = this.kind !== "zone" && !this.field("distance_m").value;
    this.row.querySelector("[data-points]").hidden = this.kind === "zone" && this.byDistance;
  }

  write(layer) {
    const pairs = layer.getLatLngs().flat().map(toPoint).map((point) => (this.editor.northFirst ? point.reverse() : point));
    fill(this.field("points"), pairs.map((pair) => pair.map((number) => written(number)).join("; ")).join("\n"));
  }

  // What the server made of the fields. The page that it sent shows its errors already.
  update({ lines, swapped, errors }, { asSent = false } = {}) {
    this.swapped = swapped;
    this.row.classList.toggle("refused", errors.length > 0);
    if (!asSent) {
      for (const stale of this.row.querySelectorAll(".is-invalid")) stale.classList.remove("is-invalid");
      for (const stale of this.row.querySelectorAll("[aria-invalid]")) stale.removeAttribute("aria-invalid");
      this.row.querySelector(".shape-errors").textContent = errors.join(" ");
      if (errors.length) this.row.open = true;
    }
    this.lines = this.field("delete").checked ? [] : lines;
    const className = `outline kind-${this.kind}${errors.length ? " refused" : ""}`;
    const look = JSON.stringify([this.lines, className, this.byDistance]);
    if (look === this.look) return;
    this.look = look;
    for (const layer of this.layers) layer.remove();
    this.layers = this.lines.filter((line) => line.length).map((line) => this.draw(line, className));
    this.setEditing(this.editor.selected === this);
  }

  draw(line, className) {
    const layer = (this.kind === "route" ? L.polyline : L.polygon)(line.map(toLatLng), { className });
    layer.on("click", (event) => {
      if (this.editor.busy) return;
      L.DomEvent.stop(event);
      this.editor.select(this, { reveal: true });
    });
    layer.on("pm:edit", () => {
      this.look = null;
      this.write(layer);
    });
    layer.on("pm:markerdragstart", () => this.editor.forgetCheck());
    return layer.addTo(this.editor.map);
  }

  setEditing(on) {
    for (const layer of this.layers) {
      if (on && !this.byDistance) layer.pm.enable({ removeLayerBelowMinVertexCount: false, limitMarkersToCount: 100, snapDistance: 8 });
      else layer.pm.disable();
    }
  }
}
