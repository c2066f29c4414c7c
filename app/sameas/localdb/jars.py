"""Fetching the pinned jars of Neo4j, GDS and Browser, once per user."""

import hashlib
import json
import os
import shutil
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from sameas.errors import SameasError
from sameas.localdb.home import cache_folder, filling_cache
from sameas.util.progress import progress
from sameas.util.resources import PLUGINS

DOWNLOAD_THREADS = 8
ATTEMPTS = 3


@dataclass(frozen=True)
class Jar:
    group: str
    artifact: str
    classifier: str
    version: str
    sha256: str

    @property
    def location(self) -> Path:
        """GDS registers its procedures only from the plugins folder."""
        name = "-".join(filter(None, (self.group, self.artifact, self.version, self.classifier)))
        return Path("plugins" if self.group == "org.neo4j.gds" else "lib", f"{name}.jar")


def pinned_jars() -> list[Jar]:
    return [Jar(**jar) for jar in json.loads((PLUGINS / "jars.json").read_text(encoding="utf-8"))]


def ensure_jars(jars: list[Jar] | None = None) -> Path:
    """The folder with lib/ and plugins/. A jar gets its name there only after its checksum is found right."""
    jars = jars or pinned_jars()
    edition = hashlib.sha256("".join(jar.sha256 for jar in jars).encode()).hexdigest()[:12]
    folder = cache_folder() / f"server-{edition}"
    if _missing(jars, folder):
        with filling_cache(folder):
            _fetch_all(_missing(jars, folder), folder)
    return folder


def _missing(jars: list[Jar], folder: Path) -> list[Jar]:
    return [jar for jar in jars if not (folder / jar.location).exists()]


def _fetch_all(jars: list[Jar], folder: Path) -> None:
    downloads = folder / "downloads"
    shutil.rmtree(downloads, ignore_errors=True)  # An interrupted run may have left half a jar.
    pool = ThreadPoolExecutor(DOWNLOAD_THREADS)
    try:
        with progress("Fetching Neo4j and GDS (150 MB, once)", len(jars)) as advance:
            for done in as_completed([pool.submit(_fetch, jar, downloads, folder) for jar in jars]):
                done.result()
                advance()
    finally:
        pool.shutdown(cancel_futures=True)
        shutil.rmtree(downloads, ignore_errors=True)


def _fetch(jar: Jar, downloads: Path, folder: Path) -> None:
    from jgo.maven import MavenContext

    mirror = os.environ.get("SAMEAS_MAVEN_MIRROR")
    repositories = {"mirror": mirror.rstrip("/")} if mirror else None
    for attempt in range(ATTEMPTS):
        maven = MavenContext(repo_cache=downloads / str(attempt), remote_repos=repositories, timeout=60)
        artifact = maven.project(jar.group, jar.artifact).at_version(jar.version).artifact(classifier=jar.classifier)
        try:
            fetched: Path = artifact.resolve()
        except (OSError, RuntimeError, ValueError) as error:
            problem = f"the download failed ({type(error).__name__})"
            continue
        if hashlib.sha256(fetched.read_bytes()).hexdigest() == jar.sha256:
            target = folder / jar.location
            target.parent.mkdir(exist_ok=True)
            fetched.replace(target)
            return
        problem = "its checksum is not the pinned one"
    raise SameasError(
        f"Could not fetch {jar.artifact} {jar.version}: {problem}. Check the network or proxy and run the command "
        "again; what has arrived is kept. SAMEAS_MAVEN_MIRROR names another Maven repository, and NEO4J_URI a Neo4j "
        "of your own."
    )
