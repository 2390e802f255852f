// The known complexes that the search finds, by words of their names or by a member, whether or not they were mined.
const MOST_KNOWN = 12, MOST_OF_OURS = 3;

function listKnown() {
  const card = byId("known"), typed = byId("search").value.trim().toLowerCase(), words = typed.split(/\s+/);
  const asked = view.search.isPartial ? [] : view.search.asked.flatMap(([, proteins]) => proteins);
  const fits = ([name, , , accession, proteins]) =>
    (typed.length > 2 && words.every((word) => name.toLowerCase().includes(word))) ||
    accession?.toLowerCase() === typed || proteins.some((protein) => asked.includes(protein));
  const found = typed ? (more().known ?? []).filter(fits) : [];
  card.replaceChildren();
  card.hidden = !found.length;
  if (!found.length) return;
  add(card, "b", {}, `Known complexes (${found.length > MOST_KNOWN ? `${MOST_KNOWN} of ` : ""}${count(found.length)})`);
  for (const [name, source, size, accession, proteins, absent, present, otherSizes] of found.sort((a, b) => b[4].length - a[4].length).slice(0, MOST_KNOWN)) {
    const entry = add(card, "details", found.length === 1 ? { open: "" } : {});
    add(entry, "summary", {}, `${name} (${[source, accession].filter(Boolean).join(", ")}): ${size} subunits`);
    add(entry, "p", {}, [
      `In this network: ${proteins.map(nameOf).sort().join(", ")}.`,
      proteins.length > present && `These ${proteins.length} proteins are ${present} subunits, since some come in several forms.`,
      absent.length && `Absent: ${absent.join(", ")}.`,
      otherSizes.length && `Other entries of this name list ${otherSizes.join(" or ")} subunits.`,
    ].filter(Boolean).join(" "));
    const shares = complexes.map((complex) => [complex, complex.members.filter((member) => proteins.includes(member)).length]);
    const ours = shares.filter(([, shared]) => shared).sort((a, b) => b[1] - a[1]).slice(0, MOST_OF_OURS);
    const line = add(entry, "p", {}, ours.length ? "Mined complexes that overlap it: " : "No mined complex overlaps it");
    ours.forEach(([complex, shared], at) => {
      addLinkTo(line, complex);
      line.append(` (${shared} shared)${at + 1 < ours.length ? "; " : ""}`);
    });
    line.append(".");
  }
}
