// What a search means: proteins by any of their names, or else words of a complex's name, or else parts of names.
// A protein is given by its place among the members of complexes, and then among the outsiders, which are in none.
const nameOf = (protein) => data.names[protein] ?? more().outsiders[protein - data.names.length][0][0];
const ACCESSION_OF_A_FORM = /^([A-Z]\d[A-Z\d]{4,8})-(?:\d+|PRO_\d+)$|^(ENS\w+)\.\d+$/i;

// The surest kind of name comes first, and the exact spelling goes before any other, as on the command line.
let madeIndexes;
function indexes() {
  if (madeIndexes) return madeIndexes;
  const own = [...data.names.map((name, at) => [name, ...more().proteins[at].slice(1, 5)]), ...(more().outsiders ?? []).map(([names]) => names)];
  const [aliases, builtin, doubtful] = [0, 1, 2].map((kind) => more().otherNames.map((lists) => lists[kind]?.split("\t") ?? []));
  const index = (lists, spell) => {
    const found = new Map();
    lists.forEach((names, protein) => {
      for (const name of names.filter(Boolean).flatMap((name) => [name, withoutForm(name)])) found.set(spell(name), new Set([...(found.get(spell(name)) ?? []), protein]));
    });
    return (name) => found.get(spell(name)) ?? found.get(spell(withoutForm(name)));
  };
  const [exact, upper] = [(name) => name, (name) => name.toUpperCase()];
  const sure = [index(own, exact), index(aliases, exact), index(own, upper), index(aliases, upper), index(builtin, upper)];
  return (madeIndexes = { sure, doubtful: index(doubtful, upper) });
}

function withoutForm(name) {
  const found = ACCESSION_OF_A_FORM.exec(name);
  return found ? (found[1] ?? found[2]) : name;
}

const proteinsCalled = (name) => [...(indexes().sure.map((find) => find(name)).find(Boolean) ?? [])];

// Its complexes, with the one in which it is best supported first.
function complexesOf(protein) {
  const best = more().best?.[protein];
  return complexes.filter(({ members }) => members.includes(protein)).sort((a, b) => (b.rank === best) - (a.rank === best));
}

// `asked` has each name with its proteins. `found` are the complexes, whatever the filters say.
function meaningOf(typed) {
  if (!typed) return { asked: [], found: complexes };
  const names = proteinsCalled(typed).length ? [typed] : [...new Set(typed.split(/[\s,;]+/).filter(Boolean))];
  const asked = names.map((name) => [name, proteinsCalled(name)]), known = asked.filter(([, proteins]) => proteins.length);
  const words = typed.toLowerCase().split(/\s+/), hasAll = (texts) => words.every((word) => texts.join("\n").toLowerCase().includes(word));
  const titles = (complex) => [...(complex.title === complex.name ? [] : [complex.title]), ...complex.words];
  const named = complexes.filter((complex) => hasAll(titles(complex)));
  const isPhrase = known.length < asked.length && (named.length > 0 || (more().known ?? []).some(([name]) => hasAll([name])));
  if (known.length && !isPhrase) return { asked, found: [...new Set(known.flatMap(([, proteins]) => proteins.flatMap(complexesOf)))] };
  const isWhole = (text) => words.every((word) => text.toLowerCase().split(/[\s,()]+/).includes(word));
  const partial = complexes.filter((complex) => hasAll([...titles(complex), ...complex.members.map(nameOf)]));
  if (!named.some((complex) => titles(complex).some(isWhole)) && !(more().known ?? []).some(([name]) => isWhole(name))) return { asked, found: partial, isPartial: true };
  return { asked: [], found: named };
}

function addLinkTo(parent, complex) {
  add(parent, "a", { href: addressOf(complex) }, `${complex.rank}. ${complex.title}`).onclick = (event) => (event.preventDefault(), visit(complex));
}

function explainSearch() {
  const notice = byId("notice"), { asked, found, isPartial } = view.search, say = (text) => add(notice, "p", {}, text);
  notice.replaceChildren();
  for (const [name, proteins] of asked) {
    if (!proteins.length) say(aboutUnknown(name));
    if (proteins.length > 1) say(`“${name}” fits ${proteins.length} proteins.`);
    for (const protein of proteins) explainProtein(name, protein, say, asked.length > 1);
  }
  const isOfProteins = !isPartial && asked.length > 0;
  if (isPartial && view.rows.length) say("These are partial matches: the text is only a part of a name in them.");
  if (!isOfProteins && !view.rows.length && found.length) say(`The filters hide ${found.length > 1 ? `all ${count(found.length)} complexes` : "the one complex"}.`);
  if (!asked.length && !found.length) say("No mined complex has this name.");
  notice.hidden = !notice.hasChildNodes();
}

function aboutUnknown(name) {
  const perhaps = [...(indexes().doubtful(name) ?? [])].map(nameOf);
  if (perhaps.length) return `Several genes have had the name “${name}”. Of these, this page has ${perhaps.join(", ")}. Search for that.`;
  return more().outsiders ? `“${name}” is not in the network.` : `“${name}” is in none of the complexes on this page.`;
}

function explainProtein(typed, protein, say, isOneOfSeveral) {
  const name = nameOf(protein), own = complexesOf(protein), shown = own.filter((complex) => view.rows.includes(complex));
  if (![name, ...name.split(" = ")].some((each) => each.toUpperCase() === typed.toUpperCase())) say(`${typed} is ${name} here.`);
  if (own.length) {
    if (!shown.length) addLinkTo(say(`${name} is in a complex that is hidden by a filter: `), own[0]);
    else if (isOneOfSeveral) addLinkTo(say(`${name} is in `), shown[0]);
    return;
  }
  const [, partners, isPair] = more().outsiders[protein - data.names.length];
  say(`${name} is in no complex.${isPair ? ` It likely forms a pair with ${nameOf(partners[0])}.` : ""}${isOneOfSeveral ? "" : " Its best partners are:"}`);
  const list = isOneOfSeveral ? null : add(byId("notice"), "ul");
  for (const partner of list ? partners : []) {
    const item = add(list, "li", {}, nameOf(partner)), [complex] = complexesOf(partner);
    if (complex) item.append(", in "), addLinkTo(item, complex);
  }
}
