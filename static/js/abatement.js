// Shows annex A's ranges for the chosen technology.
"use strict";

(() => {
  const technology = document.getElementById("id_technology");
  function showRanges() {
    for (const range of document.querySelectorAll("[data-technology]")) {
      range.hidden = range.dataset.technology !== technology.value;
    }
  }
  technology.addEventListener("change", showRanges);
  addEventListener("pageshow", showRanges);
})();
