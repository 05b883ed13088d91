// Adds rows to the table of further points, by its button or for a pasted block.
"use strict";

(() => {
  const MOST_ROWS = 510;
  const table = document.querySelector("#points table");
  const body = table.tBodies[0];

  function addRow() {
    let number = body.rows.length;
    while (table.querySelector(`[name="point-new${number}.number"]`)) number++;
    const row = body.rows[body.rows.length - 1].cloneNode(true);
    for (const error of row.querySelectorAll(".cell-error")) error.remove();
    for (const control of row.querySelectorAll("input, select")) {
      control.name = control.name.replace(/^point-\w+/, `point-new${number}`);
      control.id = `id_${control.name}`;
      control.value = control.options?.[0].value ?? "";
      control.classList.remove("pasted");
      for (const name of ["aria-invalid", "aria-describedby"]) control.removeAttribute(name);
    }
    return body.appendChild(row);
  }

  table.addEventListener("grid-needs-rows", ({ detail }) => {
    while (body.rows.length < Math.min(detail, MOST_ROWS)) addRow();
  });
  const button = document.querySelector("[data-add-point]");
  button.hidden = false;
  button.addEventListener("click", () => addRow().querySelector("input").focus());
})();
