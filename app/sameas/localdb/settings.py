"""The local server's ports, memory and neo4j.conf."""

import os
import re
import socket
import sys
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from sameas.errors import UsageError
from sameas.localdb.home import Home

HOST = "127.0.0.1"
STANDARD_PORTS = (7687, 7474)
MEGABYTE = 1 << 20


@dataclass(frozen=True)
class Memory:
    heap_mb: int
    page_cache_mb: int


def machine_memory_mb() -> int:
    total = psutil.virtual_memory().total
    for limit in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):  # A container may have less than its machine.
            total = min(total, int(Path(limit).read_text()))
    return total // MEGABYTE


def size_memory(machine_mb: int) -> Memory:
    """A third of the machine at most, which leaves room for Python and for the user's other work."""
    heap = min(max(machine_mb // 8, 768), 8192)
    if chosen := os.environ.get("SAMEAS_HEAP"):
        size = re.fullmatch(r"(\d+)\s*([mg])b?", chosen.strip().lower())
        if not size:
            raise UsageError(f"SAMEAS_HEAP is {chosen!r}. Write it like 4g or 800m.")
        heap = int(size[1]) * (1024 if size[2] == "g" else 1)
    return Memory(heap, min(max(machine_mb // 6, 256), 32768))


def choose_ports(wanted: tuple[int, int]) -> tuple[int, int]:
    """Bolt and HTTP ports: those wanted where they are free, else any free ones. 0 wants any."""
    ports = []
    with ExitStack() as probes:
        for port in wanted:
            probe = probes.enter_context(socket.socket())
            if sys.platform == "linux":  # Or a port that was closed a moment ago would seem taken.
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((HOST, port))
            except OSError:
                probe.bind((HOST, 0))
            ports.append(probe.getsockname()[1])
    return ports[0], ports[1]


def write_settings(home: Home, jars: Path, ports: tuple[int, int], memory: Memory) -> None:
    bolt, http = (f"{HOST}:{port}" for port in ports)
    settings = {
        "server.default_listen_address": HOST,
        "server.bolt.listen_address": bolt,
        "server.bolt.advertised_address": bolt,
        "server.http.listen_address": http,
        "server.http.advertised_address": http,
        "server.directories.plugins": _escaped((jars / "plugins").as_posix()),
        "server.memory.pagecache.size": f"{memory.page_cache_mb}m",
        "dbms.security.procedures.unrestricted": "gds.*",
        "dbms.usage_report.enabled": "false",
        "client.allow_telemetry": "false",
        "server.bolt.telemetry.enabled": "false",
        # Or it waits 5 s at every stop for connections that will not come.
        "internal.dbms.bolt.netty_server_shutdown_quiet_period": "0",
        # Left alone, the transaction logs outgrow the store.
        "db.tx_log.rotation.retention_policy": "keep_none",
        "db.tx_log.rotation.size": "64m",
        "db.tx_log.preallocate": "false",
    }
    if home.own_settings.exists():
        for line in home.own_settings.read_text(encoding="utf-8-sig").splitlines():
            name, equals, value = line.partition("=")
            if equals and not name.lstrip().startswith("#"):
                settings[name.strip()] = value.strip()
    lines = ["# Written at each start. Put your own settings in neo4j.conf, two folders up."]
    lines += [f"{name}={value}" for name, value in settings.items()]
    (home.server / "conf").mkdir(exist_ok=True)
    (home.server / "conf" / "neo4j.conf").write_text("\n".join(lines) + "\n", encoding="utf-8")


def _escaped(value: str) -> str:
    """Java reads a properties file as Latin-1 with \\u escapes."""
    units = memoryview(value.encode("utf-16"))[2:].cast("H")
    return "".join(chr(unit) if unit < 128 else f"\\u{unit:04x}" for unit in units)
