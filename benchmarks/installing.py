"""`make demo` in a new clone with nothing cached, and the size of what it installs. It fetches about 500 MB."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

from measuring import Part, main

from sameas.localdb import server
from sameas.localdb.home import Home

CHECKOUT = Path(__file__).parents[1]
NOT_INHERITED = ("PYTHON", "NEO4J_")


def megabytes(folder: Path) -> str:
    return f"{sum(file.lstat().st_size for file in folder.rglob('*') if not file.is_dir()) / 1e6:,.0f}"


def demo(_: Path):
    with tempfile.TemporaryDirectory() as scratch:
        clone, home, cache = (Path(scratch, name) for name in ("clone", "home", "cache"))
        subprocess.run(["git", "clone", "--quiet", CHECKOUT, clone], check=True)
        environment = {name: value for name, value in os.environ.items() if not name.startswith(NOT_INHERITED)}
        environment |= {"SAMEAS_HOME": str(home), "SAMEAS_CACHE": str(cache), "HF_HOME": str(cache / "models")}
        environment["PIP_NO_CACHE_DIR"] = "1"
        steps = {
            "Installing": ".venv/.installed",
            "The demo, with fetching and starting Neo4j": "demo",
            "Again": "demo",
        }
        try:
            for title, target in steps.items():
                began = time.perf_counter()
                subprocess.run(["make", target], cwd=clone, env=environment, check=True, stdout=subprocess.DEVNULL)
                yield [title, f"{time.perf_counter() - began:.0f}", megabytes(clone / ".venv"), megabytes(cache)]
        finally:
            server.stop(Home(home))


PARTS = {"demo": Part("A new clone", ["Step", "Wall s", "Environment MB", "Fetched besides, MB"], demo)}

if __name__ == "__main__":
    main(__doc__, PARTS)
