// Narrows a table of marks to the students whose name or code holds the typed text.
const field = document.querySelector("#find-student");
field?.addEventListener("input", () => {
  const wanted = field.value.trim().toLowerCase();
  for (const name of document.querySelectorAll(".gradebook tbody th")) {
    name.parentElement.hidden = !name.textContent.toLowerCase().includes(wanted);
  }
});
