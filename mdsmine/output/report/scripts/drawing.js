// The picture of one complex. Its layout comes with the data, and is the one that `show --plot` draws.
const BOX_HEIGHT = 16, MOST_FAINT_LINES = 2000;

function linesOf(complex) {
  const { lines: flat, marked } = more().complexes[complex.place], lines = [], ofSource = new Set(marked?.lines);
  for (let i = 0; i < flat.length; i += 5) {
    const [a, b, weight, isMain, note] = flat.slice(i, i + 5), names = [a, b].map((end) => data.names[complex.members[end]]);
    lines.push({ a, b, weight, isMain, names, evidence: more().notes[note], isMarked: ofSource.has(i / 5) });
  }
  return lines.sort((x, y) => y.weight - x.weight);
}

function draw(complex, lines, onProtein) {
  const svg = byId("drawing"), { boxes, legend, marked, held } = more().complexes[complex.place];
  const left = Math.min(...boxes.map(([x, , width]) => x - width / 2)) - 5, top = Math.min(...boxes.map(([, y]) => y)) - 16;
  const width = Math.max(...boxes.map(([x, , wide]) => x + wide / 2)) + 5 - left, height = Math.max(...boxes.map(([, y]) => y)) + 12 - top;
  svg.replaceChildren();
  svg.setAttribute("viewBox", `${left} ${top} ${width} ${height}`);
  // On a narrow screen a large complex scrolls sideways, so that its names stay legible.
  Object.assign(svg.style, { maxWidth: `${1.4 * width}px`, minWidth: `${0.7 * width}px` });
  const faintness = Math.min(0.3, 1.9 / Math.sqrt(lines.length));
  for (const line of [...lines.filter((each) => !each.isMain).slice(0, MOST_FAINT_LINES), ...lines.filter((each) => each.isMain)]) {
    const [[x1, y1], [x2, y2]] = [boxes[line.a], boxes[line.b]], { weight, isMain } = line;
    const stroke = data.lineColours?.[line.evidence] ?? "#46525E", opacity = isMain ? 0.8 : faintness * (0.3 + 0.7 * weight ** 2);
    const style = { stroke, "stroke-width": 0.3 + (isMain ? 1.3 : 0.6) * weight, "stroke-opacity": data.lineColours ? Math.max(opacity, 0.35) : opacity };
    add(add(svg, "line", { x1, y1, x2, y2, ...style }), "title", {}, `${line.names.join(" and ")}: weight ${weight} ${line.evidence}`);
  }
  const ofSource = lines.filter((line) => line.isMarked), weight = Math.min(1, Math.max(0.2, 6 / Math.sqrt(ofSource.length)));
  const path = ofSource.map(({ a, b }) => `M${boxes[a][0]} ${boxes[a][1]}L${boxes[b][0]} ${boxes[b][1]}`).join("");
  if (marked) add(svg, "path", { class: "marked", d: path, stroke: marked.colour, "stroke-width": 0.4 + weight, "stroke-opacity": weight });
  boxes.forEach(([x, y, wide, key, isAttachment], at) => {
    const protein = complex.members[at], [label, , , , , description] = more().proteins[protein], [, ofKey, standsOut] = more().keys[key];
    const [, fill = ofKey, ink = ""] = more().values?.[protein] ?? [];
    const shape = { x: x - wide / 2, y: y - BOX_HEIGHT / 2, width: wide, height: BOX_HEIGHT, rx: standsOut ? 0 : BOX_HEIGHT / 2 };
    const box = add(svg, "rect", { ...shape, fill, class: `${standsOut ? "out" : ""} ${isAttachment ? "attachment" : ""}` });
    add(box, "title", {}, `${data.names[protein]}${values ? `: ${valueInWords(protein)}.` : ""} ${description}`);
    box.onclick = () => onProtein(data.names[protein]);
    add(svg, "text", { x, y: y + 3.2 }, label).style.fill = ink;
    if (held?.[at]) add(svg, "path", { class: "held", d: `M${x - wide / 2 + 2} ${y - BOX_HEIGHT / 2 - 2.5}l3.5 3.5-3.5 3.5-3.5-3.5z` });
    if (marked?.members.includes(at)) add(svg, "text", { class: "star", x: x + wide / 2 - 2, y: y - 4 }, "★").style.fill = marked.colour;
  });

  const key = byId("drawing-key");
  key.replaceChildren();
  if (values) addScale(key, values.title);
  for (const [text, fill, standsOut] of legend.map((each) => more().keys[each])) {
    if (standsOut || !values) addKey(key, text, fill, standsOut ? "out" : "ring");
  }
  if (boxes.some((box) => box[4])) for (const [role, kind] of [["core", "ring"], ["attachment", "attachment"]]) addKey(key, role, "#fff", kind);
  if (held) add(key, "span", {}, "◆ held by co-purification");
  if (marked) addKey(key, `seen in ${marked.source}`, marked.colour, "line");
  if (marked?.members.length) add(key, "span", {}, "★ a member by that source alone").style.color = marked.colour;
  for (const [text, colour] of Object.entries(data.lineColours ?? {})) addKey(key, text, colour, "line");
}
