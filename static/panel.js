// The side panel: opening it, choosing in it, and giving the focus back to what opened it.
//   data-panel, data-panel-choice  a button, or a list's option, opens the panel at its address
//   data-open-panel                the server asks for the panel at this address to be opened
//   data-close                     a button closes the panel
//   data-move                      a button posts these fields to the panel's data-moves
//   data-first                     this control may take the focus when the panel opens
//   data-passive                   the panel itself takes the focus, and none of its controls
//   data-fetch-now                 this link to a finished file is followed at once
const panel = () => document.getElementById("panel");
let openerId = "";

function open(url, opener) {
  if (opener && !panel().contains(opener)) markOpener(opener.id);
  return htmx.ajax("GET", url, { target: "#panel", source: "#app" });
}

function markOpener(id) {
  document.querySelector("[data-opener]")?.removeAttribute("data-opener");
  openerId = id;
  document.getElementById(id)?.setAttribute("data-opener", "");
}

function close() {
  if (!panel() || panel().hidden) return;
  panel().hidden = true;
  panel().replaceChildren();
  document.querySelector("[data-opener]")?.removeAttribute("data-opener");
  (document.getElementById(openerId) ?? document.getElementById("main")).focus({ preventScroll: true });
}

function openRequested() {
  const request = document.querySelector("[data-open-panel]");
  request?.remove();
  if (request) open(request.dataset.openPanel);
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-panel], [data-close], [data-move]");
  if (!button) return;
  if (button.dataset.panel) open(button.dataset.panel, button);
  else if (!button.dataset.move) close();
  else if (!panel().matches(".htmx-request")) {
    htmx.ajax("POST", panel().dataset.moves, { source: panel(), target: "#page", values: JSON.parse(button.dataset.move) });
  }
});

document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-panel-choice]") || !target.value) return;
  open(target.value, target);
  target.value = "";
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return close();
  if (!event.target.matches("#option-filter, .option")) return;
  const options = [...panel().querySelectorAll("#option-filter, li:not([hidden]) > button.option")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) options[options.indexOf(event.target) + step]?.focus();
  else if (event.key === "Enter" && event.target.value) options[1]?.click();
  else return;
  event.preventDefault();
});

document.addEventListener("htmx:beforeRequest", ({ detail }) => {
  const button = document.activeElement;
  if (detail.requestConfig.verb === "post" && button.id && button.closest("#page")) openerId = button.id;
});

document.addEventListener("htmx:afterSettle", ({ target }) => {
  if (target.id === "page" && target.isConnected) {
    close();
    openRequested();
  } else if (target.id === "panel") {
    document.querySelector("[data-opener]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    const first = target.matches("[data-passive]") ? null : target.querySelector("[aria-invalid], [data-first], .field input");
    if (!target.contains(document.activeElement)) (first ?? target).focus();
    const file = target.querySelector("[data-fetch-now]");
    file?.click();
    if (file) htmx.trigger(document.body, "downloaded");
  }
});

// A link to the day grid may name a seat, whose panel then opens. The query is dropped from the
// address, so that the panel doesn't open again after each change.
const address = new URL(location);
if (address.searchParams.has("post")) {
  const seat = new URLSearchParams([...address.searchParams].filter(([name]) => ["post", "holder"].includes(name)));
  const chip = document.querySelector(`[data-panel$="?${seat}"]`) ?? document.querySelector(`[data-panel*="?${seat}"]`);
  history.replaceState(null, "", address.pathname);
  chip?.scrollIntoView({ block: "center", inline: "center" });
  chip?.click();
}
openRequested();
