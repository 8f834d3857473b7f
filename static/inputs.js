// Small conveniences for inputs, each asked for by a data attribute:
//   data-filter          hides the elements matching this selector that lack a typed word
//   data-also            further text, on such an element, that the filter searches
//   data-either          at most one such checkbox in a form is ticked
//   data-send-on-change  the form is sent when any of its fields changes
//   data-tick-all        ticks or clears every visible row of its table
//   data-go              choosing an option goes to the address that is its value
//   data-append          choosing an option adds it as a line to the field with this id
//   data-reset           sets each field of the form that has data-usual to that value
//   data-copy            copies the text of the field with this id
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ł", "l").replaceAll("ø", "o");

export function applyFilter(input) {
  const words = plain(input.value).split(/\s+/);
  for (const row of document.querySelectorAll(input.dataset.filter)) {
    const text = plain(`${row.textContent} ${row.dataset.also ?? ""}`);
    row.hidden = !words.every((word) => text.includes(word));
  }
}

// Notes that a form has unsaved typing, for swaps.js. Forms that only act on ticked rows don't count.
function markDirty(field) {
  if (field.name && field.form?.matches("[id][hx-post]:not(.for-ticked, #grouping)")) field.form.dataset.dirty = "";
}

document.addEventListener("input", ({ target }) => (target.dataset.filter ? applyFilter(target) : markDirty(target)));

// This listens for the click, which comes before the change event that sends the form.
document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-either]")) return;
  for (const other of target.form.querySelectorAll("[data-either]")) other.checked &&= other === target;
});

document.addEventListener("change", ({ target }) => {
  if (target.form?.matches("[data-send-on-change]")) target.form.submit();
  if (target.matches("[data-tick-all]")) {
    for (const box of target.closest("table").querySelectorAll("tr:not([hidden]) [name=ticked]")) box.checked = target.checked;
  }
  if (target.matches("[data-go]") && target.value) location.assign(target.value);
  if (target.dataset.append && target.value) {
    const lines = document.getElementById(target.dataset.append);
    lines.value = `${lines.value.trim()}\n${target.value}`.trim();
    target.value = "";
    markDirty(lines);
  }
});

document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-reset]")) return;
  for (const field of target.form.querySelectorAll("[data-usual]")) {
    field.value = field.dataset.usual;
    markDirty(field);
  }
});

// So that choosing the same file again, once it is mended, counts as a change.
document.addEventListener("htmx:afterRequest", ({ target }) => {
  for (const input of target.querySelectorAll("input[type=file]")) input.value = "";
});

document.addEventListener("click", async ({ target }) => {
  if (!target.dataset.copy) return;
  const text = document.getElementById(target.dataset.copy);
  text.select();
  const copied = await navigator.clipboard.writeText(text.value).then(() => true, () => false);
  target.textContent = copied ? "Copied" : "Press Ctrl+C";
});
