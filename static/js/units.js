// A new unit starts as a copy of the one before, under the next name: most stations have several alike.

const COPIED_FIELDS = ["pump", "motor_efficiency_pct", "motor_rated_power_kw"];

function field(row, name) {
  return row.querySelector(`[name$="-${name}"]`);
}

document.querySelector("[data-units]")?.addEventListener("row-added", ({ target: row, currentTarget }) => {
  const rows = [...currentTarget.querySelectorAll("[data-row]:not([hidden])")];
  const before = rows.at(-2);
  if (!before) return;
  for (const name of COPIED_FIELDS) field(row, name).value = field(before, name).value;
  const [, stem, number] = field(before, "name").value.match(/^(.*?)(\d*)$/);
  if (number) field(row, "name").value = stem + (Number(number) + 1);
});
