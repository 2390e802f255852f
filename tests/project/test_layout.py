import os
import re
import subprocess

import pytest
import yaml

from scripts.write_recipes import PAGE, recipes
from tests.project.test_public_surface import commands
from tests.support.files import ROOT

PAGES = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]


def test_the_docs_name_every_command_option_and_setting():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    page = (ROOT / "docs" / "reference" / "commands.md").read_text(encoding="utf-8")
    assert not [name for name in commands() if f"`{name}" not in page]
    assert not {word for words in commands().values() for word in words if word[:2] == "--"} - set(
        re.findall(r"--[\w-]+", text)
    )
    sources = "".join(
        path.read_text(encoding="utf-8") for f in ("mdsmine", "loaders") for path in (ROOT / f).rglob("*.py")
    )
    assert not [name for name in re.findall(r"MDSMINE_\w+", sources) if name not in page]


def test_links_in_the_docs_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE) if anchor else []
            assert not anchor or anchor in [
                re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings
            ], anchor


def test_the_pages_that_the_code_names_exist():
    sources = [path for folder in ("mdsmine", "loaders", "procedures") for path in (ROOT / folder).rglob("*.py")]
    named = {page for path in sources for page in re.findall(r"docs/\S+?\.md", path.read_text(encoding="utf-8"))}
    assert named
    assert not [page for page in named if not (ROOT / page).exists()]


def test_the_recipes_page_is_made_from_the_ready_queries():
    assert PAGE.read_text(encoding="utf-8") == recipes(), "run: python scripts/write_recipes.py"


def test_the_compose_file_is_safe():
    services = yaml.safe_load((ROOT / "docker" / "compose.yaml").read_text())["services"]
    neo4j, command = services["neo4j"], services["mdsmine"]
    assert all(port.startswith("127.0.0.1:") for port in neo4j["ports"])
    assert neo4j["environment"]["NEO4J_AUTH"].startswith("neo4j/${NEO4J_PASSWORD:?")
    assert neo4j["environment"]["NEO4J_dbms_usage__report_enabled"] == "false"
    assert not neo4j["environment"].keys() & command["environment"].keys()  # The image takes NEO4J_* for settings.
    assert "PASSWORD" not in str(neo4j["healthcheck"])
    assert neo4j["volumes"] == ["neo4j-data:/data"]
    assert command["depends_on"]["neo4j"]["condition"] == "service_healthy"


@pytest.mark.parametrize(
    ("password", "status"), [("long enough", 0), ("with/slash", 1), ("short", 1), ("$(exit 1) *", 0)]
)
def test_a_password_that_the_image_would_log_is_refused_first(password, status):
    services = yaml.safe_load((ROOT / "docker" / "compose.yaml").read_text())["services"]
    assert services["neo4j"]["depends_on"] == {"check-password": {"condition": "service_completed_successfully"}}
    command = [word.replace("$$", "$") for word in services["check-password"]["entrypoint"]]
    done = subprocess.run(command, env=os.environ | {"CHOSEN": password}, capture_output=True, text=True, check=False)
    assert done.returncode == status
    assert password not in done.stdout + done.stderr


def test_the_dockerfile_copies_what_exists_and_drops_root():
    text = (ROOT / "docker" / "Dockerfile").read_text()
    sources = [name for line in re.findall(r"^COPY (?!--from)(.*) \S+$", text, re.MULTILINE) for name in line.split()]
    assert {"pyproject.toml", "README.md", "mdsmine", "loaders", "procedures"} == set(sources)
    assert all((ROOT / name).exists() for name in sources)
    assert re.findall(r"^USER (\S+)", text, re.MULTILINE)[-1] not in ("root", "0")
