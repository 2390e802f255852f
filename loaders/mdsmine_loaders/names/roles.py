"""What each column of a table of genes holds."""

import re
from collections.abc import Sequence

from mdsmine_loaders.errors import OptionError
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.cells import dates_among, identifier_in
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.columns import Cells, Column, Table
from mdsmine_loaders.tables.headers import TableKind

# What a column holds, by its key. Of several columns with one role, the one that an earlier pattern matches leads.
_ROLES = {
    "name": (
        r"(approved|official|hgnc|mgi|marker|current|new|gene)*symbols?|preferredname|genenamesprimary|externalgenename",
        r"(pg|standard|display)?genenames?|genes?|standardname",
    ),
    "aliases": (r"(prev|previous|alias|old)(gene)?symbols?|(gene)?(synonyms?|alias(es)?)|genenames(synonym|orf)",),
    "systematic_name": (r"locustag|genenamesorderedlocus|systematicname|orf(name)?",),
    "entrez": (r"(entrez|ncbi)(gene)?(ids?)?(suppliedbyncbi)?|ncbigeneformerlyentrezgeneid|crossreferencegeneid",),
    "uniprot": (r"entry|(uniprot(kb)?|swissprot)+(ids?|acs?|accessions?)?(suppliedbyuniprot)?",),
    "description": (r"approvedname|markername|(gene|protein)?description|proteinnames?|annotation|fullname",),
    "taxon": (r"(ncbi)?tax(on|onomy)?id|organismid|taxon",),
    "other": (r"hgncid|ensembl(gene|protein)?(id)?(suppliedbyensembl)?|genestableid|dbxrefs|entryname",),
}
# The column that the user names for the ids.
KEY = "key"
# The tables whose header says all there is to know, by a column that only they have.
PROVIDERS = {"hgncid": "HGNC", "dbxrefs": "NCBI's gene_info", "entry": "UniProt"}
_SYMBOL = re.compile(r"[A-Za-z][\w.,;:()'/@-]{0,29}")


class NameTable(TableKind):
    """A table of genes with their identifiers."""

    may_be_sorted = True

    def is_header(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        """One known word is enough, unless the line also has an identifier, as a row with a description does."""
        # A header of two words may have been typed in with a space.
        keys = set(map(cells.column_key, row[0].split() if len(row) == 1 and width == 2 else row))
        worded = {key for key in keys if key in ("id", "name", "geneid", "label") or _role_of(key)}
        if len(keys) < 2 or (len(row) == 1 and len(row[0].split()) > 2):
            return False
        return len(worded) > 1 or (len(worded) == 1 and not any(re.search(r"\d{3}", key) for key in keys))


def _role_of(key: str) -> tuple[int, str] | None:
    for role, patterns in _ROLES.items():
        for place, pattern in enumerate(patterns):
            if re.fullmatch(pattern, key):
                return place, role
    return None


def named_roles(table: Table, columns: Sequence[str]) -> dict[int, str]:
    """The user's two columns, and those others that their header explains."""
    places = table.places_of(columns)
    if len(places) != 2:
        raise OptionError(
            f"{option_name('columns')} takes the column of the network's ids and that of the symbols, such as 1,2."
        )
    key, symbol = places
    if key == symbol:
        raise OptionError(f"{option_name('columns')} names one column twice.")
    others = {at: role for at, role in _by_header(table.columns).items() if role != "name"}
    return others | {key: KEY, symbol: "name"}


def guessed_roles(table: Table, index: ProteinIndex) -> dict[int, str]:
    """The role of each column by its place, in the order in which they count. An unknown one's is "column N"."""
    columns = table.columns
    roles = _by_header(columns)
    if not PROVIDERS.keys().isdisjoint(table.header.keys):
        # UniProt's ID mapping starts with the ids that it was given, of whatever kind.
        return roles | ({0: KEY} if table.header.keys[0] == "from" else {})
    if "uniprot" not in roles.values():
        accessions = (each.place for each in columns if each.is_mostly(_is_accession))
        roles |= {place: "uniprot" for place in accessions if place not in roles}
    free = [each for each in columns if each.place not in roles]
    if "name" not in roles.values() and (symbols := _symbols_among(table, free, index)):
        roles[symbols.place] = "name"
    if table.width == 2 and not table.header and "name" in roles.values():
        # Beside a symbol, with nothing else, a large number is the gene's.
        roles |= {
            each.place: "entrez" for each in free if each.filled and identifiers.plain_kind(each.filled) == "entrez"
        }
    if not roles or table.width < 2:
        cause = "no column of symbols or accessions can be told"
        raise table.question(cause, how_to_choose())
    return roles | {each.place: f"column {each.place}" for each in free if each.place not in roles}


def _by_header(columns: Sequence[Column]) -> dict[int, str]:
    keys = [cells.column_key(each.header) for each in columns]
    said = sorted((found, at) for at, key in enumerate(keys) if (found := _role_of(key)))
    roles = {at: role for (_, role), at in said}
    for at, (key, column) in enumerate(zip(keys, columns, strict=True)):
        # "Gene" and "GeneID" can head numbers, symbols or Ensembl's ids.
        if key in ("gene", "genes") and column.filled and not column.is_mostly(_is_symbol):
            del roles[at]
        if key == "geneid" and (not column.filled or column.is_mostly(re.compile(r"[\d; ]+(\.0)?").fullmatch)):
            roles[at] = "entrez"
        if key in ("name", "label", "genename") and "name" in (role for other, role in roles.items() if other != at):
            roles[at] = "description"
        elif key in ("name", "label"):
            roles[at] = "name"
    return roles


def _symbols_among(table: Table, free: Sequence[Column], index: ProteinIndex) -> Column | None:
    """The column of symbols in a table whose header names none."""
    shaped = [each for each in free if each.is_mostly(_is_symbol) and 2 * len(set(each.filled)) > len(each.filled)]
    known = [each for each in shaped if index.count(each.filled) > 0.05 * len(each.filled)]
    names = [protein.name for protein in index.proteins.values()]
    has_symbols = 2 * sum(map(identifiers.is_identifier, names)) < len(names)
    if not shaped:
        return None
    if table.width == 2 and len(shaped) == 2 and known:
        # One column has the network's own names, and the other is what to call them.
        return shaped[0] if known == shaped[1:] else shaped[1]
    if len(known) == 1:
        return known[0]
    # A network without symbols cannot bear them out. A header that could have named them, and does not, counts against.
    if len(shaped) == 1 and not has_symbols and (table.width == 2 or not table.header):
        return shaped[0]
    cause = "neither a header nor the network tells which column holds the symbols"
    raise table.question(cause, how_to_choose())


def _is_accession(cell: str) -> bool:
    return identifiers.protein_of(identifier_in(cell).text) is not None


def _is_symbol(cell: str) -> bool:
    """A date was a symbol before a spreadsheet had it. KIAA0090 has the shape of an id, but is a symbol."""
    if dates_among([cell]) or re.match(r"(KIAA|LOC|LINC|FLJ|CG|Gm)\d", cell):
        return True
    return (
        bool(_SYMBOL.fullmatch(cell)) and not identifiers.is_identifier(cell) and cell.lower() not in ("true", "false")
    )


def how_to_choose() -> str:
    return f"Name the column of the network's ids and that of the symbols, as in {flag('columns', '1,2')}."
