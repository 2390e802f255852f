"""Choose the one member of an archive, or sheet of a workbook, that holds the interactions."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import ReadError, fault
from mdsmine_loaders.files.opening import NO_DATA, Entry
from mdsmine_loaders.flags import flag
from mdsmine_loaders.formats import registry
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables.opening import Input


class _Candidate(NamedTuple):
    """Only this is kept of each member, so that a hundred of them need no more memory than one."""

    entry: Entry
    is_guess: bool
    taxa: Counter[int]  # by species
    strain: int | None  # the taxon that it names most, as it names it

    @property
    def species(self) -> int | None:
        """The species of most of its proteins. A virus and its host have half of them each."""
        return next((taxon for taxon, count in self.taxa.items() if 2 * count > self.taxa.total()), None)


def choose(label: str, entries: list[Entry], options: ReadOptions) -> tuple[Entry, ReadOptions]:
    """The one member or sheet to read. Choosing by organism also settles that organism's id."""
    if not entries:
        raise fault(label, 1, "the archive or workbook is empty", "Check that it was saved in full.")
    if options.member is not None:
        wanted = options.member.lower()
        exact = [entry for entry in entries if entry.name.lower() == wanted]
        chosen = exact or [entry for entry in entries if wanted in entry.label.lower().removeprefix(label.lower())]
        if not chosen:
            raise _which(label, entries, f"it holds nothing named {options.member}")
        entries = chosen
    if len(entries) == 1 and not isinstance(options.organism, str):
        return entries[0], options

    members = readable = _readable(label, entries, options)
    if isinstance(options.organism, str):
        key = organisms.name_key(options.organism)
        named = [member for member in members if key in organisms.name_key(member.entry.name) and member.taxa]
        if len(named) == 1:
            return named[0].entry, replace(options, organism=named[0].taxa.most_common(1)[0][0])
        members = named or members
    elif options.organism is not None and len(members) > 1:
        members = _about(label, members, options.organism, options.strain)
    if len(members) > 1:
        choices = [replace(each.entry, name=f"{each.entry.name}{_organism_note(each.strain)}") for each in members]
        raise _which(label, choices, f"it holds {len(members)} tables of interactions")
    # The same options could have chosen another strain, so the choice is recorded as if the user had made it.
    has_rivals = sum(each.species == members[0].species for each in readable if each.species) > 1
    return members[0].entry, replace(options, member=members[0].entry.name) if has_rivals else options


def _readable(label: str, entries: list[Entry], options: ReadOptions) -> list[_Candidate]:
    """The members in a known format, or failing that, those that may be edge lists."""
    members, errors = [], []
    for entry in entries:
        try:
            reading = registry.recognise(Input(entry), options)
        except ReadError as error:
            errors.append(error)
            continue
        if not re.search(NO_DATA, entry.name):
            named = [int(cell) for cell in reading.taxa() if cell.isdecimal() and len(cell) < 10]
            strain = max(sorted(set(named)), key=named.count, default=None)
            members.append(_Candidate(entry, reading.is_guess, Counter(map(organisms.species, named)), strain))
    if not members:
        raise errors[0] if errors else _which(label, entries, "none of its members holds interactions")
    return [member for member in members if not member.is_guess] or members


def _about(label: str, members: list[_Candidate], taxon: int, strain: int | None) -> list[_Candidate]:
    own = [member for member in members if member.taxa and member.taxa[taxon] == max(member.taxa.values())]
    if not own:
        raise _which(label, [member.entry for member in members], f"no member is about {organisms.describe(taxon)}")
    # A virus's file names its host in every row too, but the host's own file names it most.
    shares = [member.taxa[taxon] / member.taxa.total() for member in own]
    hosts = [member for member, share in zip(own, shares, strict=True) if share > 0.5 or share == max(shares)]
    return [member for member in hosts if member.strain == strain] or hosts


def _organism_note(strain: int | None) -> str:
    return "" if strain is None else f"  (taxon {strain})"


def _which(label: str, entries: list[Entry], cause: str) -> ReadError:
    choices = "".join(f"\n  {entry.name}" for entry in entries)
    return fault(
        label, None, cause, f"Choose one with {flag('organism', 'TAXON')} or {flag('member', 'NAME')}:{choices}"
    )
