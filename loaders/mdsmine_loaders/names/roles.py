"""What each column of a table of genes holds."""

import re
from collections.abc import Callable, Sequence

from mdsmine_loaders import guesses, identifiers, name_checks
from mdsmine_loaders.errors import OptionError, quoted
from mdsmine_loaders.guesses import Column
from mdsmine_loaders.index import BLANKS, Described, ProteinIndex
from mdsmine_loaders.tables import place_of
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Text
from mdsmine_loaders.text.delimited import Layout, TextTable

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
CHOOSE = "Name the column of the network's ids and that of the symbols, as in --columns 1,2."
_SYMBOL = re.compile(r"[A-Za-z][\w.,;:()'/@-]{0,29}")


def layout_of(text: Text, columns: Sequence[str]) -> Layout:
    wanted = {cells.column_key(name) for name in columns if not name.isdecimal()}
    named = delimited.find_header(text, wanted.issubset) if wanted else None
    shaped = _by_shape(text)
    # The words of a title, or of a header such as "Marker Symbol", must not be taken for the names of the columns.
    rows = (cells.split(line.text.lstrip("# "), shaped.separator) for line in text.head[:200])
    whole = {frozenset(map(cells.column_key, row)) for row in rows if len(row) > 1}

    def accepts(keys: set[str]) -> bool:
        return (keys in whole or len(keys) == shaped.width == 2) and _is_header(text, keys)

    return named or delimited.find_header(text, accepts) or shaped


def _is_header(text: Text, keys: set[str]) -> bool:
    # In a table without a header, a description further down could be one of these words.
    opening = {cells.column_key(word) for line in text.head[:12] for word in re.split(r"[\t,;| ]", line.text)}
    opening |= {cells.column_key(word) for line in text.head[:12] for word in re.split(r"[\t,;]", line.text)}
    worded = {key for key in keys & opening if key in ("id", "name", "geneid", "label") or _role_of(key)}
    return len(worded) > 1 or (len(worded) == 1 and not any(re.search(r"\d{3}", key) for key in keys))


def _role_of(key: str) -> tuple[int, str] | None:
    for role, patterns in _ROLES.items():
        for place, pattern in enumerate(patterns):
            if re.fullmatch(pattern, key):
                return place, role
    return None


def _by_shape(text: Text) -> Layout:
    """A first line in words that we do not know is a header if it has no digit above a column of identifiers."""
    lines = [line for line in text.head if not cells.is_comment(line.text)] or text.head
    separator = cells.guess_separator([line.text for line in lines[:300]])
    first, *below = (cells.split(line.text, separator) for line in lines)
    for column in guesses.columns_of(first, below[:50]):
        is_word = re.search(r"^$|\d\d", column.header) is None and not identifiers.is_identifier(column.header)
        if is_word and _mostly(column, identifiers.is_identifier):
            return delimited.under_header(text, text.head.index(lines[0]), first, separator)
    return Layout(separator, cells.usual_width([row for row in (first, *below) if len(row) > 1]), lines[0].number)


def sample_of(table: TextTable) -> list[Column]:
    lines = (line.text for line in table.origin.head if line.number >= table.layout.start)
    rows = [cells.split(line, table.separator)[: table.width] for line in lines if not cells.is_comment(line)]
    return guesses.columns_of(table.header or [""] * table.width, rows)


def named_roles(table: TextTable, columns: Sequence[str]) -> dict[int, str]:
    """The user's two columns, and those others that their header explains."""
    if len(columns) != 2:
        raise OptionError("--columns takes the column of the network's ids and that of the symbols, such as 1,2.")
    key, symbol = (place_of(table, name) for name in columns)
    if key == symbol:
        raise OptionError("--columns names one column twice.")
    others = {at: role for at, role in _by_header(sample_of(table)).items() if role != "name"}
    return others | {key: KEY, symbol: "name"}


def guessed_roles(table: TextTable, index: ProteinIndex[Described]) -> dict[int, str]:
    """The role of each column by its place, in the order in which they count. An unknown one's is "column N"."""
    columns = sample_of(table)
    roles = _by_header(columns)
    if not PROVIDERS.keys().isdisjoint(table.header.keys):
        # UniProt's ID mapping starts with the ids that it was given, of whatever kind.
        return roles | ({0: KEY} if table.header.keys[0] == "from" else {})
    if "uniprot" not in roles.values():
        roles |= {
            at: "uniprot"
            for at, each in enumerate(columns)
            if at not in roles and _mostly(each, identifiers.protein_of)
        }
    free = [each for each in columns if each.place not in roles]
    if "name" not in roles.values() and (symbols := _symbols_among(table, free, index)):
        roles[symbols.place] = "name"
    if table.width == 2 and not table.header and "name" in roles.values():
        # Beside a symbol, with nothing else, a large number is the gene's.
        roles |= {
            each.place: "entrez" for each in free if _filled(each) and identifiers.plain_kind(_filled(each)) == "entrez"
        }
    if not roles or table.width < 2:
        cause = f"no column of symbols or accessions can be told in {quoted(table.origin.head[0].text)}"
        raise guesses.question(table.origin, table.first_line, cause, columns, CHOOSE)
    return roles | {each.place: f"column {each.place}" for each in free if each.place not in roles}


def _by_header(columns: Sequence[Column]) -> dict[int, str]:
    keys = [cells.column_key(each.header) for each in columns]
    said = sorted((found, at) for at, key in enumerate(keys) if (found := _role_of(key)))
    roles = {at: role for (_, role), at in said}
    for at, (key, column) in enumerate(zip(keys, columns, strict=True)):
        # "Gene" and "GeneID" can head numbers, symbols or Ensembl's ids.
        if key in ("gene", "genes") and _filled(column) and not _mostly(column, _is_symbol):
            del roles[at]
        if key == "geneid" and (not _filled(column) or _mostly(column, re.compile(r"[\d; ]+(\.0)?").fullmatch)):
            roles[at] = "entrez"
        if key in ("name", "label", "genename") and "name" in (role for other, role in roles.items() if other != at):
            roles[at] = "description"
        elif key in ("name", "label"):
            roles[at] = "name"
    return roles


def _symbols_among(table: TextTable, free: Sequence[Column], index: ProteinIndex[Described]) -> Column | None:
    """The column of symbols in a table whose header names none."""
    shaped = [each for each in free if _mostly(each, _is_symbol) and 2 * len(set(_filled(each))) > len(_filled(each))]
    known = [each for each in shaped if index.count(_filled(each)) > 0.05 * len(_filled(each))]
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
    raise guesses.question(table.origin, table.first_line, cause, sample_of(table), CHOOSE)


def _filled(column: Column) -> list[str]:
    return [cell for cell in column.values if cell not in BLANKS]


def _mostly(column: Column, test: Callable[[str], object]) -> bool:
    filled = _filled(column)
    return sum(bool(test(cell)) for cell in filled) > 0.8 * len(filled)


def _is_symbol(cell: str) -> bool:
    """A date was a symbol before a spreadsheet had it. KIAA0090 has the shape of an id, but is a symbol."""
    if name_checks.dates_among([cell]) or re.match(r"(KIAA|LOC|LINC|FLJ|CG|Gm)\d", cell):
        return True
    return (
        bool(_SYMBOL.fullmatch(cell)) and not identifiers.is_identifier(cell) and cell.lower() not in ("true", "false")
    )
