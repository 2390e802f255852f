// How the parts act on each other. The page's address holds the whole view, so it can be shared, and Back restores it.
function choose(complex) {
  view.chosen = complex;
  if (complex) view.page = Math.floor(view.rows.indexOf(complex) / PAGE);
  byId("chosen").hidden = !complex;
  showTable();
  markMap();
  if (complex) showDetails(complex, (name) => ((byId("search").value = name), refresh(), remember()));
  byId("chosen").scrollTop = 0;
}

// A search for a protein opens its best complex, however the table is sorted.
function refresh(wanted) {
  filterAndSort();
  explainSearch();
  listKnown();
  const { asked, found, isPartial } = view.search, best = asked.length && !isPartial ? found : [];
  document.body.classList.toggle("searching", Boolean(byId("search").value.trim()));
  choose([wanted, ...best].find((complex) => view.rows.includes(complex)) ?? view.rows[0] ?? null);
}

// On a narrow screen the complex is not beside the table.
function bringIntoView() {
  if (!view.chosen || getComputedStyle(byId("chosen")).position !== "static") return;
  byId("heading").focus({ preventScroll: true });
  byId("chosen").scrollIntoView();
}

function visit(complex) {
  if (!view.rows.includes(complex)) setControls(new URLSearchParams());
  refresh(complex);
  remember();
  bringIntoView();
}

function setControls(address) {
  for (const control of CONTROLS.map(byId)) {
    if (control.type === "checkbox") control.checked = address.has(control.id);
    else control.value = address.get(control.id) ?? "";
  }
}

function addressOfView() {
  const address = new URLSearchParams();
  for (const { id, type, checked, value } of CONTROLS.map(byId)) if (type === "checkbox" ? checked : value.trim()) address.set(id, value.trim());
  if (view.sort || view.direction < 0) address.set("sort", `${view.direction < 0 ? "-" : ""}${columns[view.sort].name}`);
  return `#${[view.chosen && addressOf(view.chosen).slice(1), String(address)].filter(Boolean).join("&")}`;
}

// The letters of one search make one step in the history.
function remember(isTyping = false) {
  const address = addressOfView();
  if (address !== location.hash) history[isTyping && view.wasTyping ? "replaceState" : "pushState"](null, "", address);
  view.wasTyping = isTyping;
}

function followAddress() {
  const address = new URLSearchParams(location.hash.slice(1)), sort = address.get("sort") ?? "";
  const wanted = complexes.find((complex) => address.has(addressOf(complex).slice(1)));
  setControls(address);
  view.sort = Math.max(0, columns.findIndex(({ name }) => name === sort.replace(/^-/, "")));
  Object.assign(view, { direction: sort.startsWith("-") ? -1 : 1, wasTyping: false });
  refresh(wanted);
  if (wanted) bringIntoView();
}

byId("lead").textContent = data.lead;
byId("explanation").textContent = [data.explanation, values?.explanation].filter(Boolean).join(" ");
setUpTable((isTyping) => document.readyState !== "loading" && (refresh(), remember(isTyping)));
drawMap();
// The map is shown while the rest of the file is still being read.
addEventListener("DOMContentLoaded", () => {
  listenToMap(visit);
  addEventListener("hashchange", followAddress);
  showAbout();
  followAddress();
  document.body.dataset.ready = "true";
});
