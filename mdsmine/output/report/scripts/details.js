// All that is said of the chosen complex, below its picture.
const MOST_OVERLAPS = 8;

function addLinkOut(parent, text, address) {
  parent.append(" ");
  add(parent, "a", { href: address, target: "_blank", rel: "noopener noreferrer" }, text);
}

const inAddress = (text) => encodeURIComponent(text.toWellFormed?.() ?? text);

function addPublication(parent, id) {
  const doi = /^(?:doi:)?(10\.\d+\/.+)$/i.exec(id)?.[1];
  if (/^\d+$/.test(id)) addLinkOut(parent, `PubMed ${id}`, `https://pubmed.ncbi.nlm.nih.gov/${id}/`);
  else if (doi) addLinkOut(parent, `doi:${doi}`, `https://doi.org/${doi.split("/").map(inAddress).join("/")}`);
  else parent.append(` ${id}`);
}

function addList(title, items, fill) {
  if (!items.length) return;
  add(byId("details"), "h3", {}, title);
  const list = add(byId("details"), "ul");
  for (const item of items) fill(add(list, "li"), item);
}

function showDetails(complex, onProtein) {
  const { sections, boxes, held, isPlain } = more().complexes[complex.place], lines = linesOf(complex);
  const meaning = data.grouping && data.groups.find(([group]) => group === complex.group)?.[2];
  const rating = complex.tier ? `, ${complex.tier} tier${complex.publications === 1 ? " (from one paper)" : ""}, confidence ${confidenceText(complex.confidence)}` : "";
  // A comparison draws the members of both networks, and a density would be that of only one.
  const density = data.lineColours ? "" : `, density ${complex.density.toFixed(2)}`;
  byId("heading").textContent = `${complex.rank}. ${complex.title}`;
  byId("figures").textContent = `${complex.size} proteins${density}${rating}. ` +
    (complex.value == null ? "" : `The ${values.summary} is ${figure(complex.value)}${complex.fdr == null ? "" : `, with an FDR of ${figure(complex.fdr)}`}. `) +
    (meaning ? `${data.grouping} “${spoken(complex.group)}”: ${meaning}. ` : "");
  add(byId("figures"), "a", { href: addressOfView(), id: "permalink" }, "Link to this complex");
  draw(complex, lines, onProtein);

  byId("details").replaceChildren();
  for (const [title, items] of sections) {
    addList(title, items, (item, { text, accession, publication }) => {
      item.append(text);
      if (publication) addPublication(item, publication);
      if (/^CPX-\d+$/.test(accession)) addLinkOut(item, accession, `https://www.ebi.ac.uk/complexportal/complex/${accession}`);
    });
  }
  addMembers(complex, boxes, held);
  addOverlaps(complex);
  if (isPlain) add(byId("details"), "p", { class: "quiet" }, "This complex is too large to draw, so its members are only listed, without their interactions.");
  else addInteractions(lines);
}

function addMembers(complex, boxes, held) {
  const members = complex.members.map((protein, at) => ({ protein, name: data.names[protein], isAttachment: boxes[at][4], baits: held?.[at] }));
  // The members that move furthest in the complex's own direction come first.
  const sign = complex.value < 0 ? 1 : -1, place = ({ protein }) => (values ? sign * (more().values[protein][0] ?? sign * 1e308) : 0);
  members.sort((a, b) => place(a) - place(b) || a.isAttachment - b.isAttachment || (a.name < b.name ? -1 : 1));
  addList(values ? "Members, by their values" : "Members", members, (item, { protein, name, isAttachment, baits }) => {
    const [, , , uniprot, entrez, description] = more().proteins[protein];
    add(item, "strong", {}, name);
    if (isAttachment) item.append(" (attachment)");
    if (values) item.append(`: ${valueInWords(protein)}.`);
    add(item, "span", { class: "quiet", title: description }, ` ${description.split(";")[0]}`);
    if (baits) item.append(` ◆ It comes down with the others, with the baits ${baits}.`);
    const search = `uniprotkb?query=${inAddress(entrez ? `xref:geneid-${entrez}` : name)}`;
    addLinkOut(item, "UniProt", `https://www.uniprot.org/${uniprot ? `uniprotkb/${inAddress(uniprot)}/entry` : search}`);
  });
  const query = members.slice(0, 5).map(({ protein, name }) => more().proteins[protein][3] ?? name).join(" ");
  addLinkOut(add(byId("details"), "p"), "Look for these in Complex Portal", `https://www.ebi.ac.uk/complexportal/complex/search?query=${inAddress(query)}`);
}

function addOverlaps(complex) {
  const own = new Set(complex.members);
  const overlaps = complexes
    .map((other) => [other, other.members.filter((protein) => own.has(protein)).map((protein) => data.names[protein])])
    .filter(([other, shared]) => other !== complex && shared.length)
    .sort((a, b) => b[1].length - a[1].length);
  addList(`Shares members with ${count(overlaps.length)}`, overlaps.slice(0, MOST_OVERLAPS), (item, [other, names]) => {
    add(item, "a", { href: addressOf(other), class: "overlap" }, `${other.rank}. ${other.title}`);
    item.append(`: ${names.slice(0, 12).join(", ")}${names.length > 12 ? ` and ${names.length - 12} more` : ""}`);
  });
}

// There can be thousands, so the table is made when it is opened.
function addInteractions(lines) {
  const fold = add(byId("details"), "details", { id: "interactions" });
  add(fold, "summary", {}, `Interactions and their evidence (${count(lines.length)})`);
  fold.ontoggle = () => {
    fold.ontoggle = null;
    const table = add(fold, "table");
    for (const { names, weight, evidence } of lines) {
      const row = add(table, "tr");
      add(row, "td", {}, names.join(" – "));
      add(row, "td", { class: "number" }, weight);
      add(row, "td", { class: "quiet" }, evidence);
    }
  };
}
