// A visit's readings stay in this browser until the server has stored them, and are judged as they are typed.
(() => {
  const form = () => document.getElementById("visit");
  const valves = () => [...form().querySelectorAll("[data-valve]")];
  const fields = () => [...form().querySelectorAll("input:not([type=hidden]), select")];
  const hasReadings = (valve) => [...valve.querySelectorAll("input.number")].some((input) => input.value.trim());
  const warn = (words) => Object.assign(document.getElementById("unsent"), { textContent: words, hidden: !words });
  const { draft, preview, saved } = form().dataset;
  let isKept = true;

  function kept() {
    try {
      return JSON.parse(localStorage.getItem(draft));
    } catch {
      return null;
    }
  }

  function keep() {
    const typed = fields().filter((field) => field.type !== "radio" || field.checked);
    try {
      localStorage.setItem(draft, JSON.stringify(Object.fromEntries(typed.map((field) => [field.name, field.value]))));
      isKept = true;
    } catch {
      isKept = false;
      warn("This browser cannot keep the readings. Do not close or reload the page before they are saved.");
    }
  }

  function restore() {
    const values = kept();
    if (!values) return;
    for (const field of fields().filter((one) => one.name in values)) {
      if (field.type === "radio") field.checked = field.value === values[field.name];
      else field.value = values[field.name];
    }
    for (const valve of valves()) valve.open ||= hasReadings(valve);
    document.getElementById("restored").hidden = false;
  }

  function show(valve, html) {
    const outcome = valve.querySelector("[data-outcome]");
    outcome.innerHTML = html;
    valve.querySelector("[data-badge]").innerHTML = outcome.querySelector(".badge")?.outerHTML ?? "";
  }

  // An answer to earlier readings is dropped, so a verdict is never shown beside numbers that it is not of.
  let edition = 0;
  let timer;
  async function judge() {
    const asked = ++edition;
    if (!valves().some(hasReadings)) return;
    try {
      const options = { method: "POST", body: new FormData(form()), signal: AbortSignal.timeout(15000) };
      const response = await fetch(preview, options);
      if (!response.ok) throw new Error(response.statusText);
      const outcomes = new Map(Object.entries(await response.json()));
      if (asked === edition) for (const valve of valves()) show(valve, outcomes.get(valve.dataset.valve) ?? "");
    } catch {
      if (asked !== edition) return;
      const words = '<p class="muted small">No figure: the server cannot be reached, or your login has ended.</p>';
      for (const valve of valves().filter(hasReadings)) {
        if (!valve.querySelector("[data-outcome] .notice")) show(valve, words);
      }
      timer = setTimeout(judge, 10000);
    }
  }

  function judgeSoon() {
    edition++;
    clearTimeout(timer);
    timer = setTimeout(judge, 300);
  }

  document.addEventListener("input", ({ target }) => {
    if (!target.closest("#visit")) return;
    keep();
    const own = target.closest("[data-valve]");
    for (const valve of own ? [own] : valves()) show(valve, "");
    judgeSoon();
  });
  document.addEventListener("click", ({ target }) => {
    if (!target.matches("[data-discard]") || !confirm("Discard the readings kept in this browser?")) return;
    localStorage.removeItem(draft);
    location.replace(location.pathname);
  });
  // A phone's Go key must not save half a visit.
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("#visit input")) event.preventDefault();
  });
  // Other parts of the page send requests too, such as the search for a well.
  const onSave = (name, listener) => document.addEventListener(name, (event) => event.target.id === "visit" && listener(event));
  // What was typed during a save would be neither stored nor kept.
  onSave("htmx:beforeSend", () => (form().inert = true));
  onSave("htmx:afterRequest", () => (form().inert = false));
  onSave("htmx:beforeOnLoad", ({ detail }) => {
    // A login that has ended also sends the browser on, but elsewhere.
    if (isKept && detail.xhr.getResponseHeader("HX-Redirect") === saved) localStorage.removeItem(draft);
  });
  for (const name of ["htmx:sendError", "htmx:responseError", "htmx:timeout"]) {
    onSave(name, () => {
      const where = isKept ? "in this browser" : "only while this page is open";
      warn(`The visit is not known to be saved. Its readings are kept ${where}. Save again: nothing is logged twice.`);
    });
  }
  document.addEventListener("htmx:afterSettle", judgeSoon);
  addEventListener("online", judgeSoon);
  restore();
  judge();
})();
