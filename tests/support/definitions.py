"""The scores and the paper's growth rule, written out plainly. Nothing here comes from the product."""

from itertools import combinations

import networkx as nx


def overlap(a, b):
    return len(a & b) ** 2 / (len(a) * len(b))


def best_matching(reference, found, above):
    pairs = nx.Graph()
    pairs.add_weighted_edges_from(
        ((i, "known"), (j, "found"), overlap(a, b))
        for i, a in enumerate(reference)
        for j, b in enumerate(found)
        if overlap(a, b) > above
    )
    return sum(pairs.edges[pair]["weight"] for pair in nx.max_weight_matching(pairs))


def scores(reference, found):
    frac = sum(any(overlap(a, b) > 0.25 for b in found) for a in reference) / len(reference)
    precision = sum(any(overlap(a, b) > 0.25 for a in reference) for b in found) / len(found)
    sensitivity = sum(max(len(a & b) for b in found) for a in reference) / sum(map(len, reference))
    shared = sum(len(a & b) for a in reference for b in found)
    acc = (sensitivity * sum(max(len(a & b) for a in reference) for b in found) / (shared or 1)) ** 0.5
    mmr = best_matching(reference, found, 0.2) / len(reference)
    return {
        "references": len(reference),
        "complexes": len(found),
        "near_copies": sum(any(a != b and overlap(a, b) > 0.8 + 1e-9 for b in found) for a in found),
        **{"frac": frac, "acc": acc, "mmr": mmr, "composite": frac + acc + mmr},
        "f": 2 * frac * precision / (frac + precision) if frac else 0,
        "one_to_one_f": 2 * best_matching(reference, found, 0.25) / (len(reference) + len(found)),
        "complexes_a_protein": sum(map(len, found)) / len(set().union(*found)),
    }


def grown_as_published(graph, theta):
    """From each uncovered seed, add the candidate of highest potential while the set stays dense."""
    degree = dict(graph.degree(weight="weight"))
    used, found = set(), []

    def is_dense(members):
        inner = sum(graph.edges[pair]["weight"] for pair in combinations(members, 2) if graph.has_edge(*pair))
        return inner >= (theta - 1e-9) * len(members) * (len(members) - 1) / 2

    for seed in sorted(graph, key=lambda node: (degree[node], str(node)), reverse=True):
        if any(seed in each for each in found):
            continue
        used.add(seed)
        members = {seed}
        while candidates := {
            x for m in members for x in graph[m] if x not in members | used and is_dense(members | {x})
        }:
            potentials = {
                x: len(candidates & {*graph[x]}) + len(candidates) * len(members & {*graph[x]}) for x in candidates
            }
            members.add(max((potential, degree[x], str(x), x) for x, potential in potentials.items())[-1])
        found += [frozenset(members)] * (len(members) > 1)
    return {each for each in found if len(each) >= 3 and not any(each < other for other in found)}
