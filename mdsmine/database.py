"""The API with a database. Each method is one command of `mdsmine-db`, and returns what its --json prints."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from mdsmine.arguments import gathered
from mdsmine.complexes import Complex
from mdsmine.errors import UsageError, as_errors
from mdsmine.export import formats
from mdsmine.files import write_whole
from mdsmine.mining.options import PARTITION_SIZE, MineOptions
from mdsmine.pipeline import drop, names, queries, results
from mdsmine.pipeline.consent import Consent
from mdsmine.pipeline.results import DEFAULT_RUN
from mdsmine.pipeline.target import Target
from mdsmine.progress import Progress, log, silent
from mdsmine.settings import Settings
from mdsmine_loaders.options import ReadOptions
from mdsmine_procedures import networks, runs
from mdsmine_procedures.connection import Connection
from mdsmine_procedures.model import NETWORK_PROPERTIES, RUN_PROPERTIES, public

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
    """Connect as the command line does: to `uri` or NEO4J_URI, or else to the local server, started if need be."""
    opened = Database(gathered(Settings, locals()))
    opened._connect()
    return opened


class Database:
    """Networks and their complexes in one Neo4j database. Get one from `connect`.

    `network` always defaults to the one loaded last. `detach` allows relationships that
    you attached to our nodes to be removed with them.
    """

    def __init__(self, settings: Settings, progress: Progress = silent, ask: Consent = lambda _: False) -> None:
        """Internal. Nothing is contacted until it is needed."""
        self._settings, self._progress, self._ask = settings, progress, ask
        self._connection: Connection | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connection. A local server stays up."""
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def _connect(self) -> Connection:
        if self._connection is None:
            self._connection = Connection(self._settings.address(self._progress))
        return self._connection

    def _consent(self, detach: bool) -> Consent:
        def consent(situation: str) -> bool:
            if detach:
                log.warning("%s", situation.replace("would go", "go"))
            return detach or self._ask(situation)

        return consent

    @as_errors()
    def load(
        self,
        source: str | Path,
        *,
        network: str | None = None,
        replace: bool = False,
        dry_run: bool = False,
        detach: bool = False,
        min_score: float | None = None,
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
        channels: Sequence[str] = (),
        exclude_channels: Sequence[str] = (),
        columns: Sequence[str] = (),
        header: bool | None = None,
        member: str | None = None,
        info: str | Path | None = None,
        aliases: str | Path | None = None,
        release: str | None = None,
    ) -> dict[str, Any]:
        """Store a file, "-", or a download such as "string:4932" as a network."""
        options = gathered(ReadOptions, locals() | {"weight": "weight"})
        from mdsmine.pipeline.load import load

        consent = self._consent(detach)
        return load(
            self._connect,
            source,
            options,
            self._progress,
            name=network,
            replace=replace,
            dry_run=dry_run,
            consent=consent,
        )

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
    ) -> dict[str, Any]:
        """Find complexes, and store them as the run "default" or `run`, in place of any earlier one."""
        target, options = gathered(Target, locals()), gathered(MineOptions, locals())
        from mdsmine.pipeline.mine import mine

        return mine(self._connect, target, options, self._consent(detach), self._progress)

    def complexes(
        self,
        *,
        network: str | None = None,
        run: str = DEFAULT_RUN,
        protein: str | None = None,
        novel: bool = False,
    ) -> list[Complex]:
        """A run's complexes, best first: all, those that hold `protein`, or the `novel` ones that match nothing."""
        return [
            Complex(
                frozenset(row["member_ids"]),
                tuple(row["members"]),
                row["rank"],
                row["density"],
                row["score"],
                row["p_value"],
                row["match"],
            )
            for row in self._listing(network, run, protein, novel)
        ]

    @as_errors()
    def _listing(self, network: str | None, run: str, protein: str | None, novel: bool) -> list[dict[str, Any]]:
        with self._connect().reading() as transaction:
            found = results.read_results(transaction, network, run, protein)
        if novel and not found.sources:
            log.warning("Nothing is annotated yet, so every complex counts as novel. See `mdsmine-db annotate`.")
        return [found.listing(each) for each in found.complexes if not (novel and each.matches)]

    @as_errors()
    def show(
        self, rank: int, *, network: str | None = None, run: str = DEFAULT_RUN, plot: str | Path | None = None
    ) -> dict[str, Any]:
        """One complex with its interactions, overlaps and matches. `plot` is a .svg, .png or .pdf file to draw."""
        kind = Path(plot or "").suffix.lower().removeprefix(".")
        if plot is not None and kind not in ("svg", "png", "pdf"):
            raise UsageError(f"--plot takes a file that ends in .svg, .png or .pdf, not {plot}.")
        with self._connect().reading() as transaction:
            shown = results.details(transaction, results.read_results(transaction, network, run), rank)
        if plot is not None:
            from mdsmine.export.plot import draw

            write_whole(plot, draw(shown, kind))
        return shown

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
    ) -> list[dict[str, Any]]:
        """The rows of `cypher`, or of the ready query `name`. $network and $run are filled in if it uses them."""
        return queries.query(self._connect, cypher, name, dict(param or {}), network, run, write=write)

    @as_errors()
    def export(
        self,
        *,
        format: str | None = None,
        ids: str = "name",
        output: str | Path | None = None,
        network: str | None = None,
        run: str = DEFAULT_RUN,
    ) -> str:
        """A run as text, which is also written to `output` if that is given.

        The `format` is "lines", unless the ending of `output` names another.
        """
        ending = Path(output or "").suffix.lower().removeprefix(".")
        format = format or (ending if ending in formats.FORMATS else "lines")
        for flag, value, choices in (("--format", format, formats.FORMATS), ("--ids", ids, formats.IDS)):
            if value not in choices:
                raise UsageError(f"{flag} must be one of {', '.join(choices)}, not {value}.")
        with self._connect().reading() as transaction:
            found = results.read_results(transaction, network, run)
            inner = results.inner_interactions(transaction, found, list(found.proteins)) if format == "graphml" else {}
        text = formats.render(found, format, ids, inner)
        if output is not None:
            write_whole(output, text)
        return text

    @as_errors()
    def report(
        self, *, output: str | Path = "report.html", network: str | None = None, run: str = DEFAULT_RUN
    ) -> dict[str, Any]:
        """Write a run as one HTML page that works offline."""
        from mdsmine.report.page import render_page

        with self._connect().reading() as transaction:
            found = results.read_results(transaction, network, run)
            inner = results.inner_interactions(transaction, found, list(found.proteins))
        write_whole(output, render_page(found, inner))
        return {
            "network": found.network.name,
            "run": run,
            "complexes": len(found.complexes),
            "output": str(output),
        }

    @as_errors()
    def evaluate(
        self,
        reference: str | Path,
        *,
        complexes: str | Path | None = None,
        network: str | None = None,
        run: str = DEFAULT_RUN,
    ) -> dict[str, Any]:
        """Score a run, or another tool's file of `complexes` on the same network, against `reference`."""
        from mdsmine.pipeline.evaluate import evaluate
        from mdsmine_loaders.references.reading import read_reference

        known, theirs = read_reference(reference), None if complexes is None else read_reference(complexes)
        return evaluate(self._connect(), known, theirs, network, run)

    @as_errors()
    def annotate(
        self,
        reference: str | Path,
        *,
        source: str | None = None,
        max_fdr: float = 0.05,
        network: str | None = None,
        detach: bool = False,
    ) -> dict[str, Any]:
        """Store the sets of `reference` under the name `source`, and match all runs, later ones too, with them."""
        from mdsmine.pipeline.annotate import annotate
        from mdsmine.pipeline.reading import name_after
        from mdsmine_loaders.references.reading import read_reference

        if not 0 < max_fdr <= 1:
            raise UsageError(f"--max-fdr must be above 0 and at most 1, not {max_fdr}.")
        source = names.checked(name_after(reference) if source is None else source, "source")
        known = read_reference(reference)
        return annotate(self._connect(), known, network, source, max_fdr, self._consent(detach))

    @as_errors()
    def networks(self) -> list[dict[str, Any]]:
        """The networks, the one loaded last first."""
        with self._connect().reading() as transaction:
            listed = networks.listed(transaction)
        return [public(each.properties, NETWORK_PROPERTIES) for each in listed]

    @as_errors()
    def runs(self, *, network: str | None = None) -> list[dict[str, Any]]:
        """The runs of a network."""
        with self._connect().reading() as transaction:
            if network is None and not networks.listed(transaction):
                return []
            return [
                public(run, RUN_PROPERTIES) for run in runs.listed(transaction, networks.choose(transaction, network))
            ]

    @as_errors()
    def drop(self, *, network: str | None = None, run: str | None = None, detach: bool = False) -> dict[str, Any]:
        """Remove `network` with its runs and annotations, or only its `run`."""
        if run is not None:
            return drop.drop_run(self._connect(), network, run, self._consent(detach))
        if network is None:
            raise UsageError("Say what to drop: --network NAME, or --run NAME.")
        return drop.drop_network(self._connect(), network, self._consent(detach), self._progress)

    @as_errors()
    def _describe_drop(self, network: str | None, run: str | None) -> str:
        return drop.describe(self._connect(), network, run)
