"""A paragraph for the methods section of a paper, with the references that it needs."""

from collections.abc import Mapping
from pathlib import PurePath

from mdsmine.model.contrast import MIN_RATIO_OF_A_PREY, Contrast
from mdsmine.model.known import MAX_FDR, Knowledge, described
from mdsmine.model.network import PROFILES, PULL_DOWNS, NetworkFacts, settings_of
from mdsmine.model.result import Result
from mdsmine.model.summaries import Citation
from mdsmine.model.tiers import TIERS
from mdsmine.output import text
from mdsmine.version import VERSION
from mdsmine_loaders.options import EXAMPLE_SCORE

_NAR = "Nucleic Acids Research"
_WORKS = {
    "Ma et al. 2016": "Ma X, Zhou G, Wang J, Peng J, Han J. Complexes detection in biological networks via diversified "
    "dense subgraphs mining. RECOMB 2016.",
    "Nepusz et al. 2012": "Nepusz T, Yu H, Paccanaro A. Detecting overlapping protein complexes in protein-protein "
    "interaction networks. Nature Methods 9, 471-472 (2012).",
    "Smyth 2004": "Smyth GK. Linear models and empirical Bayes methods for assessing differential expression in "
    "microarray experiments. Statistical Applications in Genetics and Molecular Biology 3, Article 3 (2004).",
    "Benjamini and Hochberg 1995": (
        "Benjamini Y, Hochberg Y. Controlling the false discovery rate. Journal of the Royal Statistical Society B "
        "57, 289-300 (1995)."
    ),
    "Hart et al. 2007": "Hart GT, Lee I, Marcotte EM. A high-accuracy consensus map of yeast protein complexes reveals "
    "modular nature of gene essentiality. BMC Bioinformatics 8, 236 (2007).",
    "Szklarczyk et al. 2015": f"Szklarczyk D et al. STRING v10. {_NAR} 43, D447-D452 (2015).",
    "Szklarczyk et al. 2017": f"Szklarczyk D et al. The STRING database in 2017. {_NAR} 45, D362-D368 (2017).",
    "Szklarczyk et al. 2019": f"Szklarczyk D et al. STRING v11. {_NAR} 47, D607-D613 (2019).",
    "Szklarczyk et al. 2021": f"Szklarczyk D et al. The STRING database in 2021. {_NAR} 49, D605-D612 (2021).",
    "Szklarczyk et al. 2023": f"Szklarczyk D et al. The STRING database in 2023. {_NAR} 51, D638-D646 (2023).",
    "Szklarczyk et al. 2025": f"Szklarczyk D et al. The STRING database in 2025. {_NAR} 53, D730-D737 (2025).",
    "Stark et al. 2006": "Stark C et al. BioGRID: a general repository for interaction datasets. "
    f"{_NAR} 34, D535-D539 (2006).",
    "Oughtred et al. 2021": "Oughtred R et al. The BioGRID database. Protein Science 30, 187-200 (2021).",
    "Balu et al. 2025": "Balu S et al. Complex portal 2025: predicted human complexes and enhanced visualisation "
    f"tools for the comparison of orthologous and paralogous complexes. {_NAR} 53, D644-D650 (2025). "
    "doi:10.1093/nar/gkae1085",
    "Seal et al. 2023": f"Seal RL et al. Genenames.org: the HGNC resources in 2023. {_NAR} 51, D1003-D1009 (2023).",
    "Tsitsiridis et al. 2023": "Tsitsiridis G et al. CORUM: the comprehensive resource of mammalian protein "
    f"complexes-2022. {_NAR} 51, D539-D545 (2023).",
    "Steinkamp et al. 2025": "Steinkamp R et al. CORUM in 2024: protein complexes as drug targets. "
    f"{_NAR} 53, D651-D657 (2025).",
    "Pu et al. 2009": f"Pu S et al. Up-to-date catalogues of yeast protein complexes. {_NAR} 37, 825-831 (2009).",
    "Drew et al. 2021": "Drew K, Wallingford JB, Marcotte EM. hu.MAP 2.0. Molecular Systems Biology 17, e10016 (2021).",
    "Fischer et al. 2025": "Fischer SN et al. hu.MAP3.0. Molecular Systems Biology 21, 911-943 (2025).",
    "Ashburner et al. 2000": "Ashburner M et al. Gene ontology: tool for the unification of biology. Nature Genetics "
    "25, 25-29 (2000).",
    "Gene Ontology Consortium 2026": "The Gene Ontology Consortium. The Gene Ontology knowledgebase in 2026. "
    f"{_NAR} 54, D1779-D1792 (2026).",
    "Yates et al. 2021": "Yates B, Gray KA, Jones TEM, Bruford EA. Updates to HCOP: the HGNC comparison of orthology "
    "predictions tool. Briefings in Bioinformatics 22, bbab155 (2021).",
}
_OF_STRING = {"10": 2015, "10.5": 2017, "11": 2019, "11.5": 2021, "12": 2023, "12.5": 2025}
# Runs of mdsmine 0.4 have stored a wrong date for their human catalogue.
_MISDATED = {("Complex Portal", "2023-05"): "2022-07-11"}
# These catalogues have a paper for each release.
_OF_RELEASE = {
    ("corum", "2022"): "Tsitsiridis et al. 2023",
    ("corum", "5"): "Steinkamp et al. 2025",
    ("hu.MAP", "2.0"): "Drew et al. 2021",
    ("hu.MAP", "3.0"): "Fischer et al. 2025",
}
# The Consortium asks for both.
_OF_GO = "Ashburner et al. 2000; Gene Ontology Consortium 2026"
_CATALOGUES: dict[str, tuple[str, str | None]] = {
    "complex-portal": ("Complex Portal", "Balu et al. 2025"),
    "corum": ("CORUM", None),
    "cyc2008": ("CYC2008", "Pu et al. 2009"),
    "hu.MAP": ("hu.MAP", None),
    "gaf": ("the Gene Ontology's cellular components", _OF_GO),
    "string-terms": ("the Gene Ontology's cellular components as STRING lists them", _OF_GO),
}
_OF_PROVIDER = {
    "Complex Portal": "Balu et al. 2025",
    "HCOP": "Yates et al. 2021",
    "HGNC": "Seal et al. 2023",
    "Gene Ontology": _OF_GO,
}
_YOURS = "[add its reference]"


