// Behaviour that every page shares: rows of a formset, menus, and finding the first error.

function limitRows(rows) {
  const count = rows.querySelectorAll(":scope > [data-row]:not([hidden])").length;
  rows.querySelector(":scope > [data-add-row]").disabled = count >= Number(rows.dataset.maxRows);
}

function addRow(rows) {
  const total = rows.querySelector(`[name="${rows.dataset.rows}-TOTAL_FORMS"]`);
  const template = rows.querySelector(":scope > template");
  template.insertAdjacentHTML("beforebegin", template.innerHTML.replaceAll("__prefix__", total.value));
  total.value = Number(total.value) + 1;
  limitRows(rows);
  const row = template.previousElementSibling;
  row.querySelector("input:not([type=hidden]), select, textarea")?.focus();
  row.dispatchEvent(new CustomEvent("row-added", { bubbles: true }));
}

function removeRow(row) {
  const rows = row.closest("[data-rows]");
  row.querySelector('[name$="-DELETE"]').value = "on";
  row.hidden = true;
  limitRows(rows);
  rows.querySelector(":scope > [data-add-row]").focus();
  row.dispatchEvent(new CustomEvent("row-removed", { bubbles: true }));
}

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-add-row]")) addRow(target.closest("[data-rows]"));
  if (target.closest("[data-remove-row]")) removeRow(target.closest("[data-row]"));
  if (target.matches("[data-select-all]")) target.select();
  if (target.closest("[data-print]")) window.print();
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(target);
});

document.addEventListener("keydown", ({ key }) => {
  const menu = document.querySelector(".menu[open]");
  if (key !== "Escape" || !menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// Survey pages are kept for use with no connection, but not for whoever signs in next.
document.querySelector("[data-sign-out]")?.addEventListener("submit", () => window.caches?.delete("surveys"));

document.querySelectorAll("[data-rows]").forEach(limitRows);

// A table that scrolls sideways has to be reachable by keyboard.
for (const table of document.querySelectorAll(".table-wrap")) table.tabIndex = 0;

const invalidFields = document.querySelectorAll('[aria-invalid="true"]');
for (const field of invalidFields) field.closest("details")?.setAttribute("open", "");
invalidFields[0]?.focus();
// Its message is below it, and has to be in view too.
invalidFields[0]?.scrollIntoView({ block: "center" });
