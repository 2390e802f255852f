"use strict";
// Names reach the page only as text nodes and attribute values, never as markup.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { complexes } = data;
complexes.forEach((complex, place) => (complex.place = place));
const view = { sort: 0, direction: 1, page: 0, rows: complexes, chosen: null };

// Most of the file is needed only once a complex is shown, so it is parsed then.
let parsedDetails;
const more = () => (parsedDetails ??= JSON.parse(byId("more").textContent));

const count = (number) => String(number).replace(/\B(?=(\d{3})+$)/g, ",");
const spoken = (word) => word.replaceAll("_", " ");
// Rounded down, so that a figure never lies beyond the limit of its tier.
const confidenceText = (confidence) => (Math.floor(100 * confidence + 1e-6) / 100).toFixed(2);
const tierText = ({ tier, publications }) => (tier && publications === 1 ? `${tier} (one paper)` : tier ?? "");
const addressOf = (complex) => `#complex-${complex.rank}`;

function add(parent, tag, attributes = {}, text = "") {
  const node = document.createElementNS(parent.namespaceURI, tag);
  for (const name in attributes) node.setAttribute(name, attributes[name]);
  if (text !== "") node.textContent = text;
  return parent.appendChild(node);
}

function addKey(parent, text, colour, kind = "", hint = "") {
  const entry = add(parent, "span", hint ? { title: hint } : {});
  add(entry, "i", { class: kind }).style.background = colour;
  entry.append(text);
}

function showMethods() {
  for (const [name, value] of data.facts) {
    add(byId("summary"), "dt", {}, spoken(name));
    add(byId("summary"), "dd", {}, value);
  }
  for (const { text, references } of data.citations) {
    add(byId("cite"), "p", {}, text);
    const list = add(byId("cite"), "ul", { class: "quiet" });
    for (const reference of references) add(list, "li", {}, reference);
  }
}
