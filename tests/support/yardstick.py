"""Scores of complexes against a reference. They share no code with the product or with the benchmarks."""

import gzip
import re
from collections import Counter, defaultdict
from itertools import combinations
from statistics import mean

import networkx as nx
import numpy as np
from scipy.optimize import linear_sum_assignment

from tests.support.files import DATA, lines


def _plain(names):
    """In capitals, and without STRING's taxon."""
    return frozenset(re.sub(r"^\d+\.", "", name.upper()) for name in names)


def _rows(path):
    content = path.read_bytes()
    return [
        line.split() for line in (gzip.decompress(content) if path.suffix == ".gz" else content).decode().splitlines()
    ]


def _sets(path):
    return list(dict.fromkeys(map(_plain, _rows(path))))


def _reference(name):
    return _sets(DATA / "benchmark" / "references" / f"{name}.txt")


def _proteins(network):
    return _plain(name for row in _rows(network) for name in row[:2])


def _within(reference, proteins):
    """Each complex's part in the network, if that is half of it or more, and 3 to 100 proteins."""
    parts = {each: each & proteins for each in reference}
    return list(
        dict.fromkeys(part for each, part in parts.items() if 3 <= len(part) <= 100 and 2 * len(part) >= len(each))
    )


def _common(left, right):
    """For each pair of sets, the number of common members and the overlap score."""
    holding, common = defaultdict(list), np.zeros((len(left), len(right)))
    for column, members in enumerate(right):
        for member in members:
            holding[member].append(column)
    for row, members in enumerate(left):
        for column, count in Counter(column for member in members for column in holding[member]).items():
            common[row, column] = count
    return common, common**2 / np.array(list(map(len, left)))[:, None] / np.array(list(map(len, right)))


def _best_matching(overlaps, above):
    usable = overlaps * (overlaps > above)
    return usable[linear_sum_assignment(usable, maximize=True)].sum()


def scores(known, found):
    common, overlaps = _common(known, found)
    frac, matching = (overlaps > 0.25).any(axis=1).mean(), (overlaps > 0.25).any(axis=0).mean()
    acc = np.sqrt(common.max(axis=1).sum() / sum(map(len, known)) * common.max(axis=0).sum() / common.sum())
    mmr = _best_matching(overlaps, 0.2) / len(known)
    return {
        "references": len(known),
        "complexes": len(found),
        "near_copies": ((_common(found, found)[1] > 0.8 + 1e-9).sum(axis=1) > 1).sum(),
        "frac": frac,
        "acc": acc,
        "mmr": mmr,
        "composite": frac + acc + mmr,
        "f": 2 * frac * matching / (frac + matching),
        "one_to_one_f": 2 * _best_matching(overlaps, 0.25) / (len(known) + len(found)),
        "complexes_a_protein": sum(map(len, found)) / len(frozenset().union(*found)),
    }


def _mean_scores(references, found):
    each = [scores(known, found) for known in references]
    return {key: mean(float(one[key]) for one in each) for key in each[0]}


def _precision(known, found):
    """The share that match, among those of which the reference lists half the members."""
    listed = frozenset().union(*known)
    judged = [each for each in found if 2 * len(each & listed) >= len(each)]
    return (_common(known, judged)[1] > 0.25).any(axis=0).mean() if judged else None


def score_files(network, reference, predictions):
    found = [each for each in _sets(predictions) if len(each) > 2]
    return scores(_within(_sets(reference), _proteins(network)), found)


def score(network, references, complexes):
    """The mean scores of `complexes` over the named references."""
    known = [_within(_reference(name), _plain(network.proteins)) for name in references]
    return _mean_scores(known, [_plain(each.members) for each in complexes])


def known(network, references):
    """Each of the named references, cut to the proteins of the file `network`."""
    return [_within(_reference(name), _proteins(network)) for name in references]


def trust(network, references, groups, tiers=None):
    """The mean scores, and how each tier matches all the references together."""
    cut, found = known(network, references), list(map(_plain, groups))
    pooled, by_tier = [each for one in cut for each in one], {}
    for tier in ("high", "medium", "low"):
        own = [each for each, its in zip(found, tiers or (), strict=False) if its == tier]
        by_tier[tier] = {"complexes": len(own), "precision": _precision(pooled, own)}
    return _mean_scores(cut, found) | {"tiers": by_tier}


def _is_fusion(members, known):
    inside = [each for each in known if len(each & members) >= 0.7 * len(each)]
    return any(2 * len(a & b) < min(len(a), len(b)) for a, b in combinations(inside, 2))


def sharp(network, complexes, reference, length=None):
    """How sharply `complexes` outline those of the named reference. The file `network` has their ids or their names."""
    proteins, whole = _proteins(network), _reference(reference)
    by_id, by_name = ([_plain(getattr(each, key)) for each in complexes] for key in ("members", "names"))
    groups = max(by_id, by_name, key=lambda sets: len(proteins.intersection(frozenset().union(*sets))))
    cut, larger = _within(whole, proteins), [each for each in groups if len(each) > 2]
    high = [group for group, each in zip(groups, complexes, strict=True) if len(group) > 2 and each.tier == "high"]
    best = _common(cut, larger)[1].max(axis=1)

    pairs, listed = [each for each in groups if len(each) == 2], frozenset().union(*whole)
    dimers = {each for each in whole if len(each) == 2} & {_plain(row[:2]) for row in _rows(network)}
    together = [any(each <= one for one in whole if len(one) <= 100) for each in pairs if each <= listed]
    return {
        "exact": (best == 1).sum(),
        "close": (best >= 0.5).sum(),
        "composite": scores(cut, larger[:length])["composite"],
        "one_to_one_f": scores(cut, larger)["one_to_one_f"],
        "high": len(high),
        "high_precision": _precision(cut, high),
        "fusions": sum(_is_fusion(each, cut) for each in larger),
        "pairs": len(pairs),
        "dimers_found": len(dimers.intersection(pairs)) / max(1, len(dimers)),
        "pairs_together": mean(together) if together else None,
    }


def shuffled(network):
    """An edge list in which each protein has as many partners as before, and the weights are dealt out anew."""
    rows = _rows(network)
    graph = nx.Graph(row[:2] for row in rows)
    nx.double_edge_swap(graph, nswap=3 * len(rows), max_tries=100 * len(rows), seed=0)
    weights = np.random.default_rng(0).permutation(len(rows)).tolist()
    return lines([*pair, *rows[at][2:]] for pair, at in zip(graph.edges, weights, strict=False))
