// The panel beside the sheet, and the fields that subjects fill it with. They have no names, so the form never sends them.
import { html } from "./elements.js";

const CONTROLS = "input, select, button, summary";

export class Inspector {
  #editor;
  #problems = html("div", { class: "problems small" });
  #refreshers = [];

  constructor(editor, element) {
    [this.#editor, this.element] = [editor, element];
  }

  // The focus stays where it was, so that a button can be pressed again from the keyboard.
  show(parts) {
    const controls = () => [...this.element.querySelectorAll(CONTROLS)];
    const [old, index] = [document.activeElement, controls().indexOf(document.activeElement)];
    if (index >= 0) old.blur();
    this.#refreshers = [];
    this.element.replaceChildren(...parts().flat(3).filter(Boolean), this.#problems);
    if (index < 0) return;
    const same = controls().find((one) => one.tagName === old.tagName && one.ariaLabel === old.ariaLabel && one.textContent === old.textContent);
    (same ?? controls()[index] ?? this.#editor.sheet.element).focus({ preventScroll: true });
  }

  // For a part that must follow what is typed in another, without the panel being made again under the cursor.
  live(refresh) {
    this.#refreshers.push(refresh);
    refresh();
  }

  refresh(problems) {
    for (const refresh of this.#refreshers) refresh();
    this.#problems.replaceChildren(...problems.map((message) => html("p", {}, message)));
  }

  focus() {
    const field = this.element.querySelector("[data-first]") ?? this.element.querySelector("input");
    field?.focus({ preventScroll: true });
    field?.select?.();
  }

  // Each keystroke is an edit.
  typed(label, value, apply, attributes = {}) {
    const field = html("input", { value, "aria-label": label, autocomplete: "off", spellcheck: "false", ...attributes });
    field.addEventListener("input", () => this.#editor.edit((state) => apply(state, field.value.trim()), { field }));
    return field;
  }

  // A name that others refer to changes once it is typed whole. `apply` is given the old name too.
  named(label, value, apply) {
    const field = html("input", { value, "aria-label": label, autocomplete: "off", spellcheck: "false", maxlength: 100, "data-whole": "" });
    field.addEventListener("change", () => {
      const name = field.value.trim();
      if (name && name !== value && this.#editor.edit((state) => apply(state, name, value), { field })) value = name;
      field.value = value;
    });
    return field;
  }

  // A copy of a cell of the tables, with its choices, hint and suggestions.
  cell(grid, row, key, { label, apply, isFirst } = {}) {
    const { tables } = this.#editor;
    const field = tables.cell(row, key).cloneNode(true);
    for (const name of ["name", "aria-invalid", "title"]) field.removeAttribute(name);
    field.value = row[key];
    field.ariaLabel = label ?? field.ariaLabel;
    field.toggleAttribute("data-first", Boolean(isFirst));
    const put = (state) => (tables.again(state, grid, row)[key] = field.value);
    if (apply) field.addEventListener("change", () => this.#editor.edit((state) => apply(state, field.value)));
    else field.addEventListener("input", () => this.#editor.edit(put, { field }));
    return labelled(field);
  }

  button(text, apply, label) {
    return html("button", { type: "button", "aria-label": label, title: label, onclick: () => this.#editor.edit(apply) }, text);
  }

  // Takes one of many names, by typing or from the browser's list.
  picker(label, names, apply) {
    const list = html("datalist", { id: `canvas-${label.replace(/\W/g, "-")}` }, names.map(([value, text]) => html("option", { value }, text)));
    const field = html("input", { "aria-label": label, placeholder: label, list: list.id, autocomplete: "off", "data-whole": "" });
    field.addEventListener("change", () => {
      const name = field.value.trim();
      field.value = "";
      if (name) this.#editor.edit((state) => apply(state, name));
    });
    return html("div", {}, field, list);
  }
}

export const labelled = (field) => html("label", {}, html("span", {}, field.ariaLabel), field);
export const pair = (...fields) => html("div", { class: "side-by-side" }, fields);
export const hints = (title, lines) => [html("h2", {}, title), html("dl", { class: "hints small" }, lines.map(([what, how]) => [html("dt", {}, what), html("dd", {}, how)]))];
export const MOVING_ABOUT = [
  ["Select", "Click. Shift-click or Shift-drag takes several."],
  ["Move about", "Drag the sheet. Ctrl and the wheel zoom, as does a pinch."],
];
