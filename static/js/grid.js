// Makes <table data-grid> behave like a spreadsheet: arrows and Enter move, and a block pastes.
// data-overflow is the message for a paste that does not fit; data-unknown for an unknown choice.
// Before a paste the table gets a "grid-needs-rows" event, so that a page may add rows.
"use strict";

(() => {
  const CONTROLS = "input:not([type=hidden]), select";
  const rowsOf = (table) =>
    [...table.querySelectorAll("tbody tr:not([hidden])")]
      .map((row) => [...row.querySelectorAll(CONTROLS)].filter((control) => !control.closest("[hidden]")))
      .filter((controls) => controls.length);

  function locate(rows, control) {
    const row = rows.findIndex((controls) => controls.includes(control));
    return [row, row < 0 ? -1 : rows[row].indexOf(control)];
  }

  function move(event, table) {
    const control = event.target;
    const isText = control instanceof HTMLInputElement;
    const whole = isText && control.selectionEnd - control.selectionStart === control.value.length;
    const step = {
      Enter: [event.shiftKey ? -1 : 1, 0],
      ArrowDown: isText && [1, 0],
      ArrowUp: isText && [-1, 0],
      ArrowLeft: (!isText || whole || control.selectionEnd === 0) && [0, -1],
      ArrowRight: (!isText || whole || control.selectionStart === control.value.length) && [0, 1],
    }[event.key];
    if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
    const rows = rowsOf(table);
    const [row, column] = locate(rows, control);
    if (row < 0) return;
    event.preventDefault();
    const next = rows[row + step[0]]?.[column + step[1]];
    next?.focus();
    next?.select?.();
  }

  // Returns false if a list has no such choice, so that a unit is never left wrong unseen.
  function put(control, text) {
    if (control instanceof HTMLSelectElement) {
      if (!text) return true;
      const wanted = text.toLowerCase().replace(/\.$/, "");
      const names = (option) => [option.value, option.text, ...(option.dataset.also ?? "").split(" ")];
      const option = [...control.options].find((o) => names(o).some((name) => name.toLowerCase() === wanted));
      if (!option) return false;
      control.value = option.value;
    } else {
      control.value = text;
    }
    control.classList.add("pasted");
    control.dispatchEvent(new Event("input", { bubbles: true }));
    return true;
  }

  function warn(table, message) {
    const box = table.closest(".scroll") ?? table;
    if (box.previousElementSibling?.matches("[data-paste-warning]")) box.previousElementSibling.remove();
    if (!message) return;
    const alert = Object.assign(document.createElement("div"), {
      className: "alert alert-warning py-2",
      role: "alert",
      textContent: message,
    });
    alert.dataset.pasteWarning = "";
    box.before(alert);
    alert.scrollIntoView({ block: "nearest" });
  }

  function paste(event, table) {
    const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n").replace(/\n$/, "");
    const [top, left] = locate(rowsOf(table), event.target);
    if (top < 0 || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split("\n").map((line) => line.split("\t").map((cell) => cell.trim()));
    table.dispatchEvent(new CustomEvent("grid-needs-rows", { detail: top + block.length }));
    const rows = rowsOf(table);
    const warnings = new Set();
    block.forEach((cells, down) =>
      cells.forEach((cell, across) => {
        const control = rows[top + down]?.[left + across];
        if (!control && cell) warnings.add(table.dataset.overflow);
        else if (control && !put(control, cell)) warnings.add(`${table.dataset.unknown} ${cell}.`);
      }),
    );
    warn(table, [...warnings].slice(0, 5).join(" "));
  }

  for (const table of document.querySelectorAll("table[data-grid]")) {
    table.addEventListener("keydown", (event) => move(event, table));
    table.addEventListener("paste", (event) => paste(event, table));
  }
})();
