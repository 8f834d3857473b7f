// Setting when a person is free, by clicking or dragging over a grid of checkboxes.
// A changed cell has data-unsaved, and looks pale, until the app has saved it.
const CELL = "#paint input";
const unsaved = () => [...document.querySelectorAll(`${CELL}[data-unsaved]`)];
const save = () => htmx.trigger("#paint", "painted");
// The answer that is chosen above the grid. An answer is "yes", "if_needed" or "no".
const chosen = () => document.querySelector("#brush :checked").value;
// The answer that a click gives some cells: the chosen one, or no if they all have that already.
const toggled = (cells) => (cells.every((cell) => cell.dataset.answer === chosen()) ? "no" : chosen());
// While the pointer is down, the answer that it paints. Otherwise null.
let brush = null;
// The cells in the latest request, each with the answer that was sent.
let sent = new Map();

function paint(cell, answer) {
  cell.dataset.answer = answer;
  cell.checked = answer !== "no";
  cell.title = answer === "if_needed" ? "Only if needed" : "";
  cell.dataset.unsaved = "";
}

document.addEventListener("pointerdown", ({ target, button, pointerId }) => {
  if (!target.matches(CELL) || button !== 0) return;
  target.releasePointerCapture(pointerId);
  brush = toggled([target]);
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
    paint(target, toggled([target]));
    save();
  } else if (target.dataset.paint) {
    // A button for many cells. Its data-to is "no" or "brush", or absent if the button toggles them.
    const cells = [...document.querySelectorAll(`#paint ${target.dataset.paint}`)];
    const to = target.dataset.to ?? toggled(cells);
    for (const cell of cells) paint(cell, to === "brush" ? chosen() : to);
    save();
  }
});

document.addEventListener("htmx:configRequest", ({ target, detail }) => {
  if (target.id !== "paint") return;
  sent = new Map(unsaved().map((cell) => [cell, cell.dataset.answer]));
  for (const [cell, answer] of sent) detail.formData.append(answer, cell.value);
});

document.addEventListener("htmx:beforeOnLoad", ({ target, detail }) => {
  if (target.id !== "paint" || detail.xhr.status !== 200) return;
  for (const [cell, answer] of sent) if (cell.dataset.answer === answer) delete cell.dataset.unsaved;
});
