// Picking two points on the site plan. Their places on the image go into the form, in per cent.
import { fill, loadImage, mark, newMap, numberIn, toLatLng, toPoint, written } from "./ground.js";

const WIDTH = 1000; // of the image, in the map's units
const picker = document.getElementById("plan-picker");
const upload = document.getElementById("id_upload");
const field = (name, number) => document.getElementById(`id_${name}_${number}`);
upload.closest(".panel").after(picker);

let map, overlay, height;
const marks = new Map();

function put(number, latLng) {
  const [x, y] = toPoint(latLng);
  const within = (share) => Math.min(Math.max(100 * share, 0), 100);
  fill(field("across", number), written(within(x / WIDTH), 3));
  fill(field("down", number), written(within(1 - y / height), 3));
}

function showMark(number) {
  if (!overlay) return;
  const [across, down] = ["across", "down"].map((name) => numberIn(field(name, number)) / 100);
  marks.get(number)?.remove();
  marks.delete(number);
  if (!Number.isFinite(across + down)) return;
  const marker = mark([across * WIDTH, (1 - down) * height], number, { draggable: true });
  marker.on("dragend", () => setTimeout(put, 0, number, marker.getLatLng()));
  marks.set(number, marker.addTo(map));
}

async function show(url) {
  const image = await loadImage(url).catch(() => null); // the server will say what is wrong with it
  picker.hidden = !image;
  if (!image) return;
  height = (WIDTH * image.naturalHeight) / image.naturalWidth;
  map ??= newMap(document.getElementById("plan-image")).on("click", ({ latlng }) => {
    const away = (number) => map.distance(marks.get(number).getLatLng(), latlng);
    put([1, 2].find((number) => !marks.has(number)) ?? (away(1) < away(2) ? 1 : 2), latlng);
  });
  const bounds = [toLatLng([0, 0]), toLatLng([WIDTH, height])];
  map.fitBounds(bounds, { padding: [10, 10] });
  overlay?.remove();
  overlay = L.imageOverlay(image, bounds).addTo(map);
  [1, 2].forEach(showMark);
}

for (const number of [1, 2]) {
  for (const name of ["across", "down"]) field(name, number).addEventListener("input", () => showMark(number));
}
upload.addEventListener("change", () => {
  if (!upload.files.length) return;
  const reader = new FileReader(); // the page's policy allows data: images, but not blob: ones
  reader.addEventListener("load", () => show(reader.result));
  reader.readAsDataURL(upload.files[0]);
});
if (picker.dataset.image) show(picker.dataset.image);
