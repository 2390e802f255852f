// The foot of the page: tiers and decoys, the run's parameters, and how to cite it.
function showHistogram(svg, values, lows, label) {
  const counts = lows.map((low, at) => values.filter((value) => value >= low && !(value >= lows[at + 1])).length);
  const step = 340 / lows.length, most = Math.max(1, ...counts);
  counts.forEach((number, at) => {
    const height = (72 * number) / most, x = (at + 0.5) * step;
    add(svg, "rect", { x: at * step + 2, y: 90 - height, width: step - 4, height });
    add(svg, "text", { x, y: 86 - height }, number ? count(number) : "");
    add(svg, "text", { x, y: 105 }, label(lows[at], lows[at + 1]));
  });
}

function showAbout() {
  byId("trust").hidden = Boolean(data.lineColours);
  byId("tiers").hidden = !data.tiers.length;
  for (const [tier, here, shuffled, meaning] of data.tiers) {
    const row = add(byId("tiers").tBodies[0], "tr");
    add(row, "td", {}, tier);
    for (const number of [here, shuffled]) add(row, "td", { class: "number" }, number == null ? "–" : count(number));
    add(row, "td", {}, `${meaning}.`);
  }
  const lows = [...(complexes.some(({ size }) => size < 3) ? [2] : []), 3, 4, 5, 6, 8, 11, 21, 51];
  showHistogram(byId("sizes"), complexes.map(({ size }) => size), lows, (low, next) => (!next ? `${low}+` : next === low + 1 ? low : `${low}-${next - 1}`));
  showHistogram(byId("densities"), complexes.map(({ density }) => density), [...Array(10).keys()].map((tenth) => tenth / 10), (low) => low.toFixed(1));
  showMethods();
}
