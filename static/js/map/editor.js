// The map's page. Drawing only fills in the form; the server reads it, here as when it is saved.
import { addGrid, addPlan, newMap, note, thinNumbers, toLatLng, toPoint, written } from "./ground.js";
import { Shape } from "./shapes.js";
import { Source, swapColumns } from "./sources.js";

const TYPING_PAUSE_MS = 250;
const FEWEST_IN_A_ROW = 3;
const ON_THE_SITE = ["boundary", "building", "parking"];
const byId = (id) => document.getElementById(id);
const [form, canvas, hint] = ["map-form", "map", "map-hint"].map(byId);
const state = JSON.parse(byId("map-state").textContent);
const editable = "checkUrl" in form.dataset;
const usualHint = hint.textContent;

const map = newMap(canvas);
addGrid(map);
map.setView([50, 100], 1);
note(map, "topright", `↑ ${canvas.dataset.north}`);
const position = note(map, "topright");

let drawing = null; // the kind of the shape being drawn
let placing = null; // what the next click does
let planBounds = null;
let [timer, lastCheck] = [0, 0];

const editor = {
  map,
  selected: null,
  get northFirst() {
    return form.typed_axis.value === "north";
  },
  get busy() {
    return Boolean(drawing || placing);
  },
  select(shape, { reveal = false } = {}) {
    if (shape && reveal) {
      for (const other of shapes) other.row.open = other === shape || other.row.matches(".refused");
      byId("map-side").scrollTop = shape.row.offsetTop;
    }
    if (!editable || shape === this.selected) return;
    this.selected?.setEditing(false);
    this.selected = shape;
    shape?.setEditing(true);
    hint.textContent = shape && !shape.byDistance ? hint.dataset.editing : usualHint;
  },
  // An answer about older fields must not undo what the user has done since.
  forgetCheck() {
    clearTimeout(timer);
    lastCheck++;
  },
  async check() {
    this.forgetCheck();
    const asked = lastCheck;
    const wanted = ([name]) => /^(shape-|typed_axis|csrf)/.test(name);
    const body = new URLSearchParams([...new FormData(form)].filter(wanted));
    const answer = await fetch(form.dataset.checkUrl, { method: "POST", body }).then((r) => r.json()).catch(() => null);
    if (asked !== lastCheck) return false;
    form.removeAttribute("aria-busy");
    if (!answer?.shapes) {
      hint.textContent = form.dataset.offline;
      for (const shape of shapes) shape.swapped = null;
      return false;
    }
    for (const shape of shapes) if (answer.shapes[shape.key]) shape.update(answer.shapes[shape.key]);
    byId("distances").replaceChildren(...answer.distances.map((textContent) => Object.assign(document.createElement("li"), { textContent })));
    const typed = this.selected?.typedByHand || this.selected?.byDistance ? this.selected.lines.flat() : [];
    if (typed.some((point) => !map.getBounds().contains(toLatLng(point)))) fit("all");
    return true;
  },
};

const shapes = [...byId("shapes").children].map((row) => new Shape(editor, row));
const sources = [...(byId("sources")?.tBodies[0].rows ?? [])].map((row) => new Source(map, row, editable));
for (const shape of shapes) shape.update(state.shapes[shape.key], { asSent: true });
byId("map-side").scrollTop = form.querySelector(".shape.refused")?.offsetTop ?? 0;

function fit(what) {
  const shown = shapes.filter((shape) => what === "all" || ON_THE_SITE.includes(shape.kind));
  const points = [...shown.flatMap((shape) => shape.lines.flat()), ...sources.flatMap((source) => source.points)];
  const bounds = L.latLngBounds(points.map(toLatLng));
  if (planBounds && (what === "all" || !shown.length)) bounds.extend(planBounds);
  if (bounds.isValid()) map.fitBounds(bounds, { padding: [45, 45], maxZoom: 3, animate: false });
  else if (what !== "all") fit("all");
}

function addShape(kind) {
  const spare = byId("spare-shape").content.firstElementChild;
  const key = `new${Date.now()}${shapes.length}`;
  const html = spare.outerHTML.replaceAll(`shape-${spare.dataset.key}.`, `shape-${key}.`);
  byId("shapes").insertAdjacentHTML("beforeend", html);
  const row = byId("shapes").lastElementChild;
  row.dataset.key = key;
  row.querySelector("select").value = kind;
  shapes.push(new Shape(editor, row));
  editor.select(shapes.at(-1), { reveal: true });
  return shapes.at(-1);
}

function stop() {
  drawing = placing = null;
  map.pm.disableDraw();
  canvas.classList.remove("placing");
  for (const button of form.querySelectorAll("[data-draw]")) button.ariaPressed = "false";
  hint.textContent = usualHint;
}

