// How the parts act on each other. The page's address names the chosen complex, so it can be shared, and Back works.
function choose(complex) {
  view.chosen = complex;
  if (complex) view.page = Math.floor(view.rows.indexOf(complex) / PAGE);
  byId("chosen").hidden = !complex;
  showTable();
  markMap();
  if (complex) showDetails(complex, (name) => ((byId("search").value = name), refresh()));
  byId("chosen").scrollTop = 0;
}

function refresh() {
  filterAndSort();
  explainSearch();
  listKnown();
  choose(view.rows[0] ?? null);
}

function reveal(complex) {
  if (!view.rows.includes(complex)) {
    for (const id of ["search", "tier", "group", "source"]) byId(id).value = "";
    byId("novel").checked = byId("paralogues").checked = false;
    filterAndSort();
    explainSearch();
    listKnown();
  }
  choose(complex);
  // On a narrow screen the complex is shown below the table.
  if (getComputedStyle(byId("chosen")).position === "static") {
    byId("heading").focus({ preventScroll: true });
    byId("chosen").scrollIntoView();
  }
}

function visit(complex) {
  if (location.hash === addressOf(complex)) reveal(complex);
  else location.hash = addressOf(complex);
}

function followAddress() {
  const complex = complexes.find((each) => addressOf(each) === location.hash);
  if (complex) reveal(complex);
  return complex;
}

byId("lead").textContent = data.lead;
setUpTable(() => document.readyState !== "loading" && refresh());
drawMap();
// The map is shown while the rest of the file is still being read.
addEventListener("DOMContentLoaded", () => {
  listenToMap(visit);
  addEventListener("hashchange", followAddress);
  showAbout();
  filterAndSort();
  if (!followAddress()) choose(view.rows[0] ?? null);
  document.body.dataset.ready = "true";
});
