// Small conveniences for inputs, each asked for by a data attribute.
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ł", "l").replaceAll("ø", "o");

export function applyFilter(input) {
  const words = plain(input.value).split(/\s+/);
  for (const row of document.querySelectorAll(input.dataset.filter)) {
    const text = plain(`${row.textContent} ${row.dataset.also ?? ""}`);
    row.hidden = !words.every((word) => text.includes(word));
  }
}

function markDirty(field) {
  if (field.name && field.form?.matches("[id][hx-post]:not(.for-ticked, #grouping)")) field.form.dataset.dirty = "";
}

document.addEventListener("input", ({ target }) => (target.dataset.filter ? applyFilter(target) : markDirty(target)));

// Before the form is sent, which happens on the same click.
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
