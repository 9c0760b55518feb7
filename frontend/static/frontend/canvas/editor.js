// Joins the sheet, the panel beside it, the tables and the server's live check.
import { change, html } from "./elements.js";
import { watchGestures } from "./gestures.js";
import { Inspector } from "./inspector.js";
import { Sheet } from "./sheet.js";
import { Tables } from "./tables.js";

const [GLIDE_MS, MOST_GLIDING, GAP, LEGIBLE] = [220, 80, 40, 0.55];

// An edit that cannot be made. Its message is shown under the sheet.
export class Refusal extends Error {}

export class Editor {
  chosen = new Set();
  link;
  // The server's last answer. Its figures and problems hold only while `isCurrent`.
  news;
  isCurrent = true;
  isHeld = false;
  boxes = new Map();
  #laidOut;
  #waiting;
  #held = new Map();
  #aimed;
  #glide;
  #refusal = "";
  #problems = [];

  constructor(root, Subject) {
    this.root = root;
    this.form = root.closest("form");
    this.isReadOnly = "readOnly" in root.dataset;
    this.news = JSON.parse(root.querySelector("#canvas-opening").textContent);
    this.#laidOut = new Map(this.news.places);
    this.tables = new Tables(this.form);
    this.subject = new Subject(this, this.news);
    this.sheet = new Sheet(root.querySelector(".sheet"), this.subject);
    this.inspector = new Inspector(this, root.querySelector(".inspector"));
    this.commands = {
      undo: () => this.#step(this.tables.past, this.tables.future),
      redo: () => this.#step(this.tables.future, this.tables.past),
      remove: () => this.edit((state) => this.#remove(state)),
      duplicate: () => this.edit((state) => this.subject.duplicate?.(state, [...this.chosen])),
      in: () => this.sheet.zoom(1.25),
      out: () => this.sheet.zoom(0.8),
      fit: () => this.#fit(),
    };
    const buttons = this.subject.palette.map(({ kind, label, icon }) => html("button", { type: "button", "data-kind": kind, "aria-label": `Add ${label}` }, icon, label));
    root.querySelector(".palette")?.append(...buttons);
    this.#listen();
    watchGestures(this);
    this.#redraw();
    new ResizeObserver(() => this.sheet.follows && this.sheet.look(this.#overview())).observe(this.sheet.element);
  }

  #listen() {
    const { root, form } = this;
    root.addEventListener("click", ({ target: { dataset } }) => {
      this.commands[dataset.command ?? dataset.zoom]?.();
      if (dataset.arrange) this.#arrange(dataset.arrange);
    });
    // The panel's own fields are no part of the form. An edit tells the form once it is in the tables.
    root.addEventListener("input", (event) => {
      event.stopPropagation();
      if (event.target.matches("[data-find]")) this.find(false);
    });
    form.addEventListener("input", ({ target }) => {
      if (target === form || target.closest(".savebar")) return;
      this.tables.typedIn(target.matches("input") ? target : undefined);
      [this.isCurrent, this.#waiting, this.#refusal] = [false, undefined, ""];
      this.#redraw();
    });
    const live = document.getElementById(root.dataset.live);
    live?.addEventListener("htmx:afterSwap", () => {
      const script = live.querySelector(":scope > script, :scope > div > script");
      if (live.matches(".outdated") || !script) return;
      this.#waiting = JSON.parse(script.textContent);
      if (!this.isHeld) this.settle();
    });
  }

  // `field` is the one being typed in, which must outlive the edit. A move changes no figure.
  edit(apply, { field, isMove } = {}) {
    if (this.isReadOnly) return false;
    this.finishGlide();
    try {
      if (!this.tables.edit(apply, field)) return false;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#refuse(error.message);
      this.#inspect(!field);
      return false;
    }
    this.#changed({ field, isMove });
    return true;
  }

  #step(from, to) {
    if (this.tables.step(from, to)) this.#changed({});
  }

  #changed({ field, isMove }) {
    this.#refusal = "";
    if (!isMove) [this.isCurrent, this.#waiting] = [false, undefined];
    this.form.dispatchEvent(new Event(isMove ? "canvas:moved" : "input", { bubbles: true }));
    this.#redraw(!field);
  }

  #refuse(words) {
    this.#refusal = words;
    this.#status();
  }

  #remove(state) {
    if (this.link !== undefined) this.subject.unlink(state, this.link);
    else this.subject.remove(state, this.chosen);
    this.choose([]);
  }

  // For use inside an edit, which then draws.
  choose(ids, link) {
    [this.chosen, this.link] = [new Set(ids), link];
  }

  select(ids, link) {
    this.choose(ids, link);
    this.#refusal = "";
    this.#draw();
    this.#inspect(true);
  }

  // Where a new or renamed node stands until the server has placed it.
  expect(id, place) {
    this.#laidOut.set(id, place);
  }

