"""Protein sequences in the FASTA format, as UniProt, STRING, Ensembl and SGD give them."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import quoted
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.proteins.cells import identifier_in
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.tables.opening import opened_text

_GET_IT = "Give a FASTA file of proteins, such as STRING's protein.sequences or a proteome from UniProt."
_NUCLEOTIDES = re.compile(r"[ACGTUN]{12,}")


class Chain(NamedTuple):
    labels: list[str]  # what its header calls it, the surest first
    residues: str
    taxon: int | None
    flaws: tuple[bool, bool, bool]  # whether it is unreviewed, a fragment, and an isoform


def sequences_in(path: str | Path, lookup: ProteinIndex) -> dict[str, str]:
    """The sequence of each protein of the network that a FASTA file has, by its id.

    An entry that is found by an identifier wins over one that is found by a symbol. Then a reviewed entry wins, a
    whole protein over a fragment or an isoform, and the longer over the shorter.
    """

    chains = [chain for chain in _read_fasta(path) if any(map(lookup.match, chain.labels))]
    matches = lookup.resolve(label for chain in chains for label in chain.labels)
    best: dict[str, tuple[tuple[object, ...], str]] = {}
    for chain in chains:
        found = [
            (matches[label].kind == "alias", at, label) for at, label in enumerate(chain.labels) if label in matches
        ]
        if not found:
            continue
        is_alias, place, label = min(found)
        if is_alias and len(matches[label].ids) > 1:
            continue
        for protein in matches[label].ids:
            own = lookup.proteins[protein]
            if own.taxon and chain.taxon and place and organisms.species(own.taxon) != organisms.species(chain.taxon):
                continue
            is_own = label in (own.id, own.uniprot, own.systematic_name)
            distance = (is_alias, place, not is_own, label != own.id, *chain.flaws, -len(chain.residues))
            if protein not in best or distance < best[protein][0]:
                best[protein] = distance, chain.residues
    return {protein: residues for protein, (_, residues) in best.items()}


def _read_fasta(path: str | Path) -> Iterator[Chain]:
    with opened_text(path, may_be_fasta=True) as text:
        chains = _chains(text)
        first = list(islice(chains, 20))
        if 2 * sum(_NUCLEOTIDES.fullmatch(each.residues) is not None for each in first) > len(first):
            raise text.fault(text.head[0].number, "these are sequences of DNA or RNA, not of proteins", _GET_IT)
        yield from first
        yield from chains


def _chains(text: Text) -> Iterator[Chain]:
    header, pieces = None, list[str]()
    for number, written in text.lines():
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
    labels = [identifier_in(first).text]
    if "SGDID:" in header:  # SGD has the ORF, and then the symbol.
        labels += header.split()[1:2]
    labels += re.findall(r"^\d+\.(.+)", first)  # STRING puts the taxon in front.
    labels += re.findall(r"\b(?:GN=|gene:|gene_symbol:|GeneID=)([^\s\]]+)", header)
    taxon = re.search(r"\bOX=(\d{1,9})\b", header)
    flaws = first.startswith("tr|"), "(Fragment" in header, re.search(r"-\d+$", labels[0]) is not None
    return Chain(labels, "".join(pieces).upper().removesuffix("*"), int(taxon[1]) if taxon else None, flaws)
