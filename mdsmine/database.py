"""The public API with a database. Each method is one command of `mdsmine-db`, and returns what its --json prints."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, Self

from mdsmine.analysis import lookup
from mdsmine.analysis.catalogues import mention_borrowing
from mdsmine.analysis.confirming import judged_by
from mdsmine.complexes import Complexes, as_list
from mdsmine.errors import Error, UsageError, as_errors
from mdsmine.inputs.genes import Genes, Values
from mdsmine.inputs.references import Annotations, read_both, read_sets
from mdsmine.inputs.sources import Source
from mdsmine.jobs import drop, queries, stored_runs
from mdsmine.jobs.annotate import annotate
from mdsmine.jobs.mine import Target
from mdsmine.jobs.session import Session
from mdsmine.jobs.stored_runs import Touching
from mdsmine.mining.options import PARTITION_SIZE, MineOptions
from mdsmine.model.known import MAX_FDR
from mdsmine.model.network import COMBINED, Contents, Network, NetworkFacts
from mdsmine.model.result import DEFAULT_RUN, Listing, RunFacts
from mdsmine.model.selection import Selection
from mdsmine.model.summaries import (
    AnnotateSummary,
    Citation,
    CombineSummary,
    Compared,
    Dropped,
    Evaluation,
    LoadSummary,
    NamesSummary,
    ReportSummary,
    Subunit,
)
from mdsmine.output import export, file_types, sheets, writing
from mdsmine.progress import log
from mdsmine.server.settings import Settings
from mdsmine.workers.threads import meanwhile
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.options import WEIGHT, ReadOptions, as_names, as_paths

# Steps that need numba, polars, scipy or matplotlib are imported by the method that runs them.


@as_errors()
def connect(
    uri: str | None = None,
    *,
    user: str | None = None,
    password: str | None = None,
    database: str | None = None,
    env_file: str | Path | None = None,
) -> "Database":
    """Connect to Neo4j as the command line does.

    Parameters
    ----------
    uri : str, optional
        Your own server, such as "neo4j+s://graph.example.org". By default NEO4J_URI, or else the local server,
        which is fetched and started if need be.
    user, password, database : str, optional
        For your own server. By default NEO4J_USERNAME, NEO4J_PASSWORD and NEO4J_DATABASE.
    env_file : str or Path, optional
        A file of NEO4J_...= lines, such as Aura's credentials.

    Returns
    -------
    Database

    Raises
    ------
    Error
        If the server cannot be reached, is too old, or refuses the login.

    Examples
    --------
    >>> import mdsmine
    >>> with mdsmine.connect() as db:
    ...     db.query("RETURN 1 + 1 AS two")
    [{'two': 2}]
    """
    session = Session(Settings(uri=uri, user=user, password=password, database=database, env_file=env_file))
    session.connect()
    return Database(session)


class Database:
    """Networks and their complexes in one Neo4j database. Get one from `connect`.

    Examples
    --------
    The examples of the methods go on from this one.

    >>> import mdsmine, networkx
    >>> db = mdsmine.connect()
    >>> db.load(networkx.barbell_graph(5, 0), network="example")["proteins"]
    10
    >>> db.mine()["complexes"]
    2
    """

    def __init__(self, session: Session) -> None:
        self._session = session

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connection. A local server stays up.

        Examples
        --------
        >>> mdsmine.connect().close()
        """
        self._session.close()

    def _read(
        self,
        network: str | None,
        run: str,
        selection: Selection | Touching,
        then: str = "Reading the network",
        confirm_in: str | None = None,
        reported_in: str | None = None,
    ) -> Complexes:
        """`then` is the step that the user is shown to be waiting for afterwards."""
        self._session.connect()
        self._session.progress("Reading the complexes", 0, None)
        if (confirm_in, reported_in) == (None, None) or isinstance(selection, Touching):
            result = stored_runs.read_result(self._session.reading, network, run, selection)
        else:
            result = stored_runs.read_result(self._session.reading, network, run, replace(selection, limit=None))
            witness = self._witness(confirm_in, result.run["network"])
            result = judged_by(result, witness, self._literature(reported_in), selection.limit)
        log.info('Network "%s", run "%s".', result.run["network"], run)
        if "tiers" not in result.run:
            log.info("It was stored by an earlier release. Mine it again to get tiers, roles and variants.")
        mention_borrowing(result)
        self._session.progress(then, 0, None)
        return as_list(result)

    def _witness(self, name: str | None, network: str) -> Contents | None:
        if name is not None and (not isinstance(name, str) or name == network):
            raise UsageError(
                f"{flag('confirm_in')} takes the name of another loaded network. These complexes are those of "
                f'"{network}", which {flag("network")} changes.'
            )
        return None if name is None else stored_runs.read_network(self._session.reading, name)

    def _literature(self, name: str | None) -> Contents | None:
        if name is not None and not isinstance(name, str):
            raise UsageError(f"{flag('reported_in')} takes the name of a loaded network.")
        return None if name is None else stored_runs.read_network(self._session.reading, name)

    @as_errors()
    def load(
        self,
        source: Source,
        *,
        network: str | None = None,
        replace: bool = False,
        dry_run: bool = False,
        detach: bool = False,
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
    ) -> LoadSummary:
        """Store a network. It is stored whole or not at all.

        Parameters
        ----------
        source : str, Path, DataFrame or networkx graph
            As for `mdsmine.read`. A graph's nodes keep the attributes that a protein can have, such as `name` and
            `uniprot`. Its edges keep only their weight.
        network : str, optional
            The network's name. By default the file's, or "table", or "graph".
        replace : bool
            Replace a network of that name, and drop its runs and annotations.
        dry_run : bool
            Only read the source and summarise it.
        detach : bool
            Go on even if that removes relationships which you attached to the old network's nodes.
        min_score, max_fdr, min_evidence, organism, rescale, unweighted, system, exclude_system, throughput
            Which rows to keep and how to weigh them, as for `mdsmine.read`.
        keep_genetic, keep_rna, keep_cross_species, keep_negative, keep_non_protein, channels, exclude_channels
            Likewise.
        keep_isoforms, keep_non_physical
            Likewise.
        columns, weight, evidence, bait, header, member, info, aliases, release, names
            How to read the source, as for `mdsmine.read`.
        against, profiles, samples, quantity, min_ratio
            How to make a network out of a table of samples, as for `mdsmine.read`.

        Returns
        -------
        dict
            The `status`, the counts of `rows`, `proteins` and `interactions`, and the rows `left_out` by reason.

        Examples
        --------
        >>> import polars
        >>> table = polars.DataFrame({"bait": ["A", "B"], "prey": ["B", "A"], "score": [0.9, 0.8]})
        >>> db.load(table, network="mine", columns=["bait", "prey", "score"])["left_out"]
        {'repeated pair': 1}
        """
        from mdsmine.jobs.load import load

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
        return load(self._session, source, options, name=network, replace=replace, dry_run=dry_run, detach=detach)

    @as_errors()
    def combine(
        self,
        sources: Sequence[str],
        *,
        network: str = COMBINED,
        replace: bool = False,
        dry_run: bool = False,
        detach: bool = False,
    ) -> CombineSummary:
        """Store a network that is made out of loaded ones, as by `mdsmine.combine`. It outlives them.

        Parameters
        ----------
        sources : sequence of str
            The names of two or more networks.
        network : str
            The name of the new one.
        replace, dry_run, detach
            As for `load`.

        Returns
        -------
        dict
            The `status`, and the counts of `proteins` and `interactions`. Each of the `sources` has these counts too,
            with the proteins `matched` and the interactions `shared` in another source.

        Examples
        --------
        >>> _ = db.load(networkx.star_graph(["X", "0", "1", "2"]), network="lab")
        >>> [each["matched"] for each in db.combine(["example", "lab"], network="both")["sources"]]
        [3, 3]
        """
        from mdsmine.jobs.combine import combine

        return combine(self._session, sources, network, replace=replace, dry_run=dry_run, detach=detach)

    @as_errors()
    def names(
        self, file: str | Path | Sequence[str | Path], *, network: str | None = None, columns: Sequence[str] = ()
    ) -> NamesSummary:
        """Give a loaded network's proteins their symbols, accessions, aliases and descriptions.

        Runs and annotations are kept, and the complexes' names follow. All of it is stored, or none.

        Parameters
        ----------
        file : str, Path or a sequence of them
            STRING's info or aliases, HGNC's table, NCBI's gene_info, a table from UniProt, or any table with a column
            that matches the network's ids. "builtin" is mdsmine's own table. Several are applied in turn.
        network : str, optional
            By default, the one loaded last.
        columns : sequence of str
            The table's column of the network's ids and that of the symbols, by name or by number from 1.

        Returns
        -------
        dict
            The numbers of proteins that were `found` in the files, that were `named` (they gained or changed
            anything) and that were `renamed` (they have another symbol), with three `examples`. `unnamed` counts
            those that were not found, and `unmatched` has their ids.

        Examples
        --------
        >>> import pathlib
        >>> _ = pathlib.Path("genes.csv").write_text("id,symbol\\n0,ARP2\\n1,ARP3\\n")
        >>> db.names("genes.csv")["named"], db.complexes()[0].names
        (2, ('2', '3', '4', 'ARP2', 'ARP3'))
        """
        from mdsmine.jobs.rename import rename

        return rename(self._session, as_paths(file), as_names(columns), network)

    @as_errors()
    def mine(
        self,
        *,
        network: str | None = None,
        run: str | None = None,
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
        evidence: bool = True,
        co_purification: bool = True,
        knowledge: bool = True,
        partition_size: int = PARTITION_SIZE,
        workers: int | None = None,
        around: str | None = None,
        scheduler: str | None = None,
        node_label: str | None = None,
        relationship_type: str | None = None,
        id_property: str | None = None,
        weight_property: str | None = None,
        rescale: bool = False,
        detach: bool = False,
        all: bool = False,
        output: str | Path | None = None,
    ) -> Any:
        """Find a network's complexes, and store them as a run in place of any earlier one of that name.

        `mdsmine.mine` describes the methods, and cites the paper.

        Parameters
        ----------
        network : str, optional
            By default, the one loaded last.
        run : str, optional
            The name to store the complexes under. By default "default", or "around-NAME" with `around`.
        method, theta, gamma, k, keep_all, as_published, branching, epsilon, budget, min_size, partition_size, workers
            As for `mdsmine.mine`.
        evidence : bool
            False mines the weights alone, without publications, counts, STRING's channels or baits.
        co_purification : bool
            False infers no pairs from the proteins that come down together.
        knowledge : bool
            False leaves the complexes without the names and statuses that the built-in catalogue would give them.
        around : str, optional
            Find only the complexes of this protein, from its neighbourhood.
        scheduler : str, optional
            The address of a Dask scheduler, whose workers then do the mining.
        node_label, relationship_type, id_property : str, optional
            Mine a graph of your own where it lies: the label of its proteins, the type of its interactions, and the
            property that tells the proteins apart.
        weight_property : str, optional
            The property of those interactions that holds their weight.
        rescale : bool
            Divide that weight by the largest.
        detach : bool
            Go on even if that removes relationships which you attached to the earlier run's nodes.
        all : bool
            Mine every network in turn.
        output : str or Path, optional
            A .tsv, .csv, .xlsx or .json file to write all the complexes to, as `complexes` would.

        Returns
        -------
        dict
            The counts of `complexes` and of proteins `covered`, the `parameters`, and the ten `best`. `tiers` counts
            the complexes of each tier, and `decoys` those of a shuffled copy of the network. `replaced` says whether
            there was an earlier run of this name, and `evidence` what was used beside the weights, if anything.
            `co_purified` counts the inferred pairs, if the network has purifications.
            `knowledge` has the `organism` and the `sources` of the built-in catalogue, if that was used.
            With `all`, a list with one such dict for each network.

        Examples
        --------
        >>> summary = db.mine(theta=0.9, run="strict")
        >>> summary["complexes"], summary["covered"]
        (2, 10)
        """
        from mdsmine.jobs.mine import mine, mine_all

        target = Target(
            network, run, around, scheduler, node_label, relationship_type, id_property, weight_property, rescale
        )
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
            evidence=evidence,
            co_purification=co_purification,
            knowledge=knowledge,
            partition_size=partition_size,
            workers=workers,
        )
        kind = file_types.table_kind(output)
        if all and output is not None:
            raise UsageError(
                f"{option_name('output')} holds one run, so it does not go with {flag('all', True)}. Export each "
                "network afterwards."
            )
        if all:
            return mine_all(self._session, target, options, detach=detach)
        summary = mine(self._session, target, options, detach=detach)
        if output is not None:
            self.export(format=kind, output=output, network=summary["network"], run=summary["run"])
        return summary

    @as_errors()
    def complexes(
        self,
        *,
        network: str | None = None,
        run: str = DEFAULT_RUN,
        protein: str | Sequence[str] | None = None,
        novel: bool = False,
        limit: int | None = None,
        tier: str | None = None,
        variants: bool = False,
        status: str | Sequence[str] | None = None,
        rank: int | Sequence[int] | None = None,
        basis: str | None = None,
        seen_in: str | None = None,
        paralogues: bool = True,
        confirm_in: str | None = None,
        reported_in: str | None = None,
        output: str | Path | None = None,
    ) -> Complexes:
        """Read a run's complexes, best first.

        Parameters
        ----------
        network : str, optional
            By default, the one loaded last.
        run : str
            The run's name.
        protein : str or sequence of str, optional
            Only those that hold this protein, or any of these. Any of a protein's names will do.
        novel : bool
            Only those that match no annotation.
        limit : int, optional
            Only this many of the best.
        tier : {"high", "medium", "low"}, optional
            Only those of this tier or a better one.
        variants : bool
            List each complex's variants after it. With `protein`, the variants that hold it, and their complexes.
        status : str or sequence of str, optional
            Only those with this status, or any of these: "known", "extends", "part", "joins" or "new".
        rank : int or sequence of int, optional
            Only those of these ranks.
        basis : {"replicated", "experiment", "inferred"}, optional
            Only those of this basis or a better one.
        seen_in : str, optional
            In a combined network, only those that have an interaction from this source.
        paralogues : bool
            False leaves out those that are mostly one family of paralogues.
        confirm_in : str, optional
            Another loaded network. Each complex gets the share of its interactions that this bears out, as
            `confirmed`, and they are put in that order before `limit` applies.
        reported_in : str, optional
            A loaded network of the literature, such as BioGRID's. Each complex gets the share of it that small-scale
            studies have `reported`, and the most reported come last.
        output : str or Path, optional
            A .tsv, .csv, .xlsx or .json file to write them to.

        Returns
        -------
        Complexes

        Examples
        --------
        >>> [each.names for each in db.complexes(protein="7")]
        [('5', '6', '7', '8', '9')]
        """
        kind = file_types.table_kind(output)
        selection = Selection(protein, tier, status, basis, seen_in, rank, paralogues, novel, limit, variants)
        found = self._read(network, run, selection, confirm_in=confirm_in, reported_in=reported_in)
        for name in () if found else selection.proteins:
            located, near = stored_runs.locate(self._session.reading, network, run, name)
            if located.id not in near.ranks_of:
                log.info("%s", lookup.in_no_complex(near, located.id))
        if output is not None:
            found.export(format=kind, output=output)
        return found

    @as_errors()
    def show(
        self,
        rank: int | str | None = None,
        *,
        known: str | None = None,
        network: str | None = None,
        run: str = DEFAULT_RUN,
        plot: str | Path | None = None,
        output: str | Path | None = None,
        seen_in: str | None = None,
        values: Genes | None = None,
        value: str | int | None = None,
        column: str | int | None = None,
        reported_in: str | None = None,
    ) -> Listing:
        """Describe one complex of a run, a protein, or a known complex, and perhaps draw it.

        Parameters
        ----------
        rank, plot, output, seen_in, values, value, column
            As for `Complexes.show`.
        known : str, optional
            In place of `rank`, the name of a known complex, as for `Complexes.known`.
        network, run, reported_in
            As for `complexes`.

        Returns
        -------
        dict
            The complex with its `proteins`, `interactions`, `overlaps` and `matches`.

        Examples
        --------
        >>> db.show(1, plot="one.svg")["members"]
        ['0', '1', '2', '3', '4']
        """
        file_types.picture_kind(plot, "plot")
        file_types.table_kind(output)
        if rank is None:
            if known is None or (seen_in, reported_in) != (None, None):
                raise UsageError(
                    f"Give a rank or a protein, or else `--known NAME` without {flag('seen_in')} and "
                    f"{flag('reported_in')}."
                )
            found = self._read(network, run, Selection(), "Describing the complex")
            return found.known(known, plot=plot, output=output, values=values, value=value, column=column)
        if known is not None:
            raise UsageError("Give either a rank or a protein, or `--known NAME`, but not both.")
        if isinstance(rank, str):
            self._session.connect()
            protein, near = stored_runs.locate(self._session.reading, network, run, rank)
            if protein.id not in near.ranks_of:
                if near.catalogues and plot is None:
                    mention_borrowing(near)
                    return writing.of_an_outsider(near, protein, output)
                raise Error(lookup.in_no_complex(near, protein.id))
            rank, centre = protein.id, Touching(lookup.best_rank_of(near, protein), protein.id)
        else:
            centre = Touching(rank)
        found = self._read(network, run, centre, "Describing the complex")
        literature = self._literature(reported_in)
        return found.show(
            rank,
            plot=plot,
            output=output,
            seen_in=seen_in,
            values=values,
            value=value,
            column=column,
            reported_in=literature and Network(literature),
        )

    @as_errors()
    def subunits(
        self,
        *,
        network: str | None = None,
        run: str = DEFAULT_RUN,
        protein: str | Sequence[str] | None = None,
        limit: int | None = None,
        tier: str | None = None,
        status: str | Sequence[str] | None = None,
        rank: int | Sequence[int] | None = None,
        basis: str | None = None,
        seen_in: str | None = None,
        paralogues: bool = True,
        confirm_in: str | None = None,
        reported_in: str | None = None,
        output: str | Path | None = None,
    ) -> list[Subunit]:
        """List the proteins that a run's complexes add to known ones, best first.

        Parameters
        ----------
        network, run, protein, tier, status, rank, basis, seen_in, confirm_in, reported_in
            As for `complexes`.
        limit, paralogues, output
            As for `Complexes.subunits`, which describes the rows.

        Returns
        -------
        list of dict

        Examples
        --------
        >>> import pathlib
        >>> _ = pathlib.Path("known.txt").write_text("0 1 2 3")
        >>> _ = db.annotate("known.txt")
        >>> [row["protein"] for row in db.subunits()]
        ['4']
        """
        file_types.table_kind(output)
        found = self._read(network, run, Selection(protein, tier, status, basis, seen_in, rank))
        others = self._witness(confirm_in, found._result().run["network"]), self._literature(reported_in)
        witness, literature = (each and Network(each) for each in others)
        return found.subunits(
            output=output, limit=limit, paralogues=paralogues, confirm_in=witness, reported_in=literature
        )

    @as_errors()
    def hits(
        self,
        genes: Genes,
        *,
        background: Genes | None = None,
        max_fdr: float = MAX_FDR,
        column: str | int | None = None,
        member: str | None = None,
        value: Values = None,
        known: bool = False,
        output: str | Path | None = None,
        network: str | None = None,
        run: str = DEFAULT_RUN,
    ) -> Any:
        """Find the complexes of a run that hold more of some genes than chance would give. Nothing is stored.

        Parameters
        ----------
        genes, background, max_fdr, column, member, value, known, output
            As for `Complexes.hits`, which describes the answer.
        network, run
            As for `complexes`.

        Returns
        -------
        dict

        Examples
        --------
        >>> [each["hits"] for each in db.hits(["0", "1", "2", "3", "4"])["complexes"]]
        [['0', '1', '2', '3', '4']]
        """
        file_types.table_kind(output, "html", *file_types.PICTURES)
        # The readers of tables take as long to import as the server takes to answer.
        with meanwhile(partial(import_module, "mdsmine_loaders.gene_lists")):
            found = self._read(network, run, Selection(), "Testing the genes")
        return found.hits(
            genes,
            background=background,
            max_fdr=max_fdr,
            column=column,
            member=member,
            value=value,
            known=known,
            output=output,
        )

    @as_errors()
    def contrast(
        self,
        table: Any,
        *,
        group: str,
        against: str,
        samples: Any = None,
        bait: str | None = None,
        quantity: str | None = None,
        organism: int | str | None = None,
        max_fdr: float = MAX_FDR,
        min_ratio: float | None = None,
        member: str | None = None,
        network: str | None = None,
        run: str = DEFAULT_RUN,
        reported_in: str | None = None,
        plot: str | Path | None = None,
        output: str | Path | None = None,
    ) -> Any:
        """Test one group of samples against another, also for the complexes of a stored run.

        Parameters
        ----------
        table, group, against, samples, bait, quantity, organism, max_fdr, min_ratio, member, plot, output
            As for `mdsmine.contrast`.
        network, run : str
            The run whose complexes are tested beside the known ones. Without a `network`, none is.
        reported_in : str, optional
            A loaded network of the literature, as for `mdsmine.contrast`.

        Returns
        -------
        dict
            As for `mdsmine.contrast`. A mined complex has a `rank` in place of a `source`.

        Examples
        --------
        >>> import polars
        >>> rows = [(str(n), *((900 + n, 950) if n < 5 else (10, 12)), 11, 10) for n in range(9)]
        >>> table = polars.DataFrame(rows, schema=["gene", "KO_1", "KO_2", "WT_1", "WT_2"], orient="row")
        >>> db.contrast(table, group="KO", against="WT", network=db.networks()[0]["name"])["complexes"][0]["members"]
        ['0', '1', '2', '3', '4']
        """
        from mdsmine.jobs.contrast import Question, contrast

        asked = Question(group, against, bait, max_fdr, min_ratio, plot, output)
        options = ReadOptions(samples=samples, quantity=quantity, organism=organism, member=member)
        mined = (
            None
            if network is None
            else lambda: self._read(network, run, Selection(), "Testing the complexes")._result()
        )
        if reported_in is not None:
            self._session.connect()
        return contrast(table, options, asked, mined, self._literature(reported_in))

    @as_errors()
    def compare(
        self,
        first: str | None = None,
        second: str | None = None,
        *,
        run: str = DEFAULT_RUN,
        second_run: str | None = None,
        tier: str | None = None,
        outcome: str | Sequence[str] | None = None,
        protein: str | Sequence[str] | None = None,
        status: str | Sequence[str] | None = None,
        output: str | Path | None = None,
    ) -> list[Compared]:
        """Say what became of each complex in a second network, or in a second run. Nothing is stored.

        Parameters
        ----------
        first : str, optional
            The first network. By default, the one loaded last.
        second : str, optional
            The second network. By default the first, whose two runs are then compared.
        run : str
            The run of the first network.
        second_run : str, optional
            The run of the second network. By default, the one with the same name.
        tier, outcome, protein, status, output
            As for `Complexes.compare`, which describes the rows.

        Returns
        -------
        list of dict

        Examples
        --------
        >>> _ = db.mine(theta=0.9, run="strict")
        >>> [row["outcome"] for row in db.compare(second_run="strict")]
        ['kept', 'kept']
        """
        if second is None and second_run is None:
            raise UsageError(f"Name two networks, or give {flag('second_run', 'NAME')} to compare two runs of one.")
        file_types.table_kind(output, "html")
        ours = self._read(first, run, Selection())
        theirs = self._read(
            first if second is None else second, run if second_run is None else second_run, Selection(), "Comparing"
        )
        return ours.compare(theirs, tier=tier, outcome=outcome, protein=protein, status=status, output=output)

    @as_errors()
    def query(
        self,
        cypher: str | None = None,
        *,
        param: Mapping[str, Any] | None = None,
        write: bool = False,
        name: str | None = None,
        network: str | None = None,
        run: str = DEFAULT_RUN,
        output: str | Path | None = None,
    ) -> list[dict[str, Any]]:
        """Run a Cypher query, or one of the ready queries.

        Parameters
        ----------
        cypher : str, optional
            The query.
        param : mapping, optional
            A value for each $NAME in it.
        write : bool
            Allow the query to change the database.
        name : str, optional
            A ready query to run in place of `cypher`. docs/reference/recipes.md lists them.
        network, run : str
            The values of $network and $run. By default, the network loaded last and "default".
        output : str or Path, optional
            A .tsv, .csv, .xlsx or .json file to write the rows to.

        Returns
        -------
        list of dict
            The rows. A node or relationship is given as its properties.

        Examples
        --------
        >>> db.query("MATCH (c:Complex {network: $network}) WHERE c.size > $n RETURN count(c) AS found", param={"n": 4})
        [{'found': 2}]
        """
        file_types.table_kind(output)
        rows = queries.query(self._session, cypher, name, dict(param or {}), network, run, write=write)
        asked = {"query": cypher or name, "network": network, "run": run, **(param or {})}
        sheets.write(output, sheets.sheet_of("rows", rows, next(iter(rows), ())), rows, asked)
        return rows

    @as_errors()
    def export(
        self,
        *,
        format: str | None = None,
        ids: str = "name",
        output: str | Path | None = None,
        network: str | None = None,
        run: str = DEFAULT_RUN,
        protein: str | Sequence[str] | None = None,
        novel: bool = False,
        limit: int | None = None,
        tier: str | None = None,
        variants: bool = False,
        status: str | Sequence[str] | None = None,
        rank: int | Sequence[int] | None = None,
        basis: str | None = None,
        seen_in: str | None = None,
        paralogues: bool = True,
        confirm_in: str | None = None,
        reported_in: str | None = None,
        sequences: str | Path | None = None,
        pairs: bool = False,
        values: Genes | None = None,
        value: str | int | None = None,
        column: str | int | None = None,
    ) -> str:
        """Write a run for another tool.

        Parameters
        ----------
        format, ids, output, sequences, pairs, values, value, column
            As for `Complexes.export`.
        network, run, protein, novel, limit, tier, variants, status, rank, basis, seen_in, paralogues
            As for `complexes`.
        confirm_in, reported_in
            Likewise.

        Returns
        -------
        str
            The text, whether or not it was written to a file. A workbook has none, and gives "".

        Examples
        --------
        >>> db.export().splitlines()[0].split()
        ['0', '1', '2', '3', '4']
        """
        format = export.choose(format, ids, output, sequences, pairs)
        selection = Selection(protein, tier, status, basis, seen_in, rank, paralogues, novel, limit, variants)
        found = self._read(network, run, selection, "Exporting", confirm_in, reported_in)
        return found.export(
            format=format,
            ids=ids,
            output=output,
            sequences=sequences,
            pairs=pairs,
            values=values,
            value=value,
            column=column,
        )

    @as_errors()
    def map(
        self,
        *,
        output: str | Path = "map.svg",
        network: str | None = None,
        run: str = DEFAULT_RUN,
        protein: str | Sequence[str] | None = None,
        novel: bool = False,
        limit: int | None = None,
        tier: str | None = None,
        status: str | Sequence[str] | None = None,
        rank: int | Sequence[int] | None = None,
        basis: str | None = None,
        seen_in: str | None = None,
        paralogues: bool = True,
        values: Genes | None = None,
        value: str | int | None = None,
        column: str | int | None = None,
    ) -> ReportSummary:
        """Draw a run's complexes in one picture.

        Parameters
        ----------
        output, values, value, column
            As for `Complexes.map`, which describes the picture.
        network, run, protein, novel, limit, tier, status, rank, basis, seen_in, paralogues
            As for `complexes`.

        Returns
        -------
        dict
            `network`, `run`, `complexes` (their number) and `output`.

        Examples
        --------
        >>> db.map(output="example.pdf")["complexes"]
        2
        """
        file_types.picture_kind(output, "output")
        selection = Selection(protein, tier, status, basis, seen_in, rank, paralogues, novel, limit)
        found = self._read(network, run, selection, "Drawing the map")
        return found.map(output=output, values=values, value=value, column=column)

    @as_errors()
    def cite(self, *, network: str | None = None, run: str = DEFAULT_RUN) -> Citation:
        """Write a paragraph on a run for the methods section of a paper.

        Parameters
        ----------
        network, run
            As for `complexes`.

        Returns
        -------
        dict
            As for `Complexes.cite`.

        Examples
        --------
        >>> "This gave 2 complexes" in db.cite()["text"]
        True
        """
        return self._read(network, run, Selection(limit=0)).cite()

    @as_errors()
    def report(
        self,
        *,
        output: str | Path = "report.html",
        network: str | None = None,
        run: str = DEFAULT_RUN,
        values: Genes | None = None,
        value: str | int | None = None,
        column: str | int | None = None,
    ) -> ReportSummary:
        """Write a run as one web page that works offline.

        Parameters
        ----------
        output, values, value, column
            As for `Complexes.report`.
        network, run
            As for `complexes`.

        Returns
        -------
        dict
            `network`, `run`, `complexes` (their number) and `output`.

        Examples
        --------
        >>> db.report(output="example.html")["complexes"]
        2
        """
        file_types.check(output, "html")
        return self._read(network, run, Selection(), "Writing the report").report(
            output=output, values=values, value=value, column=column
        )

    @as_errors()
    def evaluate(
        self,
        reference: str | Path,
        *,
        complexes: str | Path | None = None,
        network: str | None = None,
        run: str = DEFAULT_RUN,
        variants: bool = False,
        columns: Sequence[str] = (),
        output: str | Path | None = None,
    ) -> Evaluation:
        """Score a run, or another tool's complexes on the same network, against known complexes.

        Parameters
        ----------
        reference : str or Path
            As for `Complexes.evaluate`, which cites the measures.
        complexes : str or Path, optional
            A file of complexes from another tool, to score in place of a run.
        columns : sequence of str
            As for `Complexes.evaluate`. With `complexes`, they apply to whichever of the two files has or needs them.
        variants : bool
            Score the run's variants too, as if they were complexes.
        output : str or Path, optional
            A .tsv, .csv, .xlsx or .json file to write the scores to.
        network, run
            As for `complexes`.

        Returns
        -------
        dict
            `composite`, `f` and the other scores.

        Examples
        --------
        >>> import pathlib
        >>> _ = pathlib.Path("known.txt").write_text("0 1 2 3 4")
        >>> db.evaluate("known.txt")["frac"]
        1.0
        """
        from mdsmine.analysis.evaluation import evaluate, evaluate_file

        if variants and complexes is not None:
            raise UsageError(
                f"Give either {flag('variants', True)} or {flag('complexes')}: a file from another tool has no "
                "variants."
            )
        self._session.progress("Reading the reference", 0, None)
        known, theirs = (
            (read_sets(reference, columns), None) if complexes is None else read_both(reference, complexes, columns)
        )
        file_types.table_kind(output)
        self._session.connect()
        self._session.progress("Scoring", 0, None)
        asked: dict[str, object] = {"reference": Path(reference).name}
        if theirs is None:
            result = stored_runs.read_result(self._session.reading, network, run, Selection(variants=variants))
            scores, asked = evaluate(result, known), asked | sheets.parameters_of(result)
        else:
            scores = evaluate_file(theirs, stored_runs.read_network(self._session.reading, network), known)
        sheets.write(output, sheets.Sheet("scores", ["figure", "value"], list(scores.items())), scores, asked)
        return scores

    @as_errors()
    def annotate(
        self,
        reference: str | Path | Mapping[str, Iterable[object]],
        *,
        source: str | None = None,
        max_fdr: float = MAX_FDR,
        network: str | None = None,
        detach: bool = False,
        columns: Sequence[str] = (),
        ontology: str | Path | None = None,
        organism: int | str | None = None,
        release: str | None = None,
    ) -> AnnotateSummary:
        """Store known complexes or gene sets, and match all runs of a network with them, later runs too.

        Parameters
        ----------
        reference, source, max_fdr, columns, ontology, organism, release
            As for `Complexes.annotate`.
        network : str, optional
            By default, the one loaded last.
        detach : bool
            Go on even if that removes relationships which you attached to this source's earlier annotations.

        Returns
        -------
        dict
            The number of `annotations`, and for each of the `runs` how many of its complexes match one. `statuses`
            has, for each run, the number of complexes of each status.

        Examples
        --------
        >>> import pathlib
        >>> _ = pathlib.Path("known.txt").write_text("0 1 2 3 4")
        >>> db.annotate("known.txt")["runs"]
        {'default': {'complexes': 2, 'matched': 1}}
        """
        asked = Annotations(reference, source, max_fdr, columns, ontology, organism, release)
        return annotate(self._session, asked, network, detach=detach)

    @as_errors()
    def networks(self, *, output: str | Path | None = None) -> list[NetworkFacts]:
        """List the networks, the one loaded last first.

        Parameters
        ----------
        output : str or Path, optional
            A .tsv, .csv, .xlsx or .json file to write the list to.

        Returns
        -------
        list of dict
            The properties of each `Network` node.

        Examples
        --------
        >>> [(each["name"], each["interactions"]) for each in db.networks()]
        [('example', 21)]
        """
        listed = stored_runs.list_networks(self._session.connect())
        sheets.write(output, sheets.sheet_of("networks", listed, NetworkFacts.__annotations__), listed, {})
        return listed

    @as_errors()
    def runs(self, *, network: str | None = None, output: str | Path | None = None) -> list[RunFacts]:
        """List a network's runs.

        Parameters
        ----------
        network : str, optional
            By default, the one loaded last.
        output : str or Path, optional
            A .tsv, .csv, .xlsx or .json file to write the list to.

        Returns
        -------
        list of dict
            The properties of each `Run` node.

        Examples
        --------
        >>> [(each["name"], each["method"]) for each in db.runs()]
        [('default', 'adaptive')]
        """
        listed = stored_runs.list_runs(self._session.connect(), network)
        sheets.write(output, sheets.sheet_of("runs", listed, RunFacts.__annotations__), listed, {})
        return listed

    @as_errors()
    def drop(
        self,
        *,
        network: str | None = None,
        run: str | None = None,
        source: str | None = None,
        detach: bool = False,
        yes: bool = True,
    ) -> Dropped:
        """Remove a network with its runs and annotations, or one run, or one source of annotations.

        Parameters
        ----------
        network : str, optional
            The network to remove, or whose run or source to remove.
        run : str, optional
            Remove only this run.
        source : str, optional
            Remove only the annotations of this source. The complexes' statuses then rest on the other sources.
        detach : bool
            Go on even if that removes relationships which you attached to these nodes.
        yes : bool
            With False, say what would go and ask first.

        Returns
        -------
        dict
            `network`, `dropped_runs` and `dropped_annotations`.

        Examples
        --------
        >>> db.drop(network="example")["dropped_runs"]
        ['default']
        """
        return drop.drop(self._session, network, run, source, detach=detach, ask=not yes)
