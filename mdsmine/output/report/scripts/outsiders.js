// What is said if the search finds no complex, or names a protein that is in none.
const nameOf = (protein) => data.names[protein] ?? more().outsiders[protein - data.names.length][0][0];

function addLinkTo(parent, complex) {
  add(parent, "a", { href: addressOf(complex) }, `${complex.rank}. ${complex.title}`).onclick = (event) => (event.preventDefault(), visit(complex));
}

function explainSearch() {
  const notice = byId("notice"), typed = byId("search").value.trim(), outsiders = more().outsiders ?? [];
  const spelt = (isSame) => typed && outsiders.find(([names]) => names.some(isSame));
  const found = spelt((name) => name === typed) || (!data.names.includes(typed) && spelt((name) => name.toLowerCase() === typed.toLowerCase()));
  notice.replaceChildren();
  notice.hidden = !found && view.rows.length > 0;
  if (!found) return notice.append(typed ? `No complex on this page matches “${typed}” and the filters.` : "No complex matches these filters.");

  const [[name], partners, isPair] = found;
  notice.append(`${name} is in no complex. ${isPair ? `It likely forms a pair with ${nameOf(partners[0])}. ` : ""}Its best partners are:`);
  const list = add(notice, "ul");
  for (const partner of partners) {
    const item = add(list, "li", {}, nameOf(partner)), complex = complexes.find(({ members }) => members.includes(partner));
    if (!complex) continue;
    item.append(", in ");
    addLinkTo(item, complex);
  }
}
