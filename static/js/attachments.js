// Refuses files over the limits as soon as they are chosen, before a slow upload. The server checks again.
const field = document.getElementById("report-files");

function refusal(files, limits) {
  const large = files.find((file) => file.size > Number(limits.eachRoom));
  if (large) return limits.eachRefusal.replace("{name}", () => large.name);
  if (files.length > Number(limits.filesRoom)) return limits.filesRefusal;
  return files.reduce((sum, file) => sum + file.size, 0) > Number(limits.totalRoom) ? limits.totalRefusal : "";
}

field.addEventListener("change", () => {
  const text = refusal([...field.files], field.dataset);
  field.setCustomValidity(text);
  field.classList.toggle("is-invalid", Boolean(text));
  document.getElementById("report-refusal").textContent = text;
});
