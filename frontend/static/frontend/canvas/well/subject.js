// What the canvas draws of a well: its cavities, and the connections that failures open between them.
import { Refusal } from "../editor.js";
import { classes, html, svg, twoLines } from "../elements.js";
import { freshName, listOf } from "../tables.js";
import { panelOf } from "./panel.js";

const SIZE = { width: 124, height: 38 };
const APART = 12;
const icon = (kind) => svg("svg", { viewBox: "0 0 30 30", "aria-hidden": true, class: kind }, svg("rect", { x: 2, y: 8, width: 26, height: 15, rx: 4 }));

function drawCavity({ name, kind }, id) {
  const [{ width, height }, lines] = [SIZE, twoLines(name || id, 21)];
  return svg(
    "g",
    { class: classes({ "node cavity": true, end: kind }), "data-node": id },
    svg("title", {}, name || id),
    svg("rect", { class: "halo", x: -4, y: -4, width: width + 8, height: height + 8, rx: 9 }),
    svg("rect", { class: "frame", width, height, rx: 6 }),
    lines.map((line, index) => svg("text", { x: width / 2, y: height / 2 + 4 + 13 * (index - (lines.length - 1) / 2) }, line)),
    svg("circle", { class: "handle", cx: width, cy: height / 2, r: 6 }),
  );
}

function drawConnection({ title, isBothWays, isDominant, ...flags }, key) {
  const arrow = "url(#canvas-arrow)";
  return svg(
    "g",
    { class: classes(flags), "data-link": key },
    svg("title", {}, title),
    isDominant && svg("path", { class: "dominant figure" }),
    svg("path", { class: "reach" }),
    svg("path", { class: "link", "marker-end": arrow, "marker-start": isBothWays && arrow }),
  );
}

// Upwards or downwards through the lanes between the cavities, or straight across to a neighbour.
function route(from, to, lanes, aside) {
  const [{ width, height }, rise] = [SIZE, Math.sign(to.y - from.y)];
  if (Math.abs(to.y - from.y) < height + 12) {
    const [start, end] = to.x > from.x ? [from.x + width, to.x] : [from.x, to.x + width];
    return `M${start} ${from.y + height / 2 + aside}L${end} ${to.y + height / 2 + aside}`;
  }
  const stops = [from, ...lanes, to].map(({ x, y }) => [x + width / 2 + aside, y + height / 2]);
  const towards = (stop, next) => (stop[0] += Math.max(-44, Math.min((next[0] - stop[0]) / 5, 44)));
  towards(stops[0], stops[1]);
  towards(stops.at(-1), stops.at(-2));
  const legs = stops.slice(1).map(([x, y], index) => {
    const [before, turn] = [stops[index][0], (stops[index][1] + y) / 2];
    return `C${before} ${turn} ${x} ${turn} ${x} ${y - (rise * height) / 2}${index < lanes.length ? `v${rise * height}` : ""}`;
  });
  return `M${stops[0][0]} ${stops[0][1] + (rise * height) / 2}${legs.join("")}`;
}

export class WellSubject {
  className = "cavities";
  palette = [["inner", "Cavity"], ["reservoir", "Reservoir"], ["environment", "Environment"]].map(([kind, label]) => ({ kind, label, icon: icon(kind) }));
  // A well's model holds no positions, so this browser remembers those that were moved.
  #memory = `canvas:${location.pathname}`;

