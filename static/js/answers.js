// The answer form. Changed fields go to the server, which keeps them as the draft and says how it reads them.
import { BlanksQuestion } from "./blanks.js";
import { Unsaved } from "./unsaved.js";

const PAUSE = 400;
const RETRY = 3000;
const PATIENCE = 2000; // the longest that a send waits for the draft, since the due time does not wait
const TIMEOUT = 15000;
const SEND_TIMEOUT = 60000;

const form = document.querySelector("form[data-typing-url]");
const saveState = form?.querySelector(".save-state"); // absent where nothing can be sent for marking
const fields = [...(form?.querySelectorAll(".answer input") ?? [])];
const unsaved = new Unsaved(form?.dataset.storageKey, fields.map(({ name }) => [name, servedText(name)]));
const blanksQuestion = new BlanksQuestion(form, fields);
let queue = Promise.resolve();
let timer;
let leaving = false;
let sending = false;

function servedText(name) {
  const field = fields.find((each) => each.name === name && (each.type !== "radio" || each.defaultChecked));
  return field?.defaultValue ?? "";
}

function show(state) {
  if (!saveState) return;
  saveState.dataset.state = state;
  saveState.textContent = saveState.dataset[state];
}

const hasFailed = () => ["failed", "refused"].includes(saveState?.dataset.state);

function showReading(name, reading) {
  const place = document.getElementById(`feedback-${name}`).querySelector(".reading");
  if (!place) return;
  place.textContent = reading?.text ?? "";
  place.classList.toggle("unread", reading?.ok === false);
}

