"""A simulated network whose complexes can be told apart only by its evidence."""

from itertools import combinations, product

from tests.support.files import tab2, tab2_row

LEFT, RIGHT, SCREENED = range(1, 6), range(6, 11), range(11, 15)


def pieces():
    """(a, b, publication). Nine papers report each of two complexes. A screen joins them up, and finds a third."""
    within = [(a, b, 100 * each[0] + n) for each in (LEFT, RIGHT) for a, b in combinations(each, 2) for n in range(9)]
    pairs = [*product(LEFT, RIGHT), *combinations(SCREENED, 2), *((a, 100 + a) for a in range(1, 15))]
    return within + [(a, b, 7) for a, b in pairs]


def names(numbers, prefix="GEN"):
    return tuple(sorted(f"{prefix}{each}" for each in numbers))


def attested_rows():
    return [
        ("bait", "prey", "pubmed", "method"),
        *((f"GEN{a}", f"GEN{b}", paper, "pull down") for a, b, paper in pieces()),
    ]


def attested_biogrid():
    return tab2(*(tab2_row(a, b, pubmed=paper) for a, b, paper in pieces()))


def attested_string():
    """Detailed links. Experiments show the two complexes, and only a database the rest."""
    scores = {(a, b): (0, 720, 0, 720) if paper == 7 else (990, 0, 0, 990) for a, b, paper in pieces()}
    rows = (f"4932.GEN{a} 4932.GEN{b} {' '.join(map(str, each))}\n" for (a, b), each in scores.items())
    return "protein1 protein2 experimental database textmining combined_score\n" + "".join(rows)
