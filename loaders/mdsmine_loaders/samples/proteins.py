"""Which protein each row of a protein table is about."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from mdsmine_loaders import organisms
from mdsmine_loaders.proteins import cells, identifiers
from mdsmine_loaders.proteins.identifiers import Protein
from mdsmine_loaders.proteins.organism import recognised
from mdsmine_loaders.tables import words
from mdsmine_loaders.tables.cells import BLANKS, column_key
from mdsmine_loaders.tables.columns import Column, Table

# By role, the keys of its columns, best first.
OF_PROGRAMS = ("majorityproteinids", "proteingroup", "pgproteingroups", "pgproteinaccessions", "pguniprotids")
_KEYS = {
    "id": (*OF_PROGRAMS, "proteinids", "proteinid", "accession", "uniprot", "uniprotid", "reference"),
    "gene": ("genenames", "genes", "pggenes", "gene", "genesymbol", "genename", "symbol", "hgncsymbol", "preygene"),
    # FragPipe marks a contaminant here alone.
    "entry": ("protein", "entryname", "pgproteinnames", "proteinnames"),
    "description": (
        "fastaheaders",
        "pgfastaheaders",
        "description",
        "pgproteindescriptions",
        "firstproteindescription",
        "annotation",
    ),
    "organism": ("organism", "pgorganisms", "species"),
    "length": ("sequencelength", "proteinlength", "length", "aas"),
}
_GENE = re.compile(r"\b(?:GN=|gene_symbol:|gene=)([^\s;]+)")
_ORGANISM = re.compile(r"\bOX=(\d+)|\bOS=(\w+ \w+)")
_ENTRY_NAME = re.compile(r"\b[A-Z\d]+_[A-Z]{3,5}\b")


def without_type(header: str) -> str:
    """Perseus puts a column's type before its name, such as "T: " for text."""
    return re.sub(r"^[TNC][:.][ .]", "", header)


def columns_of_proteins(table: Table) -> dict[str, int]:
    """The place of the column for each role that the table has. It has an "id", unless nothing names its rows."""
    keys = [column_key(without_type(name)) for name in table.header]
    found = {}
    for role, wanted in _KEYS.items():
        columns = [table.columns[keys.index(key)] for key in wanted if key in keys]
        if filled := [each for each in columns if each.filled]:
            # A column "Protein Group" may only number the rows.
            found[role] = min(filled, key=lambda each: role == "id" and each.is_numeric).place
    texts = [each for each in table.columns if _may_name_proteins(each) and each.place not in table.marks]
    with_ids = [each.place for each in texts if each.is_mostly(_starts_with_an_identifier)]
    others = [found.get("gene"), *(each.place for each in texts)]
    if (place := next((at for at in (found.get("id"), *with_ids, *others) if at is not None), None)) is not None:
        found["id"] = place
    return found


def _may_name_proteins(column: Column) -> bool:
    filled = [cell for cell in column.values[:100] if cell not in BLANKS]
    if len(set(filled)) <= len(filled) / 2 and column.place:
        return False
    if not column._replace(values=filled).is_numeric:
        return bool(filled)
    is_headed = words.heads_genes(column.header) or (column.place == 0 and words.may_head_genes(column.header))
    return is_headed and identifiers.plain_kind(list(map(identifiers.without_decimals, filled))) == "entrez"


def _starts_with_an_identifier(cell: str) -> bool:
    return identifiers.is_identifier(cells.identifier_in(cells.members_of(cell)[0]).text)


def protein_in(row: Mapping[str, str]) -> Protein | str:
    """The leading protein of a row, given its cell for each role; or else the reason to leave the row out."""
    cell = row["id"] if row["id"] not in BLANKS else row.get("gene", "")
    if mark := cells.mark_of(cell) or cells.mark_of(row.get("entry", "")):
        return mark
    if cell in BLANKS:
        return "a name is missing"
    if re.fullmatch(r"(?i)(grand )?totals?|sum|mean|average|median", cell):
        return "a total"
    said, description = cells.identifier_in(cells.members_of(cell)[0]), row.get("description", "")
    genes = row.get("gene", "")
    symbols = cells.members_of(genes) if genes not in BLANKS else _GENE.findall(description)
    uniprot = identifiers.protein_of(said.text)
    return Protein(said.text, symbols[0] if symbols else said.text, uniprot=uniprot)


def taxon_in(rows: Iterable[Mapping[str, str]]) -> int | None:
    """The species that most of these rows state."""
    counts = Counter(taxon for row in rows if (taxon := _taxon_of(row)))
    return next((taxon for taxon, count in counts.most_common(1) if 2 * count > counts.total()), None)


def _taxon_of(row: Mapping[str, str]) -> int | None:
    text = " ".join(row.values())
    if stated := _ORGANISM.search(text):
        return organisms.taxon_of(stated[1] or stated[2])
    if "organism" in row:
        return organisms.taxon_of(" ".join(row["organism"].split()[:2]))
    entry = (name := _ENTRY_NAME.search(text)) and identifiers.entry_name_in(name[0])
    return entry.taxon if entry else None


def with_symbols(proteins: Sequence[Protein], taxon: int | None) -> list[Protein]:
    """Each with its organism, and with a built-in symbol if it has none. An id that is a number may be Entrez's."""
    listed = identifiers.with_plain_ids([each._replace(taxon=taxon) for each in proteins] if taxon else list(proteins))
    unnamed = [each for each in listed if each.name == each.id and identifiers.is_identifier(each.id)]
    organism = recognised(listed).organism if unnamed else None
    if organism is None:
        return listed
    found = {each.id: organism.genes.get(each.id) for each in unnamed}
    symbols = {key: organism.table.symbols(named.genes)[0] for key, named in found.items() if named}
    return [each._replace(name=symbols[each.id]) if symbols.get(each.id) else each for each in listed]
