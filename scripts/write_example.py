"""Write the network that `load example:yeast` reads: the confident pairs among STRING's physical links of yeast.

python scripts/write_example.py 4932.protein.physical.links.detailed.v12.0.txt.gz
"""

import lzma
import sys
from pathlib import Path

import polars as pl

from mdsmine_loaders.downloads import EXAMPLES
from mdsmine_loaders.options import EXAMPLE_SCORE


def confident_links(links: Path) -> str:
    """In STRING's own format, with each pair once."""
    table = pl.read_csv(links, separator=" ")
    kept = table.filter(pl.col("combined_score") >= 1000 * EXAMPLE_SCORE, pl.col("protein1") < pl.col("protein2"))
    return kept.sort("protein1", "protein2").write_csv(separator=" ")


if __name__ == "__main__":
    EXAMPLES["yeast"].write_bytes(
        lzma.compress(confident_links(Path(sys.argv[1])).encode(), preset=9 | lzma.PRESET_EXTREME)
    )
