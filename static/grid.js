// The day grid by keyboard: one Tab stop, and arrow keys within it. A chip is a button in a cell.
const chips = (within) => [...within.querySelectorAll("button.chip")];

function keepOneTabStop(chosen) {
  const grid = document.getElementById("grid");
  const current = grid?.querySelector("button[tabindex='0']");
  const next = chosen ?? grid?.querySelector("tr:not([hidden]) button[tabindex='0']") ?? grid?.querySelector("tr:not([hidden]) button");
  if (current) current.tabIndex = -1;
  if (next) next.tabIndex = 0;
}

// The chip in the same column of the nearest visible row, above or below, that has a chip there.
function inNextRow(chip, direction) {
  const cell = chip.closest("td");
  for (let row = cell.parentElement[direction]; row; row = row[direction]) {
    const there = row.hidden ? [] : chips(row.cells[cell.cellIndex]);
    if (there.length) return there[Math.min(chips(cell).indexOf(chip), there.length - 1)];
  }
}

document.addEventListener("keydown", (event) => {
  const chip = event.target;
  if (!chip.matches("#grid button.chip") || event.altKey) return;
  const row = chips(chip.closest("tr"));
  const move = {
    ArrowLeft: () => row[row.indexOf(chip) - 1],
    ArrowRight: () => row[row.indexOf(chip) + 1],
    ArrowUp: () => inNextRow(chip, "previousElementSibling"),
    ArrowDown: () => inNextRow(chip, "nextElementSibling"),
    Home: () => row[0],
    End: () => row.at(-1),
  }[event.key];
  if (!move) return;
  event.preventDefault();
  move()?.focus();
});

document.addEventListener("focusin", ({ target }) => target.matches("#grid button.chip") && keepOneTabStop(target));
document.addEventListener("htmx:afterSettle", () => keepOneTabStop());
document.addEventListener("input", () => keepOneTabStop());
keepOneTabStop();
