// The site's map with isolines over it, and the working at whatever point is clicked.
import { addGrid, addPlan, mark, newMap, note, thinNumbers, toLatLng, toPoint } from "./map/ground.js";

const POLL_MS = 400;
const SHORTEST_LABELLED_PX = 60;
const state = JSON.parse(document.getElementById("dispersion-state").textContent);
const panel = document.getElementById("isolines");
const [canvas, choice, workingPlace] = ["map", "check", "working-place"].map((id) => document.getElementById(id));
const [status, bar, button] = document.getElementById("grid-progress").children;

const map = newMap(canvas);
map.scrollWheelZoom.disable(); // the map is in the middle of a long page
map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
map.createPane("shading").style.zIndex = 350;
const [lines, labels, clicked] = [0, 1, 2].map(() => L.layerGroup().addTo(map));
const sourceMarks = [];
let isolines = {};
let asked = null; // the point whose working is shown, as its query
let latest = 0;

function fit(what) {
  map.fitBounds(((what === "all" && state.bounds) || state.near).map(toLatLng), { maxZoom: 3, animate: false });
}

function drawSite() {
  addGrid(map);
  note(map, "topright", `↑ ${canvas.dataset.north}`);
  fit("site");
  if (state.plan) addPlan(map, state.plan);
  for (const { kind, points } of state.shapes) {
    (kind === "route" ? L.polyline : L.polygon)(points.map(toLatLng), { className: `outline kind-${kind}`, interactive: false }).addTo(map);
  }
  for (const { number, kind, corners } of state.sources) {
    if (corners.length > 1) L.polygon(corners.map(toLatLng), { color: "#a01818", weight: 1.5, interactive: false }).addTo(map);
    const middle = toPoint(L.latLngBounds(corners.map(toLatLng)).getCenter());
    sourceMarks.push(mark(middle, number, { className: kind }).addTo(map));
  }
  for (const point of state.points) pointMark(point, "entered").addTo(map);
}

function pointMark({ number, place }, className) {
  return mark(place, number, { className: `point ${className}` }).on("click", () => showWorking({ point: number }));
}

function drawLines() {
  lines.clearLayers();
  const asLatLngs = (parts) => parts.map((part) => part.map(toLatLng));
  for (const { rings, lines: parts, colour, limit } of isolines[choice.value] ?? []) {
    const shading = { pane: "shading", stroke: false, smoothFactor: 0.3, fillColor: colour, fillOpacity: limit ? 0.12 : 0.04, interactive: false };
    lines.addLayer(L.polygon(asLatLngs(rings), shading));
    const look = { color: colour, weight: limit ? 4 : 1.5, smoothFactor: 0.3, className: limit ? "isoline limit" : "isoline", interactive: false };
    lines.addLayer(L.polyline(asLatLngs(parts), look));
  }
  const { worst } = state.checks.find((check) => check.key === choice.value);
  if (worst) lines.addLayer(pointMark(worst, "worst"));
  drawLabels();
}

// Each line is labelled where it is in view and clear of the other labels, the limit's first.
function drawLabels() {
  labels.clearLayers();
  const view = map.getBounds().pad(-0.05);
  const onScreen = (point) => map.latLngToContainerPoint(toLatLng(point));
  const worst = state.checks.find((check) => check.key === choice.value).worst ?? [];
  const taken = [...state.sources.map((source) => source.corners[0]), ...[worst, state.points].flat().map((point) => point.place)].map(onScreen);
  for (const { label, colour, limit, lines: parts } of (isolines[choice.value] ?? []).toSorted((a, b) => b.limit - a.limit)) {
    for (const part of parts) {
      const size = L.bounds(part.map(onScreen)).getSize();
      const isFree = (point) => view.contains(toLatLng(point)) && taken.every((other) => other.distanceTo(onScreen(point)) > 34);
      const spot = size.x + size.y > SHORTEST_LABELLED_PX && part.toSorted((a, b) => a[0] + a[1] - b[0] - b[1]).find(isFree);
      if (!spot) continue;
      taken.push(onScreen(spot));
      const html = Object.assign(document.createElement("span"), { textContent: label });
      html.style.borderColor = colour;
      const icon = L.divIcon({ html, className: `isoline-label${limit ? " limit" : ""}`, iconSize: [0, 0] });
      labels.addLayer(L.marker(toLatLng(spot), { icon, interactive: false, keyboard: false }));
    }
  }
}

async function answerOf(url, options) {
  const response = await fetch(url, options);
  if (!response.ok || response.redirected) throw new Error(`${response.status}`);
  return response.json();
}

async function follow(url) {
  bar.hidden = false;
  for (;;) {
    const job = await answerOf(url);
    if (job.state === "done") return;
    if (job.state === "failed") throw new Error(job.state);
    [bar.value, status.textContent] = [job.percent, job.text];
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

async function calculate() {
  button.hidden = true;
  const headers = { "X-CSRFToken": panel.querySelector("[name=csrfmiddlewaretoken]").value };
  const ask = () => answerOf(panel.dataset.url, { method: "POST", headers });
  try {
    let answer = await ask();
    for (; answer.status; answer = await ask()) await follow(answer.status);
    status.textContent = answer.refusal ?? "";
    isolines = answer.isolines ?? {};
    drawLines();
  } catch {
    status.textContent = panel.dataset.failed;
    button.hidden = false;
  }
  bar.hidden = true;
}

async function showWorking(where, { reveal = true } = {}) {
  asked = where;
  const turn = ++latest;
  const url = `${panel.dataset.pointUrl}&${new URLSearchParams({ check: choice.value, ...where })}`;
  const text = await fetch(url).then((response) => response.text(), () => "");
  if (turn !== latest) return;
  const working = new DOMParser().parseFromString(text, "text/html").getElementById("working");
  if (!working) return location.assign(url); // the page that comes says why
  clicked.clearLayers();
  if ("east" in where) clicked.addLayer(mark([where.east, where.north], "", { className: "point clicked" }));
  workingPlace.replaceChildren(working);
  if (reveal) working.scrollIntoView({ block: "nearest" });
}

function showWorkingAt(latLng) {
  const [east, north] = toPoint(latLng).map(Math.round);
  showWorking({ east, north });
}

drawSite();
drawLines();
thinNumbers(map, sourceMarks);
map.on("moveend", drawLabels).on("zoomend", () => thinNumbers(map, sourceMarks));
map.on("click", ({ latlng }) => showWorkingAt(latlng));
canvas.addEventListener("keydown", ({ key, target }) => key === "Enter" && target === canvas && showWorkingAt(map.getCenter()));
choice.addEventListener("change", () => {
  drawLines();
  if (asked) showWorking(asked, { reveal: false });
});
for (const link of document.querySelectorAll("a[data-working]")) {
  link.addEventListener("click", async (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const query = new URL(link.href).searchParams;
    choice.value = query.get("check");
    drawLines();
    await showWorking({ point: query.get("point") });
    workingPlace.firstElementChild?.focus({ preventScroll: true });
  });
}
for (const each of panel.querySelectorAll("[data-fit]")) each.addEventListener("click", () => fit(each.dataset.fit));
button.addEventListener("click", calculate);
if (state.start) calculate();
else button.hidden = Boolean(state.refusal);
