// The page of a contrast. Its address holds the chosen complex and the search, so it can be shared, and Back works.
const proteins = data.proteins.map(([name, id, ratio, fdr, abundance, isHit, height]) => ({ name, id, ratio, fdr, abundance, isHit, height }));
const drawn = proteins.filter(({ height }) => height != null);
const [LEFT, RIGHT, TOP, BOTTOM] = [50, 610, 16, 360], MOST_PROTEINS = 200;
const short = (number) => (number == null ? "" : number && Math.abs(number) < 0.001 ? number.toExponential(1) : String(+number.toPrecision(3)));
const percent = (share) => (share == null ? "" : `${+(100 * share).toPrecision(2)}%`);

function scaleOf(values, from, to) {
  const low = Math.floor(values.reduce((a, b) => Math.min(a, b), 0)), high = Math.ceil(values.reduce((a, b) => Math.max(a, b), 1));
  const step = [1, 2, 5, 10, 20, 50, 100].find((each) => (high - low) / each <= 10) ?? 200, ticks = [];
  for (let tick = Math.ceil(low / step) * step; tick <= high; tick += step) ticks.push(tick);
  return Object.assign((value) => +(from + ((value - low) / (high - low)) * (to - from)).toFixed(1), { ticks });
}
const x = scaleOf(drawn.map(({ ratio }) => ratio), LEFT, RIGHT), y = scaleOf(drawn.map(({ height }) => height), BOTTOM, TOP);