  // The nearest place to the right of `[x, y]` that covers nothing.
  freePlace([x, y], { width, height }) {
    const covers = (box) => box.x < x + width + 10 && x < box.x + box.width + 10 && box.y < y + height + GAP && y < box.y + box.height + GAP;
    for (let box; (box = [...this.boxes.values()].find(covers)); ) x = box.x + box.width + GAP;
    return [Math.round(x), Math.round(y)];
  }

  add(kind, point, onto) {
    if (point) this.sheet.follows = false;
    if (!this.edit((state) => this.subject.add(state, kind, { point, onto }))) return;
    const box = this.boxes.get([...this.chosen][0]);
    if (box && !this.sheet.shows(box)) this.sheet.look(this.sheet.follows ? this.#overview() : this.sheet.around(box, [...this.boxes.values()], this.sheet.view.scale));
    this.inspector.focus();
  }

  hold(places) {
    this.#held = places;
    this.#place();
  }

  aim(id) {
    this.sheet.nodes.get(this.#aimed)?.classList.remove("aimed");
    this.sheet.nodes.get((this.#aimed = id))?.classList.add("aimed");
  }

  release() {
    this.isHeld = false;
    this.aim(undefined);
    if (this.#held.size) this.hold(new Map());
  }

  move(places) {
    this.sheet.follows = false;
    this.edit((state) => this.subject.move(state, places), { isMove: true });
  }

  nudge(right, down) {
    if (!this.chosen.size || this.isReadOnly) return this.sheet.pan(-4 * right, -4 * down);
    this.move(new Map([...this.chosen].map((id) => [id, [this.boxes.get(id).x + right, this.boxes.get(id).y + down]])));
  }

  find(isNext) {
    const words = this.root.querySelector("[data-find]").value.trim().toLowerCase();
    const found = [...this.subject.nodes].filter(([id, { name }]) => words && `${id} ${name}`.toLowerCase().includes(words)).map(([id]) => id);
    const id = isNext ? found[(found.indexOf([...this.chosen][0]) + 1) % found.length] : (found.find((one) => one.toLowerCase() === words) ?? found[0]);
    if (id === undefined) return this.#refuse(words && "Nothing on the drawing has that name.");
    this.select([id]);
    this.sheet.follows = false;
    this.sheet.look(this.sheet.fitting([this.boxes.get(id)]));
  }

  async #arrange(direction) {
    let places;
    if (direction !== "automatic") {
      const body = new URLSearchParams([...new FormData(this.form)].filter(([, value]) => typeof value === "string"));
      body.set("arrange", direction);
      try {
        places = new Map((await (await fetch(location.pathname, { method: "POST", body })).json()).places);
      } catch {
        return this.#refuse("The server did not answer, so nothing has moved.");
      }
    }
    const before = this.boxes;
    for (const [id, { x, y }] of places ? [] : before) this.expect(id, [x, y]);
    this.sheet.follows = true;
    if (!this.edit((state) => (places ? this.subject.move(state, places) : this.subject.free(state)), { isMove: Boolean(places) })) {
      this.#laidOut = new Map([...this.#laidOut, ...this.news.places]);
      this.#place();
    }
    this.#glideFrom(before, true);
  }

  #fit() {
    this.finishGlide();
    this.sheet.look(this.sheet.fitting([...this.boxes.values()]));
    this.sheet.follows = this.sheet.view.scale >= LEGIBLE;
  }

  // All of the drawing if it can then be read, or else the part around the selected node or the end that all leads to.
  #overview() {
    const boxes = [...this.boxes.values()];
    const whole = this.sheet.fitting(boxes);
    if (whole.scale >= LEGIBLE) return whole;
    const sources = new Set([...this.subject.links.values()].map(({ source }) => source));
    const id = [...this.chosen][0] ?? [...this.boxes.keys()].findLast((one) => !sources.has(one));
    return this.sheet.around(this.boxes.get(id) ?? boxes[0], boxes);
  }

  // Takes in the server's answer, which waits while the pointer holds something.
  settle() {
    if (!this.#waiting) return;
    this.finishGlide();
    const before = this.boxes;
    [this.news, this.#waiting, this.isCurrent] = [this.#waiting, undefined, true];
    this.#laidOut = new Map(this.news.places);
    this.#redraw(false);
    this.#glideFrom(before);
  }

  // Nodes slide to their new places, so that the eye can follow them.
  #glideFrom(before, isAsked) {
    const [after, from, began] = [this.boxes, this.sheet.view, performance.now()];
    const chosen = after.get([...this.chosen][0]);
    const isMoved = (id) => before.has(id) && (before.get(id).x !== after.get(id).x || before.get(id).y !== after.get(id).y);
    const moved = [...after].filter(([id]) => isMoved(id));
    let to;
    if (this.sheet.follows && (moved.length || isAsked)) to = isAsked ? this.sheet.fitting([...after.values()]) : this.#overview();
    else if (isMoved([...this.chosen][0]) && !this.sheet.shows(chosen)) to = this.sheet.around(chosen, [...after.values()], from.scale);
    this.#glide = { to };
    if (!moved.length || after.size > MOST_GLIDING || matchMedia("(prefers-reduced-motion)").matches) return this.finishGlide();
    const frame = () => {
      const left = (1 - (performance.now() - began) / GLIDE_MS) ** 3;
      if (left <= 0) return this.finishGlide();
      const between = (a, b) => b + (a - b) * left;
      this.hold(new Map(moved.map(([id, box]) => [id, [between(before.get(id).x, box.x), between(before.get(id).y, box.y)]])));
      if (to) this.sheet.look({ x: between(from.x, to.x), y: between(from.y, to.y), scale: between(from.scale, to.scale) });
      this.#glide.frame = requestAnimationFrame(frame);
    };
    this.root.classList.add("gliding");
    frame();
  }

  finishGlide() {
    if (!this.#glide) return;
    const { frame, to } = this.#glide;
    cancelAnimationFrame(frame);
    this.#glide = undefined;
    if (this.#held.size) this.hold(new Map());
    if (to) this.sheet.look(to);
    this.root.classList.remove("gliding");
  }

  #redraw(withPanel = true) {
    this.subject.read(this.tables.state);
    this.chosen = new Set([...this.chosen].filter((id) => this.subject.nodes.has(id)));
    if (!this.subject.links.has(this.link)) this.link = undefined;
    this.#problems = (this.isCurrent ? this.news.problems : []).map(({ name, row, place, message }) => {
      const grid = name?.slice(0, name.indexOf("."));
      const record = grid in this.tables.state.grids && this.tables.filled(grid)[row];
      const column = record && this.tables.columns(grid).get(name.slice(grid.length + 1)).ariaLabel;
      return { keys: record ? this.subject.keysOf(grid, record) : [], message: [column || place, message].filter(Boolean).join(": ") };
    });
    this.#draw();
    this.#inspect(withPanel);
  }

  #draw() {
    const faulty = new Set(this.#problems.flatMap(({ keys }) => keys));
    this.root.classList.toggle("outdated", !this.isCurrent);
    this.#place(true);
    for (const [id] of this.boxes) {
      const { classList } = this.sheet.nodes.get(id);
      classList.toggle("chosen", this.chosen.has(id));
      classList.toggle("faulty", faulty.has(id));
    }
    for (const [key, { source, target }] of this.subject.links) {
      const { classList } = this.sheet.links.get(key);
      classList.toggle("chosen", key === this.link);
      classList.toggle("near", this.chosen.has(source) || this.chosen.has(target));
      classList.toggle("faulty", faulty.has(key));
    }
    const able = { undo: this.tables.past.length, redo: this.tables.future.length, remove: this.chosen.size || this.link, duplicate: this.chosen.size };
    for (const button of this.root.querySelectorAll("[data-command]")) button.disabled = !able[button.dataset.command];
    this.root.querySelector("[data-arrange=automatic]")?.setAttribute("aria-pressed", this.subject.isAutomatic);
    this.#status();
  }

  // A node stands where it is held, or was put, or was laid out. With `isWhole`, what the nodes show is drawn too.
  #place(isWhole) {
    const { subject, sheet } = this;
    const old = this.boxes;
    this.boxes = new Map();
    for (const [id, { position, width, height }] of subject.nodes) {
      if (!position && !this.#laidOut.has(id)) this.expect(id, old.has(id) ? [old.get(id).x, old.get(id).y] : this.freePlace([0, 0], { width, height }));
      const [x, y] = this.#held.get(id) ?? position ?? this.#laidOut.get(id);
      this.boxes.set(id, { x, y, width, height });
    }
    const paths = subject.paths(this.boxes);
    if (isWhole) subject.draw(sheet);
    sheet.place(this.boxes);
    for (const [key, path] of paths) for (const line of sheet.links.get(key).querySelectorAll("path")) change(line, "d", path);
  }

  #inspect(isWhole) {
    if (isWhole) this.inspector.show(() => this.subject.panel([...this.chosen], this.link));
    const isOwn = ({ keys }) => keys.some((key) => this.chosen.has(key) || key === this.link);
    this.inspector.refresh(this.#problems.filter(isOwn).slice(0, 5).map(({ message }) => message));
  }

  #status() {
    const [first, { length }] = [this.#problems[0], this.#problems];
    const key = first?.keys[0];
    let parts = this.subject.summary();
    if (this.#refusal) parts = [html("span", { class: "bad-text" }, this.#refusal)];
    else if (!this.isCurrent) parts = ["Checking…"];
    else if (first) {
      const subject = this.boxes.has(key) && html("button", { type: "button", class: "plain", onclick: () => this.select([key]) }, key);
      parts = [html("strong", {}, `No figures yet: ${length} problem${length > 1 ? "s" : ""}`), html("span", {}, subject, " ", first.message)];
    }
    this.root.querySelector(".canvas-status").replaceChildren(...parts.flat().filter(Boolean).flatMap((part) => [part, " "]));
  }
}
