// The pump's forms: parts that show only for some choices, and the curve that redraws as one types.
(() => {
  "use strict";

  const TYPING_PAUSE_MS = 250;

  // A part that holds an error stays in view, whatever is chosen.
  function showChosenParts() {
    for (const part of document.querySelectorAll("[data-when]")) {
      const chosen = part.closest("form").elements[part.dataset.when].value.split(" ")[0];
      part.hidden = !part.dataset.is.split(" ").includes(chosen) && !part.querySelector(".field.invalid");
    }
  }

  function previewCurve(form) {
    const card = form.querySelector(".preview");
    let timer, latest = 0;

    const isBlank = () =>
      form.elements.source.value !== "tests" &&
      [...form.querySelectorAll('[data-when="source"]:not([hidden]) :is(input, textarea)')].every((box) => !box.value.trim());

    async function ask() {
      if (isBlank()) return { figure: null, lines: [] };
      const response = await fetch(form.dataset.preview, { method: "POST", body: new FormData(form) });
      return response.json();
    }

    async function redraw() {
      const mine = ++latest;
      // Without the server there is no preview, but the form still works.
      const answer = await ask().catch(() => null);
      if (!answer || mine !== latest) return;
      const items = answer.lines.map((line) => Object.assign(document.createElement("li"), { textContent: line }));
      card.querySelector(".preview-lines").replaceChildren(...items);
      if (answer.figure) await Charts.draw(card.querySelector("[data-chart]"), answer.figure);
      card.dataset.previewState = answer.figure ? "drawn" : answer.lines.length ? "faulty" : "empty";
    }

    form.addEventListener("input", () => {
      clearTimeout(timer);
      timer = setTimeout(redraw, TYPING_PAUSE_MS);
    });
    redraw();
  }

  document.addEventListener("change", showChosenParts);
  showChosenParts();
  document.querySelectorAll("[data-preview]").forEach(previewCurve);
})();
