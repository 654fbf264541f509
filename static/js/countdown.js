// Shows the time left, as the server counted it. The server alone ends the time.
const LAST_MINUTE = 60;
const LAST_MOMENTS = 5;

const clock = document.querySelector("[data-seconds-left]");
const endsAt = Date.now() + Number(clock?.dataset.secondsLeft) * 1000;
const twoDigits = (number) => String(number).padStart(2, "0");

function tick() {
  const left = Math.ceil((endsAt - Date.now()) / 1000);
  if (left < 0) return location.replace(location.pathname);
  const hours = left >= 3600 ? `${Math.floor(left / 3600)}:` : "";
  clock.querySelector("strong").textContent = `${hours}${twoDigits(Math.floor(left / 60) % 60)}:${twoDigits(left % 60)}`;
  clock.classList.toggle("ending", left <= LAST_MINUTE);
  if (left <= LAST_MOMENTS) document.dispatchEvent(new Event("time-ending"));
  setTimeout(tick, 250);
}

if (clock) tick();
