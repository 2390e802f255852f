"""The public functions that need no database."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from mdsmine.analysis.catalogues import default_catalogue, mention_borrowing
from mdsmine.analysis.finishing import finished
from mdsmine.complexes import Complexes, as_list
from mdsmine.errors import as_errors
from mdsmine.inputs.kinds import is_graph
from mdsmine.inputs.networks import from_tables, in_memory, read_network, sources_in
from mdsmine.inputs.sources import Source
from mdsmine.mining.options import PARTITION_SIZE, MineOptions
from mdsmine.mining.runs import Miner
from mdsmine.model.network import COMBINED, Network
from mdsmine.model.result import DEFAULT_RUN
from mdsmine.model.summaries import described
from mdsmine.progress import log
from mdsmine.workers.threads import threads
from mdsmine_loaders.options import WEIGHT, ReadOptions


@as_errors()
def read(
    source: Source,
    *,
    min_score: float | None = None,
    max_fdr: float | None = None,
    min_evidence: int | None = None,
    organism: int | str | None = None,
    rescale: bool = False,
    unweighted: bool = False,
    system: Sequence[str] = (),
    exclude_system: Sequence[str] = (),
    throughput: str | None = None,
    keep_genetic: bool = False,
    keep_rna: bool = False,
    keep_cross_species: bool = False,
    keep_negative: bool = False,
    keep_non_protein: bool = False,
    keep_isoforms: bool = False,
    keep_non_physical: bool = False,
    channels: Sequence[str] = (),
    exclude_channels: Sequence[str] = (),
    columns: Sequence[str] = (),
    weight: str | None = WEIGHT,
    evidence: str | None = None,
    bait: str | int | None = None,
    header: bool | None = None,
    member: str | None = None,
    info: str | Path | None = None,
    aliases: str | Path | None = None,
    release: str | None = None,
    names: str | Path | Sequence[str | Path] | None = None,
    against: str | None = None,
    profiles: bool = False,
    samples: str | Path | None = None,
    quantity: str | None = None,
    min_ratio: float | None = None,
) -> Network:
    """Read a network into memory, as `mdsmine-db load` would read it.

    Each pair of proteins is kept once, with its highest weight. Warnings go to the logger "mdsmine". An option that
    does not apply to the source is an error.

    Parameters
    ----------
    source : str, Path, DataFrame or networkx graph
        A file in a format of docs/reference/formats.md, such as BioGRID's or STRING's; "-" for standard input;
        "example:yeast"; or a download such as "string:4932" or "biogrid:559292". A pandas or polars table is read as a
        file with the same columns would be. A graph's nodes become text, and those without an edge are left out.
    min_score : float, optional
        Leave out pairs of a lower weight. 0.7 and 700 mean the same. STRING's links files are cut at 0.4 by default.
    max_fdr : float, optional
        Leave out the rows of a table whose own false discovery rate, such as SAINT's BFDR, is higher.
    min_evidence : int, optional
        Leave out pairs with fewer distinct combinations of publication and experimental system.
    organism : int or str, optional
        Keep one species, given by its NCBI taxon id or by a name such as "yeast". If the source names no organism,
        this says which it is.
    rescale : bool
        Divide the weights by the largest, so that they lie between 0 and 1.
    unweighted : bool
        Give every interaction the weight 1.
    system, exclude_system : sequence of str
        Keep only these experimental systems, or types of interaction in SIF; or leave them out.
    throughput : {"low", "high"}, optional
        Keep only BioGRID's rows of this throughput.
    keep_genetic, keep_rna, keep_cross_species, keep_negative, keep_non_protein : bool
        Keep rows that are left out by default: genetic interactions, evidence from RNA, pairs between two species,
        MITAB's negative results, and partners that are not proteins.
    keep_isoforms : bool
        Keep MITAB's isoforms and chains as proteins of their own.
    keep_non_physical : bool
        Keep MITAB's predicted and functional interactions.
    channels, exclude_channels : sequence of str
        Work out STRING's score again from only these channels, or without them.
    columns : sequence of str
        The columns of the two proteins and perhaps of the weight, by name or by number from 1.
    weight : str or None
        The column, or the attribute of a graph's edges, that holds the weight. By default a table's is found by its
        name, and a graph's is "weight". None ignores weights, as in networkx.
    evidence : str, optional
        A table's column of evidence, by name or number: counts, or the ids of publications, one or a list in each
        cell. A column that is named for PubMed ids is taken without this.
    bait : str or int, optional
        Which of a table's two columns of proteins holds the baits, by name or number, if its header does not say.
    header : bool, optional
        Whether the first line of an edge list names its columns. By default this is guessed.
    member : str, optional
        The file to take from an archive, or the sheet to take from a workbook.
    info, aliases : str or Path, optional
        STRING's files of names, if they do not lie beside the links.
    release : str, optional
        The version to download.
    names : str, Path or a sequence of them, optional
        Tables that give the proteins their symbols, accessions and aliases, such as HGNC's or NCBI's gene_info.
        "builtin" takes them from the tables that mdsmine carries for nine common species.
    against : str, optional
        For a table of proteins by samples: the group of controls. Every other group is a bait, and its preys are its
        hits by the test of `contrast`.
    profiles : bool
        For a table of proteins by fractions or samples, or a folder of such tables: pair the proteins whose profiles
        are alike.
    samples, quantity, min_ratio
        As for `contrast`, which also explains `max_fdr` for such a table. A sheet may have a column "bait".

    Returns
    -------
    Network

    Raises
    ------
    Error
        If the source cannot be read. The message names the line and the cause.

    Examples
    --------
    >>> import mdsmine, polars
    >>> table = polars.DataFrame({"bait": ["ARP2", "ARP2"], "prey": ["ARP3", "ACT1"], "saint": [0.99, 0.2]})
    >>> mdsmine.read(table, columns=["bait", "prey", "saint"], min_score=0.9).proteins
    ('ARP2', 'ARP3')
    """
    options = ReadOptions(
        min_score=min_score,
        max_fdr=max_fdr,
        min_evidence=min_evidence,
        organism=organism,
        rescale=rescale,
        unweighted=unweighted,
        system=system,
        exclude_system=exclude_system,
        throughput=throughput,
        keep_genetic=keep_genetic,
        keep_rna=keep_rna,
        keep_cross_species=keep_cross_species,
        keep_negative=keep_negative,
        keep_non_protein=keep_non_protein,
        keep_isoforms=keep_isoforms,
        keep_non_physical=keep_non_physical,
        channels=channels,
        exclude_channels=exclude_channels,
        columns=columns,
        weight=weight,
        evidence=evidence,
        bait=bait,
        header=header,
        member=member,
        info=info,
        aliases=aliases,
        release=release,
        names=names,
        against=against,
        profiles=profiles,
        samples=samples,
        quantity=quantity,
        min_ratio=min_ratio,
    )
    return Network(read_network(source, options))


@as_errors()
def combine(sources: "Mapping[str, Network | Source] | Sequence[Network | Source]") -> Network:
    """Make one network out of several, such as your own pull-down and STRING.

    Proteins are matched by whichever identifiers the sources share. Each source is put on a common scale, and an
    interaction is stronger for `mine` if several have it. How many proteins matched goes to the logger "mdsmine".

    Parameters
    ----------
    sources : mapping or sequence
        Two or more networks, by the names that `seen_in` is to give them. In a list they go by their files' names.
        Each is a `Network`, or anything that `read` can read without options.

    Returns
    -------
    Network
        Each interaction has the highest of its weights, and the names of its `sources`.

    Raises
    ------
    Error
        If the sources are of different organisms, or share next to no proteins.

    Examples
    --------
    >>> import mdsmine, networkx
    >>> lab = networkx.Graph([("A", "X"), ("B", "X"), ("C", "X"), ("A", "B")])
    >>> [found] = mdsmine.mine(mdsmine.combine({"public": networkx.complete_graph("ABC"), "lab": lab}))
    >>> found.names, found.seen_in
    (('A', 'B', 'C', 'X'), ('lab', 'public'))
    """
    from mdsmine.inputs.combining import combined

    tables, facts, contributions, _ = combined(COMBINED, sources_in(sources))
    for each in contributions:
        log.info("%s", described(each))
    return Network(from_tables(tables, facts))


@as_errors()
def mine(
    graph: Any,
    *,
    method: str | None = None,
    theta: float | None = None,
    gamma: float | None = None,
    k: int | None = None,
    keep_all: bool = False,
    as_published: bool = False,
    branching: float | None = None,
    epsilon: float | None = None,
    budget: int | None = None,
    min_size: int = 3,
    evidence: bool | str = True,
    co_purification: bool = True,
    knowledge: bool = True,
    partition_size: int = PARTITION_SIZE,
    workers: int | None = None,
    unweighted: bool = False,
    rescale: bool = False,
    columns: Sequence[str] = (),
    weight: str | None = WEIGHT,
) -> Complexes:
    """Find the protein complexes of a network, without a database.

    A set's density is the total weight of the interactions within it, over its number of pairs. With `theta`, the
    result is the diversified maximal dense subgraphs of Ma et al. [1]_: sets of at least that density which no
    further protein can join, chosen to cover many proteins. Without `theta`, the method `adaptive` lets each part of
    the network set its own density, and reports each complex once. Either way, each complex gets a confidence and
    a tier, and a warning is logged if a shuffled copy of the network gives as many. The result
    depends neither on the order of the rows nor on `workers`.

    Parameters
    ----------
    graph : networkx graph, DataFrame or Network
        The interactions. Directions are ignored, and of repeated pairs the highest weight counts. Weights must lie
        between 0 and 1.
    method : {"adaptive", "mds"}, optional
        By default "mds" if `theta` is given, and otherwise "adaptive".
    theta : float, optional
        The lowest density of a complex, from 0 to 1.
    gamma : float, optional
        With `theta`, stop picking complexes when they would cover fewer proteins than this each. By default, 3.
    k : int, optional
        With `theta`, pick at most this many complexes, in place of using `gamma`.
    keep_all : bool
        Return every good outline as a complex, and not only the best of each family. With `theta`, return all the
        dense sets and do not pick among them.
    as_published : bool
        With `theta`, only grow sets on the whole network, as the paper's experiments did.
    branching : float, optional
        With `theta`, also search the branches that greedy growth passes by. It lies above 0 and up to 1, and a lower
        value searches more of them.
    epsilon : float, optional
        With `branching`, how much coverage the final choice of sets may give up for speed. By default, 0.1.
    budget : int, optional
        With `branching`, the most steps that the search may take. By default, 100,000.
    min_size : int
        The fewest proteins in a complex. With 2, pairs that are each other's best partner by far are listed too.
    evidence : bool or str
        Without `theta`, an interaction counts for more if it is better attested: by publications, by counts, or by
        STRING's score and channels. False mines the weights alone. Text names a table's column, as in `read`.
    co_purification : bool
        Where the baits are known, proteins that come down together more often than chance explains count as a pair,
        even if neither has pulled the other down. False mines the interactions alone.
    knowledge : bool
        The complexes of human, yeast, E. coli and six more species get a `status` and a `known_as` from the built-in
        catalogue. False leaves them without. Members, ranks and tiers are the same either way.
    partition_size : int
        With `theta`, the number of proteins in each part that the network is cut into.
    workers : int, optional
        The number of threads. By default, one for each core.
    unweighted, rescale, columns, weight
        For a graph or a table, as in `read`.

    Returns
    -------
    Complexes
        A list of `Complex`, best first. The members of a graph's complexes are its own nodes.

    Raises
    ------
    Error
        If an option is out of range, or a weight is not a number between 0 and 1.

    References
    ----------
    .. [1] X. Ma, G. Zhou, J. Wang, J. Peng and J. Han, "Complexes Detection in Biological Networks via Diversified
       Dense Subgraphs Mining", RECOMB 2016.

    Examples
    --------
    >>> import mdsmine, networkx
    >>> [sorted(found.members) for found in mdsmine.mine(networkx.barbell_graph(4, 0))]
    [[0, 1, 2, 3], [4, 5, 6, 7]]
    >>> graph = networkx.complete_graph("ABC")
    >>> networkx.set_edge_attributes(graph, 0.9, "score")
    >>> mdsmine.mine(graph, theta=0.8, weight="score")[0].density
    0.9
    """
    column = evidence if isinstance(evidence, str) else None
    options = MineOptions(
        method=method,
        theta=theta,
        gamma=gamma,
        k=k,
        keep_all=keep_all,
        as_published=as_published,
        branching=branching,
        epsilon=epsilon,
        budget=budget,
        min_size=min_size,
        evidence=True if isinstance(evidence, str) else evidence,
        co_purification=co_purification,
        knowledge=knowledge,
        partition_size=partition_size,
        workers=workers,
    )
    reading = ReadOptions(unweighted=unweighted, rescale=rescale, columns=columns, weight=weight, evidence=column)
    network = in_memory(graph, reading)
    names = list(map(str, network.nodes())) if is_graph(graph) else network.names
    if not network.has_distinct_ids:  # Nodes such as 1 and "1" are no genes.
        options.knowledge = False
    with threads(options.workers) as pool:
        mined = Miner(network, options, pool, DEFAULT_RUN).whole(network, network.nodes(), names)
        result = mined.result.with_catalogues(default_catalogue(network) if options.knowledge else {})
        result, _ = finished(result, mined.inner_weights)
        mention_borrowing(result)
        mined.add_decoys()
    return as_list(result)