async function post() {
  if (!unsaved.size) return;
  const sent = new Map(unsaved);
  unsaved.notePosted();
  const body = new URLSearchParams([...sent, ["csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value]]);
  if (form.elements["issued-work"]) body.set("issued-work", form.elements["issued-work"].value);
  try {
    const options = { method: "POST", body, keepalive: true, redirect: "manual", signal: AbortSignal.timeout?.(TIMEOUT) };
    const response = await fetch(form.dataset.typingUrl, options);
    if (!response.ok && response.status < 500) return show("refused");
    const { readings } = await response.json();
    for (const [name, text] of sent) {
      unsaved.noteSaved(name, text);
      if (!unsaved.has(name)) showReading(name, readings[name]);
    }
    show(unsaved.size ? "saving" : "saved");
  } catch {
    for (const name of unsaved.keys()) showReading(name, null); // it was about the earlier text
    show("failed");
    saveAfter(RETRY);
  }
}

// One request at a time, so that older text never overtakes newer.
function save() {
  clearTimeout(timer);
  return (queue = queue.then(post));
}

function saveAfter(delay) {
  clearTimeout(timer);
  timer = setTimeout(save, delay);
}

function noteChange(field) {
  leaving = false; // an attempt to leave may have been stopped
  unsaved.set(field.name, field.value).store();
  field.removeAttribute("aria-invalid");
  field.closest(".answer").querySelector(".verdict")?.remove(); // it was about the earlier text
  if (!hasFailed()) show("saving");
  saveAfter(PAUSE);
}

// Enter moves on. Were it to send, a slip of the finger would cost an attempt.
function moveOn(event) {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  const stops = [...form.querySelectorAll("input:not([type=hidden]), button")];
  stops.slice(stops.indexOf(event.target)).find((stop) => stop.name !== event.target.name)?.focus();
}

// A row or column copied from a spreadsheet fills the following cells of a list.
function spread(event) {
  if (!event.target.matches(".cell input:not([readonly])")) return;
  const values = event.clipboardData.getData("text").trim().split(/\r?\n|\t/);
  const cells = [...event.target.closest(".question").querySelectorAll("input")];
  const following = cells.slice(cells.indexOf(event.target));
  if (values.length < 2) return;
  event.preventDefault();
  if (values.length > following.length) values.splice(0, values.length, values.join("; ")); // shown as unreadable
  values.forEach((value, place) => {
    following[place].value = value;
    noteChange(following[place]);
  });
}

// On a slow connection the fields can be typed into long before this script runs.
function noteEarlyTyping() {
  const filled = fields.filter((field) => field.type !== "radio" || field.checked);
  filled.filter((field) => field.value !== servedText(field.name)).forEach(noteChange);
}

function restore() {
  const leftOver = unsaved.leftOver(); // before any change is stored over it
  noteEarlyTyping();
  for (const [name, text] of leftOver.filter(([name]) => !unsaved.has(name))) {
    form.elements.namedItem(name).value = text; // a group of radio buttons has a value too
    noteChange(fields.find((field) => field.name === name && field.value === text));
    form.querySelector(".restored").hidden = false;
  }
  unsaved.store();
}

const briefly = (promise) => Promise.race([promise, new Promise((resolve) => setTimeout(resolve, PATIENCE))]);
const formBody = () => new URLSearchParams(new FormData(form));

// By fetch, so that a failure leaves the page and its text in place. Sending the same values twice costs no attempt.
async function send(event) {
  event.preventDefault();
  if (sending || blanksQuestion.holdsBack(event.submitter)) return;
  sending = true;
  const notSent = form.querySelector(".not-sent");
  notSent.hidden = true;
  form.querySelector(".send-bar button").classList.add("disabled");
  clearTimeout(timer);
  await briefly(queue); // a draft that is on its way holds older text
  unsaved.notePosted();
  try {
    const body = formBody();
    const headers = { Prefer: "return=minimal" }; // 204 confirms, since a redirect may lead to a sign-in page
    const options = { method: "POST", body, headers, redirect: "manual", signal: AbortSignal.timeout?.(SEND_TIMEOUT) };
    const request = fetch(form.action, options);
    queue = Promise.allSettled([queue, request]); // or it could overwrite the draft of what is typed meanwhile
    const response = await request;
    if (!response.ok) throw response;
    const isConfirmed = response.status === 204;
    if (!isConfirmed && String(formBody()) !== String(body)) throw new Error("Newer text must not go in unasked");
    leaving = true;
    if (!isConfirmed) return form.submit(); // no attempt was used, and the reply to the plain form says why
    history.replaceState(null, "", "?sent"); // or the browser would only scroll to #answers
    location.replace(form.action);
  } catch (failure) {
    notSent.hidden = false;
    notSent.scrollIntoView({ block: "nearest" });
    if (failure.status < 500) show("refused");
    else save();
  } finally {
    sending = false;
    form.querySelector(".send-bar button").classList.remove("disabled");
  }
}

// Any other form that leaves the page (switching language, signing out) waits for the draft first.
async function saveBeforeLeaving(event) {
  if (event.defaultPrevented || leaving || !unsaved.size || !saveState) return;
  event.preventDefault();
  await briefly(save());
  if (hasFailed() && !confirm(saveState.dataset.ifUnsaved)) return;
  leaving = true;
  setTimeout(() => event.target.requestSubmit(event.submitter)); // not from within the first submit event
}

if (form) {
  restore();
  if (saveState) form.addEventListener("submit", send);
  form.addEventListener("input", (event) => noteChange(event.target));
  form.addEventListener("keydown", moveOn);
  form.addEventListener("paste", spread);
  document.addEventListener("submit", saveBeforeLeaving);
  document.addEventListener("visibilitychange", () => document.hidden && save());
  document.addEventListener("time-ending", save);
  addEventListener("online", save);
  addEventListener("beforeunload", (event) => {
    post();
    if ((hasFailed() || blanksQuestion.isOpen) && !leaving) event.preventDefault();
  });
  // After the load, because the jump to the address's #answers takes the focus until then.
  addEventListener("pageshow", () => setTimeout(() => form.querySelector("[aria-invalid]")?.focus()));
}
