"""Every figure in docs/benchmarks.md, as Markdown tables. Each benchmark runs in a process of its own.

Unless SAMEAS_HOME is set, they use a home in the temporary folder, whose server is stopped at the end.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import arguments

from sameas.localdb import server
from sameas.localdb.home import current_home

BENCHMARKS = (
    "installing",
    "loading",
    "reading",
    "text",
    "tables",
    "matching",
    "profiles",
    "nodes",
    "papers",
    "reviewing",
    "server",
    "workbench",
    "scale",
)


def run(data: Path, name: str) -> bool:
    print(f"\n## {name}", flush=True)
    return subprocess.run([sys.executable, Path(__file__).with_name(f"{name}.py"), data]).returncode == 0


if __name__ == "__main__":
    asked = arguments(__doc__, BENCHMARKS)
    own_home = "SAMEAS_HOME" not in os.environ
    os.environ.setdefault("SAMEAS_HOME", str(Path(tempfile.gettempdir(), "sameas-benchmark")))
    try:
        failed = [name for name in asked.parts if not run(asked.data, name)]
    finally:
        if own_home:
            server.stop(current_home())
    sys.exit(f"These failed: {', '.join(failed)}." if failed else 0)
