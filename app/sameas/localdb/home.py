"""The folder that holds one local server's data, settings and logs."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import platformdirs

from sameas.errors import SameasError
from sameas.util.atomic_write import replacing


@dataclass(frozen=True)
class Home:
    path: Path

    @property
    def server(self) -> Path:
        return self.path / "neo4j"

    @property
    def state_file(self) -> Path:
        return self.path / "server.json"

    @property
    def password_file(self) -> Path:
        return self.path / "password"

    @property
    def own_settings(self) -> Path:
        """Settings that the user adds; they override ours."""
        return self.path / "neo4j.conf"

    @property
    def console_log(self) -> Path:
        return self.path / "server.log"

    def create(self) -> None:
        try:
            self.path.mkdir(parents=True, exist_ok=True, mode=0o700)
            self.server.mkdir(exist_ok=True, mode=0o700)
        except OSError as error:
            raise SameasError(
                f"Cannot write to {self.path} ({error.strerror}). Set SAMEAS_HOME to a folder that you may write to."
            ) from error


def default_home() -> Home:
    return Home(platformdirs.user_data_path("sameas", appauthor=False).resolve())


def current_home() -> Home:
    chosen = os.environ.get("SAMEAS_HOME")
    return Home(Path(chosen).expanduser().resolve()) if chosen else default_home()


def cache_folder() -> Path:
    chosen = os.environ.get("SAMEAS_CACHE")
    return Path(chosen).expanduser().resolve() if chosen else platformdirs.user_cache_path("sameas", appauthor=False)


@contextmanager
def filling_cache(folder: Path) -> Iterator[None]:
    """Be the only writer of a folder in the cache. Another may have filled it while this one waited."""
    from filelock import FileLock

    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / "filling.lock"):
            yield
    except OSError as error:
        raise SameasError(
            f"Cannot write to {folder} ({error.strerror}). Set SAMEAS_CACHE to a folder with 200 MB free."
        ) from error


def write_private(path: Path, text: str) -> None:
    """Write a file that only this user can read, whole or not at all."""
    with replacing(path, 0o600) as file:
        file.write(text.encode())
