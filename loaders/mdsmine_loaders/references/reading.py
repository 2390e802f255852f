"""Read known complexes and gene sets, with the reader that the file's content calls for."""

import re
from collections.abc import Sequence
from pathlib import Path

from mdsmine_loaders.errors import OptionError, fault, quoted
from mdsmine_loaders.files.opening import opened
from mdsmine_loaders.formats.reader import Input
from mdsmine_loaders.members import only_table
from mdsmine_loaders.options import as_names
from mdsmine_loaders.references import catalogues, exports, gaf, lines, member_tables
from mdsmine_loaders.references.sets import Reference
from mdsmine_loaders.text.decoding import Text

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_FORMATS = "Give a catalogue such as Complex Portal, CORUM or CYC2008, a GMT or GAF file, or one complex a line."


def read_reference(path: str | Path, columns: Sequence[str] = ()) -> Reference:
    if len(columns := as_names(columns)) > 2:
        raise OptionError("--columns takes the columns of the set and of its members, or that of the members alone.")
    with opened(path) as source:
        entry, warnings, release = only_table(str(path), source.entries), [], None
        found = None if columns else exports.read(Input(entry))
        if found is None:
            text = Text(entry)
            warnings = text.warnings
            if columns:
                found = member_tables.read_columns(text, columns)
            else:
                found = gaf.read(text) or catalogues.read(text) or member_tables.read(text) or lines.read(text)
                release = catalogues.release_of(text, found[0])
    kind, sets = found[0], [known for known in found[1] if any(known.members.values())]
    if not any(len(members) > 1 for known in sets for members in known.members.values()):
        raise fault(entry.label, None, f"read as {kind}, it holds no set of two or more proteins", _FORMATS)
    for known in sets:
        members = (each for listed in known.members.values() for each in listed)
        if member := next(filter(_CONTROL.search, members), None):
            cause = f"the member {member[:60]!r} of {quoted(known.name)} holds a control code"
            raise fault(entry.label, None, cause, _FORMATS)
    return Reference(entry.label, kind, sets, warnings, release)
