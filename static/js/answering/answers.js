// The answer form. Changed fields go to the server, which keeps them as the draft and says how it reads them.
import { typeset } from "../page.js";
import { betweenPresses } from "../presses.js";
import { attachChosen, hasChosenFiles } from "./attachments.js";
import { BlanksQuestion } from "./blanks.js";
import { Cells } from "./cells.js";
import { plotReading } from "./curves.js";
import { isDeadlineNear, setDeadlines } from "./deadlines.js";
import { Offers } from "./offers.js";
import { Resending } from "./resending.js";
import { Unsaved } from "./unsaved.js";

const PAUSE = 400;
const RETRY = 3000;
const PATIENCE = 2000; // the longest wait for a draft to be saved
const FRESH = 3000; // text typed so lately is the student's last word, whatever another device has saved
const GLANCE = 1000; // a press so soon after the fields have changed was meant for the earlier text
const KEEPALIVE_ROOM = 60000; // browsers refuse to carry more past the end of the page
const TIMEOUT = 15000;
const SEND_TIMEOUT = 60000;

const form = document.querySelector("form[data-typing-url]");
const saveState = form?.querySelector(".save-state"); // absent where nothing can be sent for marking
const cells = new Cells(form);
const unsaved = new Unsaved(form?.dataset.storageKey, cells.names.map((name) => [name, cells.servedText(name)]));
const blanksQuestion = new BlanksQuestion(form, cells);
const offers = new Offers(form, cells, type);
const resending = new Resending(form);
const hasDraft = Boolean(form?.elements["based-on"]); // practice and previews have none
const typedAt = new Map();
let adoptedAt = 0;
let queue = Promise.resolve();
let timer;
let leaving = false;
let sending = false;

function show(state) {
  if (!saveState) return;
  saveState.dataset.state = state;
  saveState.textContent = saveState.dataset[state];
}

const hasFailed = () => ["failed", "refused"].includes(saveState?.dataset.state);

function showReading(name, reading) {
  plotReading(name, reading?.number ?? null);
  const place = document.getElementById(`feedback-${name}`).querySelector(".reading");
  if (!place) return;
  place.innerHTML = reading?.html ?? ""; // the server has escaped the student's text
  typeset(place);
  place.classList.toggle("unread", reading?.ok === false);
}

