// <input data-tick-all> ticks or clears the other boxes of its fieldset.
"use strict";

for (const all of document.querySelectorAll("[data-tick-all]")) {
  const boxes = [...all.closest("fieldset").querySelectorAll("[type=checkbox][name]")];
  const follow = () => (all.checked = boxes.every((box) => box.checked));
  all.closest("label").hidden = boxes.length < 2;
  all.addEventListener("change", () => boxes.forEach((box) => (box.checked = all.checked)));
  boxes.forEach((box) => box.addEventListener("change", follow));
  follow();
}
