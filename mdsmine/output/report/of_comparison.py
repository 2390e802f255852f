"""The report on a comparison. Each complex is drawn with the interactions of both networks."""

from collections import Counter, defaultdict
from dataclasses import replace

from mdsmine.analysis.comparison import OUTCOMES, Comparison, Fate
from mdsmine.analysis.lookup import other_names
from mdsmine.output.citation import citation
from mdsmine.output.pictures import colours
from mdsmine.output.pictures.colours import Key
from mdsmine.output.report.of_run import facts_of
from mdsmine.output.report.page import Content, Data, ShownComplex, content_of, searchable
from mdsmine_loaders.errors import some

_COLUMNS = [
    *(["rank", "Row", "d"], ["title", "Complex", "s"], ["group", "Outcome", "s"], ["tier", "Tier", "s"]),
    *(["size", "Size", "d"], ["first_rank", "Rank in first", "d"], ["second_rank", "Rank in second", "d"]),
]
# The script colours a line by how its evidence starts.
_BOTH, _FIRST, _SECOND = "in both", "only in the first", "only in the second"


def content(comparison: Comparison) -> Content:
    one, two, known = comparison.first, comparison.second, comparison.proteins
    everyone = frozenset().union(*(fate.members for fate in comparison.fates))
    weights, evidence = {}, {}
    for a in sorted(everyone):
        here, there = one.weights.get(a, {}), two.weights.get(a, {})
        weights[a] = {b: max(here.get(b, 0), there.get(b, 0)) for b in sorted(everyone.intersection([*here, *there]))}
        for b in (each for each in weights[a] if each > a):
            evidence[a, b] = _SECOND if b not in here else _FIRST if b not in there else _BOTH
    first, second = (f"{side.result.run['network']} ({side.result.run['name']})" for side in (one, two))
    counts = Counter(fate.row["outcome"] for fate in comparison.fates)
    outcomes = ", ".join(f"{counts[outcome]:,} {outcome.replace('_', ' ')}" for outcome in OUTCOMES)
    across = " They are of two species, so a kept complex is conserved, and each protein has the names of both."
    about: Data = {
        "lead": f"The first is {first}, and the second is {second}. Their complexes: {outcomes}."
        + (across if comparison.is_across_species else ""),
        "explanation": (
            "A blank rank means that this network's list has no complex to match the row. It may still have the "
            "interactions, and the outcome goes by those."
        ),
        "columns": _COLUMNS,
        "grouping": "Outcome",
        "groups": [[outcome, colour, OUTCOMES[outcome]] for outcome, colour in colours.OF_OUTCOME.items()],
        "lineColours": {_BOTH: "#46525E", _FIRST: "#D55E00", _SECOND: "#0072B2"},
        "tiers": [],
        "facts": facts_of(one.result, "first: ") + facts_of(two.result, "second: "),
        "citations": [citation(side.result) for side in (one, two)],
    }
    entries = [_entry(comparison, number, fate) for number, fate in enumerate(comparison.fates, 1)]
    proteins = {each: known[each] for each in everyone}
    page = content_of(f"{first} and {second}", entries, proteins, weights, evidence, about)
    names: dict[str, list[list[str]]] = defaultdict(lambda: [[], [], []])
    for side in (one, two):
        further = other_names(side.lookup, side.result.network.aliases())
        for protein, key in side.rename.items():
            names[key][0] += filter(None, side.lookup.proteins[protein][:5])
            for kind, listed in enumerate(further.get(protein, ())):
                names[key][kind] += listed
    page.details.update(searchable(names, sorted(everyone)))
    return page


def _entry(comparison: Comparison, number: int, fate: Fate) -> ShownComplex:
    row = fate.row
    kinds = {
        Key("gained in the second", colours.GREEN): fate.gained,
        Key("lost in the second", "#FFFFFF", stands_out=True): fate.lost,
        Key("no orthologue is known", "#FFFFFF"): fate.members & comparison.without_orthologue,
        Key("absent from the second network", colours.GREY): frozenset(
            each for each in fate.members if each not in comparison.second.proteins
        ),
        Key("absent from the first network", colours.YELLOW): frozenset(
            each for each in fate.members if each not in comparison.first.proteins
        ),
    }
    usual = fate.members.difference(*kinds.values())
    keys = dict.fromkeys(sorted(usual), Key("in both networks", colours.BLUE))
    for key, members in kinds.items():
        keys |= {member: key for member in sorted(members) if member not in keys}
    said = [
        f"{word.capitalize()}: {some(names, 30)}"
        for word, names in (("gained", row["gained"]), ("lost", row["lost"]), ("no orthologue", row["no_orthologue"]))
        if names
    ]
    here, there = (len(side.weights.within(fate.members)) for side in (comparison.first, comparison.second))
    said.append(
        f"Among the {len(fate.members):,} proteins shown, the first network has {here:,} interactions and the second "
        f"has {there:,}"
    )
    if row["found"] is not None:
        own_side, other = ("second", "first") if row["first_rank"] is None else ("first", "second")
        said.append(
            f"The outcome rests on the strong interactions among its members in the {own_side} network. The {other} "
            f"has {row['found']:,} of these, and would have about {row['expected']:.0f} if nothing had changed"
        )
    shown = replace(fate.own, members=fate.members, rank=number, name=row["name"], core=None, variants=())
    own: Data = {
        "title": row["name"],
        "group": row["outcome"],
        "first_rank": row["first_rank"],
        "second_rank": row["second_rank"],
        "words": [],
    }
    return ShownComplex(shown, keys, own, [("Evidence", [{"text": each} for each in said])] if said else [])
