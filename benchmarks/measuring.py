"""What every benchmark measures and how it prints it."""

import argparse
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import psutil

import sameas
from sameas.graph import Transaction, connect
from sameas.localdb import server
from sameas.localdb.home import current_home

COST_COLUMNS = ("Wall s", "Python CPU s", "JVM CPU s", "Python MB", "JVM MB", "Round trips")


@dataclass
class Cost:
    """Memory is the peak resident size. The JVM's figures are 0 for a server that is not the local one."""

    seconds: float = 0.0
    python_cpu: float = 0.0
    jvm_cpu: float = 0.0
    python_mb: float = 0.0
    jvm_mb: float = 0.0
    round_trips: int = 0

    def cells(self) -> list[str]:
        times = [f"{seconds:.1f}" for seconds in (self.seconds, self.python_cpu, self.jvm_cpu)]
        return [*times, *(f"{number:,.0f}" for number in (self.python_mb, self.jvm_mb, self.round_trips))]


@contextmanager
def measured() -> Iterator[Cost]:
    connect()
    local = server.running(current_home())
    python, jvm = psutil.Process(), psutil.Process(local.pid) if local else None
    cost, finished, run = Cost(), threading.Event(), Transaction.run

    def counted(*arguments, **identifiers):
        cost.round_trips += 1
        return run(*arguments, **identifiers)

    def watch_memory() -> None:
        while True:
            with suppress(psutil.Error):
                cost.python_mb = max(cost.python_mb, python.memory_info().rss / 2**20)
                cost.jvm_mb = max(cost.jvm_mb, jvm.memory_info().rss / 2**20 if jvm else 0)
            if finished.wait(0.1):
                return

    def clocks() -> tuple[float, float, float]:
        return time.perf_counter(), time.process_time(), sum(jvm.cpu_times()[:2]) if jvm else 0.0

    threading.Thread(target=watch_memory, daemon=True).start()
    before = clocks()
    try:
        with mock.patch.object(Transaction, "run", counted):
            yield cost
    finally:
        finished.set()
    cost.seconds, cost.python_cpu, cost.jvm_cpu = (now - then for now, then in zip(clocks(), before, strict=True))


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Markdown, a row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(f'{cell:.3f}' if isinstance(cell, float) else str(cell) for cell in row)} |", flush=True)


@dataclass(frozen=True)
class Part:
    """One table of figures."""

    title: str
    columns: Sequence[str]
    rows: Callable[[Path], Iterable[Sequence[object]]]


def arguments(description: str, parts: Sequence[str]) -> argparse.Namespace:
    """The data folder, and which parts of the benchmark to run."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder with text/, tables/, records/ and papers/")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; all by default")
    parsed = parser.parse_args()
    if unknown := set(parsed.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    parsed.parts = parsed.parts or list(parts)
    return parsed


def main(description: str, parts: Mapping[str, Part]) -> None:
    asked = arguments(description, list(parts))
    for part in map(parts.get, asked.parts):
        print_table(part.title, part.columns, part.rows(asked.data))


def apart(function: Callable, *given: object):
    """Call it in a new process, so that its memory is its own."""
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return pool.submit(function, *given).result()


def kb_of(folder: Path) -> str:
    """Load a set's knowledge base, unless it is loaded already, and give its name."""
    return sameas.load_kb(folder / "kb.nt.gz", folder.name).kb.name
