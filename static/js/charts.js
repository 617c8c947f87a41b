// Draws each [data-chart] as it nears the screen. `Charts.draw(element, figure)` redraws one from fetched JSON.
(() => {
  "use strict";

  function add(parent, tag, text) {
    const child = parent.appendChild(document.createElement(tag));
    if (text !== undefined) child.textContent = text;
    return child;
  }

  function addRow(section, cells, isHead) {
    const row = add(section, "tr");
    cells.forEach((text, index) => {
      const cell = add(row, isHead || index === 0 ? "th" : "td", text);
      if (index > 0) cell.className = "num";
    });
  }

  function showDetail(element, detail) {
    const panel = element.querySelector(".chart-detail");
    panel.replaceChildren();
    add(panel, "strong", detail.title);
    if (detail.text) add(panel, "p", detail.text);
    if (detail.rows.length > 1) {
      const table = add(panel, "table");
      addRow(add(table, "thead"), detail.rows[0], true);
      const body = add(table, "tbody");
      detail.rows.slice(1).forEach((cells) => addRow(body, cells, false));
    }
    panel.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }

  async function draw(element, figure) {
    const plot = element.querySelector(".chart-plot");
    nearScreen.unobserve(element);
    const layout = { ...figure.layout, font: { ...figure.layout.font, family: getComputedStyle(plot).fontFamily } };
    // On a touch screen a swipe scrolls the page; the mode bar still offers zooming.
    if (matchMedia("(pointer: coarse)").matches && !layout.scene) layout.dragmode = false;
    await Plotly.react(plot, figure.data, layout, figure.config);
    plot.removeAllListeners("plotly_click");
    plot.on("plotly_click", ({ points }) => {
      const detail = points.find((point) => point.customdata)?.customdata;
      if (detail) showDetail(element, detail);
    });
    element.dataset.chart = "drawn";
  }

  function drawEmbedded(element) {
    const source = element.querySelector("script[type='application/json']");
    if (source && element.dataset.chart !== "drawn") draw(element, JSON.parse(source.textContent));
  }

  const nearScreen = new IntersectionObserver(
    (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => drawEmbedded(entry.target)),
    { rootMargin: "600px" },
  );

  function watch(root = document) {
    root.querySelectorAll("[data-chart]").forEach((element) => nearScreen.observe(element));
  }

  // A link to a folded section opens it.
  function unfoldTarget() {
    document.getElementById(location.hash.slice(1))?.closest("details")?.setAttribute("open", "");
  }

  window.Charts = { draw, watch };
  window.addEventListener("hashchange", unfoldTarget);
  window.addEventListener("beforeprint", () => document.querySelectorAll("[data-chart]").forEach(drawEmbedded));
  unfoldTarget();
  watch();
})();
