"""The public list of complexes. Its methods serve a stored run and a result in memory alike."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, SupportsIndex, overload

from mdsmine.analysis import details
from mdsmine.errors import Error, as_errors
from mdsmine.files import write_whole
from mdsmine.inputs.references import MAX_FDR, read_annotations, read_sets
from mdsmine.model.complex import Complex, with_variants
from mdsmine.model.network import Network
from mdsmine.model.result import Listing, Result
from mdsmine.model.summaries import Evaluation, ReportSummary
from mdsmine.output import endings, export, pictures, short_table, tables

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

    def _result(self) -> Result:
        if self._whole is None:
            raise Error("This list does not know its network. Use one from mdsmine.mine or Database.complexes.")
        return replace(self._whole, complexes=list(self))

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
        result = self._result().heads()
        return as_list(replace(result, complexes=with_variants(result.complexes)))

    @as_errors()
    def to_dicts(self) -> list[Listing]:
        """List the complexes as `mdsmine-db complexes --json` does.

        Returns
        -------
        list of dict
            Each complex's properties, with `members` and `core` (names), `member_ids`, `variants` (a count) and
            `match`.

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
        return tables.to_pandas(self._result())

    @as_errors()
    def evaluate(self, reference: str | Path, *, columns: Sequence[str] = ()) -> Evaluation:
        """Score these complexes against known ones, by the measures of Nepusz et al. [1]_.

        Each known complex is first cut to the proteins of the network. docs/methods.md defines the scores.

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
        self, reference: str | Path, *, source: str | None = None, max_fdr: float = MAX_FDR, columns: Sequence[str] = ()
    ) -> "Complexes":
        """Match these complexes with known complexes or gene sets. Nothing is stored.

        Each pair of a complex and a known set gets a hypergeometric test, corrected by Benjamini and Hochberg.

        Parameters
        ----------
        reference : str or Path
            A file of known sets, as for `evaluate`.
        source : str, optional
            The name to give them. By default, the file's. Earlier matches under this name are replaced.
        max_fdr : float
            The highest false discovery rate of a match.
        columns : sequence of str
            As for `evaluate`.

        Returns
        -------
        Complexes
            A new list, in which each complex has its `match` and `matches`.

        Examples
        --------
        >>> import mdsmine, networkx, pathlib
        >>> _ = pathlib.Path("known.gmt").write_text("first half\\t\\t0\\t1\\t2\\t3\\t4")
        >>> named = mdsmine.mine(networkx.barbell_graph(5, 0)).annotate("known.gmt")
        >>> named[0].match["name"], named[1].match
        ('first half', None)
        """
        from mdsmine.analysis.annotation import annotated

        return as_list(annotated(self._result(), *read_annotations(reference, columns, source, max_fdr), max_fdr))

    @as_errors()
    def show(self, rank: int, *, plot: str | Path | None = None) -> Listing:
        """Describe one complex, and perhaps draw it.

        Parameters
        ----------
        rank : int
            The complex's rank, from 1.
        plot : str or Path, optional
            A .svg, .png or .pdf file to draw it in.

        Returns
        -------
        dict
            What `mdsmine-db show --json` prints: the complex with its `proteins`, `interactions`, `matches` and
            `variant_details`, and its `overlaps` with the others in this list.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> shown = mdsmine.mine(networkx.complete_graph("ABCD")).show(1, plot="one.svg")
        >>> len(shown["interactions"])
        6
        """
        kind, result = pictures.kind_of(plot), self._result().heads()
        shown = details.details(result, rank)
        if plot is not None:
            from mdsmine.output.plot import draw

            write_whole(plot, draw(shown, kind))
        return details.as_json(result, shown)

    @as_errors()
    def export(self, *, format: str | None = None, ids: str = "name", output: str | Path | None = None) -> str:
        """Write these complexes for another tool.

        Parameters
        ----------
        format : {"lines", "tsv", "csv", "json", "gmt", "graphml"}, optional
            By default, the one that the ending of `output` names, or else "lines": one complex a line.
        ids : {"name", "id", "systematic_name", "uniprot", "entrez"}
            What to write proteins as. One that lacks this is written by its id, with a warning.
        output : str or Path, optional
            The file to write. It is written whole or not at all.

        Returns
        -------
        str
            The text, whether or not it was written to a file.

        Examples
        --------
        >>> import mdsmine, networkx
        >>> mdsmine.mine(networkx.complete_graph("ABC")).export(output="complexes.gmt").split()
        ['complex_1', 'A/B/C', 'A', 'B', 'C']
        """
        text = export.render(self._result(), export.choose(format, ids, output), ids)
        if output is not None:
            write_whole(output, text)
        return text

    @as_errors()
    def report(self, *, output: str | Path = "report.html") -> ReportSummary:
        """Write these complexes as one web page that works offline.

        Parameters
        ----------
        output : str or Path
            The file to write.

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
        from mdsmine.output.report.page import render_page

        endings.check(output, "html")
        result = self._result().heads()
        write_whole(output, render_page(result))
        return {
            "network": result.run["network"],
            "run": result.run["name"],
            "complexes": len(result.complexes),
            "output": str(output),
        }


def as_list(result: Result) -> Complexes:
    complexes = Complexes(result.complexes)
    complexes._whole = result
    return complexes
