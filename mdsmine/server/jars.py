"""Fetch the jars that a lock file lists, and trust none that does not match its SHA-256."""

import hashlib
import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

from mdsmine.errors import Error
from mdsmine.progress import Progress
from mdsmine_loaders import downloads

LOCKS = Path(__file__).with_name("locks")
_NOT_LOCKED = "its SHA-256 is not the locked one"


class Jar(NamedTuple):
    group: str
    artifact: str
    version: str
    classifier: str
    sha256: str

    @property
    def path(self) -> Path:
        """Its place in a Maven repository."""
        name = "-".join(filter(None, (self.artifact, self.version, self.classifier)))
        return Path(*self.group.split("."), self.artifact, self.version, f"{name}.jar")

    def is_in(self, folder: Path) -> bool:
        try:
            with (folder / self.path.name).open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest() == self.sha256
        except FileNotFoundError:
            return False


def read_lock(lock: Path) -> list[Jar]:
    """A line of a lock file is `group:artifact:version:classifier sha256`."""
    lines = (line for line in lock.read_text(encoding="utf-8").splitlines() if not line.startswith("#"))
    return [Jar(*line.replace(" ", ":").split(":")) for line in lines]


def fetched(lock: Path, cache: Path, progress: Progress) -> Path:
    """The folder that holds exactly the jars of `lock`, fetching any that are missing or damaged."""
    jars, folder = read_lock(lock), cache / "jars" / lock.stem
    if _is_whole(folder, jars):
        return folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    progress("Fetching Neo4j (first use only)", 0, None)
    with FileLock(folder.with_name(f"{lock.stem}.lock")):
        if _is_whole(folder, jars):
            return folder
        # What a broken-off download left is kept, so that the next one goes on from there.
        partial = folder.with_name(f"{lock.stem}.partial")
        if folder.exists():
            shutil.rmtree(partial, ignore_errors=True)
            folder.rename(partial)
        partial.mkdir(exist_ok=True)
        _complete(partial, jars, progress)
        partial.rename(folder)
    return folder


def _is_whole(folder: Path, jars: list[Jar]) -> bool:
    return all(jar.is_in(folder) for jar in jars) and len(list(folder.iterdir())) == len(jars)


def _complete(folder: Path, jars: list[Jar], progress: Progress) -> None:
    missing = [jar for jar in jars if not jar.is_in(folder)]
    _keep_only(folder, set(jars) - set(missing))
    repository, maven = os.environ.get("MDSMINE_MAVEN_REPOSITORY"), shutil.which("mvn")
    cause = ""
    if missing and maven and not repository:
        cause = _with_maven(maven, missing, folder)
        if not cause and (damaged := [jar for jar in missing if not jar.is_in(folder)]):
            # Maven would copy the same bad files from its own cache for ever.
            _keep_only(folder, set(jars) - set(damaged))
            cause = _with_maven(maven, damaged, folder, f"-Dmaven.repo.local={folder / 'incoming'}")
    # Also where mvn is on the PATH but cannot run, as it cannot without a Java of its own.
    if missing and (repository or not maven or "JAVA_HOME" in cause):
        cause = _directly(repository, missing, folder, progress)
    missing = [jar for jar in missing if not jar.is_in(folder)]
    _keep_only(folder, set(jars) - set(missing))
    if missing:
        raise Error(
            f"Could not fetch Neo4j's {missing[0].path.name}: {cause or _NOT_LOCKED}.\n"
            "Check the connection and run the command again. Behind a firewall, set MDSMINE_MAVEN_REPOSITORY "
            "to your Maven mirror, or NEO4J_URI to a server of your own."
        )


def _keep_only(folder: Path, jars: set[Jar]) -> None:
    names = {jar.path.name for jar in jars}
    for path in folder.iterdir():
        if path.is_dir():
            shutil.rmtree(path)
        elif path.name not in names:
            path.unlink()


def _with_maven(maven: str, jars: list[Jar], folder: Path, *options: str) -> str:
    """Copy `jars` into `folder`. Returns what went wrong, if anything."""
    dependencies = "".join(
        f"<dependency><groupId>{jar.group}</groupId><artifactId>{jar.artifact}</artifactId>"
        f"<version>{jar.version}</version><classifier>{jar.classifier}</classifier><exclusions><exclusion>"
        "<groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions></dependency>"
        for jar in jars
    )
    (folder / "pom.xml").write_text(pom(dependencies), encoding="utf-8")
    command = [maven, "-B", "-q", "dependency:copy-dependencies", "-DoutputDirectory=.", *options]
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if b"JAVA_HOME" in done.stdout + done.stderr:
        return "mvn needs JAVA_HOME"
    # Maven's own words could show a mirror's address with its credentials.
    return f"mvn ended with status {done.returncode}" if done.returncode else ""


def pom(dependencies: str) -> str:
    return (
        "<project><modelVersion>4.0.0</modelVersion><groupId>mdsmine</groupId><artifactId>jars</artifactId>"
        f"<version>1</version><dependencies>{dependencies}</dependencies></project>"
    )


def _directly(repository: str | None, jars: list[Jar], folder: Path, progress: Progress) -> str:
    """Like `_with_maven`, from `repository` or else from jgo's default one.

    jgo's own download is not used, since it reports any failure as a missing file.
    """
    from jgo.maven import MavenContext

    base = (repository or next(iter(MavenContext(repo_cache=folder, local_repos=[]).remote_repos.values()))).rstrip("/")

    def fetch(jar: Jar) -> str:
        url, target = f"{base}/{jar.path.as_posix()}", folder / jar.path.name
        return downloads.fetch(url, target, lambda path: "" if jar.is_in(path.parent) else _NOT_LOCKED)

    pool = ThreadPoolExecutor(4)
    try:
        for done, cause in enumerate(pool.map(fetch, jars), 1):
            if cause:
                return cause
            progress("Fetching Neo4j (first use only)", done, len(jars))
    finally:
        pool.shutdown(cancel_futures=True)
    return ""
