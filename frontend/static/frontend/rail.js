// The sections, and the search that goes to any well: the slash key or Ctrl+K, then the arrows and Enter.
(() => {
  document.querySelector(`#menu [data-name="${document.body.dataset.section}"]`)?.setAttribute("aria-current", "true");
  const button = document.querySelector(".menu-button");
  button?.addEventListener("click", () => (button.ariaExpanded = button.ariaExpanded === "false"));

  const jump = document.querySelector(".jump");
  if (!jump) return;
  const box = jump.querySelector("input");
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target.closest("input, textarea, select, dialog");
    if ((event.key === "/" && !isTyping) || (event.key === "k" && (event.ctrlKey || event.metaKey))) {
      event.preventDefault();
      box.select();
      box.focus();
    }
  });
  jump.addEventListener("keydown", (event) => {
    const stops = [box, ...jump.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops.at((stops.indexOf(event.target) + step) % stops.length).focus();
    }
    if (event.key === "Escape") event.target.blur();
  });
})();
