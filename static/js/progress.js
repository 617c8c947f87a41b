// Follows a run until it ends, and then shows its page anew.

const FIRST_PAUSE_MS = 150;
const LONGEST_PAUSE_MS = 2000;
const panel = document.querySelector("[data-status-url]");
const heading = panel.querySelector("[role=status]");
const place = panel.querySelector("[data-place]");
const bar = panel.querySelector("progress");

function say(text) {
  if (heading.textContent !== text) heading.textContent = text;
}

async function follow(pause) {
  try {
    const answer = await fetch(panel.dataset.statusUrl);
    // The run was deleted or the session has ended; the page itself says which.
    if ([401, 403, 404].includes(answer.status)) return location.reload();
    if (!answer.ok) throw new Error(answer.statusText);
    const run = await answer.json();
    if (run.status !== "queued" && run.status !== "running") return location.reload();
    say(run.status === "running" ? panel.dataset.running : panel.dataset.queued);
    place.hidden = run.place === null;
    place.querySelector("strong").textContent = run.place;
    panel.querySelector("[data-slow]").hidden = run.queue !== "slow";
    if (run.progress > 0) bar.value = run.progress;
    else bar.removeAttribute("value");
  } catch {
    say(panel.dataset.offline);
  }
  setTimeout(follow, pause, Math.min(pause * 1.1, LONGEST_PAUSE_MS));
}

follow(FIRST_PAUSE_MS);
