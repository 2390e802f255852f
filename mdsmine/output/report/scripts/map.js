// The map: its discs, its names, and moving about in it.
const map = byId("map");
const camera = { x: 0, y: 0, scale: 1, fit: 1, width: 0, height: 0 };
const discs = [], dots = [];
const AREA_A_CAPTION = 11000;

function drawMap() {
  const colours = new Map(data.groups.map(([group, colour]) => [group, colour])), parent = byId("discs");
  for (const { disc: [cx, cy, r], group, tier, colour, isSignificant, isFaint, paralogues } of complexes) {
    const kind = (values ? isSignificant : data.grouping && tier === "high") ? "high" : values ? "pale" : "";
    discs.push(add(parent, "circle", { cx, cy, r, fill: colour ?? (isFaint ? data.faint[1] : colours.get(group)) ?? "#56B4E9", class: kind }));
    dots.push(paralogues && add(byId("dots"), "circle", { cx, cy, r: Math.min(0.3 * r, 1.5) }));
  }
  const { links, font } = data.map, paths = { links: "", "far-links": "" };
  for (let i = 0; i < links.length; i += 2) {
    const [a, b] = [complexes[links[i]].disc, complexes[links[i + 1]].disc];
    paths[Math.hypot(a[0] - b[0], a[1] - b[1]) > 8 * font ? "far-links" : "links"] += `M${a[0]} ${a[1]}L${b[0]} ${b[1]}`;
  }
  for (const id in paths) byId(id).setAttribute("d", paths[id]);
  showWholeMap();
  if (dots.some(Boolean)) addKey(byId("map-key"), "paralogues", "", "dot", "most of its members are one family of paralogues");
  if (values) {
    addScale(byId("map-key"), values.summary);
    return addKey(byId("map-key"), values.finding, "#fff", "ring");
  }
  for (const [group, colour, meaning] of data.groups) {
    const number = complexes.filter((complex) => complex.group === group && !complex.isFaint).length;
    if (number) addKey(byId("map-key"), `${spoken(group)} (${count(number)})`, colour, "", meaning);
  }
  const faint = complexes.filter((complex) => complex.isFaint).length;
  if (faint) addKey(byId("map-key"), `${data.faint[0]} (${count(faint)})`, data.faint[1]);
  if (data.grouping && complexes[0]?.tier) addKey(byId("map-key"), "high tier", "#fff", "ring");
}

function showWholeMap() {
  const [left, top, right, bottom] = data.map.bounds, { width, height } = map.getBoundingClientRect();
  const fit = Math.min(6, (width - 12) / (right - left), (height - 12) / (bottom - top));
  Object.assign(camera, { width, height, fit, scale: fit });
  lookAt((left + right) / 2, (top + bottom) / 2);
}

function lookAt(x, y) {
  Object.assign(camera, { x: camera.width / 2 - x * camera.scale, y: camera.height / 2 - y * camera.scale });
  moveMap();
}

function zoom(factor, x = camera.width / 2, y = camera.height / 2) {
  const scale = Math.min(Math.max(camera.fit, 14), Math.max(camera.fit, camera.scale * factor)), step = scale / camera.scale;
  if (scale === camera.fit) return showWholeMap();
  Object.assign(camera, { scale, x: x - (x - camera.x) * step, y: y - (y - camera.y) * step });
  moveMap();
}

function moveMap(right = 0, down = 0) {
  camera.x += right;
  camera.y += down;
  byId("world").setAttribute("transform", `translate(${camera.x} ${camera.y}) scale(${camera.scale})`);
  map.classList.toggle("zoomed", camera.scale > camera.fit);
  writeCaptions();
}

