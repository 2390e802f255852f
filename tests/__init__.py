import os
from pathlib import Path

# The real files are taken from beside the repository if they are there, and else from where `make data` puts them.
_BESIDE = Path(__file__).resolve().parents[2] / "shared" / "data"
if _BESIDE.is_dir():
    os.environ.setdefault("MDSMINE_TEST_DATA", str(_BESIDE))