def citation(result: Result) -> Citation:
    words = " ".join([*_data(result.network.facts), *_method(result), *_annotation(result)])
    return Citation(network=result.run["network"], run=result.run["name"], text=words, references=_works_in(words))


def of_a_contrast(answer: Contrast) -> tuple[str, list[str]]:
    """The paragraph and its references."""
    sentences = [
        f"{answer['group']} was compared with {answer['against']} in mdsmine {VERSION}, from "
        f"{answer['quantity']} of {answer['table']}.",
        _test(answer["max_fdr"], answer["min_ratio"]),
    ]
    if answer["knowledge"]:
        sentences.append(f"Known complexes were taken from {_builtin(answer['knowledge'])}.")
    if answer["complexes"]:
        sentences.append("Each complex was tested in the same way, by the median of its members in each sample.")
    return " ".join(sentences), _works_in(" ".join(sentences))


def _works_in(words: str) -> list[str]:
    return [_WORKS[key] for key in sorted((key for key in _WORKS if key in words), key=words.index)]


def _test(max_fdr: object, min_ratio: object) -> str:
    return (
        "Log2 values were normalised by their medians, and compared by a moderated t test (Smyth 2004). A protein that "
        "was absent from one group was tested against the 2nd percentile of its samples. Hits had a false discovery "
        f"rate of at most {max_fdr} (Benjamini and Hochberg 1995) and a ratio of at least {min_ratio}."
    )


def _settings(values: Mapping[str, object]) -> str:
    def as_text(name: str, value: object) -> str:
        if value is False:
            return f"no-{name}"
        listed = " and ".join(map(str, value)) if isinstance(value, list) else value
        return name.replace("_", "-") + ("" if value is True else f" {listed}")

    return ", ".join(as_text(name, value) for name, value in sorted(values.items()))


def _data(facts: NetworkFacts) -> list[str]:
    sources = facts.get("sources", [facts])
    sentences = [f"Interactions were taken {'; and '.join(f'from {_origin(source)}' for source in sources)}."]
    for source in sources:
        if source["format"] == PULL_DOWNS:
            options = {"max_fdr": MAX_FDR, "min_ratio": MIN_RATIO_OF_A_PREY} | source["options"]
            sentences += [
                "Each bait's preys were its hits against the control.",
                _test(options["max_fdr"], options["min_ratio"]),
            ]
        elif source["format"] == PROFILES:
            sentences.append(
                "Proteins were paired by the correlation of their profiles, after the leading principal components had "
                "been toned down, and a pair was kept if each was among the other's best partners."
            )
    if "sources" in facts:
        sentences.append(f"These sources were put on a common scale and combined{_size(facts)}.")
    return list(dict.fromkeys(sentences))


def _size(facts: NetworkFacts) -> str:
    if "proteins" not in facts:
        return ""
    return f", which gave {facts['interactions']:,} interactions among {facts['proteins']:,} proteins"


