// Tells the app that a tab is open, and tells the user when the app has gone.
const PING_MILLISECONDS = 15000;
const TAB = Math.random().toString(36).slice(2);

// Shows or hides the banner that says that the app has closed. `unsaved` adds that a change was lost.
function showGone(gone, unsaved = false) {
  const banner = document.getElementById("gone");
  if (!banner) return;
  banner.hidden = !gone;
  if (!gone || unsaved) document.getElementById("gone-unsaved").hidden = !unsaved;
  if (unsaved) document.getElementById("toast").replaceChildren();
}

// [data-closed] is on the page that Quit shows, which expects no answer.
async function ping() {
  if (document.querySelector("[data-closed]")) return;
  const response = await fetch(`/alive?tab=${TAB}`).catch(() => null);
  showGone(!response?.ok);
}

setInterval(ping, PING_MILLISECONDS);
document.addEventListener("visibilitychange", () => document.hidden || ping());
document.addEventListener("htmx:sendError", (event) => showGone(true, event.detail.requestConfig.verb !== "get"));
document.addEventListener("htmx:beforeOnLoad", (event) => showGone(event.detail.xhr.status === 403));
// The app counts this tab as open until /goodbye, because a sleeping tab sends no pings.
navigator.sendBeacon(`/alive?tab=${TAB}`);
addEventListener("pagehide", () => document.querySelector("[data-closed]") || navigator.sendBeacon(`/goodbye?tab=${TAB}`));
// A page that Back brings out of the browser's memory may be out of date.
addEventListener("pageshow", (event) => event.persisted && location.reload());
