// The form's tables are the model. A state is a copy of their text, which an edit changes and then writes back.
const ROW = Symbol("row");
const FIELDS = "input, select";
const MOST_UNDONE = 200;
const keyOf = (field) => field.name.slice(field.name.indexOf(".") + 1);

// These four spell cells as frontend/shared/grid.py reads them.
export const listOf = (text = "") =>
  [...text.matchAll(/\s*(?:"((?:[^"]|"")*)"\s*|([^,]*))(?:,|$)/g)].map(([, quoted, plain]) => (quoted?.replaceAll('""', '"') ?? plain).trim()).filter(Boolean);
export const listed = (items) => items.map((item) => (/[,"]/.test(item) ? `"${item.replaceAll('"', '""')}"` : item)).join(", ");
export const numbersOf = (text = "") => text.split(/[\s;]+/).filter(Boolean).map((word) => word.replace(/,+$/, ""));
// A number that is not given yet keeps its place in the row, and the server refuses it.
export const MISSING = "?";
export const numbered = (words) => words.map((word) => word?.replace(/[\s;]/g, "") || MISSING).join("  ");

export function freshName(stem, isTaken) {
  let number = 1;
  while (isTaken(stem + number)) number += 1;
  return stem + number;
}

export class Tables {
  #grids = new Map();
  #singles;
  #cells = new WeakMap();
  #typingIn;
  past = [];
  future = [];

  constructor(form) {
    for (const grid of form.querySelectorAll("[data-grid]")) {
      const template = grid.querySelector("template");
      const columns = new Map([...template.content.querySelectorAll(FIELDS)].map((field) => [keyOf(field), field]));
      const blank = Object.fromEntries([...columns].map(([key, field]) => [key, field.value]));
      this.#grids.set(grid.dataset.grid, { template, columns, blank, count: grid.closest("details")?.querySelector("summary .muted") });
    }
    this.#singles = [...form.querySelectorAll("[name^='model-']")].filter((field) => field.type !== "checkbox");
    this.state = this.#read();
  }

  columns(grid) {
    return this.#grids.get(grid).columns;
  }

  // The rows as the server numbers them, without the empty ones.
  filled(grid, state = this.state) {
    const { blank } = this.#grids.get(grid);
    return state.grids[grid].filter((row) => Object.keys(blank).some((key) => row[key] !== blank[key]));
  }

  cell(row, key) {
    return this.#cellsOf(row[ROW]).find(([name]) => name === key)[1];
  }

  add(state, grid, values) {
    const { blank } = this.#grids.get(grid);
    const row = { ...blank, ...Object.fromEntries(Object.entries(values)) };
    if (!this.filled(grid, state).length) state.grids[grid] = [];
    state.grids[grid].push(row);
    return row;
  }

  // The same row in a later state.
  again(state, grid, row) {
    return state.grids[grid].find((other) => other[ROW] === row[ROW]);
  }

  #cellsOf(row) {
    if (!this.#cells.has(row)) this.#cells.set(row, [...row.querySelectorAll(FIELDS)].map((field) => [keyOf(field), field]));
    return this.#cells.get(row);
  }

  #read() {
    const grids = {};
    for (const [name, { template }] of this.#grids) {
      grids[name] = [...template.parentElement.rows].map((row) => {
        const values = { [ROW]: row };
        for (const [key, field] of this.#cellsOf(row)) values[key] = field.value.trim();
        return values;
      });
    }
    const singles = Object.fromEntries(this.#singles.map((field) => [field.name.slice("model-".length), field.value.trim()]));
    return { grids, singles, aside: { ...this.state?.aside } };
  }

  #write(state) {
    const put = (field, text) => field.value.trim() !== text && (field.value = text);
    for (const [name, { template, count, blank }] of this.#grids) {
      const kept = new Set(state.grids[name].map((row) => row[ROW]));
      for (const row of [...template.parentElement.rows]) if (!kept.has(row)) row.remove();
      let next = template;
      for (const values of state.grids[name].toReversed()) {
        const row = (values[ROW] ??= document.importNode(template.content, true).firstElementChild);
        if (row.nextElementSibling !== next) next.before(row);
        for (const [key, field] of this.#cellsOf(row)) put(field, (values[key] = (values[key] ?? blank[key]).trim()));
        next = row;
      }
      const rows = String(this.filled(name, state).length);
      if (count && count.textContent !== rows) count.textContent = rows;
    }
    for (const field of this.#singles) put(field, state.singles[field.name.slice("model-".length)]);
    this.state = state;
  }

  // Keystrokes in one field make one step to undo.
  #remember(next, field) {
    if (JSON.stringify(next) === JSON.stringify(this.state)) return false;
    if (!field || field !== this.#typingIn) this.past = [...this.past.slice(1 - MOST_UNDONE), this.state];
    [this.#typingIn, this.future] = [field, []];
    return true;
  }

  // Says whether the model has changed. An edit that throws writes nothing.
  edit(change, field) {
    const next = this.#read();
    change(next);
    if (!this.#remember(next, field)) return false;
    this.#write(next);
    return true;
  }

  typedIn(field) {
    const next = this.#read();
    this.#remember(next, field);
    this.state = next;
  }

  step(from, to) {
    if (!from.length) return false;
    to.push(this.state);
    this.#typingIn = undefined;
    this.#write(from.pop());
    return true;
  }
}