def _origin(facts: NetworkFacts) -> str:
    kind, release = facts["format"], facts.get("release")
    options = settings_of(facts)
    version = f" {release}" if release else " [add the release]"
    if kind.startswith("string"):
        paper = _string_paper(release)
        origin = f"STRING{version} " + (f"({paper})" if paper else _YOURS)
        least = EXAMPLE_SCORE if facts["source"].lower().startswith("example:") else 0.4
        options = ({"min_score": least} if kind == "string-links" else {}) | options
    elif kind.startswith("biogrid") or (kind == "mitab" and release):
        # BioGRID's own files ask for the first of these, whatever their release.
        work = "Oughtred et al. 2021" if (release or "").startswith(("4.", "5.")) else "Stark et al. 2006"
        origin = f"BioGRID{version} ({work})"
    else:
        is_file = facts["source"] not in ("neo4j", "table", "graph")
        origin = f"{PurePath(facts['source']).name if is_file else facts['name']} {_YOURS}"
    settings = f" with the settings {_settings(options)}" if options else ""
    return f"{origin}{settings}{_size(facts)}"


def _method(result: Result) -> list[str]:
    run = result.run
    settings = _settings({name: value for name, value in run["parameters"].items() if name != "graph"})
    how = "as diversified maximal dense subgraphs (Ma et al. 2016)"
    if run["method"] == "adaptive":
        how = (
            "by its adaptive method, which builds on maximal dense subgraphs (Ma et al. 2016) and on cohesiveness "
            "(Nepusz et al. 2012)"
        )
    sentences = [
        f"Protein complexes were identified with mdsmine {run['version']} {how}, with the settings {settings}.",
        f"This gave {text.complexes(run['complexes'])}, covering {run['covered']:,} proteins.",
    ]
    if evidence := run.get("evidence"):
        sentences.insert(1, f"The strength of each interaction was derived from its evidence ({evidence}).")
    if inferred := run.get("co_purified"):
        sentences.insert(
            -1,
            "Proteins that shared more purifications than expected by chance (hypergeometric test, after Hart et al. "
            f"2007) were also taken to be associated. This added {inferred:,} inferred pairs, which were not counted "
            "as interactions.",
        )
    if tiers := run.get("tiers"):
        sentences.append(
            f"Of these, {tiers['high']:,} were of high confidence ({TIERS['high']} or more), {tiers['medium']:,} of "
            f"medium confidence ({TIERS['medium']} or more) and {tiers['low']:,} of low confidence."
        )
    if decoys := run.get("decoys"):
        counts = "{high:,}, {medium:,} and {low:,}".format(**decoys)
        shuffle = (
            "shuffle of the preys among the baits"
            if "co_purified" in run
            else "degree-preserving shuffle of the network"
        )
        sentences.append(f"One {shuffle}, mined in the same way, gave {counts}.")
    if pairs := run.get("pair_tiers"):
        shuffled = f", and {sum(run['pair_decoys'].values()):,} in the shuffle" if "pair_decoys" in run else ""
        sentences.append(f"These counts include {text.complexes(sum(pairs.values()))} of two proteins{shuffled}.")
    return sentences


def _annotation(result: Result) -> list[str]:
    named = []
    for name, catalogue in result.catalogues.items():
        kind, release = catalogue.format or "", catalogue.release
        title, work = _CATALOGUES.get(kind, (name, None))
        work = _OF_RELEASE.get((kind, release or ""), work)
        version = release or f"file {name}"
        if catalogue.knowledge:
            named.append(_builtin(catalogue.knowledge))
        elif work:
            named.append(f"{title} ({version}; {work})")
        else:
            named.append(f"{title} ({version}) {_YOURS}" if kind in _CATALOGUES else f"{title} {_YOURS}")
    if not named:
        return []
    return [f"Complexes were named, and classed as known or new, by their overlap with {' and '.join(named)}."]


def _builtin(knowledge: Knowledge) -> str:
    def cited(name: str, release: str) -> str:
        work = _OF_PROVIDER.get(name) or _string_paper(release)
        release = _MISDATED.get((name, release), release)
        return f"{name} ({release}; {work})" if work else f"{name} ({release}) {_YOURS}"

    used = (each for each in knowledge["sources"] if each["name"] != "HCOP" or knowledge["borrowed_from"])
    *first, last = (cited(**source) for source in used)
    return f"{described(knowledge)}, made from {', '.join(first)} and {last}"


def _string_paper(release: str | None) -> str | None:
    year = _OF_STRING.get((release or "").removesuffix(".0"))
    return f"Szklarczyk et al. {year}" if year else None
