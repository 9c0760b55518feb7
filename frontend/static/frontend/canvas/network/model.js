// A network as its tables spell it, and the edits that keep those tables in step with one another.
import { Refusal } from "../editor.js";
import { freshName, listOf, listed, MISSING, numbered, numbersOf } from "../tables.js";

// An APPM study keeps its second level in a table of its own.
export const NODE_GRIDS = ["nodes", "systems"];
export const TRUE_FALSE = ["true", "false"];
export const hasTable = (kind) => kind === "table" || kind === "noisy_max";
export const takesInputs = (kind) => kind !== "basic" && kind !== "house";
const MOST_ROWS = 4096;
const unique = (items) => [...new Set(items)];

export function complement(word) {
  const chance = Number(word.replace(",", "."));
  return word && chance >= 0 && chance <= 1 ? String(Number((1 - chance).toFixed(15))) : undefined;
}

export function nodesOf({ grids }) {
  const nodes = new Map();
  for (const grid of NODE_GRIDS) {
    for (const row of grids[grid] ?? []) {
      if (!row.id || nodes.has(row.id)) continue;
      const corner = numbersOf(row.position).map((word) => Number(word.replace(",", ".")));
      const position = corner.length === 2 && Math.hypot(...corner) <= 2e6 ? corner : undefined;
      const states = hasTable(row.kind) ? listOf(row.states) : TRUE_FALSE;
      nodes.set(row.id, { id: row.id, name: row.name, kind: row.kind, inputs: unique(listOf(row.inputs)), states, position, grid, row, rows: [], sequences: [] });
    }
  }
  for (const row of grids.rows) nodes.get(row.node)?.rows.push(row);
  for (const row of grids.sequences) {
    const node = nodes.get(row.node);
    const steps = listOf(row.path.toLowerCase());
    node?.sequences.push({ row, consequence: row.consequence, path: node.inputs.map((_, index) => steps[index] ?? "any") });
  }
  for (const node of nodes.values()) if (node.kind === "event_tree") node.states = unique(node.sequences.map((one) => one.consequence));
  return nodes;
}

// What each row of a node's table is given, in the table's order. Undefined if they are too many.
export function casesOf(node, nodes) {
  const states = node.inputs.map((id) => nodes.get(id)?.states ?? TRUE_FALSE);
  if (node.kind === "noisy_max") return [...node.inputs.flatMap((id, index) => states[index].map((state) => [id, state])), ["leak"]];
  if (states.reduce((count, own) => count * own.length, 1) > MOST_ROWS) return undefined;
  return states.reduce((cases, own) => cases.flatMap((given) => own.map((state) => [...given, state])), [[]]);
}

export const rowsByCase = (node) => new Map(node.rows.map((row) => [listed(listOf(row.given)), row]));

// A name that is gone and one that has come in its place are one state, renamed.
function renamed(state, from, to) {
  if (to.includes(state) || from.length !== to.length) return state;
  return to[from.indexOf(state)] ?? state;
}

export class Model {
  constructor(tables, state) {
    Object.assign(this, { tables, state, grids: state.grids, nodes: nodesOf(state) });
  }

