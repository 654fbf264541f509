// Fills the lists of lives from a file or a pasted table, and posts lists that are too long for an address.
const LONGEST_ADDRESS = 4000;
const upload = document.getElementById("lives-upload");
const form = upload.closest("form");
const picker = upload.querySelector("input");
const status = upload.querySelector("[role=status]");

async function load(table) {
  const body = new FormData();
  body.append("table", table);
  body.append("csrfmiddlewaretoken", upload.dataset.token);
  let reply = { message: upload.dataset.failed };
  try {
    reply = await (await fetch(upload.dataset.url, { method: "POST", body })).json();
  } catch {
    // the message above stands
  }
  for (const [name, text] of Object.entries(reply.lists ?? {})) form.elements[name].value = text;
  status.className = reply.lists ? "form-text fw-semibold" : "field-error";
  status.textContent = reply.message ?? reply.errors.input[0];
}

function post(address, pairs) {
  const carrier = Object.assign(document.createElement("form"), { method: "post", action: address, hidden: true });
  for (const [name, value] of [...pairs, ["csrfmiddlewaretoken", upload.dataset.token]]) {
    carrier.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  document.body.append(carrier);
  carrier.submit();
}

upload.querySelector("button").addEventListener("click", () => picker.click());
picker.addEventListener("change", async () => {
  if (picker.files.length) await load(picker.files[0]);
  picker.value = ""; // so that the same file, corrected, can be chosen again
});

// As a plain list, a second column would be taken for more failures.
form.elements.failures.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!/\n/.test(text.trim()) || !/\S[\t;][^\S\n]*\S|\+\s*$|^\s*\p{L}/mu.test(text)) return;
  event.preventDefault();
  load(new Blob([text]));
});

form.addEventListener("submit", (event) => {
  const pairs = new URLSearchParams(new FormData(form));
  if (String(pairs).length <= LONGEST_ADDRESS) return;
  event.preventDefault();
  post(form.action, pairs);
});

for (const link of document.querySelectorAll("#result .actions a")) {
  if (link.search.length <= LONGEST_ADDRESS) continue;
  if (link.matches("[data-copy-link]")) link.hidden = true;
  link.addEventListener("click", (event) => {
    event.preventDefault();
    post(link.pathname, new URLSearchParams(link.search));
  });
}
