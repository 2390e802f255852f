"""The public function that tests a table of samples. It imports neither the miner nor the database."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from mdsmine.errors import UsageError, as_errors
from mdsmine.jobs import contrast as job
from mdsmine.model.known import MAX_FDR
from mdsmine_loaders.options import ReadOptions

if TYPE_CHECKING:
    from mdsmine.complexes import Complexes


@as_errors()
def contrast(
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
    network: "Complexes | None" = None,
    reported_in: Any = None,
    plot: str | Path | None = None,
    output: str | Path | None = None,
) -> Any:
    """Test one group of samples against another, and say which complexes come down or change.

    Each protein gets a moderated t test [1]_. One that is absent from a group can be a hit too. The same table always
    gives the same answer. docs/reference/experiments.md has the rules.

    Parameters
    ----------
    table : str, Path or DataFrame
        The protein table of MaxQuant, FragPipe, DIA-NN or Spectronaut, or any table of proteins by samples.
    group, against : str
        The two groups. By default, a sample's group is its name less its replicate.
    samples : str, Path, DataFrame or dict, optional
        A sheet with the group of each sample.
    bait : str, optional
        The bait's gene, if `group` is a pull-down. Only enrichment then counts.
    quantity : str, optional
        Which quantity to read, such as "iBAQ". For a plain table: "intensity", "counts", "log2" or "log10".
    organism : int or str, optional
        The organism, if the table does not show it.
    max_fdr : float
        The highest false discovery rate of a hit.
    min_ratio : float, optional
        The least ratio of a hit. By default, 2 in a pull-down and otherwise 1.2.
    member : str, optional
        The sheet to take from a workbook.
    network : Complexes, optional
        Mined complexes, to test beside the known ones.
    reported_in : Network, or anything that `mdsmine.read` reads, optional
        A network of the literature, such as BioGRID's. Each complex then says how much of it small-scale studies have
        `reported`, and each hit whether they have reported it with the bait.
    plot : str or Path, optional
        A .svg, .png or .pdf file for a volcano plot.
    output : str or Path, optional
        A .xlsx, .json or .html file for the whole answer, or a .tsv or .csv file for the complexes. The proteins are
        then written beside it.

    Returns
    -------
    dict
        What `mdsmine-db contrast --json` prints. Its `proteins` and `complexes` are lists of dicts, with the methods
        `to_pandas` and `to_polars`. A notebook shows the volcano plot.

    References
    ----------
    .. [1] G. K. Smyth, "Linear models and empirical Bayes methods for assessing differential expression in microarray
       experiments", Statistical Applications in Genetics and Molecular Biology 3, 2004.

    Examples
    --------
    >>> import mdsmine, polars
    >>> rows = [("ARP2", 900, 950, 10, 11), ("ARP3", 800, 820, 12, 10), ("ACT1", 500, 520, 510, 490)]
    >>> table = polars.DataFrame(rows, schema=["gene", "IP_1", "IP_2", "IgG_1", "IgG_2"], orient="row")
    >>> answer = mdsmine.contrast(table, group="IP", against="IgG", bait="ARP2")
    >>> [row["protein"] for row in answer["proteins"] if row["hit"]]
    ['ARP2', 'ARP3']
    """
    if network is not None and not hasattr(network, "_result"):
        raise UsageError(
            "network takes the Complexes that mdsmine.mine gives. For a stored network, use Database.contrast."
        )
    asked = job.Question(group, against, bait, max_fdr, min_ratio, plot, output)
    options = ReadOptions(samples=samples, quantity=quantity, organism=organism, member=member)
    literature = None
    if reported_in is not None:
        from mdsmine.complexes import network_in

        literature = network_in(reported_in)
    return job.contrast(table, options, asked, None if network is None else network._result, literature)