function drawVolcano() {
  const svg = byId("volcano");
  add(svg, "path", { class: "axis", d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}` });
  for (const tick of x.ticks) add(svg, "text", { x: x(tick), y: BOTTOM + 15 }, String(tick));
  for (const tick of y.ticks) add(svg, "text", { x: LEFT - 14, y: y(tick) + 4 }, String(tick));
  add(svg, "text", { x: (LEFT + RIGHT) / 2, y: BOTTOM + 33 }, data.axes[0]);
  add(svg, "text", { transform: `translate(14 ${(TOP + BOTTOM) / 2}) rotate(-90)` }, data.axes[1]);
  for (const protein of [...drawn].reverse()) {
    const dot = add(svg, "circle", { cx: x(protein.ratio), cy: y(protein.height), r: 2.2, class: protein.isHit ? "hit" : "" });
    add(dot, "title", {}, protein.name);
    dot.onclick = () => go({ search: protein.name });
  }
  add(svg, "g", { id: "marked" });
  for (const [text, colour] of [["in the table of proteins", "#D55E00"], ["hit", "#7C8691"], ["no hit", "#D3D7DC"]]) addKey(byId("map-key"), text, colour);
}

// A name is left out where it would touch another.
function mark(chosen) {
  const parent = byId("marked"), taken = [];
  parent.replaceChildren();
  for (const { name, ratio, height } of chosen.filter((each) => each.height != null)) {
    const [cx, cy, half] = [x(ratio), y(height), 3.4 * name.length];
    add(add(parent, "circle", { cx, cy, r: 3.8 }), "title", {}, name);
    if (taken.some(([a, b, other]) => Math.abs(a - cx) < half + other && Math.abs(b - cy) < 11)) continue;
    taken.push([cx, cy, half]);
    add(parent, "text", { x: cx, y: cy - 6 }, name);
  }
}

// Each column has a title, what gives its cell, and whether that is a number.
function fill(table, columns, rows) {
  for (const part of [table.tHead.rows[0], table.tBodies[0]]) part.replaceChildren();
  for (const [title, , isNumber] of columns) add(table.tHead.rows[0], "th", { class: isNumber ? "number" : "" }, title);
  return rows.map((each) => {
    const row = add(table.tBodies[0], "tr");
    for (const [, cell, isNumber] of columns) add(row, "td", { class: isNumber ? "number" : "" }, cell(each));
    return row;
  });
}

const OF_COMPLEXES = [
  ["Complex", () => ""],
  ["Log2 ratio", ({ median }) => median.toFixed(2), true],
  ...(data.isPullDown
    ? [["Came down", ({ size, missing }) => `${size - missing.length} of ${size}`, true], ["Beside the bait", ({ abundance }) => percent(abundance), true]]
    : [["Measured", ({ size, measured }) => `${measured} of ${size}`, true], ["FDR", ({ fdr }) => short(fdr), true], ["Departing", ({ departing }) => departing.join(", ")]]),
];
const OF_PROTEINS = [
  ["Protein", ({ name }) => name],
  ["Log2 ratio", ({ ratio }) => ratio?.toFixed(2) ?? "too few values", true],
  ["FDR", ({ fdr }) => short(fdr), true],
  ...(data.isPullDown ? [["Beside the bait", ({ abundance }) => percent(abundance), true]] : []),
  ["Hit", ({ isHit }) => (isHit ? "yes" : "")],
];

function showProteins(heading, sentences, chosen) {
  byId("heading").textContent = heading;
  byId("figures").textContent = [...sentences, chosen.length > MOST_PROTEINS && `These are the first ${MOST_PROTEINS}.`].filter(Boolean).join(" ");
  fill(byId("members"), OF_PROTEINS, chosen.slice(0, MOST_PROTEINS));
  mark(chosen.slice(0, MOST_PROTEINS));
}

function showComplex({ name, rank, has_bait, missing, departing, similar, members }) {
  const listed = (words, names) => names.length && `${words}: ${names.join(", ")}.`;
  const sentences = [
    rank && `It was mined, and has the rank ${rank}.`, has_bait && "The bait is a member.",
    listed(data.isPullDown ? "These did not come down" : "These were not measured", missing),
    listed("These depart from the rest", departing), listed("Much the same", similar),
  ];
  showProteins(name, sentences, [...members].sort((a, b) => a - b).map((member) => proteins[member]));
}

function show() {
  const address = new URLSearchParams(location.hash.slice(1)), typed = address.get("search") ?? "";
  if (byId("search").value.trim() !== typed) byId("search").value = typed;
  const words = typed.toLowerCase().split(/[\s,;]+/).filter(Boolean);
  const found = proteins.filter(({ name, id }) => words.includes(name.toLowerCase()) || words.includes(id.toLowerCase()));
  const fits = ({ name, members }) => (found.length ? members.some((member) => found.includes(proteins[member])) : words.every((word) => name.toLowerCase().includes(word)));
  const listed = complexes.filter(fits), chosen = complexes[address.get("complex") - 1] ?? (found.length ? null : listed[0]);
  fill(byId("tested"), OF_COMPLEXES, listed).forEach((row, at) => {
    const link = `#${new URLSearchParams({ ...(typed && { search: typed }), complex: listed[at].place + 1 })}`;
    add(row.cells[0], "a", { href: link }, listed[at].name);
    row.classList.toggle("current", listed[at] === chosen);
    row.onclick = () => ((location.hash = link), getComputedStyle(byId("chosen")).position === "static" && byId("chosen").scrollIntoView());
  });
  byId("count").textContent = `${count(listed.length)} of ${count(complexes.length)} complexes.`;
  if (chosen) showComplex(chosen);
  else if (found.length) showProteins(found.map(({ name }) => name).join(", "), [!listed.length && "In none of the listed complexes."], found);
  else if (typed) showProteins(typed, ["No protein of the table, and no listed complex, has this name."], []);
  else showProteins("The leading proteins", [], proteins.slice(0, 20));
}

function go(state, isTyping = false) {
  history[isTyping ? "replaceState" : "pushState"](null, "", `#${new URLSearchParams(state)}`);
  show();
}

function listHits(paragraph, title, names) {
  if (!names.length) return;
  const first = names.slice(0, 20);
  paragraph.append(`${title}, the most abundant first: `);
  add(paragraph, "a", { href: `#${new URLSearchParams({ search: first.join(" ") })}` }, first.join(", "));
  paragraph.append(names.length > first.length ? ` and ${count(names.length - first.length)} more.` : ".");
}

byId("lead").textContent = data.lead;
listHits(byId("strays"), "Hits without the rest of their known complexes", data.strays);
listHits(byId("unplaced"), "Hits in no known complex", data.unplaced);
byId("search").oninput = () => go({ search: byId("search").value.trim() }, true);
addEventListener("hashchange", show);
drawVolcano();
showMethods();
show();
document.body.dataset.ready = "true";
