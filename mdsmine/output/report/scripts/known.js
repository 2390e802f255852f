// The known complexes that the search finds, by words of their names or by a member, whether or not we have mined them.
const MOST_KNOWN = 12, MOST_OF_OURS = 3;

function listKnown() {
  const card = byId("known"), typed = byId("search").value.trim().toLowerCase(), words = typed.split(/\s+/);
  const fits = ([name, , , accession, proteins]) =>
    (typed.length > 2 && words.every((word) => name.toLowerCase().includes(word))) ||
    accession?.toLowerCase() === typed || proteins.some((protein) => nameOf(protein).toLowerCase() === typed);
  const found = typed ? (more().known ?? []).filter(fits) : [];
  card.replaceChildren();
  card.hidden = !found.length;
  if (!found.length) return;
  add(card, "b", {}, `Known complexes (${found.length > MOST_KNOWN ? `${MOST_KNOWN} of ` : ""}${count(found.length)})`);
  for (const [name, source, size, , proteins, absent] of found.sort((a, b) => b[4].length - a[4].length).slice(0, MOST_KNOWN)) {
    const entry = add(card, "details", found.length === 1 ? { open: "" } : {});
    add(entry, "summary", {}, `${name} (${source}, ${size} subunits)`);
    add(entry, "p", {}, `In this network: ${proteins.map(nameOf).sort().join(", ")}.${absent.length ? ` Absent: ${absent.join(", ")}.` : ""}`);
    const shares = complexes.map((complex) => [complex, complex.members.filter((member) => proteins.includes(member)).length]);
    const ours = shares.filter(([, shared]) => shared).sort((a, b) => b[1] - a[1]).slice(0, MOST_OF_OURS);
    const line = add(entry, "p", {}, ours.length ? "Our complexes that overlap it: " : "None of our complexes overlaps it");
    ours.forEach(([complex, shared], at) => {
      addLinkTo(line, complex);
      line.append(` (${shared} shared)${at + 1 < ours.length ? "; " : ""}`);
    });
    line.append(".");
  }
}
