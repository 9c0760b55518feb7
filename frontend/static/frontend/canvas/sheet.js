// The surface that is drawn on: what part of the drawing is in view, and at what size.
import { change, Layer, svg } from "./elements.js";

const [LEAST_SCALE, MOST_SCALE, MARGIN] = [0.04, 2.5, 44];

function bounds(boxes) {
  const [x, y] = [Math.min(...boxes.map((box) => box.x)) - MARGIN, Math.min(...boxes.map((box) => box.y)) - MARGIN];
  const [right, bottom] = [Math.max(...boxes.map((box) => box.x + box.width)), Math.max(...boxes.map((box) => box.y + box.height))];
  return { x, y, width: right + MARGIN - x, height: bottom + MARGIN - y };
}

export class Sheet {
  view = { x: 0, y: 0, scale: 1 };
  // Until someone pans or zooms, the view follows the drawing as it grows.
  follows = true;
  links = new Layer();
  nodes = new Layer();
  ghost = svg("path", { class: "ghost" });
  #boxes = new Map();
  #size = [0, 0];

  constructor(element, { className, style }) {
    const arrow = { id: "canvas-arrow", markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse", refX: 8, refY: 4, orient: "auto-start-reverse" };
    this.element = element;
    new ResizeObserver(() => {
      this.#size = [element.clientWidth, element.clientHeight];
      this.#cull();
    }).observe(element);
    this.world = svg("g", {}, this.links.element, this.nodes.element, this.ghost);
    element.append(
      svg("svg", { class: className, "aria-hidden": true }, svg("style", {}, style), svg("marker", arrow, svg("path", { d: "M0 0L8 4L0 8z" })), this.world),
    );
  }

  look(view) {
    this.view = view;
    this.world.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
    // Text this small cannot be read, and is most of the work of painting.
    this.element.classList.toggle("far", view.scale < 0.35);
    this.#cull();
  }

  place(boxes) {
    this.#boxes = boxes;
    for (const [id, { x, y }] of boxes) change(this.nodes.get(id), "transform", `translate(${x} ${y})`);
    this.#cull();
  }

  // The browser would lay out and paint every node at each frame, in view or not.
  #cull() {
    const [{ x, y, scale }, [width, height]] = [this.view, this.#size];
    const isOut = (start, size, offset, room) => (start + size + MARGIN) * scale + offset < 0 || (start - MARGIN) * scale + offset > room;
    for (const [id, box] of this.#boxes) this.nodes.get(id).classList.toggle("away", isOut(box.x, box.width, x, width) || isOut(box.y, box.height, y, height));
  }

  pointOf({ clientX, clientY }) {
    const [{ left, top }, { x, y, scale }] = [this.element.getBoundingClientRect(), this.view];
    return [(clientX - left - x) / scale, (clientY - top - y) / scale];
  }

  get middle() {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    return { clientX: left + width / 2, clientY: top + height / 2 };
  }

  pan(right, down) {
    this.follows = false;
    this.look({ ...this.view, x: this.view.x + right, y: this.view.y + down });
  }

  zoom(factor, around = this.middle) {
    const [[x, y], { scale: old }] = [this.pointOf(around), this.view];
    this.view = { ...this.view, scale: Math.min(Math.max(old * factor, LEAST_SCALE), MOST_SCALE) };
    this.pan(x * (old - this.view.scale), y * (old - this.view.scale));
  }

  // The view that holds these boxes in its middle.
  fitting(boxes) {
    if (!boxes.length) return { x: MARGIN, y: MARGIN, scale: 1 };
    const { width, height } = bounds(boxes);
    const scale = Math.min(this.element.clientWidth / width, this.element.clientHeight / height, 1.15);
    return this.around(boxes[0], boxes, Math.max(scale, LEAST_SCALE));
  }

  // The view that has one box as near its middle as it can, without showing more of the empty sheet than it must.
  around(box, boxes, scale = 0.8) {
    const all = bounds(boxes);
    function offset(start, size, room) {
      const [first, last] = [-all[start] * scale, room - (all[start] + all[size]) * scale];
      return last >= first ? (first + last) / 2 : Math.min(Math.max(room / 2 - (box[start] + box[size] / 2) * scale, last), first);
    }
    return { x: offset("x", "width", this.element.clientWidth), y: offset("y", "height", this.element.clientHeight), scale };
  }

  shows(box) {
    const { x, y, scale } = this.view;
    const [left, top] = [x + box.x * scale, y + box.y * scale];
    return left >= 0 && top >= 0 && left + box.width * scale <= this.element.clientWidth && top + box.height * scale <= this.element.clientHeight;
  }
}
