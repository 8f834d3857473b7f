// Setting when a person is free, by clicking or dragging over a grid of checkboxes.
// A changed cell has data-unsaved, and looks pale, until the app has saved it.
const CELL = "#paint input";
const unsaved = () => [...document.querySelectorAll(`${CELL}[data-unsaved]`)];
const save = () => htmx.trigger("#paint", "painted");
// While the pointer is down, true paints cells free and false not free. Otherwise null.
let brush = null;
// The cells in the latest request, each with the value that was sent.
let sent = new Map();

function paint(cell, free) {
  cell.checked = free;
  cell.dataset.unsaved = "";
}

document.addEventListener("pointerdown", ({ target, button, pointerId }) => {
  if (!target.matches(CELL) || button !== 0) return;
  target.releasePointerCapture(pointerId);
  brush = !target.checked;
  paint(target, brush);
});

document.addEventListener("pointerover", ({ target }) => brush !== null && target.matches(CELL) && paint(target, brush));

for (const ending of ["pointerup", "pointercancel"]) {
  document.addEventListener(ending, () => {
    if (brush !== null) save();
    brush = null;
  });
}

document.addEventListener("click", (event) => {
  const { target } = event;
  if (target.matches(CELL)) {
    // The pointer has painted it already; only a click by keyboard is left to toggle it.
    if (event.detail) return event.preventDefault();
    paint(target, target.checked);
    save();
  } else if (target.dataset.paint) {
    // A button for many cells. Without data-to, it makes all free, or clears them if all are free.
    const cells = [...document.querySelectorAll(`#paint ${target.dataset.paint}`)];
    const free = target.dataset.to ? target.dataset.to === "yes" : cells.some((cell) => !cell.checked);
    for (const cell of cells) paint(cell, free);
    save();
  }
});

document.addEventListener("htmx:configRequest", ({ target, detail }) => {
  if (target.id !== "paint") return;
  sent = new Map(unsaved().map((cell) => [cell, cell.checked]));
  for (const [cell, free] of sent) detail.formData.append(free ? "yes" : "no", cell.value);
});

document.addEventListener("htmx:beforeOnLoad", ({ target, detail }) => {
  if (target.id !== "paint" || detail.xhr.status !== 200) return;
  for (const [cell, free] of sent) if (cell.checked === free) delete cell.dataset.unsaved;
});
