"""Backing up and restoring the local server's database, as one of Neo4j's dump files."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sameas.errors import SameasError, UsageError
from sameas.graph.address import configured_address, find_address
from sameas.graph.connection import open_graph
from sameas.localdb import server
from sameas.localdb.home import Home, current_home
from sameas.localdb.jars import ensure_jars
from sameas.localdb.java import run_admin
from sameas.util.progress import progress
from sameas_loaders.files import require_file

DATABASE = "neo4j"
DUMP = f"{DATABASE}.dump"
PARTS = ("databases", "transactions")


def back_up(target: Path) -> None:
    """The server stops while this runs, and other commands wait for it."""
    home = _local_home()
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as folder, _stopped(home), progress("Writing the backup"):
        run_admin(home, ensure_jars(), "database", "dump", f"--to-path={Path(folder).resolve()}", DATABASE)
        Path(folder, DUMP).replace(target)


def restore(source: Path) -> Path:
    """Replace the database. The one that was there is kept in the folder that is returned, or put back on failure."""
    require_file(source)
    home = _local_home()
    kept = home.path / "before-restore"
    with tempfile.TemporaryDirectory(dir=home.path) as folder, _stopped(home), progress("Restoring"):
        shutil.copyfile(source, Path(folder, DUMP))
        shutil.rmtree(kept, ignore_errors=True)
        _move(home.server / "data", kept)
        try:
            run_admin(home, ensure_jars(), "database", "load", f"--from-path={folder}", DATABASE)
        except BaseException as error:
            _move(kept, home.server / "data")
            if isinstance(error, SameasError):
                raise SameasError(f"{source} is not a whole backup of Neo4j. Nothing was changed. ({error})") from error
            raise
    try:
        open_graph(find_address()).driver.close()
    except SameasError as error:  # Such as a graph of a newer sameas.
        with _stopped(home):
            _move(kept, home.server / "data")
        raise SameasError(f"{source} cannot be used, so the earlier database is back. {error}") from error
    return kept


def _local_home() -> Home:
    if configured := configured_address():
        raise UsageError(
            f"This works on the local server's files, and NEO4J_URI names {configured.uri}. "
            "Use `neo4j-admin database dump` and `load` on that server, or its provider's snapshots."
        )
    home = current_home()
    server.start(home)  # Which also recovers a database whose server was killed.
    return home


@contextmanager
def _stopped(home: Home) -> Iterator[None]:
    try:
        with server.held_stopped(home):
            yield
    finally:
        server.start(home)


def _move(source: Path, target: Path) -> None:
    for part in PARTS:
        shutil.rmtree(target / part / DATABASE, ignore_errors=True)
        (target / part).mkdir(parents=True, exist_ok=True)
        (source / part / DATABASE).rename(target / part / DATABASE)
