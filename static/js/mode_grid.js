// The grid of a test's modes: choosing columns, adding rows, and redrawing it for a cycle.
// The server lays out the modes and works out their targets, so no rule is repeated here.
"use strict";

(() => {
  const panel = document.getElementById("id_modes");
  const form = panel.form;
  const table = panel.querySelector("table");
  const body = table.tBodies[0];
  const toggles = [...panel.querySelectorAll("[data-shows]")];
  const TARGET_INPUTS = /^(peak_torque_rpm|off_full_load_curve|modes\.\d+\.(mode|power_kw|speed_rpm|duration_min))$/;

  const inputsOf = (column) => [...body.querySelectorAll(`input[name$=".${column}"]`)];

  // A column that holds anything stays in sight: nothing may be saved unseen.
  function showColumns() {
    for (const toggle of toggles) {
      const inputs = inputsOf(toggle.dataset.shows);
      toggle.disabled = inputs.some((input) => input.value.trim());
      toggle.checked ||= toggle.disabled;
      const heading = table.querySelector(`[data-column="${toggle.dataset.shows}"]`);
      // A reading may end in a unit, which a phone's number pad cannot type.
      if (heading.querySelector("select")) inputs.forEach((input) => (input.inputMode = "text"));
      for (const cell of [heading, ...inputs.map((input) => input.parentElement)]) cell.hidden = !toggle.checked;
    }
    for (const control of panel.querySelectorAll("[data-needs-script]")) control.hidden = false;
    panel.querySelector("[data-add-row]").hidden = Boolean(form.elements.cycle.value);
  }

  function clear(row) {
    row.querySelectorAll(".cell-error, .target-warning").forEach((note) => note.remove());
    for (const input of row.querySelectorAll("input")) {
      input.value = input.className = "";
      input.removeAttribute("aria-invalid");
      input.removeAttribute("aria-describedby");
    }
  }

  function growTo(count) {
    while (body.rows.length < Math.min(count, Number(panel.dataset.mostRows))) {
      const index = body.rows.length;
      const row = body.rows[index - 1].cloneNode(true);
      clear(row);
      for (const input of row.querySelectorAll("input")) {
        input.name = input.name.replace(/\d+/, index);
        input.id = `id_${input.name}`;
      }
      for (const control of row.querySelectorAll("[aria-label]")) {
        control.ariaLabel = control.ariaLabel.replace(/\d+$/, index + 1);
      }
      body.append(row);
    }
  }

  const typed = () => new URLSearchParams(new FormData(form));

  // Asks again if the user typed meanwhile, so that an answer never overwrites newer input.
  async function preview(what) {
    for (;;) {
      const sent = typed().toString();
      const response = await fetch(location.href, { method: "POST", body: new URLSearchParams(`${sent}&preview=${what}`) });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      const fresh = page.getElementById("id_modes");
      if (!fresh) throw new Error(`No grid in the answer: ${response.status}`);
      if (sent === typed().toString()) return fresh;
    }
  }

  function replaceRows(fresh) {
    const focused = body.contains(document.activeElement) && document.activeElement.name;
    body.replaceChildren(...fresh.querySelectorAll("tbody tr"));
    panel.querySelectorAll("[data-grid-error]").forEach((error) => error.remove());
    for (const part of ["[data-intermediate]", "[data-target-heading]"]) {
      panel.querySelector(part).hidden = fresh.querySelector(part).hidden;
    }
    showColumns();
    if (focused) form.elements[focused]?.focus();
  }

  function replaceTargets(fresh) {
    const targets = fresh.querySelectorAll("[data-target]");
    body.querySelectorAll("[data-target]").forEach((cell, row) => cell.replaceChildren(...targets[row].childNodes));
  }

  // One request at a time. A new layout brings its targets with it.
  const wanted = new Set();
  async function redraw(what) {
    wanted.add(what);
    if (panel.ariaBusy === "true") return;
    panel.ariaBusy = "true";
    let failed = false;
    try {
      while (wanted.size) {
        const anew = wanted.has("modes");
        wanted.clear();
        if (anew) replaceRows(await preview("modes"));
        else replaceTargets(await preview("targets"));
      }
    } catch {
      failed = true;
    }
    panel.querySelector("[data-failed]").hidden = !failed;
    panel.ariaBusy = "false";
  }

  const redrawTargets = () => form.elements.cycle.value && redraw("targets");

  panel.addEventListener("change", ({ target }) => {
    if (target.name === "cycle") redraw("modes");
    else if (TARGET_INPUTS.test(target.name)) redrawTargets();
    showColumns();
  });
  table.addEventListener("paste", () =>
    setTimeout(() => {
      showColumns();
      redrawTargets();
    }),
  );
  table.addEventListener("grid-needs-rows", ({ detail }) => form.elements.cycle.value || growTo(detail));
  panel.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add-row]")) {
      growTo(body.rows.length + 1);
      body.lastElementChild.querySelector('[name$=".power_kw"]').focus();
    } else if (target.matches("[data-clear]")) {
      clear(target.closest("tr"));
      showColumns();
      if (form.elements.cycle.value) redraw("modes");
    }
  });
  addEventListener("pageshow", showColumns);
  showColumns();
})();
