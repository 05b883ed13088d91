// Small conveniences for every page. Pages work without them.
"use strict";

for (const control of document.querySelectorAll("[data-submit-on-change]")) {
  control.addEventListener("change", () => control.form.requestSubmit());
}

// A link to a field or a figure unfolds whatever hides it.
function revealTarget() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!target) return;
  for (let node = target; node; node = node.parentElement) {
    if (node instanceof HTMLDetailsElement) node.open = true;
    if (node.matches(".col-md")) node.hidden = false;
  }
  target.scrollIntoView({ block: "center" });
  target.focus();
}
addEventListener("hashchange", revealTarget);

const errors = document.querySelector("[data-form-errors]");
if (errors) errors.focus();
else revealTarget();

// A table that scrolls sideways must be reachable by keyboard.
const overflow = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
document.querySelectorAll(".scroll").forEach((box) => overflow.observe(box));

for (const menu of document.querySelectorAll("details.menu")) {
  document.addEventListener("click", (event) => {
    if (!menu.contains(event.target)) menu.open = false;
  });
  menu.addEventListener("keydown", (event) => {
    if (event.key === "Escape") menu.open = false;
  });
}

// data-only-with="id=value" and data-only-without="id" hide a field until it is of use.
// One that holds a value or an error stays, so that nothing is saved or refused unseen.
for (const field of document.querySelectorAll("[data-only-with], [data-only-without]")) {
  const [id, value = ""] = (field.dataset.onlyWith ?? field.dataset.onlyWithout).split("=");
  const choice = document.getElementById(id);
  const update = () => {
    const wanted = choice.value === value || field.value || location.hash === `#${field.id}` || field.classList.contains("is-invalid");
    field.closest(".col-md").hidden = !wanted;
  };
  choice.addEventListener("change", update);
  update();
}

// Choosing a value that belongs to a radio button chooses the button too.
for (const control of document.querySelectorAll("[data-ticks]")) {
  control.addEventListener("change", () => (document.getElementById(control.dataset.ticks).checked = true));
}

for (const form of document.querySelectorAll("form[data-warn-unsaved]")) {
  const warn = (event) => event.preventDefault();
  form.addEventListener("input", () => addEventListener("beforeunload", warn));
  form.addEventListener("submit", () => removeEventListener("beforeunload", warn));
}

// A double click must not add a record twice.
for (const form of document.querySelectorAll("form[method=post]")) {
  let lastSent = -Infinity;
  form.addEventListener("submit", (event) => {
    const again = event.timeStamp - lastSent < 700 && form.lastSubmitter === event.submitter;
    if (again) event.preventDefault();
    [lastSent, form.lastSubmitter] = [event.timeStamp, event.submitter];
  });
}
