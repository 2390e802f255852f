"""Install into a new environment outside the checkout, and do the main job there. Run by `make test-install`."""

import json
import os
import subprocess
import sys

import pytest

from mdsmine.simulate import write_biogrid
from tests.support.files import ROOT, lines
from tests.support.genes import human


@pytest.mark.install
@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_the_main_job_from_a_read_only_install(tmp_path, origin):
    folder, work = tmp_path / "my énv", tmp_path / "wörk dir"
    work.mkdir()
    requirement = f"git+{ROOT.as_uri()}"
    if origin == "wheel":  # By way of the source distribution.
        subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, ROOT], check=True)
        requirement = str(next(tmp_path.glob("*.whl")))
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([folder / "bin" / "python", "-m", "pip", "install", "-q", requirement], check=True)
    subprocess.run(["chmod", "-R", "a-w", folder], check=True)
    # Root writes anywhere, unless it gives that power up.
    plain = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []
    assert subprocess.run([*plain, "touch", folder / "probe"], capture_output=True, check=False).returncode
    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    env |= {
        "MDSMINE_HOME": str(work / "höme"),
        "MDSMINE_CACHE": str(work / "cäche dir"),
        "XDG_CACHE_HOME": str(work / "xdg"),
    }

    def command(*words):
        return json.loads(
            subprocess.check_output([*plain, folder / "bin" / "mdsmine-db", *words, "--json"], cwd=work, env=env)
        )

    try:
        write_biogrid(work / "simulated é.txt")
        assert command("load", "simulated é.txt")["interactions"] == 1800
        found = command("mine", "--theta", "0.8")["complexes"]
        assert command("query", "MATCH (c:Complex) RETURN count(c) AS found") == [{"found": found}]
        assert command("query", "--name", "novel-complexes")[-1]["rank"] == command("report")["complexes"] == found
        (work / "human.txt").write_text(lines(human("entrez").edges))
        command("load", "human.txt")
        assert command("mine")["best"][0]["known_as"] == "Arp2/3 complex"
        assert list((work / "xdg").rglob("*.nbi")), "compiled kernels should be kept in the user's cache"
    finally:
        command("server", "stop")
        subprocess.run(["chmod", "-R", "u+w", folder], check=True)
