import csv

import pytest

import mdsmine
from mdsmine_loaders.interactions import read_interactions
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.references.reading import read_reference
from tests.support.files import STRING_YEAST, pairs_of


def test_every_file_gives_the_expected_counts_and_accounts_for_its_rows(all_data):
    with (all_data / "formats" / "expected.tsv").open() as file:
        expected = {row[0]: (int(row[1]), int(row[2])) for row in list(csv.reader(file, delimiter="\t"))[1:]}
    assert len(expected) >= 18
    expected |= {"19696444_27.txt": (4, 3), "brca2.mitab25-ia.txt": (29, 27)}
    for name, counts in expected.items():
        found = read_interactions(all_data / "formats" / name, ReadOptions())
        assert (found.proteins.height, found.pairs.height) == counts, name
        assert found.rows == found.pairs.height + sum(found.left_out.values()), name


def test_isoforms_can_be_kept(data):
    assert mdsmine.read(data / "formats" / "brca2.mitab25-ia.txt", keep_isoforms=True).interactions == 28


def test_string_takes_names_from_the_files_beside_it(data):
    arc18 = mdsmine.read(data / "formats" / STRING_YEAST).to_networkx().nodes["4932.YLR370C"]
    assert [arc18[key] for key in ("name", "systematic_name", "uniprot", "entrez")] == [
        "ARC18",
        "YLR370C",
        "Q05933",
        "851085",
    ]
    assert "ARPC3_YEAST" in arc18["aliases"]
    assert arc18["description"].startswith("Subunit of the ARP2/3 complex")


@pytest.mark.parametrize("score", [0.7, 700])
def test_min_score_on_either_scale(data, score):
    assert mdsmine.read(data / "formats" / STRING_YEAST, min_score=score, organism=559292).interactions == 43030


def test_recombining_all_channels_gives_strings_own_score(data):
    path = data / "formats" / "4932.protein.physical.links.detailed.v12.0.txt.gz"
    own = pairs_of(mdsmine.read(path, min_score=0.7))
    ours = pairs_of(mdsmine.read(path, min_score=0.6, channels="experimental,database,textmining"))
    assert max(abs(ours[pair] - weight) for pair, weight in own.items()) < 0.0031


@pytest.mark.parametrize(
    ("name", "kind", "count"),
    [
        ("CYC2008_complex.tab", "cyc2008", 408),
        ("complexportal_559292.tsv", "complex-portal", 620),
        ("corum_humanComplexes_2022.txt", "corum", 3684),
        ("hsapiens_REAC_subset.gmt", "gmt", 300),
    ],
)
def test_references_are_told_by_content(data, write, name, kind, count):
    reference = read_reference(write((data / "references" / name).read_bytes()))
    assert (reference.format, len(reference.sets)) == (kind, count)
