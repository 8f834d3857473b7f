// When the page is swapped for a fresh one, the user's place in it and unsaved typing are kept.
// A form with unsaved typing has data-dirty. A panel's button that sends such a form again names it
// in data-for. Status 422 means that the form came back with errors.
import { applyFilter } from "./inputs.js";

const MESSAGE_MILLISECONDS = 6000;
const all = (selector) => [...document.querySelectorAll(selector)];
let restore = [];
let saveTheRest = false;

// Calls `save` on each match now. It gives a function to call, after the swap, on the fresh element.
function remember(selector, save) {
  for (const old of all(`#main ${selector}`)) {
    const putBack = save(old);
    restore.push(() => document.getElementById(old.id) && putBack(document.getElementById(old.id)));
  }
}

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const sent = detail.requestConfig.elt;
  if (detail.target.id !== "page") return;
  restore = [];
  remember("form[id][data-dirty]", (old) => (fresh) => {
    if (old !== sent && old.id !== sent.dataset.for) {
      fresh.replaceWith(old);
      htmx.process(old);
    } else if (detail.xhr.status === 422) fresh.dataset.dirty = "";
  });
  // Where a page has several Save buttons, any of them saves all that was typed.
  const saved = document.getElementById(sent.dataset.for) ?? sent;
  saveTheRest = detail.xhr.status === 200 && saved.matches("[data-together]");
  remember("details[id]", ({ open }) => (fresh) => { fresh.open = open || fresh.querySelector(".error"); });
  remember("[data-filter]", ({ value }) => (fresh) => { fresh.value = value; applyFilter(fresh); });
  remember("#brush :checked", () => (fresh) => { fresh.checked = true; });
  remember("[data-scroll]", ({ scrollLeft, scrollTop }) => (fresh) => fresh.scrollTo(scrollLeft, scrollTop));
  const focused = document.activeElement.id;
  restore.push(() => document.getElementById(focused)?.focus({ preventScroll: true }));
});

document.addEventListener("htmx:afterSettle", ({ detail }) => {
  for (const step of restore.splice(0)) step();
  if (detail.xhr?.status === 422) document.querySelector("[aria-invalid]")?.focus();
  if (saveTheRest) setTimeout(() => document.querySelector("form[data-together][data-dirty]")?.requestSubmit());
  saveTheRest = false;
  fadeMessages();
});

// Leaving for another page after a save is not leaving unsaved work behind.
document.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
  if (!detail.xhr.getResponseHeader("HX-Redirect")) return;
  const sent = detail.requestConfig.elt;
  for (const form of [sent, document.getElementById(sent.dataset.for)]) delete form?.dataset.dirty;
});

addEventListener("beforeunload", (event) => {
  if (document.querySelector("form[data-dirty]:not(.inline, #assign), [data-unsaved]")) event.preventDefault();
});

function fadeMessages() {
  for (const message of all(".toast.done")) setTimeout(() => message.remove(), MESSAGE_MILLISECONDS);
}

document.addEventListener("click", ({ target }) => target.closest("[data-dismiss]")?.parentElement.remove());
fadeMessages();
