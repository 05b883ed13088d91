// Keeps a spare row at the foot of <table data-grows>, and adds as many as a paste needs.
"use strict";

for (const table of document.querySelectorAll("table[data-grows]")) {
  const body = table.tBodies[0];

  function addRow() {
    const index = body.rows.length;
    const row = body.rows[index - 1].cloneNode(true);
    row.querySelectorAll(".cell-error").forEach((error) => error.remove());
    for (const control of row.querySelectorAll("input, select")) {
      control.name = control.name.replace(/^\d+/, index);
      control.id = `id_${control.name}`;
      control.value = "";
      control.setAttribute("aria-label", control.getAttribute("aria-label").replace(/^\d+/, index + 1));
      control.removeAttribute("aria-invalid");
      control.removeAttribute("aria-describedby");
      control.classList.remove("pasted");
    }
    body.append(row);
  }

  table.addEventListener("grid-needs-rows", (event) => {
    while (body.rows.length <= event.detail) addRow();
  });
  table.addEventListener("input", (event) => {
    if (event.target.closest("tr") === body.lastElementChild) addRow();
  });
}
