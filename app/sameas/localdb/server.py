"""Starting, finding and stopping the local server."""

import json
import re
import secrets
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import psutil

from sameas.errors import SameasError
from sameas.localdb import settings
from sameas.localdb.home import Home, default_home, write_private
from sameas.localdb.java import java_command, java_environment, run_admin
from sameas.util.progress import note, progress

USERNAME = "neo4j"
ENTRY_POINT = "org.neo4j.server.CommunityEntryPoint"
START_SECONDS = 600  # Recovery after a crash replays the transaction log.
STOP_SECONDS = 300
FIRST_HEAP_MB = 768
# In its first minutes, most of a server's work is compiling Cypher's deep stacks of calls.
LESS_INLINING = ("-XX:MaxInlineLevel=6", "-XX:FreqInlineSize=100", "-XX:InlineSmallCode=800")
PORT_ATTEMPTS = 3


@dataclass(frozen=True)
class Server:
    pid: int
    bolt_port: int
    http_port: int
    ready: bool = False

    @property
    def uri(self) -> str:
        return f"bolt://{settings.HOST}:{self.bolt_port}"

    @property
    def browser(self) -> str:
        return f"http://{settings.HOST}:{self.http_port}/browser/"


def running(home: Home) -> Server | None:
    """The home's server, if its process is alive. It may still be starting."""
    server = _last_known(home)
    return server if server and _is_ours(server.pid, home) else None


def start(home: Home) -> Server:
    """The home's server, ready for queries; started now if need be."""
    if (server := running(home)) and server.ready:
        return server
    from filelock import FileLock

    home.create()
    with FileLock(home.path / "server.lock"):
        # Another command may have started it while this one waited, or been interrupted while starting it.
        if (server := running(home)) and (server := server if server.ready else _await_ready(home, server)):
            return server
        return _start_new(home)


def stop(home: Home) -> bool:
    """Stop the home's server, and say whether there was one."""
    if not home.server.exists():
        return False
    with held_stopped(home) as was_running:
        return was_running


@contextmanager
def held_stopped(home: Home) -> Iterator[bool]:
    """Stop the server, and make any command that would start it wait. Gives whether it was running."""
    from filelock import FileLock

    with FileLock(home.path / "server.lock"):
        if server := _last_known(home):  # So that no command connects to it while it is going down.
            _remember(home, replace(server, ready=False))
        yield _stop_processes(home)


def password(home: Home) -> str:
    try:
        return home.password_file.read_text(encoding="utf-8").strip()
    except OSError as error:
        raise SameasError(
            f"Cannot read {home.password_file} ({error.strerror}). Write the local server's password into that file."
        ) from error


def _last_known(home: Home) -> Server | None:
    try:
        return Server(**json.loads(home.state_file.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return None


def _remember(home: Home, server: Server) -> Server:
    write_private(home.state_file, json.dumps(asdict(server)))
    return server


def _is_ours(pid: int, home: Home) -> bool:
    """Process ids are reused, so only the command line tells."""
    try:
        arguments = psutil.Process(pid).cmdline()
    except (psutil.Error, ValueError, TypeError):
        return False
    is_a_server = any(each.startswith("org.neo4j.server.") for each in arguments)  # Releases name the class otherwise.
    return is_a_server and f"--home-dir={home.server}" in arguments


def _stop_processes(home: Home) -> bool:
    # All processes are looked at, so that a server whose state file was lost is found too.
    ours = [pid for pid in psutil.pids() if _is_ours(pid, home)]
    for pid in ours:
        with suppress(psutil.NoSuchProcess), progress("Stopping Neo4j"):
            process = psutil.Process(pid)
            process.terminate()
            deadline = time.monotonic() + STOP_SECONDS
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                if time.monotonic() > deadline:
                    raise SameasError(f"Neo4j (process {pid}) has not stopped. See {home.console_log}.")
                time.sleep(0.1)
    return bool(ours)


def _start_new(home: Home) -> Server:
    from sameas.localdb.jars import ensure_jars

    jars = ensure_jars()
    _stop_processes(home)
    memory = settings.size_memory(settings.machine_memory_mb())
    last = _last_known(home)
    wanted = settings.STANDARD_PORTS if home == default_home() else (0, 0)
    if last:
        wanted = (last.bolt_port, last.http_port)
    for _ in range(PORT_ATTEMPTS):
        ports = settings.choose_ports(wanted)
        settings.write_settings(home, jars, ports, memory)
        _ensure_password(home, jars)
        if server := _await_ready(home, _remember(home, Server(_launch(home, jars, memory), *ports))):
            note(
                f"Started Neo4j with GDS at {server.uri} ({memory.heap_mb:,} MB heap, {memory.page_cache_mb:,} MB "
                "page cache). It keeps running until `sameas db stop`."
            )
            return server
        if "already in use" not in _console(home):
            break
        wanted = (0, 0)  # Another program took a port between our look and Neo4j's.
    raise SameasError(f"Neo4j did not start: {_complaint(_console(home))} The whole log is {home.console_log}.")


def _ensure_password(home: Home, jars: Path) -> None:
    if (home.server / "data" / "databases" / "system").exists():
        return
    if not home.password_file.exists():
        write_private(home.password_file, secrets.token_hex(16) + "\n")
    run_admin(home, jars, "dbms", "set-initial-password", password(home))


def _launch(home: Home, jars: Path, memory: settings.Memory) -> int:
    heap = f"-Xms{min(memory.heap_mb, FIRST_HEAP_MB)}m", f"-Xmx{memory.heap_mb}m", "-XX:+ExitOnOutOfMemoryError"
    command = java_command(jars, *heap, *LESS_INLINING)
    command += [ENTRY_POINT, f"--home-dir={home.server}", f"--config-dir={home.server / 'conf'}", "--console-mode"]
    # The server must outlive this command, and Ctrl-C at its terminal.
    detached = 0
    if sys.platform == "win32":
        detached = subprocess.DETACHED_PROCESS | subprocess.CREATE_NEW_PROCESS_GROUP
    with home.console_log.open("wb") as log:
        process = psutil.Popen(
            command,
            cwd=home.server,
            env=java_environment(home),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
            creationflags=detached,
        )
    return process.pid


def _await_ready(home: Home, server: Server) -> Server | None:
    """Wait until the server says that it has started. None if it ends instead, as it does on an unknown setting."""
    deadline = time.monotonic() + START_SECONDS
    with progress("Starting Neo4j"):
        while time.monotonic() < deadline:
            time.sleep(0.1)
            if not _is_ours(server.pid, home):
                return None
            if " Started." in _console(home):
                return _remember(home, replace(server, ready=True))
    raise SameasError(f"Neo4j is still starting after {START_SECONDS} s. See {home.console_log}, then try again.")


def _console(home: Home) -> str:
    return home.console_log.read_text(encoding="utf-8", errors="replace")


def _complaint(log: str) -> str:
    """The deepest cause in a Java stack trace, or else the log's first error."""
    lines = [line.strip() for line in log.splitlines() if line.strip() and not line.startswith("\t")]
    causes = [line.removeprefix("Caused by: ") for line in lines if line.startswith("Caused by: ")]
    errors = [line for line in lines if re.search("error|fail|exception", line, re.IGNORECASE)]
    reason = (causes[-1:] or errors or lines[-1:] or ["it ended without a word"])[0]
    return reason.rpartition("Exception: ")[2].rstrip(".") + "."
