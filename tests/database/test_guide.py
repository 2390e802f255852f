"""Every command of the README and of the guide, in the order in which a reader meets them."""

import json
import re
import shlex

import pytest

from tests.support import guide_files
from tests.support.commands import run, run_json
from tests.support.files import ROOT, lines
from tests.support.planted import pull_down
from tests.support.web import serving


def commands_of(page):
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    return [shlex.split(line, comments=True) for block in blocks for line in block.replace("\\\n", "").splitlines()]


def pages():
    linked = re.findall(r"^\d\. \[.*?\]\((.*?)\)", (ROOT / "README.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert {ROOT / each for each in linked} == set((ROOT / "docs" / "guide").glob("*.md"))
    return [ROOT / each for each in ("README.md", *linked)]


@pytest.fixture(params=["simulated", pytest.param("real", marks=pytest.mark.slow)])
def folder(request, tmp_path):
    if request.param == "simulated":
        guide_files.write_yeast(tmp_path)
        guide_files.write_human(tmp_path)
        guide_files.write_experiments(tmp_path)
    else:
        data = request.getfixturevalue("all_data")
        named = ["formats/biogrid.tab", "references/CYC2008_complex.tab", "screens/crispr.gene_summary.txt.gz"]
        for path in [*data.glob("formats/4932.*"), *(data / each for each in named)]:
            (tmp_path / path.name).symlink_to(path)
        experiments = {
            "proteinGroups.txt": "pull-downs/chahp_proteinGroups.txt.gz",
            "fractionations": "profiles/wan2015",
        }
        for name, path in (experiments | {"knockout.csv": "conditions/atg12_knockout.csv.gz"}).items():
            (tmp_path / name).symlink_to(data / "experiments" / path)
        for line in ("293T", "HCT116"):
            (tmp_path / f"{line}.tsv").symlink_to(data / "two-cell-lines" / f"{line}.tsv.gz")
    guide_files.write_literature(tmp_path)
    (tmp_path / "yeast_genes.txt").write_text("ARP2\nARP3\nARC18\nARC19\nCDC28\n")
    guide_files.write_sequences(tmp_path / "human.fa.gz")
    (tmp_path / "saint_list.txt").write_text(pull_down())
    (tmp_path / "my_hits.txt").write_text("EXOSC2\nEXOSC3\nEXOSC9\nTP53\n")
    return tmp_path


def test_the_guide(cypher, folder):
    said = {}
    with serving(lambda path: (folder / path.rpartition("/")[2]).read_bytes()) as (url, _):
        for program, *words in (command for page in pages() for command in commands_of(page)):
            if program != "mdsmine-db" or words[0] == "server":
                continue
            if "scores.csv" in words:
                jobs = [each["name"] for each in json.loads((folder / "jobs.json").read_text())]
                (folder / "scores.csv").write_text(lines([["jobs", "iptm"], *([each, 0.8] for each in jobs)], ","))
            # The cache also holds Neo4j, so only the commands that download get one of their own.
            own = {f"MDSMINE_{provider}_URL": url for provider in ("STRING", "BIOGRID", "COMPLEXPORTAL")}
            if {"string:4932", "biogrid:human", "complexportal"}.intersection(words):
                own["MDSMINE_CACHE"] = str(folder / "cache")
            said[" ".join(words)] = run(*words, cwd=folder, env=own).stdout

    def printed(start):
        return next(text for command, text in said.items() if command.startswith(start))

    assert re.search(r"known +experiment +Arp2/3 complex +ARC15, ARC18, ", printed("complexes --protein arc18"))
    assert len(printed("complexes --status new --no-paralogues").splitlines()) == 11
    assert len(printed("subunits").splitlines()) > 1
    assert printed("complexes --network 293T --status new --confirm-in alphafold").count(" 1.00  ") >= 10
    assert re.search(r"NuRD.* with the bait", printed("contrast proteinGroups.txt"))
    assert re.search(r"ATG16L1.* down", printed("contrast knockout.csv"))
    assert "Arp2/3" in printed("hits yeast_genes.txt")
    assert "DENND10" not in printed("subunits")  # The literature has it, so it is not among the first ten.
    assert re.search("kept .*proteasome", printed("compare yeast 293T"))
    assert "Retriever" in printed("show VPS35L")
    assert "ARID2" in (folder / "pbaf.svg").read_text()
    assert "xosome" in printed("hits my_hits.txt --network 293T --known")
    assert re.search(r"(?i) down .*proteasome", printed("hits crispr"))
    assert "kept" in printed("compare 293T HCT116 --protein MED6")
    assert re.search(r"Arp2/3.*ARC15, .*ARP3\W+NEWP1\)?$", printed("complexes --seen-in pulldowns"))
    assert "a member by that source alone" in (folder / "with-pulldowns.svg").read_text()
    assert "Arp2/3" in (folder / "yeast.html").read_text()
    assert "Complex Portal" in printed("cite")
    proteins = {each["name"]: each["proteins"] for each in run_json("networks")}
    assert proteins["both"] == proteins["yeast"] + 1


def test_the_way_to_candidates_is_short():
    commands = commands_of(ROOT / "docs" / "guide" / "candidates.md")
    assert next(at for at, words in enumerate(commands, 1) if "jobs.json" in words) <= 8