  constructor(editor) {
    this.editor = editor;
    editor.tables.state.aside.moved = JSON.parse(localStorage.getItem(this.#memory)) ?? [];
  }

  read({ grids, aside }) {
    const moved = new Map(aside.moved);
    this.isAutomatic = !moved.size;
    if (moved.size) localStorage.setItem(this.#memory, JSON.stringify(aside.moved));
    else localStorage.removeItem(this.#memory);
    this.nodes = new Map(grids.cavities.filter((row) => row.id).map((row) => [row.id, { ...SIZE, row, name: row.name, position: moved.get(row.id) }]));
    this.links = new Map();
    grids.connections.forEach((row, index) => {
      // No id holds a line break, so a link's key is no cavity's.
      if (this.nodes.has(row.from) && this.nodes.has(row.to)) this.links.set(`\n${index}`, { source: row.from, target: row.to, row, modes: listOf(row.opened_by) });
    });
    this.modes = new Map(grids.modes.filter((row) => row.id).map((row) => [row.id, row]));
    this.elements = new Map(grids.elements.map((row) => [row.id, row]));
  }

  nameOf(id) {
    return this.nodes.get(id).name || id;
  }

  modeName(id) {
    const mode = this.modes.get(id);
    return mode ? `${this.elements.get(mode.element)?.name || mode.element}: ${mode.name || id}` : id;
  }

  keysOf(grid, row) {
    if (grid === "cavities") return [row.id];
    const isOn = ({ row: own, modes }) => own === row || modes.some((id) => [this.modes.get(id), this.elements.get(this.modes.get(id)?.element)].includes(row));
    return [...this.links].filter(([, link]) => isOn(link)).map(([key]) => key);
  }

  paths(boxes) {
    const lanes = new Map();
    for (const [low, high, points] of this.isAutomatic ? this.editor.news.lanes : []) {
      const corners = points.map(([x, y]) => ({ x, y }));
      lanes.set(`${low}\n${high}`, corners).set(`${high}\n${low}`, corners.toReversed());
    }
    const paths = new Map();
    for (const alike of Map.groupBy(this.links, ([, { source, target }]) => [source, target].sort().join("\n")).values()) {
      alike.forEach(([key, { source, target }], index) => {
        paths.set(key, route(boxes.get(source), boxes.get(target), lanes.get(`${source}\n${target}`) ?? [], APART * (index - (alike.length - 1) / 2)));
      });
    }
    return paths;
  }

  draw(sheet) {
    const { failed = [], dominant = [], today } = this.editor.news;
    const follows = (a, b) => dominant.includes(a) && dominant[dominant.indexOf(a) + 1] === b;
    const lookOf = ({ source, target, row, modes }) => {
      const absent = Boolean((row.until && row.until.slice(0, 10) <= today) || row.since.slice(0, 10) > today);
      return {
        title: [`${this.nameOf(source)} → ${this.nameOf(target)}`, ...modes.map((id) => this.modeName(id) + (failed.includes(id) ? " (failed)" : ""))].join("\n"),
        isBothWays: Boolean(row.both_ways),
        isDominant: !absent && (follows(source, target) || (Boolean(row.both_ways) && follows(target, source))),
        open: Boolean(row.always_open),
        failed: !absent && modes.some((id) => failed.includes(id)),
        absent,
      };
    };
    sheet.nodes.show(new Map([...this.nodes].map(([id, { row }]) => [id, { name: row.name, kind: row.kind }])), drawCavity);
    sheet.links.show(new Map([...this.links].map(([key, link]) => [key, lookOf(link)])), drawConnection);
  }

  summary() {
    const key = { "": "Held by a barrier", open: "Always open", failed: "Failed", dominant: "Dominant leak path", absent: "Not in the well today" };
    return [html("span", { class: "key" }, Object.entries(key).map(([style, words]) => html("span", { class: style }, words)))];
  }

  panel(ids, link) {
    return panelOf(this, ids, this.links.get(link));
  }

  move(state, places) {
    const standing = [...this.editor.boxes].map(([id, { x, y }]) => [id, [x, y]]);
    state.aside.moved = [...new Map([...standing, ...places])];
  }

  free(state) {
    state.aside.moved = [];
  }

  add(state, kind, { point, onto }) {
    const { editor } = this;
    const id = freshName(kind === "inner" ? "cavity" : kind, (name) => this.nodes.has(name));
    const [[x, y], near] = [point ?? editor.sheet.pointOf(editor.sheet.middle), editor.boxes.get(onto)];
    const corner = near ? [near.x, near.y - 2 * SIZE.height - 2] : [x - SIZE.width / 2, y - SIZE.height / 2];
    const place = point ? corner : editor.freePlace(corner, SIZE);
    editor.tables.add(state, "cavities", { id, kind: kind === "inner" ? "" : kind });
    if (near) editor.tables.add(state, "connections", { from: onto, to: id });
    editor.expect(id, place);
    if (point || !this.isAutomatic) this.move(state, new Map([[id, place]]));
    editor.choose([id]);
  }

  connect(state, from, to) {
    if (!this.nodes.has(to) || to === from) throw new Refusal(`There is no other cavity ${to}.`);
    this.editor.tables.add(state, "connections", { from, to });
    this.editor.choose([], `\n${state.grids.connections.length - 1}`);
  }

  link(from, to) {
    this.editor.edit((state) => this.connect(state, from, to));
  }

  unlink({ grids }, key) {
    grids.connections.splice(Number(key), 1);
  }

  remove({ grids }, ids) {
    grids.cavities = grids.cavities.filter((row) => !ids.has(row.id));
    grids.connections = grids.connections.filter((row) => !ids.has(row.from) && !ids.has(row.to));
  }

  rename(state, id, name) {
    if (this.nodes.has(name)) throw new Refusal(`There is already a cavity ${name}.`);
    const { x, y } = this.editor.boxes.get(id);
    for (const row of state.grids.cavities) if (row.id === id) row.id = name;
    for (const row of state.grids.connections) for (const end of ["from", "to"]) if (row[end] === id) row[end] = name;
    state.aside.moved = state.aside.moved.map(([key, place]) => [key === id ? name : key, place]);
    this.editor.expect(name, [x, y]);
    this.editor.choose([name]);
  }
}
