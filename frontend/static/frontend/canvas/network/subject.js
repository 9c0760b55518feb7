// What the canvas draws of a network, and what each gesture does to it.
import { html } from "../elements.js";
import { numbered } from "../tables.js";
import { Model, NODE_GRIDS, nodesOf, takesInputs } from "./model.js";
import { panelOf } from "./panel.js";
import { shapesWith } from "./shapes.js";

const PALETTE = ["basic", "or", "and", "atleast", "not", "xor", "house", "noisy_or", "table", "event_tree"];
const NEW_NODE = { width: 150, height: 47 };

export class NetworkSubject {
  className = "network";
  #turned;

  constructor(editor, { constants, style, most_nodes: mostNodes }) {
    Object.assign(this, { editor, style, mostNodes, shapes: shapesWith(constants) });
    this.kinds = new Map([...editor.tables.columns("nodes").get("kind").options].map(({ value, text }) => [value, text]));
    this.palette = PALETTE.map((kind) => ({ kind, label: this.kinds.get(kind), icon: this.shapes.icon(kind) }));
  }

  model(state) {
    return new Model(this.editor.tables, state);
  }

  read(state) {
    this.nodes = nodesOf(state);
    this.isTooLarge = this.nodes.size > this.mostNodes;
    if (this.isTooLarge) this.nodes.clear();
    this.links = new Map();
    for (const [target, node] of this.nodes) {
      Object.assign(node, this.shapes.sizeOf(node));
      // No id holds a line break, so a link's key is no node's.
      for (const source of node.inputs) if (this.nodes.has(source)) this.links.set(`${source}\n${target}`, { source, target });
    }
    this.isAutomatic = ![...this.nodes.values()].some((node) => node.position);
    this.evidence = state.grids.evidence;
  }

  keysOf(grid, row) {
    return [NODE_GRIDS.includes(grid) ? row.id : row.node].filter(Boolean);
  }

  paths(boxes) {
    const { turned, paths } = this.shapes.routes(this.nodes, this.links, boxes);
    this.#turned = turned;
    return paths;
  }

  draw(sheet) {
    const { chances, implied = [], cut_sets: cutSets } = this.editor.news;
    const [figures, ranks] = [new Map(chances), new Map(cutSets?.marks)];
    const evidence = new Map([...implied, ...(this.evidence ?? []).map((row) => [row.node, row.state])]);
    const tops = new Set([...this.nodes.values()].filter((node) => node.hasBranches).map((node) => node.inputs[0]));
    const lookOf = ({ id, name, kind, inputs, states, sequences, row, width, height, hasBranches, isPaired }) => ({
      ...{ name, kind, inputs, states, width, height, hasBranches, isPaired, k: row.k },
      sequences: sequences.map(({ consequence, path }) => ({ consequence, path })),
      chances: figures.get(id),
      ranks: ranks.get(id),
      observed: evidence.get(id),
      isSoft: evidence.get(id) === "",
      isTop: tops.has(id) && inputs.length > 0,
      isTurned: this.#turned.has(id),
    });
    sheet.nodes.show(new Map([...this.nodes].map(([id, node]) => [id, lookOf(node)])), this.shapes.drawNode);
    sheet.links.show(new Map([...this.links].map(([key, { target }]) => [key, !this.shapes.isGate(this.nodes.get(target))])), this.shapes.drawLink);
  }

  summary() {
    const { chances, target, implied, cut_sets: cutSets } = this.editor.news;
    if (this.isTooLarge) return [`The canvas holds up to ${this.mostNodes.toLocaleString("en")} nodes. Edit this model in the tables.`];
    if (!chances) return ["The figures of the saved study are on the Results tab."];
    const [figure] = new Map(new Map(chances).get(target.node)).get(target.state);
    return [
      html("strong", { class: "headline" }, `P(${target.node} = ${target.state}${implied.length || this.evidence?.some((row) => row.node) ? " | evidence" : ""}) = ${figure}`),
      cutSets && [html("span", { class: "muted" }, cutSets.title), ...cutSets.lines.map((line, index) => html("span", {}, html("b", {}, `${index + 1}`), " ", line))],
    ];
  }

  panel(ids, link) {
    return panelOf(this, ids, this.links.get(link));
  }

  // Once one node is put somewhere, all stay where they are.
  move(state, places) {
    for (const [id, { row }] of nodesOf(state)) {
      const box = this.editor.boxes.get(id);
      const place = places.get(id) ?? (box && [box.x, box.y]);
      if (place) row.position = numbered(place.map((value) => String(Math.round(value))));
    }
  }

  free(state) {
    for (const { row } of nodesOf(state).values()) row.position = "";
  }

  #put(state, places, isByHand) {
    for (const [id, place] of places) this.editor.expect(id, place);
    if (isByHand || !this.isAutomatic) this.move(state, places);
    this.editor.choose(places.keys());
  }

  // Dropped onto a node, the new one is its input. An event tree starts from it instead, which makes a bow-tie.
  add(state, kind, { point, onto }) {
    const { editor } = this;
    const [model, near] = [this.model(state), editor.boxes.get(onto)];
    const id = model.add(kind, this.nodes.get(onto)?.grid ?? "nodes");
    const [x, y] = point ?? editor.sheet.pointOf(editor.sheet.middle);
    let place = [x - NEW_NODE.width / 2, y - NEW_NODE.height / 2];
    if (near) {
      const isUser = kind === "event_tree" || !takesInputs(this.nodes.get(onto).kind);
      model.link(...(isUser ? [onto, id] : [id, onto]));
      const isBelow = this.shapes.isGate(this.nodes.get(onto)) && !this.#turned.has(onto);
      if (isUser) place = [near.x + near.width + 70, near.y];
      else place = isBelow ? [near.x, near.y + near.height + 63] : this.#beneath([near.x - NEW_NODE.width - 60, near.y]);
    }
    this.#put(state, new Map([[id, point ? place : editor.freePlace(place, NEW_NODE)]]), Boolean(point));
  }

  #beneath([x, y]) {
    while (this.editor.freePlace([x, y], NEW_NODE)[0] !== Math.round(x)) y += 20;
    return [x, y];
  }

  // Fault trees are often drawn from the gate down to its events, so that way round means the same.
  link(source, target) {
    const isBackwards = !takesInputs(this.nodes.get(target).kind) && takesInputs(this.nodes.get(source).kind);
    const [input, user] = isBackwards ? [target, source] : [source, target];
    this.editor.edit((state) => {
      this.model(state).link(input, user);
      this.editor.choose([user]);
    });
  }

  unlink(state, key) {
    const { source, target } = this.links.get(key);
    this.model(state).setInputs(target, this.nodes.get(target).inputs.filter((id) => id !== source));
  }

  remove(state, ids) {
    this.model(state).remove(ids);
  }

  duplicate(state, ids) {
    if (!ids.length) return;
    const { boxes } = this.editor;
    const copies = [...this.model(state).duplicate(ids)];
    this.#put(state, new Map(copies.map(([id, copy]) => [copy, [boxes.get(id).x + 30, boxes.get(id).y + 30]])));
  }

  observe(id, observed) {
    if (!this.evidence) return;
    const isSet = this.evidence.some((row) => row.node === id && row.state === observed);
    this.editor.edit((state) => this.model(state).observe(id, isSet ? "" : observed));
  }
}
