"""Fetching the pinned jars of Neo4j, GDS and Browser, once per user."""

import hashlib
import json
import os
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

import requests
from requests.adapters import HTTPAdapter
from urllib3.util import Retry

from sameas.errors import SameasError
from sameas.localdb.home import cache_folder, filling_cache
from sameas.util.atomic_write import replacing
from sameas.util.progress import progress
from sameas.util.resources import PLUGINS

DOWNLOAD_THREADS = 8
ATTEMPTS = 3
THROTTLED_SECONDS = 5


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

    @property
    def in_repository(self) -> str:
        name = "-".join(filter(None, (self.artifact, self.version, self.classifier)))
        return "/".join([*self.group.split("."), self.artifact, self.version, f"{name}.jar"])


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
    from jgo.constants import MAVEN_CENTRAL_URL

    repository = os.environ.get("SAMEAS_MAVEN_MIRROR", "").rstrip("/") or MAVEN_CENTRAL_URL
    pool = ThreadPoolExecutor(DOWNLOAD_THREADS)
    # jgo would set up TLS anew for each jar, which takes many times as long as the download.
    with requests.Session() as session, progress("Fetching Neo4j and GDS (150 MB, once)", len(jars)) as advance:
        when_throttled = Retry(ATTEMPTS, connect=0, read=0, status_forcelist=[429], backoff_factor=THROTTLED_SECONDS)
        session.mount(repository, HTTPAdapter(max_retries=when_throttled))
        try:
            for done in as_completed([pool.submit(_fetch, session, repository, jar, folder) for jar in jars]):
                done.result()
                advance()
        finally:
            pool.shutdown(cancel_futures=True)


def _fetch(session: requests.Session, repository: str, jar: Jar, folder: Path) -> None:
    for _ in range(ATTEMPTS):
        try:
            response = session.get(f"{repository}/{jar.in_repository}", timeout=60)
            response.raise_for_status()
        except requests.exceptions.RetryError:  # The session has waited and asked again already.
            problem = "the repository keeps answering that there are too many requests"
            break
        except requests.RequestException as error:
            problem = f"the download failed ({type(error).__name__})"
            continue
        if hashlib.sha256(response.content).hexdigest() == jar.sha256:
            target = folder / jar.location
            target.parent.mkdir(exist_ok=True)
            with replacing(target) as file:  # Java reads no draft, since it takes only the names that end in .jar.
                file.write(response.content)
            return
        problem = "its checksum is not the pinned one"
    raise SameasError(
        f"Could not fetch {jar.artifact} {jar.version}: {problem}. Check the network or proxy and run the command "
        "again; what has arrived is kept. SAMEAS_MAVEN_MIRROR names another Maven repository, and NEO4J_URI a Neo4j "
        "of your own."
    )
