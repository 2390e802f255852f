"use strict";
// Names reach the page only as text nodes, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);
const { complexes, network, run } = data;
const proteins = data.proteins.map(([name, ids, description]) => ({ name, ids, description, holders: [] }));
const annotated = Object.keys(data.sources).length > 0;
const PAGE = 25, RING_UP_TO = 40, MOST_LINES = 3000;
const view = { sort: 0, direction: 1, page: 0, rows: complexes, chosen: null };

const byId = (id) => document.getElementById(id);
const count = (number) => number.toLocaleString("en");
const chance = (p) => (p >= 0.001 ? p.toFixed(3) : p.toExponential(1));

function add(parent, tag, attributes = {}, text = "") {
  const node = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

for (const complex of complexes) {
  const members = complex.members.map((index) => proteins[index]);
  for (const member of members) member.holders.push(complex);
  const words = members.flatMap((member) => [member.name, ...member.ids]);
  complex.words = [...words, ...complex.matches.map((match) => match.name)].join("\n").toLowerCase();
}

// A style is that of Python's format(): "d" or ".2f" for a number. Tiers sort by confidence, not by the alphabet.
const formatted = (style) => (style === "d" ? String : style?.endsWith("f") ? (value) => value.toFixed(+style[1]) : null);
const columns = [
  ...data.columns.map(({ name, title, style }) => (
    { title, value: (c) => c[name], text: formatted(style), order: name === "tier" ? (c) => -c.confidence : null })),
  ...(annotated ? [{ title: "Best match", value: (c) => c.matches[0]?.name ?? "" }] : []),
];

function showSummary() {
  const pairs = (values) => Object.entries(values).map(([name, value]) => `${name} ${value}`);
  const { info, aliases, ...options } = network.options, { graph, ...parameters } = run.parameters;
  const tiers = (counts) => Object.entries(counts ?? {}).map(([tier, number]) => `${count(number)} ${tier}`);
  const known = complexes.filter((complex) => complex.matches.length).length;
  const facts = {
    Source: [network.source, network.format, network.release && `release ${network.release}`, ...pairs(options)],
    Network: network.proteins ? [`${count(network.proteins)} proteins`, `${count(network.interactions)} interactions`] : [],
    Method: [run.method, ...pairs(parameters)],
    Found: [`${count(run.complexes)} complexes`, `covering ${count(run.covered)} proteins`],
    Tiers: tiers(run.tiers),
    "In a shuffled copy": tiers(run.decoys),
    Shown: complexes.length === run.complexes ? [] : [`${count(complexes.length)} of them`],
    Annotated: annotated ? [...Object.keys(data.sources), `${count(known)} known`, `${count(complexes.length - known)} novel`] : [],
    Mined: [run.mined_at, `mdsmine ${run.version}`],
  };
  for (const [name, parts] of Object.entries(facts)) {
    if (!parts.length) continue;
    add(byId("summary"), "dt", {}, name);
    add(byId("summary"), "dd", {}, parts.filter(Boolean).join(", "));
  }
}

function showHistogram(svg, values, lows, label) {
  const counts = lows.map((low, i) => values.filter((v) => v >= low && !(v >= lows[i + 1])).length);
  const step = 340 / lows.length, most = Math.max(1, ...counts);
  counts.forEach((number, i) => {
    const height = (112 * number) / most, middle = { x: (i + 0.5) * step, "text-anchor": "middle" };
    add(svg, "rect", { x: i * step + 2, y: 130 - height, width: step - 4, height });
    add(svg, "text", { ...middle, y: 126 - height }, number ? count(number) : "");
    add(svg, "text", { ...middle, y: 145 }, label(lows[i], lows[i + 1]));
  });
}

function filterAndSort() {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const novel = byId("novel").checked, value = columns[view.sort].order ?? columns[view.sort].value;
  const order = (a, b) => (typeof a === "string" ? !a - !b || view.direction * a.localeCompare(b) : view.direction * (a - b));
  view.rows = complexes
    .filter((complex) => !(novel && complex.matches.length) && words.every((word) => complex.words.includes(word)))
    .sort((a, b) => order(value(a), value(b)) || a.rank - b.rank);
  view.page = 0;
  choose(view.rows.includes(view.chosen) ? view.chosen : view.rows[0] ?? null);
}

function showTable() {
  const body = byId("complexes").tBodies[0], first = view.page * PAGE, shown = view.rows.slice(first, first + PAGE);
  body.replaceChildren();
  for (const complex of shown) {
    const row = add(body, "tr", { tabindex: 0, class: complex === view.chosen ? "current" : "" });
    for (const { value, text } of columns) {
      add(row, "td", text ? { class: "number" } : { title: value(complex) }, (text ?? String)(value(complex)));
    }
    row.onclick = () => choose(complex);
    row.onkeydown = (event) => event.key === "Enter" && choose(complex);
  }
  [...byId("complexes").tHead.rows[0].cells].forEach((cell, i) => {
    cell.setAttribute("aria-sort", i !== view.sort ? "none" : view.direction > 0 ? "ascending" : "descending");
  });
  byId("count").textContent = shown.length ? `${first + 1} to ${first + shown.length} of ${count(view.rows.length)}` : "No complex";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE >= view.rows.length;
}

function linksOf(complex) {
  const place = new Map(complex.members.map((protein, i) => [protein, i])), links = [];
  complex.members.forEach((protein, a) => {
    const row = data.partners[protein];
    for (let i = 0; i < row.length; i += 2) if (place.has(row[i])) links.push([a, place.get(row[i]), row[i + 1]]);
  });
  return links;
}

// A small complex lies on a ring, each member next to its strongest free partner.
// A large one lies on a spiral, with the best-connected members in the middle.
function layOut(size, links) {
  const ties = Array.from({ length: size }, () => new Map()), places = [];
  for (const [a, b, weight] of links) ties[a].set(b, weight), ties[b].set(a, weight);
  const totals = ties.map((row) => [...row.values()].reduce((sum, weight) => sum + weight, 0));
  const free = [...totals.keys()].sort((a, b) => totals[b] - totals[a]);
  for (let i = 0, last = free[0]; i < size; i++) {
    const onRing = size <= RING_UP_TO, tie = (member) => (onRing && i ? ties[last].get(member) ?? 0 : 0);
    last = free.reduce((best, member) => (tie(member) > tie(best) ? member : best));
    free.splice(free.indexOf(last), 1);
    const angle = onRing ? (2 * Math.PI * i) / size : 2.39996 * i, reach = onRing ? 1 : Math.sqrt((i + 0.5) / size);
    const [wide, tall] = onRing ? [size > 16 ? 215 : 165, 165] : [275, 185];
    places[last] = { x: wide * reach * Math.sin(angle), y: -tall * reach * Math.cos(angle), angle };
  }
  return places;
}

function draw(complex) {
  const svg = byId("drawing"), links = linksOf(complex), size = complex.members.length;
  const places = layOut(size, links), onRing = size <= RING_UP_TO, members = complex.members.map((i) => proteins[i]);
  for (const [a, b, weight] of links.sort((x, y) => y[2] - x[2]).slice(0, MOST_LINES)) {
    const ends = { x1: places[a].x, y1: places[a].y, x2: places[b].x, y2: places[b].y };
    const line = add(svg, "line", { ...ends, "stroke-width": (0.3 + 3.5 * weight) * Math.min(1, 8 / size) });
    add(line, "title", {}, `${members[a].name} and ${members[b].name}: weight ${weight}`);
  }
  members.forEach((member, i) => {
    const { x, y, angle } = places[i], kind = member.holders.length > 1 ? "shared" : "own";
    const dot = add(svg, "circle", { cx: x, cy: y, r: onRing ? 10 : 6, class: kind });
    add(dot, "title", {}, `${member.name} ${member.description}`);
    dot.onclick = () => ((byId("search").value = member.name), filterAndSort());
    const across = Math.sin(angle), side = !onRing || Math.abs(across) < 0.12 ? "middle" : across > 0 ? "start" : "end";
    const offset = onRing ? { x: x + 14 * across, y: y + 4 - 19 * Math.cos(angle) } : { x, y: y - 8, style: "font-size:8px" };
    add(svg, "text", { ...offset, "text-anchor": side }, member.name);
  });
  if (links.length > MOST_LINES) byId("figures").append(`; the strongest ${count(MOST_LINES)} interactions are drawn`);
}

function listSection(title, items, fill) {
  if (!items.length) return;
  add(byId("details"), "h3", {}, title);
  const list = add(byId("details"), "ul");
  for (const item of items) fill(add(list, "li"), item);
}

function choose(complex) {
  view.chosen = complex;
  showTable();
  byId("chosen").hidden = !complex;
  if (!complex) return;
  byId("heading").textContent = `${complex.rank}. ${complex.matches[0]?.name ?? complex.name}`;
  byId("figures").textContent = `${complex.size} proteins, density ${complex.density.toFixed(2)}` +
    (complex.tier ? `, ${complex.tier} tier, confidence ${complex.confidence.toFixed(2)}` : "");
  byId("drawing").replaceChildren();
  byId("details").replaceChildren();
  draw(complex);

  const members = complex.members.map((index) => proteins[index]), shared = new Map();
  for (const member of members) {
    for (const other of member.holders) if (other !== complex) shared.set(other, [...(shared.get(other) ?? []), member.name]);
  }
  const overlaps = [...shared].sort((a, b) => b[1].length - a[1].length || a[0].rank - b[0].rank);
  listSection("Matches", complex.matches, (item, match) => {
    item.textContent = `${match.name} (${match.source}): ${match.overlap} of its ${match.size} proteins, FDR ${chance(match.fdr)}`;
  });
  listSection(`Shares members with ${count(overlaps.length)}`, overlaps.slice(0, 8), (item, [other, names]) => {
    add(item, "button", { class: "link" }, `${other.rank}. ${other.name}`).onclick = () => choose(other);
    item.append(`: ${names.slice(0, 12).join(", ")}${names.length > 12 ? ` and ${names.length - 12} more` : ""}`);
  });
  listSection("Members", members.sort((a, b) => a.name.localeCompare(b.name)), (item, member) => {
    add(item, "strong", {}, member.name);
    if (complex.attachments.some((index) => proteins[index] === member)) item.append(" (attachment)");
    add(item, "span", { class: "quiet" }, ` ${member.description.split(";")[0]}`);
  });
}

columns.forEach(({ title, text }, i) => {
  const cell = add(byId("complexes").tHead.rows[0], "th", text ? { class: "number" } : {});
  add(cell, "button", {}, title);
  cell.onclick = () => {
    view.direction = view.sort === i ? -view.direction : 1;
    view.sort = i;
    filterAndSort();
  };
});
byId("search").oninput = byId("novel").onchange = filterAndSort;
byId("novel-control").hidden = !annotated;
byId("previous").onclick = () => (view.page--, showTable());
byId("next").onclick = () => (view.page++, showTable());
showSummary();
const smallest = complexes.some((complex) => complex.size < 3) ? [2] : [];
showHistogram(byId("sizes"), complexes.map((c) => c.size), [...smallest, 3, 4, 5, 6, 8, 11, 21, 51], (low, next) =>
  !next ? `${low}+` : next === low + 1 ? low : `${low}-${next - 1}`);
showHistogram(byId("densities"), complexes.map((c) => c.density), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((i) => i / 10), (low) => `${low.toFixed(1)}+`);
filterAndSort();
