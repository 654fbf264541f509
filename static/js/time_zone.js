// A new group starts in the browser's time zone.
const select = document.querySelector("[data-local-zone] [name=time_zone]");
const reported = Intl.DateTimeFormat().resolvedOptions().timeZone;
const zone = reported === "Europe/Kiev" ? "Europe/Kyiv" : reported; // Chromium still gives the old name
if (select && [...select.options].some((option) => option.value === zone)) select.value = zone;
