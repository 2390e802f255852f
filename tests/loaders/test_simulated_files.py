"""What test_real_files.py checks, on simulated files whose answer is known."""

import random

import pytest

import mdsmine
from mdsmine_loaders.interactions import read_interactions
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.references.reading import read_reference
from tests.support.files import STRING_YEAST, lines, pairs_of
from tests.support.planted import write_string_files
from tests.support.tables import FORMATS, example


@pytest.mark.parametrize("kind", FORMATS)
def test_every_format_gives_the_expected_counts_and_accounts_for_its_rows(write, kind):
    header, rows, _ = example(kind, {(0, 1): 900, (1, 2): 800, (2, 1): 700, (3, 3): 600, (3, 4): 500})
    found = read_interactions(write(lines([*[header] * bool(header), *rows])), ReadOptions())
    assert (found.rows, found.proteins.height, found.pairs.height) == (5, 5, 3)
    assert found.left_out == {"self-interaction": 1, "repeated pair": 1}


def test_string_takes_names_from_the_files_beside_it(tmp_path):
    write_string_files(tmp_path)
    assert mdsmine.read(tmp_path / STRING_YEAST).to_networkx().nodes["4932.YARC18"] == {
        **{"name": "ARC18", "systematic_name": "YARC18", "uniprot": "Q00001", "entrez": "901", "taxon": 4932},
        **{"aliases": ["ARC18_OLD"], "description": "Simulated protein ARC18"},
    }


@pytest.mark.parametrize("score", [0.7, 700])
def test_min_score_on_either_scale(tmp_path, score):
    weights = [weight for *_, weight in write_string_files(tmp_path)]
    assert 0.7 in weights
    kept = mdsmine.read(tmp_path / STRING_YEAST, min_score=score, organism=559292).interactions
    assert kept == sum(weight >= 0.7 for weight in weights)


def test_recombining_all_channels_gives_the_combined_score(write):
    chance, rows = random.Random(1), []
    for at in range(300):
        channels = [chance.choice([0, chance.randint(42, 999)]) for _ in range(2)] + [chance.randint(42, 999)]
        doubt = 1
        for score in filter(None, channels):
            doubt *= (1000 - score) / 959
        rows.append([f"9.A{at}", f"9.B{at}", *channels, int(1000 - 959 * doubt + 1e-6)])
    path = write(
        lines([["protein1", "protein2", "experimental", "database", "textmining", "combined_score"], *rows], " ")
    )
    ours = pairs_of(mdsmine.read(path, min_score=0, channels="experimental,database,textmining"))
    assert len(ours) == 300
    assert ours == pairs_of(mdsmine.read(path, min_score=0))


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("ORF\tName\tComplex\nY1\tA\tone\nY2\t\tone\nY3\tC\ttwo\nY4\tD\ttwo\n", "cyc2008"),
        (
            "#Complex ac\tRecommended name\tExpanded participant list\n"
            "CPX-1\tone\tP00001(1)|P00002(1)\nCPX-2\ttwo\tP00003(2)|P00004(0)\n",
            "complex-portal",
        ),
        (
            "ComplexID\tComplexName\tOrganism\tsubunits(UniProt IDs)\n"
            "1\tone\tHuman\tP00001;P00002\n2\ttwo\tHuman\tP00003;P00004\n",
            "corum",
        ),
        ("REAC:1\tone set\tA\tB\nREAC:2\ttwo sets\tC\tD\n", "gmt"),
    ],
    ids=lambda value: value[:14],
)
def test_references_are_told_by_content(write, text, kind):
    reference = read_reference(write(text))
    assert (reference.format, [known.name[:3] for known in reference.sets]) == (kind, ["one", "two"])
    assert {len(members) for known in reference.sets for members in known.members.values()} == {2}
