// Moves a chart's week through the period. The server draws each week, so a page holds only one.
(() => {
  "use strict";

  let latest = 0;

  async function show(form) {
    const asked = ++latest;
    const { day, scenario } = form.elements;
    for (const button of form.querySelectorAll("[data-days]")) {
      button.disabled = day.value === (button.dataset.days < 0 ? day.min : day.max);
    }
    const answer = await fetch(`${form.action}?${new URLSearchParams({ day: day.value, scenario: scenario.value })}`)
      .then((response) => response.json())
      .catch(() => null);
    if (asked !== latest) return;
    form.querySelector("[role=alert]").hidden = Boolean(answer);
    for (const [key, figure] of Object.entries(answer ?? {})) {
      Charts.draw(document.querySelector(`[data-chart][data-key="${key}"]`), figure);
    }
  }

  for (const form of document.querySelectorAll("form[data-paging]")) {
    form.addEventListener("change", () => show(form));
    form.addEventListener("click", ({ target }) => {
      if (!target.dataset.days) return;
      form.elements.day.value = Number(form.elements.day.value) + Number(target.dataset.days);
      show(form);
    });
  }
})();