  #replace(grid, id, records) {
    const at = this.grids[grid].findIndex((row) => row.node === id);
    const others = this.tables.filled(grid, this.state).filter((row) => row.node !== id);
    this.grids[grid] = others.toSpliced(at < 0 ? others.length : at, 0, ...records.map((record) => ({ ...record, node: id })));
  }

  // Makes a change of inputs, states or kind, then fits every table, link, sequence and piece of evidence to it.
  reshaping(apply) {
    const before = this.nodes;
    apply();
    this.nodes = nodesOf(this.state);
    for (const node of this.nodes.values()) {
      const old = before.get(node.id);
      if (old && listed(old.inputs) !== listed(node.inputs)) this.#fitInputs(old, node);
    }
    this.nodes = nodesOf(this.state);
    const outline = (node, nodes) => JSON.stringify([node.kind, node.states, node.inputs.map((id) => [id, nodes.get(id)?.states])]);
    for (const node of this.nodes.values()) {
      const old = before.get(node.id);
      if (hasTable(node.kind) && (!old || outline(old, before) !== outline(node, this.nodes))) this.#fitTable(old, node, before);
      if (old && listed(old.states) !== listed(node.states)) this.#fitEvidence(old, node);
    }
    this.nodes = nodesOf(this.state);
  }

  #fitInputs(old, node) {
    const reordered = (text) => numbered(node.inputs.map((id) => numbersOf(text)[old.inputs.indexOf(id)]));
    if (node.kind === "noisy_or") node.row.links = reordered(old.row.links);
    for (const row of this.grids.imprecise?.filter((one) => one.node === node.id) ?? []) {
      for (const key of ["links_min", "links_max"]) row[key] &&= reordered(row[key]);
    }
    if (node.kind === "event_tree") this.#fitSequences(old, node);
  }

  // A barrier that is taken away always fails. A new one is asked where all the others have failed.
  #fitSequences(old, node) {
    const kept = old.sequences.filter(({ path }) => old.inputs.every((id, index) => node.inputs.includes(id) || path[index] !== "holds"));
    let sequences = kept.map((one) => ({ ...one, path: node.inputs.map((id) => one.path[old.inputs.indexOf(id)] ?? "any") }));
    if (!sequences.length) sequences = [{ consequence: "Worst outcome", path: node.inputs.map(() => "any") }];
    node.inputs.forEach((id, column) => {
      const worst = sequences.findIndex(({ path }) => !path.includes("holds"));
      if (worst >= 0 && (!kept.length || !old.inputs.includes(id))) sequences = this.#split(sequences, worst, column);
    });
    this.#setSequences(node.id, node.inputs.length ? sequences : []);
  }

  #split(sequences, index, column) {
    const one = sequences[index];
    const consequence = freshName("Outcome ", (name) => sequences.some((other) => other.consequence === name));
    return sequences.toSpliced(index, 1, { consequence, path: one.path.with(column, "holds") }, { ...one, path: one.path.with(column, "fails") });
  }

  #setSequences(id, sequences) {
    const spelled = (path) => listed(path.slice(0, path.findLastIndex((step) => step !== "any") + 1));
    this.#replace("sequences", id, sequences.map(({ row, consequence, path }) => ({ ...row, consequence, path: spelled(path) })));
  }

  // Splits a sequence at a barrier that it does not ask, or joins it with its twin at one that it does.
  branch(id, index, column) {
    const { sequences, inputs } = this.nodes.get(id);
    const one = sequences[index];
    if (one.path[column] === "any") return this.reshaping(() => this.#setSequences(id, this.#split(sequences, index, column)));
    const twin = sequences.find((other) => other !== one && other.path.every((step, at) => at === column || step === one.path[at]));
    if (!twin) throw new Refusal(`Join the later branches first. Two sequences join at ${inputs[column]} if they differ nowhere else.`);
    const joined = sequences.with(index, { ...one, path: one.path.with(column, "any") }).filter((other) => other !== twin);
    this.reshaping(() => this.#setSequences(id, joined));
  }

  // A new input changes nothing until its rows are edited. One that is taken away leaves the rows of its first state.
  #fitTable(old, node, before) {
    const cases = casesOf(node, this.nodes);
    if (!cases) throw new Refusal(`The table of ${node.id} would pass ${MOST_ROWS.toLocaleString("en")} rows. A noisy gate needs far fewer.`);
    const was = (id, state) => renamed(state, this.nodes.get(id)?.states ?? TRUE_FALSE, before.get(id)?.states ?? TRUE_FALSE);
    const oldRows = old?.kind === node.kind ? rowsByCase(old) : new Map();
    function oldCase(given) {
      if (node.kind === "noisy_max") return given.length > 1 ? [given[0], was(...given)] : given;
      return old.inputs.map((id) => (node.inputs.includes(id) ? was(id, given[node.inputs.indexOf(id)]) : (before.get(id)?.states ?? TRUE_FALSE)[0]));
    }
    const records = cases.map((given) => {
      const row = oldRows.size ? oldRows.get(listed(oldCase(given))) : undefined;
      const chances = row ? node.states.map((state) => (old.states.includes(was(node.id, state)) ? numbersOf(row.probabilities)[old.states.indexOf(was(node.id, state))] : "0")) : [];
      return { given: listed(given), probabilities: numbered(node.states.map((_, index) => chances[index])) };
    });
    this.#replace("rows", node.id, records);
  }

  #fitEvidence(old, node) {
    for (const row of this.grids.evidence ?? []) if (row.node === node.id) row.state &&= renamed(row.state, old.states, node.states);
    const { singles } = this.state;
    if (singles.target === node.id) singles.target_state &&= renamed(singles.target_state, old.states, node.states);
  }

  add(kind, grid, values = {}) {
    const stem = { basic: "E", house: "H", event_tree: "ET", table: "N", noisy_max: "N" }[kind] ?? "G";
    const id = freshName(stem, (name) => this.nodes.has(name));
    this.reshaping(() => this.tables.add(this.state, grid, { id, kind, states: hasTable(kind) ? listed(TRUE_FALSE) : "", k: kind === "atleast" ? "2" : "", ...values }));
    return id;
  }

  #leadsTo(source, target, seen = new Set()) {
    if (source === target) return true;
    if (seen.has(target)) return false;
    seen.add(target);
    return this.nodes.get(target)?.inputs.some((id) => this.#leadsTo(source, id, seen));
  }

  link(source, target) {
    const node = this.nodes.get(target);
    if (!this.nodes.has(source)) throw new Refusal(`There is no node ${source}.`);
    if (!takesInputs(node.kind)) throw new Refusal(`${target} takes no inputs. Make it a table or a gate first.`);
    if (node.inputs.includes(source)) throw new Refusal(`${source} is already an input of ${target}.`);
    if (this.#leadsTo(target, source)) throw new Refusal(`That would make a cycle: ${target} already leads to ${source}.`);
    if (node.kind === "not" && node.inputs.length) throw new Refusal(`${target} is a NOT gate, which takes one input.`);
    this.setInputs(target, [...node.inputs, source]);
  }

  setInputs(id, inputs) {
    this.reshaping(() => (this.nodes.get(id).row.inputs = listed(inputs)));
  }

  setStates(id, states) {
    if (unique(states).length < states.length) throw new Refusal(`${id} already has a state of that name.`);
    this.reshaping(() => (this.nodes.get(id).row.states = listed(states)));
  }

  // What the new kind has no use for is cleared. A basic event's probability becomes its table.
  setKind(id, kind) {
    const { row, inputs, kind: old } = this.nodes.get(id);
    const chance = row.probability;
    const kept = { probability: !takesInputs(kind), inputs: takesInputs(kind), states: hasTable(kind) };
    this.reshaping(() => {
      for (const key of ["probability", "inputs", "k", "links", "leak", "states", "frequency_per_year", "starts_from_well"]) if (!kept[key]) row[key] = "";
      for (const grid of ["rows", "sequences"]) this.#replace(grid, id, []);
      row.kind = kind;
      if (hasTable(kind)) row.states ||= listed(TRUE_FALSE);
      if (kind === "atleast") row.k = "2";
      if (kind === "noisy_or") row.links = numbered(inputs.map(() => (old === "or" ? "1" : MISSING)));
      if (kind === "event_tree") this.#fitSequences({ inputs: [], sequences: [] }, { id, inputs });
    });
    if (kind === "table" && complement(chance)) this.nodes.get(id).rows[0].probabilities = numbered([chance, complement(chance)]);
  }

  // Every cell that names a node, and whether it holds a list. The columns say so themselves, by what they suggest.
  *#references() {
    for (const [grid, rows] of Object.entries(this.grids)) {
      for (const [key, { dataset }] of this.tables.columns(grid)) {
        if (key !== "subject" && !NODE_GRIDS.some((name) => dataset.suggest === `${name}.id`)) continue;
        for (const row of rows) yield [row, key, dataset.kind === "list"];
      }
    }
    for (const key of Object.keys(this.state.singles)) if (key === "target" || key.endsWith("_node")) yield [this.state.singles, key, false];
  }

  rename(id, name) {
    if (this.nodes.has(name)) throw new Refusal(`There is already a node ${name}.`);
    const swapped = (word) => (word === id ? name : word);
    for (const node of this.nodes.values()) {
      for (const row of node.kind === "noisy_max" ? node.rows : []) {
        const given = listOf(row.given);
        if (given.length > 1) row.given = listed(given.with(0, swapped(given[0])));
      }
    }
    for (const [row, key, isList] of this.#references()) {
      if (!isList) row[key] = swapped(row[key]);
      else if (listOf(row[key]).includes(id)) row[key] = listed(listOf(row[key]).map(swapped));
    }
    this.nodes.get(id).row.id = name;
  }

  // Reviews of a node are a record, so they stay, and the server names them.
  remove(ids) {
    this.reshaping(() => {
      for (const [row, key, isList] of this.#references()) {
        if (isList && listOf(row[key]).some((id) => ids.has(id))) row[key] = listed(listOf(row[key]).filter((id) => !ids.has(id)));
      }
      if (ids.has(this.state.singles.target)) Object.assign(this.state.singles, { target: "", target_state: "" });
      for (const [grid, rows] of Object.entries(this.grids)) this.grids[grid] = rows.filter((row) => !ids.has(NODE_GRIDS.includes(grid) ? row.id : row.node));
    });
  }

  // Copies feed one another as their originals do, and share the inputs that were not copied.
  duplicate(ids) {
    const names = new Map();
    for (const id of ids) names.set(id, freshName(id.replace(/\d+$/, "").slice(0, 90), (name) => this.nodes.has(name) || [...names.values()].includes(name)));
    const swapped = (id) => names.get(id) ?? id;
    for (const [id, name] of names) {
      const { grid, row, inputs, rows, sequences, kind } = this.nodes.get(id);
      this.tables.add(this.state, grid, { ...row, id: name, inputs: listed(inputs.map(swapped)) });
      for (const one of rows) {
        const given = listOf(one.given);
        this.tables.add(this.state, "rows", { ...one, node: name, given: kind === "noisy_max" && given.length > 1 ? listed(given.with(0, swapped(given[0]))) : one.given });
      }
      for (const one of sequences) this.tables.add(this.state, "sequences", { ...one.row, node: name });
      for (const other of ["imprecise", "records"]) {
        for (const one of this.grids[other]?.filter((record) => record.node === id) ?? []) this.tables.add(this.state, other, { ...one, node: name });
      }
    }
    this.nodes = nodesOf(this.state);
    return names;
  }

  observe(id, state) {
    this.#replace("evidence", id, state ? [{ state }] : []);
  }
}