// Names keep a legible size, so more of them fit as the map is enlarged. One that would touch another, or
// cover a disc on whichever side it stood, is left out.
function writeCaptions() {
  const parent = byId("captions"), size = Math.min(12, Math.max(9, data.map.font * camera.scale)), taken = [];
  const wanted = new Map(data.map.captions.map(([place, lines]) => [complexes[place], lines])), listed = new Set(view.rows);
  const hasRoom = camera.scale > 3 || view.rows.length < 40;
  const order = new Set([view.chosen, ...wanted.keys(), ...(hasRoom ? view.rows : [])]);
  parent.replaceChildren();
  parent.setAttribute("font-size", size);
  const onScreen = ([cx, cy, r]) => ({ x: camera.x + cx * camera.scale, y: camera.y + cy * camera.scale, r: r * camera.scale });
  const visible = view.rows.map(({ disc }) => onScreen(disc)).filter(({ x, y, r }) => x > -r && y > -r && x < camera.width + r && y < camera.height + r);
  const isFree = ({ x, half, top, bottom }) =>
    x - half >= 0 && x + half <= camera.width && top >= 0 && bottom <= camera.height + 4 &&
    !taken.some((box) => Math.abs(box.x - x) < box.half + half && box.top < bottom && top < box.bottom);
  const covers = ({ x, half, top, bottom }, disc) =>
    Math.hypot(Math.max(0, Math.abs(disc.x - x) - half), Math.max(0, top - disc.y, disc.y - bottom)) < disc.r - 1;
  for (const complex of order) {
    if (!listed.has(complex) || taken.length >= (camera.width * camera.height) / AREA_A_CAPTION) continue;
    const lines = wanted.get(complex) ?? [[complex.title, complex.name].find((name) => name.length <= 28) ?? complex.name.split("/")[0]];
    const { x, y, r } = onScreen(complex.disc), half = (size * Math.max(...lines.map(widthInEms))) / 2, height = 1.2 * size * lines.length;
    const sides = [[x, y + r], [x, y - r - height], [x + r + half, y - height / 2], [x - r - half, y - height / 2]];
    const free = sides.map(([x, top]) => ({ x, half, top, bottom: top + height })).filter(isFree);
    const box = free.find((each) => !visible.some((disc) => covers(each, disc)));
    if (!box) continue;
    taken.push(box);
    lines.forEach((line, row) => add(parent, "text", { x: box.x, y: box.top + size * (1.2 * row + 1) }, line));
  }
}

// A generous guess, since measuring hundreds of names would hold up the first view.
const widthInEms = (text) => [...text].reduce((sum, c) => sum + (/[ilfjtrI .,()/-]/.test(c) ? 0.42 : /[a-ln-vx-z\d]/.test(c) ? 0.64 : /[A-LN-VX-Z]/.test(c) ? 0.76 : 1), 0);

function markMap() {
  const listed = new Set(view.rows);
  complexes.forEach((complex, place) => {
    for (const mark of [discs[place], dots[place]]) if (mark) mark.classList.toggle("out", !listed.has(complex));
    discs[place].classList.toggle("current", complex === view.chosen);
  });
  const [x, y] = view.chosen?.disc ?? [], [left, top] = [camera.x + x * camera.scale, camera.y + y * camera.scale];
  if (left < 0 || left > camera.width || top < 0 || top > camera.height) lookAt(x, y);
  else writeCaptions();
}

function listenToMap(onChoice) {
  const pointers = new Map(), within = (event) => {
    const { left, top } = map.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  let travelled = 0;
  map.onpointerdown = (event) => (pointers.set(event.pointerId, within(event)), (travelled = 0));
  map.onpointerup = map.onpointercancel = map.onpointerleave = (event) => pointers.delete(event.pointerId);
  map.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return;
    const [x, y] = within(event), [oldX, oldY] = pointers.get(event.pointerId);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, [x, y]);
    travelled += Math.hypot(x - oldX, y - oldY);
    if (other) zoom(Math.hypot(x - other[0], y - other[1]) / (Math.hypot(oldX - other[0], oldY - other[1]) || 1), ...other);
    else if (camera.scale > camera.fit) moveMap(x - oldX, y - oldY);
  };
  // A finger need not hit a small disc exactly.
  map.onclick = (event) => {
    const [x, y] = within(event);
    const gap = ({ disc: [cx, cy, r] }) => Math.hypot(camera.x + cx * camera.scale - x, camera.y + cy * camera.scale - y) - r * camera.scale;
    const nearest = view.rows.reduce((best, complex) => (gap(complex) < gap(best) ? complex : best), view.rows[0]);
    if (travelled < 6 && nearest && gap(nearest) < 10) onChoice(nearest);
  };
  map.onpointerover = ({ target }) => {
    const complex = complexes[discs.indexOf(target)];
    if (complex && !target.firstChild) add(target, "title", {}, `${complex.rank}. ${complex.title} (${complex.size} proteins)`);
  };
  // On the whole map, turning the wheel downwards still scrolls the page.
  map.addEventListener("wheel", (event) => {
    if (camera.scale === camera.fit && (event.deltaY > 0 || scrollY > 0) && !event.ctrlKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, ...within(event));
  }, { passive: false });
  const keys = {
    "+": () => zoom(1.5), "=": () => zoom(1.5), "-": () => zoom(1 / 1.5), 0: showWholeMap,
    ArrowLeft: () => moveMap(60, 0), ArrowRight: () => moveMap(-60, 0), ArrowUp: () => moveMap(0, 60), ArrowDown: () => moveMap(0, -60),
  };
  map.onkeydown = (event) => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };
  Object.assign(byId("zoom-in"), { onclick: keys["+"] });
  Object.assign(byId("zoom-out"), { onclick: keys["-"] });
  Object.assign(byId("zoom-all"), { onclick: showWholeMap });
  addEventListener("resize", () => map.getBoundingClientRect().width !== camera.width && showWholeMap());
}
