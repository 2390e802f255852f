// The user's own numbers, if the page has any: their columns, their colours and their key.
const { values } = data;
const figure = (number) => (Math.abs(number) > 1e299 ? `${number < 0 ? "-" : ""}inf` : number && Math.abs(number) < 0.001 ? number.toExponential(1) : String(+number.toPrecision(3)));

if (values) {
  complexes.forEach((complex, place) => {
    const [value, fdr, isSignificant, colour] = values.complexes[place];
    Object.assign(complex, { value, fdr, isSignificant, colour });
  });
  data.columns.splice(2, 0, ["value", values.isList ? "In list" : "Median", "g"], ["fdr", "FDR", "g"]);
}

function addScale(parent, title) {
  const bar = add(parent, "span", { class: "scale" }, title);
  add(bar, "i").style.background = `linear-gradient(to right, ${values.stops.join(", ")})`;
  const ticks = add(bar, "small");
  for (const tick of values.ticks) add(ticks, "span", {}, tick);
  addKey(parent, "not measured", values.unmeasured);
}

function valueInWords(protein) {
  const [value] = more().values[protein];
  if (value == null) return "not measured";
  return values.isList ? `${value ? "in" : "not in"} your list` : figure(value);
}
