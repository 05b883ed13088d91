// A source on the map and its row of the table, kept alike.
import { fill, mark, numberIn, toLatLng, toPoint, written } from "./ground.js";

const AREA = { color: "#a01818", weight: 1.5, interactive: false, pmIgnore: true, snapIgnore: true };

export class Source {
  constructor(map, row, editable) {
    Object.assign(this, { map, row });
    const input = (name) => row.querySelector(`[name$=".${name}"]`);
    this.ends = [["x_m", "y_m"], ["x2_m", "y2_m"]].map((pair) => pair.map(input)).filter(([east]) => east);
    this.marker = mark([0, 0], row.dataset.number, { className: row.dataset.kind, draggable: editable });
    this.marker.on("dragend", () => this.moveTo(toPoint(this.marker.getLatLng())));
    this.area = L.polygon([], AREA).addTo(map);
    row.addEventListener("input", () => this.show());
    this.show();
  }

  get points() {
    return this.ends.map((pair) => pair.map(numberIn)).filter((point) => point.every((n) => Math.abs(n) <= 1e8));
  }

  get middle() {
    const points = this.points;
    return [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  }

  // A line or an area moves as a whole, by a round step, so that its size stays exact.
  moveTo(target) {
    const [points, middle] = [this.points, this.middle];
    if (points.length < 2) return this.ends[0].forEach((input, axis) => fill(input, written(Number(target[axis].toFixed(1)))));
    const step = target.map((to, axis) => Number((to - middle[axis]).toFixed(1)));
    points.forEach((point, end) => point.forEach((from, axis) => fill(this.ends[end][axis], written(Number((from + step[axis]).toFixed(4))))));
  }

  show() {
    const points = this.points;
    if (points.length) this.marker.setLatLng(toLatLng(this.middle)).addTo(this.map);
    else this.marker.remove();
    let corners = [];
    if (points.length === 2) {
      const [[x1, y1], [x2, y2]] = points;
      const share = this.row.dataset.width / 2 / (Math.hypot(x2 - x1, y2 - y1) || 1);
      const [dx, dy] = [(y1 - y2) * share, (x2 - x1) * share];
      corners = [[x1 + dx, y1 + dy], [x2 + dx, y2 + dy], [x2 - dx, y2 - dy], [x1 - dx, y1 - dy]];
    }
    this.area.setLatLngs(corners.map(toLatLng));
  }
}

// X stays the first column of each pair, and the headings say which way it points.
export function swapColumns(table) {
  const firsts = [...table.querySelectorAll("[data-column]")].filter((_, index) => index % 2 === 0).map((th) => th.cellIndex);
  const other = (text) => text.replace(/\b[XY](?= \()/, (letter) => (letter === "X" ? "Y" : "X"));
  for (const row of table.rows) for (const index of firsts) row.cells[index].before(row.cells[index + 1]);
  for (const heading of table.querySelectorAll("[data-column]")) heading.textContent = other(heading.textContent);
  for (const input of table.querySelectorAll("input")) input.ariaLabel = other(input.ariaLabel);
}
