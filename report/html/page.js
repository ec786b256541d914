"use strict";

// A figure may have a bound's sign or a unit. A factor, such as ×12, sorts among the percentages.
function figureOf(text) {
  const match = /^[≤≥≈ ]*(×?)([+-]?(?:inf|\d+\.?\d*(?:e[+-]?\d+)?))(?:%| h)?$/.exec(text);
  if (!match) return NaN;
  const value = Number(match[2].replace("inf", "Infinity"));
  return match[1] ? 100 * (value - 1) : value;
}

const words = new Intl.Collator("en", { numeric: true });

// Cells that are no figures come last, in either direction.
function sortBy(header) {
  const body = header.closest("table").tBodies[0];
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of header.parentElement.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const keys = Array.from(body.rows, (row) => {
    const text = row.cells[header.cellIndex]?.textContent.trim() ?? "";
    return { row, text, figure: figureOf(text) };
  });
  keys.sort((a, b) => {
    if (isNaN(a.figure) !== isNaN(b.figure)) return isNaN(a.figure) - isNaN(b.figure);
    if (isNaN(a.figure)) return sign * words.compare(a.text, b.text);
    return sign * ((a.figure > b.figure) - (a.figure < b.figure));
  });
  for (const key of keys) body.append(key.row);
}

for (const table of document.querySelectorAll("table.sortable")) {
  for (const cell of table.querySelectorAll("td")) {
    if (!isNaN(figureOf(cell.textContent))) cell.className = "number";
    else if (/[^\s-]{30}/.test(cell.textContent)) cell.className = "long";
  }
  if (table.tBodies[0].rows.length < 2) continue;
  for (const header of table.tHead.rows[0].cells) {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    button.addEventListener("click", () => sortBy(header));
    header.append(button);
  }
}

// Paper cannot be unfolded.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = Array.from(document.querySelectorAll("details:not([open])"));
  for (const part of unfolded) part.open = true;
});
addEventListener("afterprint", () => {
  for (const part of unfolded) part.open = false;
});
