// Follows a job's progress, and starts the download when it is done.
"use strict";

(() => {
  const POLL_MS = 500;
  const box = document.querySelector("[data-job]");
  if (!box || box.hidden) return;

  async function poll() {
    const response = await fetch(box.dataset.job).catch(() => null);
    if (response && (response.redirected || response.status === 404)) return location.reload();
    const job = response?.ok ? await response.json() : null;
    if (job?.state === "failed" || (job?.state === "done" && box.dataset.kind === "issue")) {
      return location.reload();
    }
    if (job?.state === "done") {
      const ready = document.querySelector("[data-ready]");
      box.hidden = true;
      ready.hidden = false;
      ready.querySelector("a").focus();
      return ready.querySelector("a").click();
    }
    if (job) {
      box.querySelector("progress").value = job.percent;
      box.querySelector("[role=status]").textContent = job.text;
    }
    setTimeout(poll, POLL_MS);
  }
  poll();
})();
