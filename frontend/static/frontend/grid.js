// Editable tables: rows added and removed, a paste from a spreadsheet, suggestions, and marks on bad cells.
(() => {
  const FIELDS = "input, select";
  const gridOf = (element) => element.closest?.("[data-grid]");
  const changed = (grid) => grid.dispatchEvent(new Event("input", { bubbles: true }));
  const named = (name) => [...document.getElementsByName(name)];

  function addRow(grid) {
    const blank = grid.querySelector("template");
    blank.before(blank.content.cloneNode(true));
    return blank.previousElementSibling;
  }
  const rowAfter = (row) =>
    row.nextElementSibling.matches("tr") ? row.nextElementSibling : gridOf(row).querySelector("[data-add]") && addRow(gridOf(row));

  function put(field, text) {
    if (field.matches("select")) {
      const same = (word) => word.toLowerCase() === text.toLowerCase();
      // An unknown word is kept, so that the server names it instead of the old choice standing.
      const option = [...field.options].find((o) => same(o.value) || same(o.text)) ?? field.appendChild(new Option(text, text));
      option.selected = true;
    } else if (!field.readOnly) field.value = text;
  }

  document.addEventListener("paste", (event) => {
    const grid = gridOf(event.target);
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!grid || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    let row = event.target.closest("tr");
    const first = [...row.querySelectorAll(FIELDS)].indexOf(event.target);
    text.split(/\r?\n/).forEach((line, index) => {
      if (index) row &&= rowAfter(row);
      const fields = [...(row?.querySelectorAll(FIELDS) ?? [])].slice(first);
      const words = line.split("\t").map((word) => word.trim());
      // A last column of several numbers takes the rest of the line.
      if (fields.at(-1)?.dataset.kind === "numbers" && words.length > fields.length) words.push(words.splice(fields.length - 1).join("  "));
      fields.slice(0, words.length).forEach((field, column) => put(field, words[column]));
    });
    changed(grid);
  });

  // The server numbers rows without the empty ones.
  function cellOf({ cell, row }) {
    const typedInto = (field) => [...field.closest("tr").querySelectorAll(FIELDS)].some((one) => one.selectedIndex ?? one.value.trim());
    return named(cell).filter(typedInto)[row];
  }

  document.addEventListener("click", ({ target }) => {
    const grid = gridOf(target);
    if (target.matches("[data-add]")) addRow(grid).querySelector(FIELDS).focus();
    if (target.matches("[data-remove]")) {
      target.closest("tr").remove();
      changed(grid);
    }
    if (target.matches("[data-cell]")) {
      const field = cellOf(target.dataset);
      field?.closest("details")?.setAttribute("open", "");
      field?.focus();
    }
  });

  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !gridOf(event.target) || !event.target.matches("input")) return;
    event.preventDefault();
    rowAfter(event.target.closest("tr"))?.querySelector(`[name="${event.target.name}"]`).focus();
  });

  const suggestions = document.body.appendChild(Object.assign(document.createElement("datalist"), { id: "suggestions" }));
  function suggest({ target }) {
    if (!target.dataset?.suggest) return;
    const before = target.dataset.kind === "list" ? target.value.replace(/[^,]*$/, "").replace(/,$/, ", ") : "";
    // "weights:{size}" names the list that belongs to this row's size.
    const inRow = (_, key) => target.closest("tr").querySelector(`[name$=".${key}"]`).value.trim();
    const words = new Set(named(target.dataset.suggest.replace(/\{(\w+)\}/, inRow)).map((field) => field.value.trim()).filter(Boolean));
    suggestions.replaceChildren(...[...words].map((word) => new Option("", before + word)));
    target.setAttribute("list", suggestions.id);
  }
  document.addEventListener("focusin", suggest);
  document.addEventListener("input", suggest);

  function mark() {
    for (const field of document.querySelectorAll("[data-grid] [aria-invalid]")) {
      field.removeAttribute("aria-invalid");
      field.removeAttribute("title");
    }
    for (const { dataset } of document.querySelectorAll("[data-cell]")) {
      cellOf(dataset)?.setAttribute("aria-invalid", "true");
      cellOf(dataset)?.setAttribute("title", dataset.message);
    }
  }
  mark();
  document.addEventListener("htmx:afterSettle", mark);

  // From the first keystroke until the answer to the last, a live check speaks of an older model.
  for (const live of document.querySelectorAll(".live[hx-trigger*='input from:']")) {
    let edits = 0;
    let asked = 0;
    document.querySelector(live.getAttribute("hx-trigger").match(/input from:(#[\w-]+)/)?.[1])?.addEventListener("input", () => {
      edits += 1;
      live.classList.add("outdated");
    });
    live.addEventListener("htmx:beforeRequest", () => (asked = edits));
    live.addEventListener("htmx:afterSwap", () => live.classList.toggle("outdated", asked !== edits));
  }

  let unsaved = Boolean(document.querySelector("form[data-unsaved=yes]"));
  for (const name of ["input", "canvas:moved"]) {
    document.addEventListener(name, ({ target }) => (unsaved ||= Boolean(target.closest("form[data-unsaved]"))));
  }
  document.addEventListener("submit", ({ target }) => target.matches("[data-unsaved]") && (unsaved = false));
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
})();
