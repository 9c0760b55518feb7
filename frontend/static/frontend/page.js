// What every page shares: the dialog, tips on terms, and the watch for figures going out of date.
(() => {
  const dialog = document.getElementById("dialog");
  const tip = document.getElementById("tip");
  const trouble = document.getElementById("trouble");
  const say = (words) => Object.assign(trouble, { textContent: words, hidden: !words });

  for (const current of document.querySelectorAll("nav > [aria-current]")) {
    current.parentElement.scrollLeft = current.offsetLeft - (current.parentElement.clientWidth - current.offsetWidth) / 2;
  }

  document.addEventListener("htmx:afterSwap", (event) => {
    if (event.target === dialog && !dialog.open) dialog.showModal();
    // What is shown stays linkable.
    if (event.target.id === "results") history.replaceState(null, "", event.detail.xhr.responseURL);
  });
  document.addEventListener("click", (event) => {
    if (event.target.closest("dialog [data-close]")) {
      event.preventDefault();
      dialog.close();
    }
    for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = menu.contains(event.target);
    const opener = event.target.closest("a[data-dialog]");
    if (opener) {
      event.preventDefault();
      htmx.ajax("GET", opener.getAttribute("href"), "#dialog");
    }
    const link = event.target.closest("#results a[data-swap]");
    if (link && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      htmx.ajax("GET", link.getAttribute("href"), { source: "#results", target: "#results" });
    }
  });

  for (const wide of document.querySelectorAll("[data-centre]")) wide.scrollLeft = (wide.scrollWidth - wide.clientWidth) / 2;

  let scrolled;
  // A deep tree is wider than its card, and its top event matters most.
  const canvas = document.querySelector("[data-keep-scroll]");
  const chosen = canvas?.querySelector(".node.chosen");
  if (chosen) canvas.scrollLeft = chosen.getBoundingClientRect().right - canvas.getBoundingClientRect().right + 180;
  document.addEventListener("htmx:beforeSwap", () => {
    const canvas = document.querySelector("[data-keep-scroll]");
    scrolled = canvas ? [canvas.scrollLeft, canvas.scrollTop] : scrolled;
  });
  document.addEventListener("htmx:afterSwap", ({ target }) => {
    if (scrolled) document.querySelector("[data-keep-scroll]")?.scrollTo(...scrolled);
    // The live check has replaced the list that the last save gave.
    if (target.id === "preview") document.getElementById("refused")?.remove();
  });
  document.addEventListener("change", (event) => {
    if (event.target.matches("form[data-autosubmit] select")) event.target.form.requestSubmit();
    for (const box of document.getElementsByName(event.target.dataset.tickAll)) box.checked = event.target.checked;
  });
  for (const name of ["htmx:responseError", "htmx:sendError"]) {
    document.addEventListener(name, () => {
      const words = "The server did not complete that request, so what you see may be out of date.";
      say(words);
      if (dialog.open) dialog.querySelector(".preview")?.replaceChildren(words);
    });
  }

  function showTip(event) {
    const term = event.target.closest?.("[data-tip]");
    tip.togglePopover(Boolean(term));
    if (!term) return;
    tip.textContent = term.dataset.tip;
    term.setAttribute("aria-describedby", "tip");
    const box = term.getBoundingClientRect();
    const fitsBelow = box.bottom + tip.offsetHeight + 12 < innerHeight;
    tip.style.left = `${Math.max(8, Math.min(box.left, innerWidth - 316))}px`;
    tip.style.top = `${fitsBelow ? box.bottom + 6 : box.top - tip.offsetHeight - 6}px`;
  }
  document.addEventListener("mouseover", showTip);
  document.addEventListener("focusin", showTip);
  document.addEventListener("keydown", (event) => event.key === "Escape" && tip.togglePopover(false));

  const watched = document.querySelector("[data-pulse]");
  if (!watched) return;
  let typed = false;
  document.addEventListener("input", (event) => (typed ||= !event.target.closest("dialog")));
  async function check() {
    try {
      const { stamp } = await (await fetch(watched.dataset.pulse, { signal: AbortSignal.timeout(10000) })).json();
      if (stamp === watched.dataset.stamp) {
        if (trouble.dataset.offline) say("");
        delete trouble.dataset.offline;
      } else if (typed || dialog.open || document.querySelector("[data-keep]")) {
        say("Something has changed since this page was loaded. Reload it for current figures.");
      } else {
        location.replace(location.href.split("#")[0]);
      }
    } catch {
      trouble.dataset.offline = "yes";
      say("The server cannot be reached, or your login has ended. These figures may be out of date.");
    }
  }
  setInterval(() => document.hidden || check(), Number(watched.dataset.waiting ?? 10000));
  document.addEventListener("visibilitychange", () => document.hidden || check());
  addEventListener("pageshow", (event) => event.persisted && check());
})();
