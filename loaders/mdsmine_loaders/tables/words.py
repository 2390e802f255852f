"""The words that head columns: of proteins, of genes, of weights, of other numbers, and of marks on a row."""

import re

from mdsmine_loaders.tables.cells import column_key

_THING = (
    "(?:prot(?:ein)?s?|genes?|nodes?|vertex|interactors?|partners?|participants?|symbols?|names?|ids?|orfs?"
    "|uniprot(?:kb)?|entrez|ensembl|accessions?|locus|official|common|preferred|string|identifier|molecule|item)"
)
_END = (
    "(?:source|target|from|to|bait|prey|src|dst|tgt|head|tail|first|second|left|right"
    "|kinase|substrate|ligand|receptor|regulator|enzyme|query|hit)"
)
_SIDE = "(?:[abxyij012]|one|two)"
# These match column keys: lower case, without punctuation.
OF_A_PARTNER = (
    f"(?:{_THING}{{1,3}}(?:{_SIDE}{_THING}{{0,2}})?|{_THING}?{_END}{_THING}{{0,2}}|[ab]{_THING}{{1,2}}"
    r"|(?:v|x|var|col|column|field)[012])"
)
_OF_WEIGHTS = r".*(weight|score|confidence).*|w|prob(ability)?|p(int|interaction)|value|strength|reliability|mist|n?wd"
_OF_GENES = (
    r"(?!ids?$|names?$|list$)(my|top|pg|majority|leading|official|hgnc|approved|ncbi|prey|candidates?|hits?|genes?"
    r"|proteins?|symbols?|names?|ids?|list|orfs?|uniprot(kb)?|entrez|ensembl|accessions?|identifiers?|systematic|entry"
    r"|groups?)+|.*entrez.*"
)
_OF_ANYTHING = r"|ids?|names?|list|x|v1|from|key|index|row(names?)?|unnamed0"
_OF_FEATURES = r"(feature|probe|target|marker|locus|transcript)(id|name)?"
# MaxQuant and the search engines for crosslinks mark rows in these. Perseus puts "C: " before them.
_OF_MARKS = {
    "decoy": r"(c|is)?(reverse|(target)?decoy[12ab]?|(protein|peptide)[12ab]decoy)|is[td]d",
    "contaminant": r"(c|is)?(potential)?contaminant[12ab]?",
    "only identified by site": r"c?onlyidentifiedbysite",
}
# These are searched for in the header as it is written.
OF_P_VALUES = (
    r"(?i)(?<![a-z])[pqs][\W_]?val|[pq]value|p[\W_]?adj|fdr|fwer|lfsr|adj[\W_]?p|^[pq]($|[\W_])|^(pep|bh)$|^pr\(>"
    r"|^(-|neg)?[\W_]?log\d*[\W_]*[pq]\W*$"
)
OF_RANKS = r"(?i:(?<![a-z])rank(ing|s)?(?![a-z]))|[a-z]Rank"
OF_RRA_SCORES = r"(?i)^(pos|neg)[\W_]?score$|(?<![a-z])rra(?![a-z])"
OF_CHANGES = r"(?i)lfc|log\w*[\W_]*(fc|fold|ratio)|fold[\W_]?change|(?<![a-z])(beta|difference|effect)$"
OF_INTENSITIES = r"(?i)intensit|ibaq|lfq|abundance|(?<![a-z])(area|quantity)"
_OF_OTHER_NUMBERS = r"(?i)mean|score|count|cpm|aveexpr|change|value|^stat$"


def _fits(pattern: str, header: str) -> bool:
    return re.fullmatch(pattern, column_key(header)) is not None


def heads_partners(header: str) -> bool:
    """Whether this can head one of the two columns of proteins in a table of interactions."""
    return _fits(OF_A_PARTNER, header)


def are_two_sides(a: str, b: str) -> bool:
    """Whether these can only be a header: the same word with two sides, or two words that belong together."""
    keys = f"{column_key(a)} {column_key(b)}"
    is_pair = re.fullmatch(r"(\w{4,})[a1](\w*) \1[b2]\2|source target|from to|bait prey", keys) is not None
    return is_pair and heads_partners(a) and heads_partners(b)


def heads_weights(header: str) -> bool:
    return _fits(_OF_WEIGHTS, header)


def heads_genes(header: str) -> bool:
    return _fits(_OF_GENES, header)


def may_head_genes(header: str) -> bool:
    """Also for a word such as "id", or none at all, which says nothing of what the column holds."""
    return heads_genes(header) or _fits(_OF_ANYTHING, header)


def heads_features(header: str) -> bool:
    return _fits(_OF_FEATURES, header)


def heads_numbers(header: str) -> bool:
    kinds = (OF_P_VALUES, OF_RANKS, OF_CHANGES, OF_INTENSITIES, _OF_OTHER_NUMBERS)
    return any(re.search(kind, header) for kind in kinds)


def mark_headed(header: str) -> str | None:
    """What a column with this header marks rows as, such as "decoy"."""
    return next((mark for mark, pattern in _OF_MARKS.items() if _fits(pattern, header)), None)
