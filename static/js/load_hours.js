// Keeps a blank row at the end of the hours by load, and adds rows for a paste.
"use strict";

(() => {
  const MOST_ROWS = 100;
  const table = document.querySelector("[data-load-hours]");
  const body = table.tBodies[0];

  function growTo(count) {
    while (body.rows.length < Math.min(count, MOST_ROWS)) {
      const index = body.rows.length;
      const row = body.insertRow();
      for (const model of body.rows[0].querySelectorAll("input")) {
        const name = model.name.replace(".0.", `.${index}.`);
        const input = Object.assign(document.createElement("input"), { name, inputMode: "decimal" });
        input.ariaLabel = model.ariaLabel.replace(/1$/, index + 1);
        row.insertCell().append(input);
      }
    }
  }

  table.addEventListener("grid-needs-rows", (event) => growTo(event.detail));
  table.addEventListener("input", (event) => growTo(event.target.closest("tr").sectionRowIndex + 2));
})();
