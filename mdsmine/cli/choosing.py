"""The options that choose among a run's complexes."""

from typing import Annotated

import typer

from mdsmine.cli.shared import flag, option
from mdsmine.model.evidence import BASES
from mdsmine.model.known import STATUSES
from mdsmine.model.tiers import TIERS

_PANEL = "Choosing complexes"
Protein = Annotated[
    list[str] | None,
    option("Only those that hold this protein, by any of its names. Repeat it for any of several.", "NAME", _PANEL),
]
Tier = Annotated[str | None, option("Only those of this tier of confidence, or a better one.", "|".join(TIERS), _PANEL)]
Status = Annotated[
    list[str] | None,
    option(f"Only those with this status: {', '.join(STATUSES)}. It can be repeated.", "STATUS", _PANEL),
]
Basis = Annotated[str | None, option("Only those that rest on this evidence, or on better.", "|".join(BASES), _PANEL)]
SeenIn = Annotated[
    str | None, option("In a combined network, only those with an interaction from this source.", "NETWORK", _PANEL)
]
Rank = Annotated[list[int] | None, option("Only the complex of this rank. It can be repeated.", "N", _PANEL)]
Novel = Annotated[bool, flag("--novel", "Only those that are enriched in no known set at all.", _PANEL)]
Limit = Annotated[int | None, typer.Option(help="Only the best N.", metavar="N", min=0, rich_help_panel=_PANEL)]
Variants = Annotated[bool, flag("--variants", "Also take each complex's variants: its other good outlines.", _PANEL)]
