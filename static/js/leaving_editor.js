// Asks before a page is left with changes that the editor's form has not saved.
const form = document.getElementById("editor");
let isUnsaved = "unsaved" in form.dataset;
let leaving = false;

form.addEventListener("input", () => {
  isUnsaved = true;
  leaving = false;
});

// Other forms (switching language, signing out) ask in our own words, since iPhones ignore beforeunload.
document.addEventListener("submit", (event) => {
  if (event.defaultPrevented) return;
  const needsNoQuestion = event.target === form || !isUnsaved || event.submitter?.dataset.confirm;
  leaving = Boolean(needsNoQuestion) || confirm(form.dataset.ifUnsaved);
  if (!leaving) event.preventDefault();
});

addEventListener("beforeunload", (event) => {
  if (isUnsaved && !leaving) event.preventDefault();
});
