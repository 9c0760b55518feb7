// The fields of the selected node: its numbers, its inputs, and its table or its sequences.
import { html } from "../elements.js";
import { hints, labelled, MOVING_ABOUT, pair } from "../inspector.js";
import { freshName, listed, MISSING, numbered, numbersOf } from "../tables.js";
import { casesOf, complement, hasTable, rowsByCase, takesInputs } from "./model.js";

const MOST_CELLS = 1024;
const HINTS = [
  ["Add", "Click a symbol above, or drag it here. Dropped on a gate, it is that gate's input."],
  ["Link", "Drag the dot at a node's edge onto another node."],
  ["Evidence", "Double-click a state."],
];
const shown = (word) => (word === MISSING ? "" : (word ?? ""));
const table = (label, headings, rows) =>
  html(
    "div",
    { class: "scroll" },
    html("table", { "aria-label": label }, html("thead", {}, html("tr", {}, headings.map((one) => html("th", { scope: "col" }, one)))), html("tbody", {}, rows)),
  );
const line = (cells) => html("tr", {}, cells.map((cell) => html("td", {}, cell)));

class NodePanel {
  constructor(subject, node) {
    Object.assign(this, { subject, node, id: node.id, editor: subject.editor, fields: subject.editor.inspector });
  }

  // The node as it is now, which typing in this panel may have changed.
  get now() {
    return this.subject.nodes.get(this.id);
  }

  cell(key, options) {
    return this.fields.cell(this.node.grid, this.node.row, key, options);
  }

  button(text, apply, label) {
    return this.fields.button(text, (state) => apply(this.subject.model(state)), label);
  }

  parts() {
    const { kind } = this.node;
    return [
      pair(labelled(this.idField()), this.cell("kind", { apply: (state, chosen) => this.subject.model(state).setKind(this.id, chosen) })),
      this.cell("name", { isFirst: true }),
      !takesInputs(kind) && this.cell("probability", kind === "house" ? { label: "Probability, 0 or 1" } : {}),
      kind === "atleast" && this.cell("k", { label: "Inputs that must be true, k" }),
      takesInputs(kind) && this.inputs(),
      kind === "noisy_or" && this.cell("leak"),
      hasTable(kind) && this.chances(),
      kind === "event_tree" && [this.sequences(), pair(this.cell("frequency_per_year"), this.cell("starts_from_well", { label: "Or from the well's leak" }))],
      this.subject.evidence && this.evidence(),
      this.actions(),
    ];
  }

  idField() {
    return this.fields.named("Id", this.id, (state, name) => {
      const { x, y } = this.editor.boxes.get(this.id);
      this.subject.model(state).rename(this.id, name);
      this.editor.expect(name, [x, y]);
      this.editor.choose([(this.id = name)]);
    });
  }

  inputs() {
    const { inputs, kind, row } = this.node;
    const isTree = kind === "event_tree";
    const link = (id, index) =>
      this.fields.typed(`Link from ${id}`, shown(numbersOf(row.links)[index]), (state, word) => {
        const own = this.subject.model(state).nodes.get(this.id).row;
        own.links = numbered(inputs.map((_, at) => (at === index ? word : numbersOf(own.links)[at])));
      }, { placeholder: "link" });
    const items = inputs.map((id, index) =>
      html(
        "li",
        {},
        html("button", { type: "button", class: "plain", onclick: () => this.editor.select([id].filter((one) => this.subject.nodes.has(one))) }, id),
        html("span", { class: "muted" }, this.subject.nodes.get(id)?.name),
        kind === "noisy_or" && link(id, index),
        isTree && index > 0 && this.button("↑", (model) => model.setInputs(this.id, inputs.toSpliced(index - 1, 2, id, inputs[index - 1])), `Ask ${id} earlier`),
        this.button("×", (model) => model.setInputs(this.id, inputs.toSpliced(index, 1)), `Unlink ${id}`),
      ),
    );
    const fresh = (other) =>
      html("button", { type: "button", "aria-label": `New input: ${this.subject.kinds.get(other)}`, onclick: () => this.editor.add(other, undefined, this.id) }, `+ ${this.subject.kinds.get(other)}`);
    const others = [...this.subject.nodes.values()].filter(({ id }) => id !== this.id && !inputs.includes(id));
    return [
      html("h2", {}, isTree ? "Top event and barriers, in order" : "Inputs"),
      items.length > 0 && html("ul", { class: "items" }, items),
      html("div", { class: "buttons" }, (hasTable(kind) ? ["table", "basic"] : ["basic", "or", "and"]).map(fresh)),
      this.fields.picker("Link from a node", others.map(({ id, name }) => [id, name]), (state, id) => this.subject.model(state).link(id, this.id)),
    ];
  }

