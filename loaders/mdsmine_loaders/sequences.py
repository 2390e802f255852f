"""Protein sequences in the FASTA format, as UniProt, STRING, Ensembl and SGD give them."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from mdsmine_loaders.errors import quoted
from mdsmine_loaders.files.opening import opened
from mdsmine_loaders.members import only_table
from mdsmine_loaders.text.decoding import Text, lines_of

_GET_IT = "Give a FASTA file of proteins, such as STRING's protein.sequences or a proteome from UniProt."
_NUCLEOTIDES = re.compile(r"[ACGTUN]{12,}")


class Chain(NamedTuple):
    labels: list[str]  # what its header calls it, the surest first
    residues: str
    taxon: int | None
    flaws: tuple[bool, bool, bool]  # whether it is unreviewed, a fragment, and an isoform


def read_fasta(path: str | Path) -> Iterator[Chain]:
    with opened(path) as source:
        text = Text(only_table(str(path), source.entries), may_be_fasta=True)
        chains = _chains(text)
        first = list(islice(chains, 20))
        if 2 * sum(_NUCLEOTIDES.fullmatch(each.residues) is not None for each in first) > len(first):
            raise text.fault(text.head[0].number, "these are sequences of DNA or RNA, not of proteins", _GET_IT)
        yield from first
        yield from chains


def _chains(text: Text) -> Iterator[Chain]:
    header, pieces = None, list[str]()
    for number, written in (line for block in text.blocks for line in lines_of(block)):
        line = written.strip()
        if line.startswith(">"):
            if header is not None:
                yield _chain(header, pieces)
            header, pieces = line[1:], []
        elif not line.startswith((";", "#")):
            if header is None or not re.fullmatch(r"[A-Za-z*\s]+", line):
                raise text.fault(number, f"{quoted(line)} is neither a header nor part of a sequence", _GET_IT)
            pieces += line.split()
    if header is not None:
        yield _chain(header, pieces)


def _chain(header: str, pieces: list[str]) -> Chain:
    first, *_ = header.split() or [""]
    labels = first.split("|")[1:2] if first.startswith(("sp|", "tr|")) else [first]
    if "SGDID:" in header:  # SGD has the ORF, and then the symbol.
        labels += header.split()[1:2]
    labels += re.findall(r"^\d+\.(.+)", first)  # STRING puts the taxon in front.
    labels += re.findall(r"\b(?:GN=|gene:|gene_symbol:|GeneID=)([^\s\]]+)", header)
    taxon = re.search(r"\bOX=(\d{1,9})\b", header)
    flaws = first.startswith("tr|"), "(Fragment" in header, re.search(r"-\d+$", labels[0]) is not None
    return Chain(labels, "".join(pieces).upper().removesuffix("*"), int(taxon[1]) if taxon else None, flaws)
