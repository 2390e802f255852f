"""The providers' other files, which are refused before the reader of edge lists can misread them."""

import re

from mdsmine_loaders.formats import string_names
from mdsmine_loaders.formats.reader import Input
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.text import cells, delimited

TAKES_COLUMNS = False


def recognise(given: Input, options: ReadOptions) -> None:
    if (text := given.text) is None:
        return
    for kind in ("info", "aliases"):
        if layout := string_names.recognise(text, kind):
            remedy = "Load the protein.physical.links file. This one is used by itself if it lies beside that."
            raise text.fault(layout.start - 1, f"this is STRING's {kind} file, which holds no links", remedy)
    if layout := delimited.find_header(text, lambda keys: "biogridchemicalinteractionid" in keys):
        cause = "this is BioGRID's file of chemicals, which holds no protein interactions"
        raise text.fault(layout.start - 1, cause, "Load the .tab3.txt file that came with it.")
    for line in text.head[:5]:
        if re.search(r"(?i)(id(\(s\))?|symbol) interactor a .*interactor b", line.text.split("\t")[0]) and (
            len(cells.split(line.text, ",")) < 3 and len(cells.split(line.text, ";")) < 3
        ):
            cause = "the columns are separated by spaces, but their names and values hold spaces too"
            raise text.fault(line.number, cause, "Save the file with tabs, or load the original download.")
