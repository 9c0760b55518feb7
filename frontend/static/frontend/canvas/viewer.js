// Zoom, pan and full screen for a drawing of results. They are kept on the body, so that they outlast a change of evidence.
const { body } = document;

function zoom(box, factor) {
  const before = box.querySelector("svg").getBoundingClientRect().width;
  const natural = box.querySelector("svg").viewBox.baseVal;
  const fitting = Math.min((box.clientWidth - 2) / natural.width, (parseFloat(getComputedStyle(box).maxHeight) - 8) / natural.height, 1.5);
  const width = natural.width * (factor ? Math.min(Math.max((before * factor) / natural.width, 0.05), 3) : fitting);
  const [x, y] = [box.scrollLeft + box.clientWidth / 2, box.scrollTop + box.clientHeight / 2];
  body.style.setProperty("--drawing-width", `${width}px`);
  body.classList.add("zoomed");
  box.scrollTo((x * width) / before - box.clientWidth / 2, (y * width) / before - box.clientHeight / 2);
}

function enlarge(isLarge) {
  body.classList.toggle("enlarged", isLarge);
  for (const button of document.querySelectorAll("[data-enlarge]")) button.setAttribute("aria-pressed", isLarge);
}

export function watchViewers() {
  // A large tree is taller than its card, and its top event matters most.
  const chosen = document.querySelector(".viewer .node.chosen");
  const [node, frame] = [chosen, chosen?.closest(".canvas")].map((element) => element?.getBoundingClientRect());
  if (chosen && node.bottom > frame.bottom) chosen.closest(".canvas").scrollTop = node.top - frame.top - frame.height / 3;

  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-enlarge]")) enlarge(!body.matches(".enlarged"));
    const box = target.closest(".viewer")?.querySelector(".canvas");
    if (box && target.dataset.zoom) zoom(box, { in: 1.25, out: 0.8 }[target.dataset.zoom]);
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && !event.defaultPrevented && enlarge(false));
  document.addEventListener("htmx:afterSettle", () => enlarge(body.matches(".enlarged") && Boolean(document.querySelector("[data-enlarge]"))));

  let held = null;
  document.addEventListener("pointerdown", ({ target, pointerType }) => {
    held = pointerType === "mouse" && !target.closest("a") && target.closest(".viewer svg") ? target.closest(".canvas") : null;
  });
  document.addEventListener("pointermove", ({ buttons, movementX, movementY }) => buttons === 1 && held?.scrollBy(-movementX, -movementY));
}
