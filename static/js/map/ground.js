// A Leaflet map of flat ground in metres, with north up. Points are [east, north].

const SVG = "http://www.w3.org/2000/svg";
const DECIMAL_SIGN = document.documentElement.lang.startsWith("ru") ? "," : ".";

export const toLatLng = ([east, north]) => L.latLng(north, east);
export const toPoint = (latLng) => [latLng.lng, latLng.lat];

// A typed number keeps its digits; one that came from the mouse is rounded.
export function written(number, decimals = 1) {
  const typed = Number(number.toFixed(4)) === number;
  return String(typed ? number : Number(number.toFixed(decimals))).replace(".", DECIMAL_SIGN);
}

// NaN for an empty or unreadable field. The server has the last word on what a number is.
export const numberIn = (input) => Number(input.value.replace(/\s/g, "").replace(",", ".").replace("−", "-") || NaN);

export function fill(input, text) {
  input.value = text;
  input.dispatchEvent(new CustomEvent("input", { bubbles: true, detail: "drawn" }));
}

export function newMap(element) {
  const map = L.map(element, {
    crs: L.CRS.Simple,
    minZoom: -17,
    maxZoom: 6,
    zoomSnap: 0.25,
    zoomAnimation: false,
    doubleClickZoom: false,
    attributionControl: false,
    zoomControl: false,
  });
  L.control.zoom({ zoomInTitle: element.dataset.zoomIn, zoomOutTitle: element.dataset.zoomOut }).addTo(map);
  element.leaflet = map;
  return map;
}

export function mark(point, text, { className = "", draggable }) {
  const html = Object.assign(document.createElement("span"), { textContent: text });
  const icon = L.divIcon({ html, className: `source-mark ${className}`, iconSize: [18, 18] });
  // The keyboard's way to move it is its fields.
  return L.marker(toLatLng(point), { icon, draggable, keyboard: false, pmIgnore: true, snapIgnore: true });
}

// A source's number shows once there is room for it.
export function thinNumbers(map, markers) {
  const shown = [];
  for (const marker of markers.filter((each) => map.hasLayer(each))) {
    const { x, y } = map.latLngToContainerPoint(marker.getLatLng());
    const isFree = shown.every((other) => Math.abs(other.x - x) > 44 || Math.abs(other.y - y) > 16);
    marker.getElement().firstElementChild.hidden = !isFree;
    if (isFree) shown.push({ x, y });
  }
}

export function note(map, position, text = "") {
  const box = Object.assign(document.createElement("div"), { className: "map-note", textContent: text });
  Object.assign(L.control({ position }), { onAdd: () => box }).addTo(map);
  return box;
}

export function addGrid(map) {
  const canvas = L.DomUtil.create("canvas", "map-grid", map.getContainer());
  const unit = map.getContainer().dataset.metres;
  map.on("move resize viewreset", () => {
    const { x: width, y: height } = map.getSize();
    const view = map.getBounds();
    const perMetre = width / (view.getEast() - view.getWest());
    const power = 10 ** Math.floor(Math.log10(80 / perMetre));
    const step = [1, 2, 5, 10].map((n) => n * power).find((metres) => metres * perMetre >= 80);
    Object.assign(canvas, { width, height });
    const pen = Object.assign(canvas.getContext("2d"), { font: "11px sans-serif", strokeStyle: "#12333b22", fillStyle: "#52616a" });
    for (let n = Math.ceil(view.getWest() / step); n * step < view.getEast(); n++) {
      const x = Math.round((n * step - view.getWest()) * perMetre) + 0.5;
      pen.strokeRect(x, -1, 0, height + 2);
      pen.fillText(`${written(n * step)} ${unit}`, x + 3, height - 4);
    }
    for (let n = Math.ceil(view.getSouth() / step); n * step < view.getNorth(); n++) {
      const y = Math.round((view.getNorth() - n * step) * perMetre) + 0.5;
      pen.strokeRect(-1, y, width + 2, 0);
      if (y < height - 20) pen.fillText(written(n * step), 3, y - 3);
    }
  });
}

export async function loadImage(url) {
  const image = Object.assign(new Image(), { src: url, alt: "" });
  await image.decode();
  return image;
}

// Leaflet cannot turn an image, so it is turned within an SVG that covers it. Returns its bounds.
export async function addPlan(map, { url, corner, width_m: width, rotation_deg: degrees }) {
  const { naturalWidth, naturalHeight } = await loadImage(url);
  const height = (width * naturalHeight) / naturalWidth;
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  const corners = [[0, 0], [width, 0], [width, height], [0, height]];
  const bounds = L.latLngBounds(corners.map(([x, y]) => toLatLng([corner[0] + x * cos - y * sin, corner[1] + x * sin + y * cos])));
  const [svg, image] = ["svg", "image"].map((name) => document.createElementNS(SVG, name));
  svg.setAttribute("viewBox", `0 0 ${bounds.getEast() - bounds.getWest()} ${bounds.getNorth() - bounds.getSouth()}`);
  const transform = `translate(${corner[0] - bounds.getWest()} ${bounds.getNorth() - corner[1]}) rotate(${-degrees})`;
  for (const [name, value] of Object.entries({ href: url, y: -height, width, height, transform })) image.setAttribute(name, value);
  svg.append(image);
  L.svgOverlay(svg, bounds, { pane: "tilePane", className: "plan-layer", pmIgnore: true, snapIgnore: true }).addTo(map);
  return bounds;
}
