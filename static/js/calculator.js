const form = document.getElementById("calculator-form");

function showApplicableFields() {
  for (const field of form.querySelectorAll("[data-when]")) {
    const choice = field.closest("li, form").querySelector(`[name="${field.dataset.when}"]`);
    field.hidden = choice.closest("[hidden]") !== null || !field.dataset.whenValues.split(" ").includes(choice.value);
  }
}

showApplicableFields();
form.addEventListener("change", showApplicableFields);

form.addEventListener("click", ({ target }) => {
  const rows = target.closest(".rows");
  if (target.matches("[data-add-row]")) {
    const list = rows.querySelector("ol");
    list.append(rows.querySelector("template").content.cloneNode(true));
    showApplicableFields();
    list.lastElementChild.querySelector("input, select, textarea").focus();
  } else if (target.matches("[data-remove-row]")) {
    target.closest("li").remove();
    rows.querySelector("[data-add-row]").focus();
  }
});