function begin(text) {
  finishDrawing();
  stop();
  editor.select(null);
  hint.textContent = text;
  canvas.scrollIntoView({ block: "nearest" });
  canvas.focus({ preventScroll: true });
}

function startDrawing(button) {
  const kind = button.dataset.draw;
  if (kind === drawing) {
    finishDrawing();
    return stop();
  }
  const tool = kind === "route" ? "Line" : byId("as-rectangle").checked ? "Rectangle" : "Polygon";
  begin(tool === "Rectangle" ? hint.dataset.rectangle : hint.dataset.drawing);
  drawing = kind;
  button.ariaPressed = "true";
  map.pm.enableDraw(tool, { tooltips: false, snapDistance: 8 });
}

function finishDrawing() {
  const tool = map.pm.Draw[map.pm.Draw.getActiveShape()];
  if (drawing && tool._removeLastVertex) tool._finishShape();
}

function startPlacing(text, onClick) {
  begin(text);
  placing = onClick;
  canvas.classList.add("placing");
}

const unplaced = () => sources.filter((source) => !source.points.length);

function placeInRow() {
  const row = unplaced();
  startPlacing(hint.dataset.rowStart.replace("#", row[0].row.dataset.number), (first) => {
    row[0].moveTo(first);
    startPlacing(hint.dataset.rowEnd.replace("#", row.at(-1).row.dataset.number), (last) => {
      row.forEach((source, index) => source.moveTo(first.map((from, axis) => from + ((last[axis] - from) * index) / (row.length - 1))));
    });
  });
}

function showSources() {
  thinNumbers(map, sources.map((source) => source.marker));
  if (byId("in-a-row")) byId("in-a-row").hidden = unplaced().length < FEWEST_IN_A_ROW;
}

// What the user typed stays as typed, and is read the new way; the rest keeps its place.
async function changeAxes() {
  if (!(await editor.check()) || form.x_axis.value === form.typed_axis.value) return;
  for (const shape of shapes) {
    if (!shape.typedByHand && shape.swapped !== null) shape.field("points").value = shape.swapped;
  }
  form.typed_axis.value = form.x_axis.value;
  if (byId("sources")) swapColumns(byId("sources"));
  if ((await editor.check()) && shapes.some((shape) => shape.typedByHand)) fit("all");
}

map.on("mousemove", ({ latlng }) => {
  const [x, y] = editor.northFirst ? toPoint(latlng).reverse() : toPoint(latlng);
  position.textContent = `X ${written(Math.round(x))}; Y ${written(Math.round(y))}`;
});
map.on("click", ({ latlng }) => {
  const place = placing;
  if (!place) return;
  stop();
  place(toPoint(latlng));
});
map.on("zoomend", showSources);
// Geoman closes a polygon only on its first corner.
map.on("pm:drawstart", ({ shape, workingLayer }) => {
  if (shape !== "Polygon") return;
  workingLayer.on("pm:vertexadded", ({ marker }) => marker.on("click", () => workingLayer.getLatLngs().at(-1)?.equals(marker.getLatLng()) && finishDrawing()));
});
map.on("pm:create", ({ layer }) => {
  const kind = drawing;
  layer.remove();
  stop();
  addShape(kind).write(layer);
  editor.check();
});

form.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.dataset.fit) fit(button.dataset.fit);
  else if (button?.dataset.draw) startDrawing(button);
  else if (button?.dataset.add) {
    finishDrawing();
    stop();
    const first = shapes.some((shape) => shape.kind === "boundary") ? "building" : "boundary";
    addShape(button.dataset.add === "points" ? first : "zone").field(button.dataset.add).focus();
  } else if (button && "place" in button.dataset) {
    const source = sources.find((each) => each.row.contains(button));
    startPlacing(hint.dataset.placing, (point) => source.moveTo(point));
  } else if (button?.id === "in-a-row") placeInRow();
});
canvas.addEventListener("keydown", ({ key }) => {
  if (key === "Enter") finishDrawing();
  if (key === "Backspace" && drawing) map.pm.Draw[map.pm.Draw.getActiveShape()]._removeLastVertex?.();
});
addEventListener("keydown", ({ key }) => {
  if (key !== "Escape" || !editable) return;
  stop();
  editor.select(null);
});
// A shape that is still open when the user saves is not thrown away.
form.addEventListener("submit", finishDrawing, { capture: true });
byId("shapes").addEventListener("input", () => {
  editor.forgetCheck();
  form.ariaBusy = "true";
  timer = setTimeout(() => editor.check(), TYPING_PAUSE_MS);
});
form.x_axis.addEventListener("change", changeAxes);
byId("sources")?.addEventListener("input", showSources);

fit("site");
showSources();
if (state.plan) addPlan(map, state.plan).then((bounds) => {
  planBounds = bounds;
  fit("site");
});
if (editable && form.x_axis.value !== form.typed_axis.value) changeAxes();
