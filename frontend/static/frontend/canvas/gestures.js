// What the pointer and the keys do on the sheet.
const SLACK = 4;
const GRID = 5;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const snapped = (value) => Math.round(value / GRID) * GRID;

function under({ clientX, clientY }) {
  const element = document.elementFromPoint(clientX, clientY);
  const of = (name) => element?.closest(`.sheet [data-${name}]`)?.dataset[name];
  return { node: of("node"), link: of("link"), state: of("state"), isHandle: element?.matches(".handle"), isSheet: Boolean(element?.closest(".sheet")) };
}

// Follows one pointer until it lifts. It is a click unless it moves; Escape or a second finger calls it off.
function follow(editor, down, { move, drop, click }) {
  const listening = new AbortController();
  const on = (name, act) => addEventListener(name, act, { signal: listening.signal, capture: true });
  let [isDrag, last] = [false, down];
  function end(outcome) {
    listening.abort();
    editor.sheet.ghost.removeAttribute("d");
    editor.release();
    outcome?.();
    editor.settle();
  }
  editor.isHeld = true;
  on("pointermove", (event) => {
    isDrag ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > SLACK;
    if (!isDrag) return;
    move(event, last);
    last = event;
  });
  on("pointerup", (event) => end(() => (isDrag ? drop : click)?.(event)));
  on("pointercancel", () => end());
  on("pointerdown", () => end());
  on("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    end();
  });
}

function linking(editor, source) {
  const { sheet } = editor;
  const box = editor.boxes.get(source);
  return {
    move(event) {
      sheet.ghost.setAttribute("d", `M${box.x + box.width / 2} ${box.y + box.height / 2}L${sheet.pointOf(event).join(" ")}`);
      editor.aim(under(event).node);
    },
    drop(event) {
      const target = under(event).node;
      if (target !== undefined && target !== source) editor.subject.link(source, target);
    },
    click: () => editor.select([source]),
  };
}

function moving(editor, down, id) {
  const ids = editor.chosen.has(id) ? [...editor.chosen] : [id];
  const [starts, [left, top]] = [ids.map((one) => editor.boxes.get(one)), editor.sheet.pointOf(down)];
  function placesAt(event) {
    const [x, y] = editor.sheet.pointOf(event);
    return new Map(starts.map((box, index) => [ids[index], [box.x + snapped(x - left), box.y + snapped(y - top)]]));
  }
  return {
    move: (event) => editor.hold(placesAt(event)),
    drop(event) {
      editor.move(placesAt(event));
      editor.select(ids);
    },
  };
}

function boxing(editor, down) {
  const [x0, y0] = editor.sheet.pointOf(down);
  return {
    move(event) {
      const [x, y] = editor.sheet.pointOf(event);
      editor.sheet.ghost.setAttribute("d", `M${x0} ${y0}H${x}V${y}H${x0}Z`);
    },
    drop(event) {
      const [x, y] = editor.sheet.pointOf(event);
      const meets = (start, size, a, b) => start <= Math.max(a, b) && start + size >= Math.min(a, b);
      editor.select([...editor.boxes].filter(([, box]) => meets(box.x, box.width, x0, x) && meets(box.y, box.height, y0, y)).map(([id]) => id));
    },
  };
}

function pressed(editor, down) {
  // A field that loses the focus may rename a node, so that comes before asking what is under the pointer.
  editor.sheet.element.focus({ preventScroll: true });
  editor.finishGlide();
  const { node, link, isHandle } = under(down);
  const others = [...editor.chosen].filter((id) => id !== node);
  function click() {
    if (node === undefined) editor.select([], link);
    else editor.select(down.shiftKey ? [...others, ...(editor.chosen.has(node) ? [] : [node])] : [node]);
  }
  let gesture = { move: (event, last) => editor.sheet.pan(event.clientX - last.clientX, event.clientY - last.clientY) };
  if (node !== undefined && !editor.isReadOnly) gesture = isHandle ? linking(editor, node) : moving(editor, down, node);
  else if (down.shiftKey) gesture = boxing(editor, down);
  follow(editor, down, { click, ...gesture });
}

