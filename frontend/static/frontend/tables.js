// Long and wide tables: their headings, their lesser rows, and their form on a phone.
(() => {
  // One that scrolls sideways must be within reach of the keyboard. One that fits keeps its headings at the window's top.
  function markScrolling() {
    for (const box of document.querySelectorAll(".scroll")) {
      const fits = box.scrollWidth <= box.clientWidth;
      box.classList.toggle("fits", fits);
      if (!fits) box.tabIndex = 0;
    }
  }
  new ResizeObserver(markScrolling).observe(document.body);
  document.addEventListener("htmx:afterSettle", markScrolling);

  // On a phone each row is a card, whose figures carry their own headings.
  for (const table of document.querySelectorAll("table.cards")) {
    const headings = [...table.tHead.rows[0].cells].map((cell) => cell.dataset.label ?? cell.textContent.trim());
    for (const cell of table.querySelectorAll("td")) cell.dataset.label = headings[cell.cellIndex];
  }

  // A ranked table shows its first `data-top` rows, and the rest on request.
  for (const table of document.querySelectorAll("table[data-top]")) {
    const rest = [...table.tBodies[0].rows].slice(Number(table.dataset.top));
    if (rest.length < 3) continue;
    const button = Object.assign(document.createElement("button"), { className: "show-rest", textContent: `Show ${rest.length} more` });
    for (const row of rest) row.classList.add("lesser");
    button.addEventListener("click", () => {
      for (const row of rest) row.classList.remove("lesser");
      button.remove();
      rest[0].tabIndex = -1;
      rest[0].focus();
    });
    table.after(button);
  }
})();
