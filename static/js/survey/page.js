// The survey page has one set of fields, and shows in them one unit and one of its readings.
(() => {
  "use strict";

  const one = (selector) => document.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const setup = JSON.parse(one("#survey-setup").textContent);
  const words = one("[data-words]").dataset;
  const fields = all("[data-key]");
  const draft = new SurveyDraft(setup, draw);
  const drawn = new WeakMap();
  const previews = new WeakMap();
  let [unit, position] = location.hash.slice(1).split(".");
  position = Math.min(Math.abs(parseInt(position, 10)) || 0, setup.maxReadings - 1);

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  // Redrawing what has not changed would close a fold, or swallow a tap.
  function redraw(target, content, make) {
    if (drawn.get(target) === JSON.stringify(content)) return;
    drawn.set(target, JSON.stringify(content));
    if (make) target.replaceChildren(...content.map(make));
    else target.innerHTML = content;
  }

  function keyOf({ dataset }) {
    return { survey: "", unit: `${unit}.`, reading: `${unit}.${position}.` }[dataset.scope] + dataset.key;
  }

  function unitIds(values = draft.values) {
    const ids = Object.keys(values).filter((key) => key.endsWith(".name")).map((key) => key.split(".")[0]);
    return ids.filter((id) => !values[`${id}.removed`]);
  }

  function readingCount(values = draft.values) {
    const used = Object.keys(values).filter((key) => values[key] && key.startsWith(`${unit}.`));
    return 1 + Math.max(position, ...used.map((key) => Number(key.split(".")[1]) || 0));
  }

  // Whether figures are older than the typing. They are then not shown.
  function isStale(prefix) {
    return draft.unsentKeys.some((key) => key.startsWith(prefix) && !key.endsWith("notes"));
  }

  function queries() {
    const found = Object.entries(draft.state.units).flatMap(([id, shown]) =>
      shown.queries.map((query) => ({ ...query, key: [id, query.position, query.key].filter((part) => part !== null).join(".") })),
    );
    const refused = Object.entries(draft.refused).map(([key, text]) => ({ key, text, is_fault: true }));
    const isCurrent = ({ key }) => !(key in draft.refused) && !(draft.trouble && key in draft.pending);
    return [...refused, ...found.filter(isCurrent)];
  }

  function drawFields(values, asked) {
    for (const field of fields) {
      const key = keyOf(field);
      if (field !== document.activeElement || field.dataset.shows !== key) field.value = values[key] ?? "";
      if (field.selectedIndex < 0) field.selectedIndex = 0;
      field.dataset.shows = key;
      if (field.classList.contains("unit")) continue;
      const [box, own] = [field.closest(".field"), asked.filter((query) => query.key === key)];
      const list = box.querySelector(".queries") ?? box.appendChild(element("div", { className: "queries", id: `${field.id}-queries` }));
      redraw(list, own, (query) => element("div", { className: query.is_fault ? "query fault" : "query" }, query.text));
      const isFaulty = own.some((query) => query.is_fault);
      box.classList.toggle("invalid", isFaulty);
      field.setAttribute("aria-invalid", isFaulty);
      field.setAttribute("aria-describedby", list.id);
    }
  }

  function drawTabs(values, faults) {
    const mark = (prefix) => (faults.some(({ key }) => key.startsWith(prefix)) ? " ⚠" : "");
    const tab = ([text, isChosen, ...place]) =>
      element("button", { type: "button", className: "button", ariaPressed: String(isChosen), onclick: () => show(...place) }, text);
    const name = (id) => (values[`${id}.name`] || "…") + (draft.state.units[id]?.is_worn ? ` · ${words.worn}` : "");
    redraw(one("[data-unit-tabs]"), unitIds(values).map((id) => [name(id) + mark(`${id}.`), id === unit, id, 0]), tab);
    const positions = [...Array(readingCount(values)).keys()];
    const label = (at) => `${at === position ? `${words.reading} ` : ""}${at + 1}${mark(`${unit}.${at}.`)}`;
    redraw(one("[data-reading-tabs]"), positions.map((at) => [label(at), at === position, unit, at]), tab);
    one("[data-reading-tabs]").hidden = positions.length < 2;
    for (const button of all("[data-add-unit]")) button.disabled = unitIds(values).length >= setup.maxUnits;
    for (const button of all("[data-add-reading]")) button.disabled = positions.length >= setup.maxReadings;
  }

  function drawResults(faults) {
    const hasRefused = Object.keys(draft.refused).some((key) => key.startsWith(`${unit}.`) && !key.endsWith("name"));
    const shown = hasRefused || (draft.trouble && isStale(`${unit}.`)) ? undefined : draft.state.units[unit];
    const reading = shown?.readings[position];
    for (const figure of all("[data-figure]")) figure.textContent = reading?.figures[figure.dataset.figure] ?? "—";
    one("[data-live]").classList.toggle("impossible", Boolean(reading && !reading.is_used));
    redraw(one("[data-reading-result]"), reading?.html ?? "");
    redraw(one("[data-unit-result]"), shown?.html ?? "");
    one("[data-unit-result]").hidden = !shown?.html;
    for (const text of all("[data-status]")) text.hidden = !setup.canEdit || text.dataset.status !== draft.status;
    one("[data-show-fault]").hidden = !faults.length;
  }

  function drawPump() {
    const pump = draft.state.units[unit]?.station_pump;
    one("[data-station-pump]").hidden = !pump;
    if (pump) Object.assign(one("[data-station-pump] a"), { href: pump.url, textContent: pump.name });
    one("[data-catalog]").hidden = Boolean(pump) && !one("[data-catalog] .query");
    one("[data-pump-plate]").hidden = Boolean(pump || one("#unit-pump").value);
  }

  function drawPhotos(ids) {
    const waiting = draft.photos.map((photo) => {
      if (!previews.has(photo)) previews.set(photo, URL.createObjectURL(photo.file));
      return { unit: photo.unit, name: photo.name, url: previews.get(photo), isWaiting: true };
    });
    for (const list of all("[data-photos]")) {
      const owner = list.dataset.photos === "unit" ? unit : "";
      const own = [...draft.state.photos, ...waiting].filter((photo) => (ids.includes(photo.unit) ? photo.unit : "") === owner);
      redraw(list, own, ({ name, url, isWaiting }) => {
        const picture = element("a", { href: url }, element("img", { loading: "lazy", src: url, alt: name }));
        const remove = setup.canEdit ? element("a", { href: `${url}delete/` }, words.delete) : "";
        return element("li", {}, picture, isWaiting ? words.waiting : remove);
      });
      const error = one(`[data-photo-error=${list.dataset.photos}]`);
      if (error) error.textContent = draft.photoErrors[owner] ?? "";
    }
  }

  function draw() {
    const [values, asked] = [draft.values, queries()];
    const [ids, faults] = [unitIds(values), asked.filter((query) => query.is_fault)];
    if (!ids.includes(unit)) [unit, position] = [ids[0], 0];
    for (const part of all("[data-needs-unit]")) part.hidden = !unit;
    drawFields(values, asked);
    drawTabs(values, faults);
    drawPump();
    drawResults(faults);
    drawPhotos(ids);
  }

  // Opens the folds that have values, and the nameplates until there is a reading.
  function show(id, at) {
    [unit, position] = [id, at];
    draw();
    history.replaceState(null, "", unit ? `#${unit}.${position}` : "#");
    for (const fold of all("section > details:has([data-key])")) {
      fold.open = [...fold.querySelectorAll("input")].some((field) => field.value);
    }
    one("[data-plates]").open = !draft.state.units[unit]?.readings.length || Boolean(one("[data-plates] .query"));
  }

  function showFault() {
    const faults = queries().filter((query) => query.is_fault);
    const [id, at] = (faults.find(({ key }) => key.startsWith(`${unit}.`)) ?? faults[0]).key.split(".");
    if (at) show(id, /^\d+$/.test(at) ? Number(at) : id === unit ? position : 0);
    const field = one("[aria-invalid=true]");
    field?.closest("details")?.setAttribute("open", "");
    field?.focus();
    field?.scrollIntoView({ block: "center" });
  }

  // A number travels with its unit of measure, so that it keeps its meaning whatever another device has done.
  function type(field) {
    const measure = field.dataset.measure && `${unit}.in.${field.dataset.measure}`;
    draft.set({ ...(measure && { [measure]: draft.values[measure] }), [keyOf(field)]: field.value });
  }

  function addUnit(isTwin) {
    const [values, id] = [draft.values, `u${Math.random().toString(36).slice(2, 12)}`];
    const names = unitIds().map((each) => values[`${each}.name`]);
    const [, stem, number] = names.at(-1)?.match(/^(.*?)(\d{1,6})$/) ?? [null, "P", names.length];
    let next = Number(number) + 1;
    while (names.includes(stem + next)) next += 1;
    const changes = { [`${id}.name`]: stem + next };
    for (const [measure, usual] of Object.entries(setup.usualUnits)) {
      changes[`${id}.in.${measure}`] = values[`${unit}.in.${measure}`] ?? usual;
    }
    for (const key of isTwin ? setup.plateKeys : []) changes[`${id}.${key}`] = values[`${unit}.${key}`] ?? "";
    draft.set(changes);
    show(id, 0);
    one("[data-unit-tabs]").scrollIntoView({ block: "center" });
  }

  function addPhotos(input) {
    const owner = input.dataset.addPhoto === "unit" ? unit : "";
    delete draft.photoErrors[owner];
    for (const file of input.files) {
      if (file.size > setup.maxPhotoBytes) draft.photoErrors[owner] = `${file.name}: ${words.tooLarge}`;
      else draft.addPhoto(file, owner);
    }
    input.value = "";
    draw();
  }

  const actions = {
    showFault,
    addUnit: (kind) => addUnit(kind === "twin"),
    removeUnit: (question) => confirm(question) && draft.removeUnit(unit),
    addReading() {
      show(unit, readingCount());
      one("[data-scope=reading]").focus();
    },
    clearReading(question) {
      const filled = fields.filter((field) => field.dataset.scope === "reading" && field.value);
      if (filled.length && confirm(question)) draft.set(Object.fromEntries(filled.map((field) => [keyOf(field), ""])));
    },
    // A phone's numeric keypad may have no minus.
    sign(_, button) {
      const field = button.nextElementSibling;
      field.value = /^[-−]/.test(field.value) ? field.value.slice(1) : `-${field.value}`;
      field.focus();
      if (field.value !== "-") type(field);
    },
    async afterSaving(_, link, event) {
      if (!draft.hasUnsent) return;
      event.preventDefault();
      await draft.send();
      await draft.upload;
      if (!draft.trouble) location.assign(link.href);
    },
  };

  document.addEventListener("click", (event) => {
    const target = event.target.closest("button, a");
    for (const [name, value] of Object.entries(target?.dataset ?? {})) actions[name]?.(value, target, event);
  });
  document.addEventListener("input", ({ target }) => target.dataset.key && type(target));
  document.addEventListener("change", ({ target }) => target.dataset.addPhoto && addPhotos(target));
  document.addEventListener("keydown", ({ key, target }) => {
    if (key !== "Enter" || !target.matches("input[data-key]")) return;
    const boxes = all("input[data-key]").filter((field) => field.offsetParent && !field.closest("details:not([open])"));
    boxes[boxes.indexOf(target) + 1]?.focus();
  });

  for (const control of all("[data-key], [data-sign]")) control.disabled = !setup.canEdit;
  show(unit, position);

  // Browsers allow a service worker only over HTTPS, or on the computer itself.
  navigator.serviceWorker?.register(setup.workerUrl).then(async () => {
    if (!navigator.onLine) return;
    const parts = all("link[href], script[src]").map((part) => new URL(part.href ?? part.src).pathname);
    (await navigator.serviceWorker.ready).active.postMessage([location.pathname, ...parts]);
  }, () => {});
})();