  chances() {
    const { node, fields, subject } = this;
    const cases = casesOf(node, subject.nodes);
    if (!cases || cases.length * node.states.length > MOST_CELLS) return html("p", { class: "muted small" }, "This table is large. Edit it under Table rows.");
    const setStates = (model, apply) => model.setStates(this.id, apply(this.now.states));
    const heading = (state, index) =>
      html(
        "span",
        { class: "state-name" },
        fields.named(`State ${index + 1}`, state, (whole, name) => setStates(subject.model(whole), (states) => states.with(index, name))),
        node.states.length > 2 && this.button("×", (model) => setStates(model, (states) => states.toSpliced(index, 1)), `Remove state ${index + 1}`),
      );
    const givens = node.kind === "table" ? node.inputs : ["Given"];
    const rows = rowsByCase(node);
    const lines = cases.map((given) => {
      const words = numbersOf(rows.get(listed(given))?.probabilities);
      const cells = node.states.map((_, index) =>
        fields.typed(`State ${index + 1}${given.length ? ` given ${given.join(", ")}` : ""}`, shown(words[index]), (state, word) => {
          if (cells.length === 2) cells[1 - index].value = complement(word) ?? cells[1 - index].value;
          const row = rowsByCase(subject.model(state).nodes.get(this.id)).get(listed(given)) ?? this.editor.tables.add(state, "rows", { node: this.id, given: listed(given) });
          row.probabilities = numbered(cells.map((cell) => cell.value));
        }),
      );
      return line([...(node.kind === "table" ? given : [given.join(" = ")]), ...cells]);
    });
    return [
      html("h2", {}, "Probability of each state"),
      table("Probability of each state", [...givens, ...node.states.map(heading)], lines),
      html("div", { class: "buttons" }, this.button("+ State", (model) => setStates(model, (states) => [...states, freshName("state", (name) => states.includes(name))]))),
    ];
  }

  sequences() {
    const { inputs, sequences } = this.node;
    if (!sequences.length) return undefined;
    const lines = sequences.map(({ path, consequence }, index) => {
      const step = (word, column) =>
        this.button(word, (model) => model.branch(this.id, index, column), `${word}: ${word === "any" ? "split" : "join"} sequence ${index + 1} at ${inputs[column]}`);
      const name = this.fields.named(`Consequence ${index + 1}`, consequence, (state, typed) => {
        const model = this.subject.model(state);
        model.reshaping(() => (model.nodes.get(this.id).sequences[index].row.consequence = typed));
      });
      name.classList.add("consequence");
      return line([...path.map(step), name]);
    });
    return [
      html("h2", {}, "Sequences"),
      table("Sequences", [...inputs, "Consequence"], lines),
      html("p", { class: "muted small" }, "Click “any” to branch there, and “holds” or “fails” to join two branches. The top event “fails” when it happens."),
    ];
  }

  evidence() {
    const choice = html("select", { "aria-label": "Evidence" });
    choice.addEventListener("change", () => this.editor.edit((state) => this.subject.model(state).observe(this.id, choice.value)));
    this.fields.live(() => {
      const set = this.subject.evidence.find((row) => row.node === this.id);
      const options = [["", "None"], ...(this.now?.states ?? []).map((state) => [state, state])].map(([value, text]) => new Option(text, value, false, value === (set?.state ?? "")));
      if (set && !set.state) options.push(Object.assign(new Option("Soft, as in the table", "", false, true), { disabled: true }));
      const outline = (list) => JSON.stringify([...list].map(({ text, selected }) => [text, selected]));
      if (outline(options) !== outline(choice.options)) choice.replaceChildren(...options);
    });
    return labelled(choice);
  }

  actions() {
    const { node, editor } = this;
    const { singles, grids } = editor.tables.state;
    const otherLevel = node.grid === "nodes" ? "systems" : "nodes";
    const relevel = (model) => {
      const { row } = model.nodes.get(this.id);
      model.grids[node.grid] = model.grids[node.grid].filter((other) => other !== row);
      editor.tables.add(model.state, otherLevel, row);
    };
    return html(
      "div",
      { class: "buttons" },
      "target" in singles && singles.target !== node.id && this.button("Make it the target", ({ state }) => Object.assign(state.singles, { target: this.id, target_state: "" })),
      node.kind !== "event_tree" && node.states.length === 2 && html("button", { type: "button", onclick: () => editor.add("event_tree", undefined, this.id) }, "Start an event tree here"),
      grids.systems && this.button(`Move to level ${otherLevel === "nodes" ? 1 : 2}`, relevel),
    );
  }
}

export function panelOf(subject, ids, link) {
  if (link) return [html("h2", {}, `${link.source} → ${link.target}`), html("p", { class: "muted small" }, "Delete takes this link away.")];
  if (ids.length === 1) return new NodePanel(subject, subject.nodes.get(ids[0])).parts();
  if (ids.length) return [html("h2", {}, `${ids.length} nodes`), html("p", { class: "muted small" }, "Drag, duplicate or delete them together.")];
  return hints(`${subject.nodes.size} node${subject.nodes.size === 1 ? "" : "s"}`, [...(subject.editor.isReadOnly ? [] : HINTS), ...MOVING_ABOUT]);
}
