// Shows only the fields that belong to the chosen kind; see KindForm.

function showKind(form) {
  const kind = form.querySelector("[data-chooses-kind]:checked")?.value;
  for (const part of form.querySelectorAll("[data-kinds]")) {
    (part.closest(".field") ?? part).hidden = !part.dataset.kinds.split(" ").includes(kind);
  }
}

document.addEventListener("change", ({ target }) => target.matches("[data-chooses-kind]") && showKind(target.form));
for (const form of document.querySelectorAll("form:has([data-chooses-kind])")) showKind(form);
