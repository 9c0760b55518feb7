// Nodes and links as assessments/studies/drawing draws them, from the sizes and symbols that it sends.
import { classes, cut, svg, twoLines } from "../elements.js";

const STEPS = ["holds", "fails", "any"];
const spelled = (...parts) => parts.map((part) => (typeof part === "string" ? part : Math.floor(part + 0.5))).join(" ");
const text = (style, words, x, y) => svg("text", { class: style, x, y }, words);

function heading(line, y, room) {
  const isWide = 5 * line.length + 2 * line.replace(/\P{Lu}/gu, "").length > room;
  return svg("text", { class: "strong", x: 5, y, textLength: isWide && room, lengthAdjust: "spacingAndGlyphs" }, line);
}

function labelOf(id, name) {
  const letters = (words) => words.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  if (!name || name === id) return id;
  return letters(id).length > 3 && letters(name).startsWith(letters(id)) ? name : `${id}: ${name}`;
}

export function shapesWith({ WIDTH, HEAD, LINE, SYMBOL, COLUMN, OUTCOME, TRUNK, ROW, MOST_STATES, MOST_BRANCHES, SYMBOLS }) {
  const isGate = (node) => Object.hasOwn(SYMBOLS, node.kind);

  function sizeOf({ kind, sequences, inputs, states }) {
    const hasBranches = kind === "event_tree" && sequences.length > 0 && sequences.length <= MOST_BRANCHES;
    const isPaired = states.join() === "true,false";
    if (hasBranches) return { hasBranches, width: 12 + COLUMN * inputs.length + OUTCOME, height: TRUNK + ROW * sequences.length - 6 };
    return { isPaired, width: WIDTH, height: HEAD + LINE * (isPaired ? 1 : Math.min(states.length, MOST_STATES)) };
  }

  function routes(nodes, links, boxes) {
    const users = new Map([...nodes.keys()].map((id) => [id, []]));
    for (const { source, target } of links.values()) users.get(source).push(target);
    const inputsOf = (id) => nodes.get(id).inputs.filter((other) => nodes.has(other));
    const isLeft = (source, target) => boxes.get(source).x + boxes.get(source).width + SYMBOL <= boxes.get(target).x;
    const fedFromLeft = new Set([...nodes.keys()].filter((id) => inputsOf(id).every((other) => isLeft(other, id))));
    const isTurned = (id) => (inputsOf(id).length ? fedFromLeft.has(id) : users.get(id).some((user) => !isGate(nodes.get(user)) || fedFromLeft.has(user)));
    const turned = new Set([...nodes.keys()].filter(isTurned));
    const middle = (box) => [box.x + box.width / 2, box.y + box.height / 2];
    const rails = [...nodes.values()].filter(isGate).flatMap(({ id }) => {
      const [own, box, isAcross] = [inputsOf(id).filter((other) => users.get(other).length === 1), boxes.get(id), turned.has(id)];
      const stops = [id, ...own].map((other) => middle(boxes.get(other))[Number(isAcross)]);
      return own.length ? [{ id, isAcross, at: isAcross ? box.x : box.y + box.height, low: Math.min(...stops), high: Math.max(...stops) }] : [];
    });
    const runTogether = (a, b) => a !== b && a.isAcross === b.isAcross && Math.abs(a.at - b.at) < 8 && a.low <= b.high && b.low <= a.high;
    const tangled = new Set(rails.filter((a) => rails.some((b) => runTogether(a, b))).map(({ id }) => id));
    function edge(box, towards) {
      const [[x, y], [farX, farY]] = [middle(box), middle(towards)];
      const reach = Math.max(Math.abs(farX - x) / box.width, Math.abs(farY - y) / box.height, 0.5) * 2;
      return [x + (farX - x) / reach, y + (farY - y) / reach];
    }

    function path({ source, target }) {
      const [node, from, to] = [nodes.get(target), boxes.get(source), boxes.get(target)];
      const [x, y, isCurved] = [from.x + from.width, middle(from)[1], users.get(source).length > 1 || tangled.has(target)];
      if (node.hasBranches) {
        const column = node.inputs.indexOf(source);
        const [end, bottom] = [to.x + 12 + COLUMN * (column + 0.5), to.y + to.height];
        if (from.y > bottom + 20 && !isLeft(source, target)) return spelled("M", middle(from)[0], from.y, "V", bottom + 14 + 4 * column, "H", end, "V", bottom);
        if (!column) return spelled("M", x, y, "H", to.x - 14, "V", to.y + TRUNK, "H", to.x);
        if (y < to.y - 10 || y > bottom + 10) return spelled("M", x, y, "H", end, "V", y < to.y ? to.y : bottom);
        return spelled("M", x, y, "H", to.x - 14 - 4 * column, "V", bottom + 10 + 4 * column, "H", end, "V", bottom);
      }
      if (isGate(node) && !turned.has(target)) {
        const [start, end, foot] = [middle(from)[0], middle(to)[0], to.y + to.height + SYMBOL];
        if (isCurved || from.y < foot + 10) return spelled("M", start, from.y, "C", start, from.y - 30, end, foot + 30, end, foot);
        return spelled("M", start, from.y, "V", foot + 10, "H", end, "V", foot);
      }
      if (!isLeft(source, target)) return spelled("M", ...edge(from, to), "L", ...edge(to, from));
      const [end, level] = [to.x - SYMBOL * isGate(node), middle(to)[1]];
      if (isGate(node) && !isCurved) return spelled("M", x, y, "H", end - 10, "V", level, "H", end);
      return spelled("M", x, y, "C", (x + end) / 2, y, (x + end) / 2, level, end, level);
    }
    return { turned, paths: new Map([...links].map(([key, link]) => [key, path(link)])) };
  }

  function stateCell({ observed, chances }, state, [x, y, width], instead, sign = "") {
    const [figure, share] = (instead === undefined && chances?.find(([name]) => name === state)?.[1]) || [];
    const words = figure ? sign + figure : (instead ?? "");
    return svg(
      "g",
      { class: classes({ state: true, bare: instead === "", observed: observed === state }), "data-state": state },
      svg("rect", { x, y, width, height: LINE }),
      figure && svg("rect", { class: "bar figure", x, y, width: width * share, height: LINE }),
      text("", cut(state, Math.max(Math.floor(width / 5) - 2 - words.length, 5)), x + 5, y + 12.5),
      words && text("end figure", words, x + width - 5, y + 12.5),
    );
  }

  function branches(look) {
    const order = ({ path }) => path.map((step) => STEPS.indexOf(step)).join();
    const sorted = look.sequences.toSorted((a, b) => (order(a) < order(b) ? -1 : 1));
    const [end, names, firstRows] = [look.width - OUTCOME, sorted.map((one) => one.consequence), new Map()];
    const headings = look.inputs.map((id, column) => [
      svg("path", { class: "rule", d: `M${12 + COLUMN * column} ${HEAD}V${look.height}` }),
      text("middle strong", cut(id, 10), 12 + COLUMN * (column + 0.5), HEAD + 14),
    ]);
    const lines = sorted.map(({ consequence, path }, row) => {
      const y = TRUNK + ROW * row;
      const stems = [...path, ""].map((_, depth) => path.slice(0, depth).join());
      const shared = Math.max(stems.findLastIndex((stem) => firstRows.has(stem)), 0);
      const start = row ? `M${12 + COLUMN * shared} ${TRUNK + ROW * firstRows.get(stems[shared])}V${y}` : `M0 ${y}`;
      for (const stem of stems) if (!firstRows.has(stem)) firstRows.set(stem, row);
      const isRepeated = names.indexOf(consequence) !== names.lastIndexOf(consequence);
      return [
        svg("path", { class: "branch", d: `${start}H${end}` }),
        path.map((step, depth) => depth >= shared && step !== "any" && text("middle quiet", step, 12 + COLUMN * (depth + 0.5), y - 3)),
        stateCell(look, consequence, [end, y - 9, OUTCOME - 4], names.indexOf(consequence) < row ? "see above" : undefined, isRepeated ? "Σ " : ""),
      ];
    });
    return [...headings, ...lines];
  }

  function states(look) {
    if (look.hasBranches) return branches(look);
    if (look.isPaired) return [stateCell(look, "true", [0, HEAD, WIDTH - 36]), stateCell(look, "false", [WIDTH - 36, HEAD, 36], "")];
    return look.states.slice(0, MOST_STATES).map((state, line) => stateCell(look, state, [0, HEAD + LINE * line, WIDTH]));
  }

  function symbol({ kind, k, ranks, isTurned, width, height }) {
    const [x, y] = isTurned ? [0, height / 2] : [width / 2, height];
    const words = kind === "atleast" ? k : ranks?.join();
    return [
      svg("path", { class: classes({ symbol: true, [kind]: true, dominant: ranks }), d: SYMBOLS[kind], transform: `translate(${x} ${y}) rotate(${90 * isTurned})` }),
      words && text(classes({ "middle strong": true, figure: ranks }), words, x - 15 * isTurned, y + (isTurned ? 4 : 19)),
    ];
  }

  function drawNode(look, id) {
    const { width, height, name, isTop, isSoft } = look;
    const label = labelOf(id, name);
    const lines = twoLines(label, Math.floor((27 * width) / WIDTH));
    const notes = [isTop && "Top event", isSoft && "Soft evidence"].filter(Boolean).join(", ");
    return svg(
      "g",
      { class: classes({ node: true, observed: look.observed || isSoft, top: isTop }), "data-node": id },
      svg("title", {}, label),
      svg("rect", { class: "halo", x: -4, y: -4, width: width + 8, height: height + 8, rx: 5 }),
      svg("rect", { class: "paper", width, height }),
      notes && text("quiet strong", notes, 0, -5),
      isGate(look) && symbol(look),
      svg(
        "g",
        { class: classes({ head: true, gate: look.inputs.length }) },
        svg("rect", { width, height: HEAD }),
        lines.map((line, index) => heading(line, (lines.length > 1 ? 13 : 19) + 12 * index, width - 10)),
      ),
      states(look),
      svg("rect", { class: "frame", width, height, rx: 2 }),
      svg("circle", { class: "handle", cx: width + 4, cy: HEAD / 2, r: 6 }),
    );
  }

  function drawLink(hasArrow, key) {
    return svg("g", { "data-link": key }, svg("path", { class: "reach" }), svg("path", { class: "link", "marker-end": hasArrow && "url(#canvas-arrow)" }));
  }

  function icon(kind) {
    const other = kind === "event_tree" ? "M-13 8H13M-7 8V17H13M3 17V26H13" : "M-13 6H13V26H-13ZM-13 13H13M-13 19.500H13M0 13V26";
    return svg("svg", { viewBox: "-15 1 30 30", "aria-hidden": true, class: kind }, svg("path", { d: SYMBOLS[kind] ?? other }));
  }

  return { isGate, sizeOf, routes, drawNode, drawLink, icon };
}
