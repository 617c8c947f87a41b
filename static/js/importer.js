// Keeps the importer's preview and its questions in step with the form, without moving the keyboard's focus.

const importer = document.querySelector("[data-importer]");
let pendingPreview;

function showErrors(page) {
  for (const control of importer.querySelectorAll(".field :is(input, select)")) {
    const fresh = page.getElementById(control.id);
    if (!fresh) continue;
    const field = control.closest(".field");
    const error = fresh.closest(".field").querySelector(".field-error");
    field.querySelector(".field-error")?.remove();
    field.classList.toggle("invalid", Boolean(error));
    control.setAttribute("aria-invalid", Boolean(error));
    control.setAttribute("aria-describedby", fresh.getAttribute("aria-describedby") ?? "");
    if (!error) continue;
    field.insertBefore(error, field.querySelector(".help"));
    field.closest("details")?.setAttribute("open", "");
  }
}

async function refreshPreview() {
  pendingPreview?.abort();
  const { signal } = (pendingPreview = new AbortController());
  const parts = importer.querySelectorAll("[data-refreshed]");
  for (const part of parts) part.setAttribute("aria-busy", "true");
  try {
    const answer = await fetch(location.href, { method: "POST", body: new FormData(importer), signal });
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    if (!page.querySelector("[data-importer]")) return;
    showErrors(page);
    for (const part of parts) {
      part.innerHTML = page.getElementById(part.id).innerHTML;
      part.removeAttribute("aria-busy");
      // The chart library may still be loading; it then finds the chart by itself.
      window.Charts?.watch(part);
    }
  } catch {
    // The preview stays dimmed, and its button still works.
  }
}

importer.addEventListener("change", ({ target }) => {
  if (target.matches("[data-rereads]")) importer.requestSubmit(importer.elements.reread);
  else if (!target.matches("[data-no-refresh], [name=name]")) refreshPreview();
});
importer.addEventListener("row-removed", refreshPreview);
