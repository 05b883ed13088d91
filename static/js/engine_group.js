// Shows the engine's group as its power, speed and cylinders are typed.
"use strict";

(() => {
  const hint = document.querySelector("[data-group-hint]");
  const controls = ["rated_power_kw", "speed_rpm", "cylinders", "group"].map((name) =>
    document.getElementById(`id_${name}`),
  );
  document.getElementById("id_group").closest(".row").before(hint);
  let latest = 0;

  async function refresh() {
    const asked = ++latest;
    const query = new URLSearchParams(controls.map((control) => [control.name, control.value]));
    const answer = await fetch(`${hint.dataset.groupHint}?${query}`)
      .then((response) => response.json())
      .catch(() => null);
    if (asked !== latest) return;
    hint.hidden = !answer;
    if (!answer) return;
    hint.textContent = answer.text;
    hint.className = `alert py-2 alert-${answer.settled ? "success" : answer.ask ? "warning" : "secondary"}`;
  }

  controls.forEach((control) => control.addEventListener("input", refresh));
  refresh();
})();
