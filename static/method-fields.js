// Shows only the settings that the chosen method reads. Without it, the form still works.
const form = document.querySelector("[data-methods]").closest("form");

function update() {
  const { method, model } = form.elements;
  for (const group of form.querySelectorAll("[data-methods]")) {
    const isTerms = ["capture", "survival"].includes(group.dataset.name);
    const applies = group.dataset.methods.split(" ").includes(method.value);
    group.hidden = !applies || (isTerms && model.value !== "chosen");
  }
}

form.addEventListener("change", update);
update();