function watchPinch({ sheet }) {
  let before;
  function spanOf([a, b]) {
    return { clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2, size: Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) };
  }
  function touched({ touches, type }) {
    const now = touches.length === 2 ? spanOf(touches) : undefined;
    if (now && before && type === "touchmove") {
      sheet.pan(now.clientX - before.clientX, now.clientY - before.clientY);
      sheet.zoom(now.size / before.size, now);
    }
    before = now;
  }
  for (const name of ["touchstart", "touchmove"]) sheet.element.addEventListener(name, touched, { passive: true });
}

function keyed(editor, event) {
  const [isOnSheet, isCommand, key] = [event.target === editor.sheet.element, event.ctrlKey || event.metaKey, event.key.toLowerCase()];
  const { commands, sheet } = editor;
  let act;
  // What is typed in these is no edit yet, so the browser's own undo applies.
  if (isCommand && event.target.matches("[data-find], [data-whole]")) return;
  if (isCommand && key === "z") act = event.shiftKey ? commands.redo : commands.undo;
  else if (isCommand && key === "y") act = commands.redo;
  // Enter would otherwise save the whole form.
  else if (key === "enter" && event.target.matches("input, select")) act = () => (event.target.matches("[data-find]") ? editor.find(true) : sheet.element.focus());
  else if (!isOnSheet) return;
  else if (isCommand) act = { a: () => editor.select([...editor.boxes.keys()]), d: commands.duplicate }[key];
  else if (event.key in ARROWS) act = () => editor.nudge(...ARROWS[event.key].map((step) => step * (event.shiftKey ? 50 : 10)));
  else if (key === "escape") act = (editor.chosen.size || editor.link) && !event.defaultPrevented && (() => editor.select([]));
  else act = { delete: commands.remove, backspace: commands.remove, enter: () => editor.inspector.focus(), "+": commands.in, "-": commands.out, 0: commands.fit }[key];
  if (!act) return;
  event.preventDefault();
  act();
}

export function watchGestures(editor) {
  const { sheet, root } = editor;
  sheet.element.addEventListener("pointerdown", (event) => event.isPrimary && event.button === 0 && pressed(editor, event));
  sheet.element.addEventListener("dblclick", (event) => {
    const { node, link, state } = under(event);
    if (editor.isReadOnly) return;
    if (state !== undefined) editor.subject.observe(node, state);
    else if (node !== undefined || link !== undefined) editor.inspector.focus();
    else editor.add(editor.subject.palette[0].kind, sheet.pointOf(event));
  });
  // The wheel scrolls the page past the sheet, until someone is working in it.
  function wheeled(event) {
    const pixels = event.deltaMode ? 16 : 1;
    if (event.ctrlKey || event.metaKey) sheet.zoom(Math.exp(-Math.max(-25, Math.min(event.deltaY * pixels, 25)) / 120), event);
    else if (document.activeElement === sheet.element) sheet.pan(-event.deltaX * pixels, -event.deltaY * pixels);
    else return;
    event.preventDefault();
  }
  sheet.element.addEventListener("wheel", wheeled, { passive: false });
  watchPinch(editor);
  root.addEventListener("keydown", (event) => keyed(editor, event));

  for (const button of root.querySelectorAll(".palette button")) {
    const { kind } = button.dataset;
    let wasDragged = false;
    button.addEventListener("click", ({ detail }) => (detail && wasDragged) || editor.add(kind));
    button.addEventListener("pointerdown", (down) => {
      wasDragged = false;
      if (down.pointerType === "touch" || down.button) return;
      follow(editor, down, {
        move(event) {
          wasDragged = true;
          const [x, y] = sheet.pointOf(event);
          sheet.ghost.setAttribute("d", `M${x - 70} ${y - 22}h140v44h-140z`);
          editor.aim(under(event).node);
        },
        drop(event) {
          const { isSheet, node } = under(event);
          if (isSheet) editor.add(kind, node === undefined ? sheet.pointOf(event) : undefined, node);
        },
      });
    });
  }
}