async function post(evenIfEmpty = false) {
  if (!unsaved.size && !evenIfEmpty) return;
  const sent = new Map(unsaved);
  const fresh = [...sent.keys()].filter((name) => Date.now() - typedAt.get(name) < FRESH);
  unsaved.notePosted();
  const body = new URLSearchParams([...sent, ["csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value]]);
  if (form.elements["issued-work"]) body.set("issued-work", form.elements["issued-work"].value);
  if (hasDraft) body.set("based-on", unsaved.basedOn(sent.keys()));
  try {
    const keepalive = String(body).length < KEEPALIVE_ROOM;
    const options = { method: "POST", body, keepalive, redirect: "manual", signal: AbortSignal.timeout?.(TIMEOUT) };
    const response = await fetch(form.dataset.typingUrl, options);
    if (!response.ok && response.status < 500) return show("refused");
    const reply = await response.json();
    await betweenPresses();
    takeReply(reply, sent, fresh);
    if (sent.size || hasFailed()) show(unsaved.size ? "saving" : "saved");
  } catch {
    if (!unsaved.size) return;
    for (const name of unsaved.keys()) showReading(name, null); // it was about the earlier text
    typedAt.clear();
    show("failed");
    saveAfter(RETRY);
  }
}

function takeReply({ readings, draft, overtaken = [], deadlines }, sent, fresh) {
  if (deadlines) setDeadlines(deadlines);
  for (const name of draft ? unsaved.onServer.keys() : sent.keys()) {
    const held = draft ? (draft[name] ?? "") : sent.get(name).trim();
    if (sent.has(name) && !overtaken.includes(name)) {
      unsaved.noteHeld(name, held, sent.get(name));
    } else if (sending || unsaved.textsOf(name).includes(held) || (unsaved.has(name) && !sent.has(name))) {
      continue; // nothing is new, or the next request will settle it
    } else if (sent.has(name) && (fresh.includes(name) || unsaved.get(name) !== sent.get(name))) {
      unsaved.noteHeld(name, held, null);
      offers.add(name, held);
      saveAfter(0);
    } else {
      unsaved.noteHeld(name, held, sent.get(name));
      adopt(name, held);
      if (sent.has(name)) offers.add(name, sent.get(name));
    }
    if (!unsaved.has(name)) showReading(name, readings[name]);
  }
}

function adopt(name, text) {
  cells.put(name, text);
  removeVerdict(name);
  resending.stop();
  adoptedAt = Date.now();
  document.getElementById(`feedback-${name}`).closest(".answer").classList.add("adopted");
  const notice = form.querySelector(".from-elsewhere");
  if (notice) notice.hidden = false;
}

// One request at a time, so that older text never overtakes newer.
function save() {
  clearTimeout(timer);
  return (queue = queue.then(() => post()));
}

const catchUp = () => (queue = queue.then(() => post(hasDraft && Boolean(saveState))));

function saveAfter(delay) {
  clearTimeout(timer);
  timer = setTimeout(save, delay);
}

function removeVerdict(name) {
  const [field] = cells.group(name);
  field.removeAttribute("aria-invalid");
  field.closest(".answer").classList.remove("adopted");
  field.closest(".answer").querySelector(".verdict")?.remove(); // it was about the earlier text
}

function type(name, text) {
  cells.put(name, text);
  noteChange(name);
}

function noteChange(name) {
  leaving = false; // an attempt to leave may have been stopped
  unsaved.set(name, cells.text(name)).store();
  typedAt.set(name, Date.now());
  resending.stop();
  removeVerdict(name);
  if (!hasFailed()) show("saving");
  saveAfter(PAUSE);
}

// Enter moves on. Were it to send, a slip of the finger would cost an attempt.
function moveOn(event) {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  const stops = [...form.querySelectorAll(":is(input:not([type=hidden]), button):not(.editor *)")];
  stops.slice(stops.indexOf(event.target)).find((stop) => stop.name !== event.target.name)?.focus();
}

// A row or column copied from a spreadsheet fills the following cells of a list.
function spread(event) {
  if (!event.target.matches(".cell input[type=text]:not([readonly])")) return;
  const values = event.clipboardData.getData("text").trim().split(/\r?\n|\t/);
  const list = [...event.target.closest(".question").querySelectorAll("input")];
  const following = list.slice(list.indexOf(event.target));
  if (values.length < 2) return;
  event.preventDefault();
  if (values.length > following.length) values.splice(0, values.length, values.join("; ")); // shown as unreadable
  values.forEach((value, place) => type(following[place].name, value));
}

// On a slow connection the fields can be typed into long before this script runs.
function noteEarlyTyping() {
  cells.names.filter((name) => cells.text(name) !== cells.servedText(name)).forEach(noteChange);
}

function restore() {
  const leftOver = unsaved.leftOver(); // before any change is stored over it
  noteEarlyTyping();
  offers.restore();
  for (const [name, text, isOvertaken] of leftOver) {
    if (isOvertaken || unsaved.has(name)) {
      offers.add(name, text);
    } else {
      type(name, text);
      typedAt.delete(name);
      form.querySelector(".restored").hidden = false;
    }
  }
  unsaved.store();
}

const briefly = (promise) => Promise.race([promise, new Promise((resolve) => setTimeout(resolve, PATIENCE))]);
const formBody = () => new URLSearchParams(new FormData(form));

// By fetch, so that a failure leaves the page and its text in place. Sending the same values twice costs no attempt.
async function send(event) {
  event.preventDefault();
  if (Date.now() - adoptedAt < GLANCE && !isDeadlineNear()) return;
  if (sending || blanksQuestion.holdsBack(event.submitter)) return;
  sending = true;
  const notSent = form.querySelector(".not-sent");
  if (!resending.firstTry) notSent.hidden = true; // between repeats it would flicker, and move the button
  form.querySelector(".send-bar button").classList.add("disabled");
  clearTimeout(timer);
  if (!isDeadlineNear()) await briefly(queue); // a draft that is on its way holds older text
  unsaved.notePosted();
  if (hasDraft) form.elements["based-on"].value = unsaved.basedOn(unsaved.onServer.keys());
  try {
    const body = formBody();
    const headers = { Prefer: "return=minimal", ...resending.begin() }; // only 204 confirms: a redirect may be to sign in
    const options = { method: "POST", body, headers, redirect: "manual", signal: AbortSignal.timeout?.(SEND_TIMEOUT) };
    const request = fetch(form.action, options);
    queue = Promise.allSettled([queue, request]); // or it could overwrite the draft of what is typed meanwhile
    const response = await request;
    if (response.status < 500) resending.stop();
    if (!response.ok) throw response;
    notSent.hidden = true;
    const isConfirmed = response.status === 204;
    if (!isConfirmed && String(formBody()) !== String(body)) throw new Error("Newer text must not go in unasked");
    if (!(await attachChosen(isConfirmed))) return; // after the answers, which must not wait for an upload
    leaving = true;
    if (!isConfirmed) return form.submit(); // no attempt was used, and the reply to the plain form says why
    history.replaceState(null, "", "?sent"); // or the browser would only scroll to #answers
    location.replace(form.action);
  } catch (failure) {
    if (notSent.hidden) {
      notSent.hidden = false;
      notSent.scrollIntoView({ block: "nearest" });
    }
    if (failure.status < 500) show("refused");
    else save();
    resending.tryAgain();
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
  form.addEventListener("input", (event) => noteChange(event.target.name));
  form.addEventListener("keydown", moveOn);
  form.addEventListener("paste", spread);
  document.addEventListener("submit", saveBeforeLeaving);
  document.addEventListener("visibilitychange", () => (document.hidden ? save() : catchUp()));
  document.addEventListener("time-ending", save);
  document.addEventListener("deadline-passed", catchUp); // it may have been extended
  document.addEventListener("before-reload", (event) => {
    if (unsaved.size || sending || resending.firstTry || hasChosenFiles()) event.preventDefault();
  });
  addEventListener("focus", catchUp);
  addEventListener("online", catchUp);
  addEventListener("beforeunload", (event) => {
    post();
    if (((hasFailed() && unsaved.size) || blanksQuestion.isOpen || hasChosenFiles()) && !leaving) event.preventDefault();
  });
  // After the load, because the jump to the address's #answers takes the focus until then.
  addEventListener("pageshow", () => setTimeout(() => form.querySelector("[aria-invalid]")?.focus()));
}
