"""The public list of complexes. Its methods serve a stored run and a result in memory alike."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, overload

from mdsmine.analysis import details, known_sets
from mdsmine.analysis.catalogues import mention_stepping_aside
from mdsmine.analysis.confirming import judged_by
from mdsmine.analysis.finishing import annotated
from mdsmine.analysis.hits import hits, shifts
from mdsmine.analysis.literature import Literature
from mdsmine.analysis.lookup import (
    best_rank_of,
    in_no_complex,
    is_in_none,
    lookup_of,
    mention_pair,
    protein_named,
)
from mdsmine.analysis.subunits import subunits
from mdsmine.errors import Error, UsageError, as_errors
from mdsmine.files import write_whole
from mdsmine.inputs.genes import Genes, Values, genes_in, holds_values, values_in
from mdsmine.inputs.networks import contents_in
from mdsmine.inputs.references import Annotations, check_fdr, read_sets
from mdsmine.inputs.sources import Source
from mdsmine.model.complex import Complex, ids_of, with_variants
from mdsmine.model.known import MAX_FDR
from mdsmine.model.network import Contents, Network
from mdsmine.model.overlay import Overlay
from mdsmine.model.result import Listing, Result
from mdsmine.model.selection import Selection, check_source
from mdsmine.model.summaries import (
    Citation,
    Compared,
    Evaluation,
    Hits,
    ReportSummary,
    Shifts,
    Subunit,
    coverage_of,
)
from mdsmine.output import alphafold, export, file_types, sheets, short_table, tables, writing
from mdsmine.output.citation import citation
from mdsmine.output.tables import pictured
from mdsmine.progress import log, silent
from mdsmine.workers.threads import meanwhile
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.proteins.index import ProteinIndex

if TYPE_CHECKING:
    import pandas
    import polars

# Steps that need polars, scipy or matplotlib are imported by the method that runs them.


class Complexes(list[Complex]):
    """A list of `Complex`, best first, that knows the network they were found in.

    Get one from `mdsmine.mine` or `Database.complexes`. The methods act on what the list holds when they are called,
    so a slice such as ``found[:50]`` can be scored or exported too.

    A stored run's complexes come with their members' names. A method that needs more of the network, such as its
    interactions, reads that from the database, and raises an `Error` if the network has been dropped meanwhile.

    Examples
    --------
    >>> import mdsmine, networkx
    >>> found = mdsmine.mine(networkx.barbell_graph(4, 0))
    >>> len(found), found[0].size
    (2, 4)
    >>> found[:1].export()
    '0\\t1\\t2\\t3\\n'
    """

    # What the list was made from. It is unset only in a list that was built as plain lists are, from its items.
    _whole: Result | None = None
    # The same for what the list held when it was last asked, with the indexes that have been built on that since.
    _held: Result | None = None

    def _result(self) -> Result:
        if self._whole is None:
            raise Error("This list does not know its network. Use one from mdsmine.mine or Database.complexes.")
        held = self._held
        if held is None or len(held.complexes) != len(self) or not all(map(operator.is_, held.complexes, self)):
            held = self._held = replace(
                self._whole, complexes=list(self), read_whole=self._whole.read_whole or self._whole.without_variants
            )
        return held

    @cached_property
    def _lookup(self) -> ProteinIndex:
        return lookup_of(self._result().network)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name not in ("_held", "_lookup")}

    def _overlay(self, values: Genes | None, value: str | int | None, column: str | int | None) -> Overlay | None:
        if values is None:
            if (value, column) != (None, None):
                raise UsageError(
                    f"{option_name('value')} and {flag('column')} name columns of a table. Give the table with "
                    f"{flag('values', 'FILE')}."
                )
            return None
        found, [overlay, *more] = shifts(
            self._result().without_variants(), self._lookup, values_in(values, self._lookup, value, column), MAX_FDR
        )
        if more:
            raise UsageError(f"Only `hits` takes several columns of numbers. Give {flag('value')} one.")
        log.info("%s", coverage_of(found))
        return overlay

    @overload
    def __getitem__(self, index: SupportsIndex) -> Complex: ...

    @overload
    def __getitem__(self, index: slice) -> "Complexes": ...

    def __getitem__(self, index: SupportsIndex | slice) -> "Complex | Complexes":
        if isinstance(index, slice):
            part = Complexes(super().__getitem__(index))
            part._whole = self._whole
            return part
        return super().__getitem__(index)

    def __repr__(self) -> str:
        return self._as_table(short_table.as_text) or super().__repr__()

    def _repr_html_(self) -> str | None:
        return self._as_table(short_table.as_html)

    def _as_table(self, render: Callable[[Result], str]) -> str | None:
        """None if the list has been given items that are not complexes of its network, as any list can be."""
        try:
            with as_errors():
                return render(self._result())
        except (Error, AttributeError, KeyError):
            return None

    @property
    def network(self) -> Network:
        """The network that was mined."""
        return Network(self._result().network)

    @property
    def decoys(self) -> dict[str, int] | None:
        """The number of complexes of each tier that a shuffled copy of the network gave, if one was mined."""
        return self._result().run.get("decoys")

    def with_variants(self) -> "Complexes":
        """List the variants too, so that they are exported or scored as if they were complexes.

        Returns
        -------
        Complexes
            A new list, in which each complex is followed by its variants.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> graph = networkx.complete_graph("ABCDE")
        >>> graph.add_edges_from(["AX", "BX", "CY", "DY"])
        >>> [each.size for each in mdsmine.mine(graph).with_variants()]
        [5, 7]
        """
        result = self._result().without_variants()
        return as_list(replace(result, complexes=with_variants(result.complexes)))

    @as_errors()
    def select(
        self,
        *,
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
        confirm_in: "Other | None" = None,
        reported_in: "Other | None" = None,
    ) -> "Complexes":
        """Choose among these complexes, as `mdsmine-db complexes` does.

        Parameters
        ----------
        protein, novel, limit, tier, variants, status, rank, basis, seen_in, paralogues
            As for `Database.complexes`.
        confirm_in : Network, Complexes, or anything that `mdsmine.read` reads, optional
            A second network. Each complex gets the share of its interactions that this bears out, as `confirmed`, and
            they are put in that order before `limit` applies.
        reported_in : the same, optional
            A network of the literature, such as BioGRID's. Each complex gets the share of it that small-scale studies
            have `reported`, and the most reported come last.

        Returns
        -------
        Complexes
            A new list, which can be exported, drawn and reported like this one.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> mdsmine.mine(networkx.barbell_graph(4, 0)).select(tier="high", protein="7").export().split()
        ['4', '5', '6', '7']
        """
        selection = Selection(protein, tier, status, basis, seen_in, rank, paralogues, novel, limit, variants)
        result = self._result()
        whole = self._whole or result
        selection.check(result, whole.has_property)
        asked = [protein_named(result, lambda: self._lookup, name).id for name in selection.proteins]
        chosen, others = self[:0], (network_in(confirm_in), network_in(reported_in))
        is_reordered = others != (None, None)
        selection = replace(selection, limit=None) if is_reordered else selection
        chosen.extend(selection.of(result.without_variants().complexes, asked))
        if is_reordered:
            chosen[:] = judged_by(chosen._result(), *others, limit).complexes
        for protein in asked:
            if chosen:
                mention_pair(result, protein)
            elif len(whole.by_rank) == whole.run["complexes"] and protein not in whole.ranks_of:
                log.info("%s", in_no_complex(whole, protein))
        return chosen

    @as_errors()
    def to_dicts(self) -> list[Listing]:
        """List the complexes as `mdsmine-db complexes --json` does.

        Returns
        -------
        list of dict
            Each complex's properties, with `members` and `core` (names), `member_ids`, `variants` (a count),
            `match` and `known`.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> mdsmine.mine(networkx.complete_graph("ABC")).to_dicts()[0]["members"]
        ['A', 'B', 'C']
        """
        result = self._result()
        return [result.listing(each) for each in self]

    @as_errors()
    def to_polars(self) -> "polars.DataFrame":
        """Make a polars table with a row for each complex.

        Returns
        -------
        polars.DataFrame
            The columns of the export format "tsv", and `member_ids`. Members are lists.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> mdsmine.mine(networkx.barbell_graph(4, 0)).to_polars()["size"].to_list()
        [4, 4]
        """
        return tables.to_polars(self._result())

    @as_errors()
    def to_pandas(self) -> "pandas.DataFrame":
        """Make a pandas table with a row for each complex. This needs pandas, which mdsmine does not install.

        Returns
        -------
        pandas.DataFrame
            The same columns as `to_polars` gives.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> table = mdsmine.mine(networkx.complete_graph("ABC")).to_pandas()
        >>> table.explode("members")["members"].tolist()
        ['A', 'B', 'C']
        """
        return tables.as_pandas(self.to_polars())

    @as_errors()
    def evaluate(self, reference: str | Path, *, columns: Sequence[str] = ()) -> Evaluation:
        """Score these complexes against known ones, by the measures of Nepusz et al. [1]_.

        Each known complex is first cut to the proteins of the network. docs/reference/methods.md defines the scores.

        Parameters
        ----------
        reference : str or Path
            A catalogue such as Complex Portal, CORUM or CYC2008, a GMT or GAF file, a table, or one complex a line.
        columns : sequence of str
            For a table that is not recognised: the columns of the set and of its members, by name or number.

        Returns
        -------
        dict
            What `mdsmine-db evaluate --json` prints: `composite`, `f` and the other scores, and how many of the
            reference's proteins were recognised.

        References
        ----------
        .. [1] T. Nepusz, H. Yu and A. Paccanaro, "Detecting overlapping protein complexes in protein-protein
           interaction networks", Nature Methods 9, 2012.

        Examples
        --------
        >>> import mdsmine, networkx, pathlib
        >>> _ = pathlib.Path("known.txt").write_text("A B C D")
        >>> mdsmine.mine(networkx.complete_graph("ABCD")).evaluate("known.txt")["composite"]
        3.0
        """
        from mdsmine.analysis.evaluation import evaluate

        return evaluate(self._result(), read_sets(reference, columns))

    @as_errors()
    def annotate(
        self,
        reference: str | Path | Mapping[str, Iterable[object]],
        *,
        source: str | None = None,
        max_fdr: float = MAX_FDR,
        columns: Sequence[str] = (),
        ontology: str | Path | None = None,
        organism: int | str | None = None,
        release: str | None = None,
    ) -> "Complexes":
        """Name these complexes after known ones, and say which are new. Nothing is stored.

        Each complex gets a `status` by its overlap with the known sets. Each pair of a complex and a known set also
        gets a hypergeometric test, corrected by Benjamini and Hochberg, and those that pass are its `matches`.

        Parameters
        ----------
        reference : str, Path or dict
            A dict with the members of each complex by its name; a file of known sets, as for `evaluate`;
            "complexportal" or "string", to download that catalogue; or
            "builtin". The built-in catalogue steps aside for any other, unless it is asked for in this way.
        source : str, optional
            The name to give them. By default, the file's. Earlier matches under this name are replaced.
        max_fdr : float
            The highest false discovery rate of a match.
        columns : sequence of str
            As for `evaluate`.
        ontology : str or Path, optional
            An OBO file that gives Gene Ontology terms their names, and their proteins to the terms above them.
        organism : int or str, optional
            The organism to download for, or to take the built-in catalogue of. By default, the network's.
        release : str, optional
            The version of STRING to download. By default the network's, or else 12.0.

        Returns
        -------
        Complexes
            A new list, in which each complex has its `status`, `known_as`, `known`, `match` and `matches`.

        Examples
        --------
        >>> import mdsmine, networkx, pathlib
        >>> _ = pathlib.Path("known.gmt").write_text("first half\\t\\t0\\t1\\t2\\t3\\t4")
        >>> named = mdsmine.mine(networkx.barbell_graph(5, 0)).annotate("known.gmt")
        >>> [(each.status, each.known_as) for each in named]
        [('known', 'first half'), ('new', None)]
        """
        asked, result = Annotations(reference, source, max_fdr, columns, ontology, organism, release), self._result()
        catalogue, _ = asked.read(lambda: result.network, silent)
        mention_stepping_aside(result.catalogues.values(), catalogue)
        return as_list(annotated(result.with_catalogues({asked.name: catalogue}), unmatched=[asked.name]).result)

    @as_errors()
    def subunits(
        self,
        *,
        output: str | Path | None = None,
        protein: str | Sequence[str] | None = None,
        limit: int | None = None,
        tier: str | None = None,
        status: str | Sequence[str] | None = None,
        rank: int | Sequence[int] | None = None,
        basis: str | None = None,
        seen_in: str | None = None,
        paralogues: bool = True,
        confirm_in: "Other | None" = None,
        reported_in: "Other | None" = None,
    ) -> list[Subunit]:
        """List the proteins that these complexes add to known ones, best first.

        Parameters
        ----------
        output : str or Path, optional
            A .tsv, .csv, .xlsx or .json file to write the list to.
        protein, tier, status, rank, basis, seen_in
            Only the new subunits of such complexes, as for `select`.
        limit : int, optional
            Only this many of the best.
        paralogues : bool
            False leaves out the proteins that are paralogues of a member.
        confirm_in : Network, Complexes, or anything that `mdsmine.read` reads, optional
            A second network. The proteins whose ties it bears out come first.
        reported_in : the same, optional
            A network of the literature. The proteins that have been reported with the known members come last.

        Returns
        -------
        list of dict
            The `protein` with its `protein_id`, `role` and `description`; the `rank` and `tier` of its complex; the
            `known` complex and its `source`; the protein's number of `partners` among the known members, and its
            mean weight to them (`tie`); any known complexes that it is `also_in`; the members that it is a
            `paralogue_of`; whether it was the `bait_only`; and the share of its ties that are `confirmed` and
            `reported`. The list has the methods `to_pandas` and `to_polars`.

        Examples
        --------
        >>> import mdsmine, networkx, pathlib
        >>> _ = pathlib.Path("known.gmt").write_text("ring\\t\\tA\\tB\\tC\\tD")
        >>> named = mdsmine.mine(networkx.complete_graph("ABCDX")).annotate("known.gmt")
        >>> [(row["protein"], row["known"]) for row in named.subunits()]
        [('X', 'ring')]
        """
        file_types.table_kind(output)
        asked = Selection(limit=limit)
        result = self.select(
            protein=protein, tier=tier, status=status, rank=rank, basis=basis, seen_in=seen_in
        )._result()
        found = subunits(result, confirm_in=network_in(confirm_in), reported_in=network_in(reported_in))
        rows = tables.Rows([row for row in found if paralogues or not row["paralogue_of"]][: asked.limit], Subunit)
        sheets.write(
            output, sheets.sheet_of("new subunits", rows, Subunit.__annotations__), rows, sheets.parameters_of(result)
        )
        return rows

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
    ) -> Any:
        """Find the complexes that hold more of some genes than chance would give. Nothing is stored.

        Each complex gets a hypergeometric test, corrected by Benjamini and Hochberg, and needs two of the genes.

        Parameters
        ----------
        genes : str, Path, DataFrame, Series, dict or iterable of str
            A file, a table, or the names themselves. Any identifier that the network has will do. A dict or a pandas
            Series that gives each gene a number is tested as with `value`.
        background : str, Path or iterable of str, optional
            All genes that your experiment could have found. By default, all proteins of the network.
        max_fdr : float
            The highest false discovery rate of a complex that is listed.
        column : str or int, optional
            The table's column of genes, by name or by number from 1. By default, the one that the network knows best.
        member : str, optional
            The sheet to take from a workbook.
        value : str, int or a sequence of them, optional
            The table's column of numbers, such as fold changes, or several. Each complex's values are then tested
            against those of all other measured proteins, by a two-sided Mann-Whitney test, and no list of hits is
            needed. In a table with several contrasts, "log2FC@drug" takes one. If the genes are the columns, it names a
            row.
        known : bool
            Test the known complexes of the catalogues in place of these.
        output : str or Path, optional
            A .tsv, .csv, .xlsx or .json file to write the complexes to; or a .svg, .png, .pdf or .html file for the
            map or the report, coloured by your genes or values.

        Returns
        -------
        dict
            `complexes` lists each one's `rank`, `name`, `hits`, `p_value` and `fdr`. `unknown` lists the names that
            the network lacks, and `unplaced` the proteins in no complex. `placed` has the ranks of the complexes of
            the others. If the list is one unplaced protein, `partners` has its best ones. With `value`, each complex
            has `measured`, `median` and `direction` in place of `hits`, and the `column`
            that it moves in. `missing` then counts the rows without a value. A known complex has a `source` in place of
            a rank, and the names of `similar` ones. The dict has the methods `to_pandas` and `to_polars`.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> found = mdsmine.mine(networkx.ring_of_cliques(10, 5))
        >>> answer = found.hits(["1", "2", "3", "4", "typo"])
        >>> [each["hits"] for each in answer["complexes"]], answer["unknown"]
        ([['1', '2', '3', '4']], ['typo'])
        """
        check_fdr(max_fdr)
        file_types.table_kind(output, "html", *file_types.PICTURES)
        result, lookup = self._result().without_variants(), self._lookup
        found: Hits | Shifts
        if value is not None or holds_values(genes, lookup):
            if background is not None:
                raise UsageError(
                    f"With {flag('value')}, the table is its own background. Leave out {flag('background')}."
                )
            found, overlays = shifts(
                result, lookup, values_in(genes, lookup, value, column, member), max_fdr, known=known
            )
        else:
            listed = genes_in(genes, lookup, column, member)
            universe = None if background is None else genes_in(background, lookup)
            found, overlays = hits(result, lookup, listed, universe, max_fdr, known=known)
        return writing.of_hits(result, found, overlays, max_fdr, output, known=known)

    @as_errors()
    def compare(
        self,
        other: "Complexes",
        *,
        tier: str | None = None,
        outcome: str | Sequence[str] | None = None,
        protein: str | Sequence[str] | None = None,
        status: str | Sequence[str] | None = None,
        output: str | Path | None = None,
    ) -> list[Compared]:
        """Say what became of each of these complexes in another network, or in another run of the same network.

        A complex is judged by the interactions among its members in the other network, against how many would recur
        there if only noise told the networks apart. docs/reference/methods.md has the rules.

        Parameters
        ----------
        other : Complexes
            Those of the second network or run. Proteins are matched by whichever identifiers the two share.
        tier : {"high", "medium", "low"}, optional
            List only complexes of this tier or a better one.
        outcome : str or sequence of str, optional
            List only those with one of these outcomes.
        protein, status : str or sequence of str, optional
            List only those that hold one of these proteins in either network, or that have one of these statuses.
        output : str or Path, optional
            A .tsv, .csv, .xlsx or .json file to write the list to, or an .html file for a report.

        Returns
        -------
        list of dict
            One for each of these complexes, and for each of the `other` that stands for none of them. Its `outcome`
            is "kept", "changed", "lost", "gained" or "not_measured". It has a `first_rank` and a `second_rank`,
            either of which may be None, a `name`, a `tier` and `members`; the members `gained` and `lost`, and those
            `absent` from the other network;
            the interactions `expected` and `found` there; and the members of a kept complex that are `unseen` with the
            rest there. For two species, proteins are matched through orthologues, and "kept" means conserved. The row
            then lists the `orthologues` in the other network, and the members that have `no_orthologue`.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> before = networkx.ring_of_cliques(4, 5)
        >>> after = before.subgraph(range(15))
        >>> sorted(row["outcome"] for row in mdsmine.mine(before).compare(mdsmine.mine(after)))
        ['kept', 'kept', 'kept', 'not_measured']
        """
        from mdsmine.analysis.comparison import chosen_fates

        if not isinstance(other, Complexes):
            raise UsageError(f"compare takes the Complexes of another network or run, not {type(other).__name__}.")
        file_types.table_kind(output, "html")
        first, second = self._result().without_variants(), other._result().without_variants()
        found = chosen_fates(first, second, Selection(protein, tier, status), outcome)
        return writing.of_a_comparison(found, first, second, output)

    @as_errors()
    def show(
        self,
        rank: int | str,
        *,
        plot: str | Path | None = None,
        output: str | Path | None = None,
        seen_in: str | None = None,
        values: Genes | None = None,
        value: str | int | None = None,
        column: str | int | None = None,
        reported_in: "Other | None" = None,
    ) -> Listing:
        """Describe one complex, and perhaps draw it.

        Parameters
        ----------
        rank : int or str
            The complex's rank, from 1. Text is the name of a protein, and stands for the complex that supports it best.
        plot : str or Path, optional
            A .svg, .png or .pdf file to draw it in.
        output : str or Path, optional
            A .tsv, .csv or .xlsx file for the table of its members, or a .json file for all that is returned.
        seen_in : str, optional
            In a combined network, the source whose interactions and members the picture marks. By default, the
            smallest that has any of them.
        values, value, column
            Your own numbers, to colour the members by, as for `map`.
        reported_in : optional
            A network of the literature, as for `select`. `reported_by` then lists the small-scale studies.

        Returns
        -------
        dict
            What `mdsmine-db show --json` prints: the complex with its `proteins`, `interactions`, `matches` and
            `variant_details`, its named `parts`, and its `overlaps` with the others in this list. A notebook shows
            its picture. For a protein, there are also its best `partners`, the `known_complexes` that hold it, and
            the `nearest_known`, which its partners point to. If it is in no complex, the `rank` is None and only these
            are given. That is an error if nothing is annotated.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> shown = mdsmine.mine(networkx.complete_graph("ABCD")).show(1, plot="one.svg")
        >>> len(shown["interactions"])
        6
        """
        result = self._result().without_variants()
        file_types.picture_kind(plot, "plot")
        file_types.table_kind(output)
        check_source(result.network.facts, seen_in)
        about: Callable[[], Listing] = dict
        if isinstance(rank, str):
            protein = protein_named(result, lambda: self._lookup, rank)
            if result.catalogues and plot is None and is_in_none(result, protein.id):
                return writing.of_an_outsider(result, protein, output)
            rank = best_rank_of(result, protein)
            about = partial(known_sets.about_member, result, protein.id)
            mention_pair(result, protein.id)
        if plot is not None and rank in result.by_rank:
            writing.check_drawable(result.by_rank[rank].size)
        with meanwhile(about) as known:  # Both mostly wait for the database.
            shown = details.details(result, rank)
        overlay = self._overlay(values, value, column)
        draw = partial(writing.complex_picture, result, shown, seen_in, overlay)
        if plot is not None:
            write_whole(plot, draw(file_types.ending_of(plot)))
        described = details.as_json(result, shown, overlay) | known()
        if other := network_in(reported_in):
            ids = ids_of(shown.complex.members)
            literature = Literature(self._lookup, result.run["network"], other, [ids])
            described |= {"reported": literature.of_complex(ids), "reported_by": literature.publications_of(ids)}
        members = sheets.sheet_of("members", described["proteins"], next(iter(described["proteins"]), ()))
        sheets.write(output, members, described, {"rank": shown.complex.rank} | sheets.parameters_of(result))
        answer: Listing = pictured(described, partial(draw, "svg"))
        return answer

    @as_errors()
    def known(
        self,
        name: str,
        *,
        plot: str | Path | None = None,
        output: str | Path | None = None,
        values: Genes | None = None,
        value: str | int | None = None,
        column: str | int | None = None,
    ) -> Listing:
        """Describe a known complex as this network has it, and perhaps draw it.

        Parameters
        ----------
        name : str
            Its name or accession, or some words of its name. If these fit several, the error lists them.
        plot : str or Path, optional
            A .svg, .png or .pdf file to draw it in.
        output : str or Path, optional
            A .tsv, .csv or .xlsx file for the table of its members and neighbours, or a .json file for all.
        values, value, column
            Your own numbers, to colour the proteins by, as for `map`. The answer then has their `values`, by name.

        Returns
        -------
        dict
            Its `name`, `source` and `size`; the `members` that the network has, and those that are `absent`; their
            `interactions`; the `ranks` of these complexes that overlap it; and its `neighbours`, the outsiders with
            most `partners` in it. A notebook shows its picture.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> found = mdsmine.mine(networkx.complete_graph("ABCX")).annotate({"ring": ["A", "B", "C", "D"]})
        >>> shown = found.known("ring")
        >>> shown["members"], shown["absent"], shown["neighbours"][0]["protein"]
        (['A', 'B', 'C'], ['D'], 'X')
        """
        file_types.picture_kind(plot, "plot")
        file_types.table_kind(output)
        result = self._result().without_variants()
        seen = known_sets.as_seen(result, known_sets.known_named(result, str(name)))
        return writing.of_a_known_complex(result, seen, self._overlay(values, value, column), plot, output)

    @as_errors()
    def map(
        self,
        *,
        output: str | Path = "map.svg",
        values: Genes | None = None,
        value: str | int | None = None,
        column: str | int | None = None,
    ) -> ReportSummary:
        """Draw these complexes in one picture.

        Each is a disc whose area follows its number of members, placed near those that it touches. Discs are coloured
        by status once the complexes are annotated, and by tier before that. The main ones are named.

        Parameters
        ----------
        output : str or Path
            The .svg, .png or .pdf file to write.
        values : str, Path, DataFrame, Series or dict, optional
            Your own numbers, such as fold changes. Each disc is then coloured by its members' median, and the complexes
            that move most are named.
        value, column : str or int, optional
            The table's column of numbers, and that of genes if it is not plain, as for `hits`.

        Returns
        -------
        dict
            `network`, `run`, `complexes` (their number) and `output`. A notebook shows the picture.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> mdsmine.mine(networkx.ring_of_cliques(6, 5)).map(output="map.png")["complexes"]
        6
        """
        file_types.picture_kind(output, "output")
        return writing.write_map(self._result().without_variants(), self._overlay(values, value, column), output)

    @as_errors()
    def cite(self) -> Citation:
        """Write a paragraph for the methods section of a paper.

        Returns
        -------
        dict
            The `text`, with the version, the method, its parameters and the sources, and the `references` that it
            cites. Square brackets mark what only you can fill in.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> "Ma et al. 2016" in mdsmine.mine(networkx.complete_graph(4)).cite()["text"]
        True
        """
        return citation(self._result())

    @as_errors()
    def export(
        self,
        *,
        format: str | None = None,
        ids: str = "name",
        output: str | Path | None = None,
        sequences: str | Path | None = None,
        pairs: bool = False,
        values: Genes | None = None,
        value: str | int | None = None,
        column: str | int | None = None,
    ) -> str:
        """Write these complexes for another tool.

        Parameters
        ----------
        format : {"lines", "tsv", "csv", "xlsx", "json", "gmt", "graphml", "alphafold"}, optional
            By default, the one that the ending of `output` names, or else "lines": one complex a line.
        ids : {"name", "id", "systematic_name", "uniprot", "entrez"}
            What to write proteins as. One that lacks this is written by its id, with a warning.
        output : str or Path, optional
            The file to write. It is written whole or not at all.
        sequences : str or Path, optional
            A FASTA file of the proteins, which the format "alphafold" needs.
        pairs : bool
            For "alphafold", a job for each pair that is worth testing in place of one for each complex: a new subunit
            with each known member that it interacts with, and the interactions within a new complex.
        values, value, column
            Your own numbers, as for `map`, which a workbook then has for each member.

        Returns
        -------
        str
            The text, whether or not it was written to a file. A workbook has none, and gives "".

        Examples
        --------
        >>> import mdsmine, networkx
        >>> mdsmine.mine(networkx.complete_graph("ABC")).export(output="complexes.gmt").split()
        ['complex_1', 'A/B/C', 'A', 'B', 'C']
        """
        result, kind = self._result(), export.choose(format, ids, output, sequences, pairs)
        if values is not None and kind != "xlsx":
            raise UsageError(
                f"Only a workbook has room for {flag('values')}. Give {flag('output')} a file that ends in .xlsx."
            )
        overlay = self._overlay(values, value, column)
        if sequences is None:
            content = export.render(result, kind, ids, overlay)
        else:
            from mdsmine_loaders.proteins.sequences import sequences_in

            content = alphafold.jobs(result, sequences_in(sequences, self._lookup), pairs=pairs)
        if output is not None:
            write_whole(output, content)
        return content if isinstance(content, str) else ""

    @as_errors()
    def report(
        self,
        *,
        output: str | Path = "report.html",
        values: Genes | None = None,
        value: str | int | None = None,
        column: str | int | None = None,
    ) -> ReportSummary:
        """Write these complexes as one web page that works offline.

        Parameters
        ----------
        output : str or Path
            The file to write.
        values, value, column
            Your own numbers, to colour and to sort the complexes by, as for `map`.

        Returns
        -------
        dict
            `network`, `run`, `complexes` (their number) and `output`.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> mdsmine.mine(networkx.barbell_graph(4, 0)).report(output="complexes.html")["complexes"]
        2
        """
        file_types.check(output, "html")
        return writing.write_report(self._result().without_variants(), self._overlay(values, value, column), output)


Other: TypeAlias = "Complexes | Network | Source"


def network_in(other: "Other | None") -> Contents | None:
    if other is None:
        return None
    return other._result().network if isinstance(other, Complexes) else contents_in(other)


def as_list(result: Result) -> Complexes:
    complexes = Complexes(result.complexes)
    complexes._whole = result
    return complexes
