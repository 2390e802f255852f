"""What the published figures rest on: the fetching of the data, the scorers, and the way into the docs."""

import gzip
import io
import re
import zipfile

import pytest
import yaml

import mdsmine
from benchmarks import data as fetching
from benchmarks import evidence, fit, pairs, trust
from benchmarks.common import mine, network_file, publish
from benchmarks.data import Listed, checksum, fetch
from benchmarks.scoring import REFERENCES, known_in, network, pooled
from tests.support import yardstick
from tests.support.files import ROOT
from tests.support.web import serving

TEXT = b"A\tB\nB\tC\n"


def zipped(name, content):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return file.getvalue()


def stored(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_downloads_are_checked_and_fetched_once(tmp_path):
    served = {"/plain": TEXT, "/packed": gzip.compress(TEXT), "/all.zip": zipped("in/one.txt", TEXT)}
    served |= {"/changed": b"X\tY\n", "/cut": (TEXT[:3], len(TEXT)), "/half.gz": gzip.compress(TEXT)[:-9]}
    with serving(lambda path: served.get(path, 404)) as (url, asked):
        good = {"a/plain.txt": "plain", "a/packed.gz": "packed", "repacked.gz": "plain", "one.txt": "all.zip#one.txt"}
        bad = {"1": "changed", "2": "cut", "3": "gone", "4": "all.zip#two.txt", "5": "plain#one.txt", "6": "half.gz"}
        files = [Listed(name, checksum(TEXT), f"{url}/{path}", "") for name, path in (good | bad).items()]
        missing = fetch([*files, Listed("7", checksum(TEXT), "", "")], tmp_path)
        causes = [
            "checksum",
            "connection",
            "answered 404",
            "no zip with two.txt",
            "no zip",
            "checksum",
            "not published",
        ]
        assert [cause in each.cause for each, cause in zip(missing, causes, strict=True)] == [True] * 7
        found = stored(tmp_path)
        assert {
            name: gzip.decompress(found[name]) if ".gz" in name else found[name] for name in found
        } == dict.fromkeys(good, TEXT)
        assert asked.count("/all.zip") == 1
        asked.clear()
        (tmp_path / "one.txt").write_bytes(b"damaged")
        assert (fetch(files[:4], tmp_path), asked, stored(tmp_path)) == ([], ["/all.zip"], found)


def test_a_local_folder_takes_the_place_of_the_downloads(tmp_path):
    (folder := tmp_path / "copy").mkdir()
    (folder / "good").write_bytes(TEXT)
    (folder / "bad").write_bytes(TEXT * 2)
    with serving(lambda path: TEXT) as (url, asked):
        missing = fetch(
            [Listed(name, checksum(TEXT), url, "") for name in ("good", "bad", "absent")], tmp_path / "to", folder
        )
    assert ([each.file.file for each in missing], asked) == (["bad", "absent"], [])
    assert stored(tmp_path / "to") == {"good": TEXT}


def test_the_manifest_describes_the_real_files(all_data, tmp_path):
    assert fetch(fetching.manifest(), tmp_path, all_data) == []
    assert all(each.credit for each in fetching.manifest())
    fetching.make_the_rest(tmp_path)
    for name in fetching.MADE:
        made, given = (
            sorted(sorted(line.split()) for line in (each / name).read_text().splitlines())
            for each in (tmp_path, all_data)
        )
        assert made == given


def test_a_result_goes_between_its_marks_and_fails_without_them(tmp_path):
    page = tmp_path / "README.md"
    page.write_text("<!-- open -->\ntext\n<!-- one -->\nold\n<!-- end -->\n")
    publish("one", r"new \1", write=True, root=tmp_path)
    for name in ("other", "open"):
        with pytest.raises(SystemExit, match=f"<!-- {name} -->"):
            publish(name, "lost", write=True, root=tmp_path)
    assert page.read_text() == "<!-- open -->\ntext\n<!-- one -->\nnew \\1\n<!-- end -->\n"


def test_our_scorers_agree_with_the_independent_ones(data):
    found = mine(network("gavin"))
    members = [each.members for each in found]
    theirs = yardstick.trust(network_file("gavin"), REFERENCES["gavin"], members, [each.tier for each in found])
    ours = trust.precisions(pooled("gavin"), trust.rated(found))
    assert [each.value for each in ours] == pytest.approx([each["precision"] for each in theirs["tiers"].values()])
    assert trust.score(network("gavin"), REFERENCES["gavin"], members)["one_to_one_f"] == pytest.approx(
        theirs["one_to_one_f"]
    )

    name = "collins"
    found = mine(network(name), min_size=2)
    theirs = yardstick.sharp(network_file(name), found, "cyc2008", 150)
    larger = evidence.figures(
        known_in(network(name), "cyc2008"), trust.rated([each for each in found if each.size > 2]), 150
    )
    two = pairs.figures(name, found)
    ours = {key: getattr(larger, key) for key in ("exact", "composite", "one_to_one_f", "high", "fusions")}
    ours |= {"high_precision": larger.precision.value, "pairs": two.pairs, "pairs_together": two.together.value}
    ours |= {"dimers_found": two.dimers_found.value}
    assert ours == pytest.approx({key: theirs[key] for key in ours}, abs=0.001)


def test_a_network_is_left_out_with_its_whole_species(data, monkeypatch):
    asked = []
    monkeypatch.setattr(fit, "fitted", lambda names: asked.append(names) or fit.confidence.WEIGHTS)
    assert fit.left_out("collins")
    assert asked == [["human_biogrid"]]


def test_the_citation_file_names_this_version():
    cited = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert cited["version"] == mdsmine.__version__
    assert re.search("Diversified Dense Subgraphs", cited["references"][0]["title"])
