// The fields of the selected cavity, or of the selected connection and the failure modes that open it.
import { Refusal } from "../editor.js";
import { html } from "../elements.js";
import { hints, labelled, MOVING_ABOUT, pair } from "../inspector.js";
import { freshName, listed, listOf } from "../tables.js";

const HINTS = [
  ["Add", "Click Cavity above, or drag it here."],
  ["Connect", "Drag the dot at a cavity's edge onto the cavity that it would leak into."],
  ["Barriers", "Click a connection to see and edit the failure modes that open it."],
];

function cavityPanel(subject, id) {
  const { editor } = subject;
  const [{ row }, fields] = [subject.nodes.get(id), editor.inspector];
  const own = [...subject.links].filter(([, { source, target }]) => source === id || target === id);
  const item = ([key, { source, target }]) =>
    html("li", {}, html("button", { type: "button", class: "plain", onclick: () => editor.select([], key) }, source === id ? `To ${subject.nameOf(target)}` : `From ${subject.nameOf(source)}`));
  const others = [...subject.nodes].filter(([other]) => other !== id).map(([other, { name }]) => [other, name]);
  function rename(state, name) {
    subject.rename(state, id, name);
    id = name;
  }
  return [
    pair(labelled(fields.named("Id", id, rename)), fields.cell("cavities", row, "kind")),
    fields.cell("cavities", row, "name", { isFirst: true }),
    html("h2", {}, "Connections"),
    own.length > 0 && html("ul", { class: "items" }, own.map(item)),
    fields.picker("Connect to a cavity", others, (state, to) => subject.connect(state, id, to)),
  ];
}

function connectionPanel(subject, { source, target, row, modes }) {
  const { tables, inspector: fields } = subject.editor;
  const own = (state) => tables.again(state, "connections", row);
  const setModes = (state, apply) => (own(state).opened_by = listed(apply(listOf(own(state).opened_by))));

  function modePart(id, index) {
    const mode = subject.modes.get(id);
    const element = subject.elements.get(mode?.element);
    const cell = (key, options) => fields.cell("modes", mode, key, options);
    const summary = html("summary");
    fields.live(() => (summary.textContent = subject.modeName(id)));
    return html(
      "details",
      { open: index === modes.length - 1 && (modes.length === 1 || !(mode?.rate || mode?.catalogue)) && "" },
      summary,
      element && pair(fields.cell("elements", element, "name", { label: "Element" }), fields.cell("elements", element, "barrier")),
      mode && [pair(cell("name", { label: "Failure mode" }), cell("type")), pair(cell("rate"), cell("unit")), pair(cell("catalogue"), cell("test_group"))],
      html("div", { class: "buttons" }, fields.button("Take it off this connection", (state) => setModes(state, (ids) => ids.filter((other) => other !== id)))),
    );
  }
  function addMode(state, id) {
    if (!subject.modes.has(id)) throw new Refusal(`There is no failure mode ${id}.`);
    setModes(state, (ids) => [...new Set([...ids, id])]);
  }
  function addElement(state) {
    const element = freshName("element", (name) => subject.elements.has(name) || subject.modes.has(`${name}.leak`));
    tables.add(state, "elements", { id: element });
    tables.add(state, "modes", { element, id: `${element}.leak`, name: "Leak", type: "untested" });
    setModes(state, (ids) => [...ids, `${element}.leak`]);
  }
  const cell = (key) => fields.cell("connections", row, key);
  return [
    html("h2", {}, `${subject.nameOf(source)} → ${subject.nameOf(target)}`),
    pair(cell("both_ways"), cell("always_open")),
    html("h2", {}, "Opened by any of"),
    modes.map(modePart),
    fields.picker("Add a failure mode", [...subject.modes.keys()].filter((id) => !modes.includes(id)).map((id) => [id, subject.modeName(id)]), addMode),
    html("div", { class: "buttons" }, fields.button("+ New barrier element", addElement), fields.button("Reverse", (state) => Object.assign(own(state), { from: target, to: source }))),
  ];
}

export function panelOf(subject, ids, link) {
  if (link) return connectionPanel(subject, link);
  if (ids.length === 1) return cavityPanel(subject, ids[0]);
  if (ids.length) return [html("h2", {}, `${ids.length} cavities`), html("p", { class: "muted small" }, "Drag or delete them together.")];
  return hints("Cavity graph", [...(subject.editor.isReadOnly ? [] : HINTS), ...MOVING_ABOUT]);
}
