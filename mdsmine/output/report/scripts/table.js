// The table, its filters and its download.
const PAGE = 25, CONTROLS = ["search", "tier", "group", "source", "novel", "paralogues", "significant"];
// A style is that of Python's format(): "d", "g" or ".2f" for a number, and "s" for text.
const columns = data.columns.map(([name, title, style]) => ({
  name, title, isNumber: style !== "s",
  text: (value) => (value == null || value === false ? "" : value === true ? "yes" : style === "g" ? figure(value) : name === "confidence" ? confidenceText(value) : style.endsWith("f") ? value.toFixed(+style[1]) : name === "group" ? spoken(value) : [value].flat().join(", ")),
}));

function filterAndSort() {
  const [tiers, group, source] = ["tier", "group", "source"].map((id) => byId(id).value), isOn = (id) => byId(id).checked;
  const search = meaningOf(byId("search").value.trim());
  const rows = search.found.filter((complex) =>
    (!tiers || tiers.includes(complex.tier)) && (!group || complex.group === group) && (!source || complex.seen_in.includes(source)) &&
    (!isOn("novel") || complex.novel) && !(isOn("paralogues") && complex.paralogues) && (!isOn("significant") || complex.isSignificant));
  // Tiers sort by confidence, not by the alphabet.
  const { name, isNumber } = columns[view.sort], value = (complex) => (name === "tier" ? -complex.confidence : isNumber ? complex[name] : String(complex[name]));
  const order = (a, b) => (a === b ? 0 : view.direction * (typeof a === "string" ? a.localeCompare(b) : a - b));
  const isBlank = (complex) => complex[name] == null;
  rows.sort((a, b) => isBlank(a) - isBlank(b) || order(value(a), value(b)) || a.rank - b.rank);
  Object.assign(view, { search, rows, page: 0 });
}

function showTable() {
  const body = byId("complexes").tBodies[0], first = view.page * PAGE, shown = view.rows.slice(first, first + PAGE);
  const hadFocus = body.contains(document.activeElement);
  body.replaceChildren();
  for (const complex of shown) {
    const row = add(body, "tr", { class: complex === view.chosen ? "current" : "" });
    for (const { name, text, isNumber } of columns) {
      const value = name === "tier" ? tierText(complex) : text(complex[name]), cell = add(row, "td", isNumber ? { class: `number ${name}` } : { class: name, title: value }, name === "title" ? "" : value);
      const link = name === "title" && add(cell, "a", { href: addressOf(complex) }, value);
      if (link && hadFocus && complex === view.chosen) link.focus({ preventScroll: true });
    }
    row.onclick = (event) => !event.ctrlKey && !event.metaKey && (event.preventDefault(), visit(complex));
  }
  [...byId("complexes").tHead.rows[0].cells].forEach((cell, at) => {
    cell.setAttribute("aria-sort", at !== view.sort ? "none" : view.direction > 0 ? "ascending" : "descending");
  });
  byId("count").textContent = shown.length ? `${count(first + 1)} to ${count(first + shown.length)} of ${count(view.rows.length)}` : "No complex";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE >= view.rows.length;
}

// Text that starts like a formula gets an apostrophe, as in the files that the command line writes.
function download() {
  const cell = (value) => (typeof value === "string" ? `"${value.replace(/^(?=\s*[-=+@])/, "'").replaceAll('"', '""')}"` : value ?? "");
  const members = (complex) => complex.members.map((protein) => data.names[protein].replaceAll("|", "\\|")).sort().join("|");
  const rows = view.rows.map((complex) => [...columns.map(({ name }) => complex[name]?.join?.("|") ?? complex[name]), members(complex)]);
  const text = [[...columns.map(({ title }) => title), "Members"], ...rows].map((row) => row.map(cell).join(",")).join("\r\n");
  const address = URL.createObjectURL(new Blob([`\ufeff${text}\r\n`], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href: address, download: "complexes.csv" }).click();
}

function setUpTable(onChange) {
  columns.forEach(({ name, title, isNumber }, at) => {
    const cell = add(byId("complexes").tHead.rows[0], "th", { class: isNumber ? `number ${name}` : name });
    add(cell, "button", {}, title);
    cell.onclick = () => (Object.assign(view, { direction: view.sort === at ? -view.direction : 1, sort: at }), onChange());
  });
  byId("grouping").textContent = data.grouping;
  for (const [group] of data.groups) add(byId("group"), "option", { value: group }, spoken(group));
  byId("group-control").hidden = !data.grouping;
  for (const source of data.sources ?? []) add(byId("source"), "option", { value: source }, source);
  byId("source-control").hidden = !data.sources?.length;
  byId("tier-control").hidden = !complexes[0]?.tier;
  byId("novel-control").hidden = complexes[0]?.novel === undefined;
  byId("paralogues-control").hidden = !complexes.some((complex) => complex.paralogues);
  byId("significant-control").hidden = !values;
  for (const id of CONTROLS) byId(id).oninput = () => onChange(id === "search");
  byId("previous").onclick = () => (view.page--, showTable());
  byId("next").onclick = () => (view.page++, showTable());
  byId("download").onclick = download;
}
