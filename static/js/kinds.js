// Shows only the parts that belong to the chosen kind: that of the radio buttons which a part names in
// `data-chosen-by`, or else the form's own; see KindForm.

function showKinds(form) {
  for (const part of form.querySelectorAll("[data-kinds]")) {
    const buttons = part.dataset.chosenBy ? `[name="${part.dataset.chosenBy}"]` : "[data-chooses-kind]";
    const kind = form.querySelector(`${buttons}:checked`)?.value;
    (part.closest(".field") ?? part).hidden = !part.dataset.kinds.split(" ").includes(kind);
  }
}

document.addEventListener("change", ({ target }) => target.type === "radio" && target.form && showKinds(target.form));
for (const form of document.querySelectorAll("form:has([data-kinds])")) showKinds(form);
