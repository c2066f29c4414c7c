"""Each job on generated data, at a tenth of the size and at the whole: 25 million triples, 500,000 profiles,
a table of 200,000 rows and 5,000 documents, and then 2 million profiles. The files are written to the temporary folder.
"""

import statistics
import tempfile
import time
import zlib
from functools import partial
from pathlib import Path

import generated
from measuring import COST_COLUMNS, apart, arguments, measured, print_table

import sameas
from sameas.evaluation import scores
from sameas.profiles.api import remove_collection
from sameas.tables.api import remove_table, with_annotation
from sameas.tables.pipeline import Options
from sameas.text.api import remove_document
from sameas_loaders.documents import read_documents
from sameas_loaders.tables import read_table
from text import scored

PLACES, PROFILES, MILLIONS, ROWS, DOCUMENTS = 2_500_000, 500_000, 2_000_000, 200_000, 5_000
SIZES = {"tenth": 10, "whole": 1}
TIMED_DOCUMENTS = 100


def knowledge_base(folder: Path, divisor: int):
    generated.write_kb(folder / "kb.nt.gz", PLACES // divisor)
    with measured() as cost:
        kb = sameas.load_kb(folder / "kb.nt.gz", folder.name, force=True).kb
    yield [f"Load {kb.triples:,} triples", "", *cost.cells()]


def documents(folder: Path, divisor: int):
    generated.write_documents(folder / "docs.jsonl", DOCUMENTS // divisor, PLACES // divisor)
    with measured() as cost:
        linked = sameas.link_files(folder / "docs.jsonl", folder.name)
    yield [f"Link {len(linked):,} documents", f"accuracy {scored(folder, linked)['in_kb_accuracy']:.3f}", *cost.cells()]
    seconds = []
    for document in list(read_documents(folder / "docs.jsonl"))[:TIMED_DOCUMENTS]:
        began = time.perf_counter()
        sameas.link_text(document.text, folder.name, id="timed")
        seconds.append(time.perf_counter() - began)
    remove_document("timed")
    yield ["Detect and link one", f"median {1000 * statistics.median(seconds):.0f} ms", *[""] * len(COST_COLUMNS)]


def table(folder: Path, divisor: int):
    wanted = generated.write_table(folder / "towns.csv", ROWS // divisor, PLACES // divisor)

    def right(annotation) -> int:
        return sum(cell.column == 0 and cell.entity == wanted[cell.row - 1] for cell in annotation.cells())

    with measured() as cost:
        count = with_annotation(read_table(folder / "towns.csv"), folder.name, Options(), right, save=True)
    remove_table(str((folder / "towns.csv").resolve()))
    yield [f"Annotate {len(wanted):,} rows", f"accuracy {count / len(wanted):.3f}", *cost.cells()]


def profiles(folder: Path, divisor: int, count: int = PROFILES, workers: int | None = None):
    generated.write_people(folder / "people.csv", folder / "gold.csv", count // divisor)
    with measured() as cost:
        resolution = sameas.resolve_profiles(folder / "people.csv", collection=folder.name, workers=workers)
    lines = (f"{one.profile.source},{one.profile.id},{one.cluster}\n" for one in resolution.profiles)
    (folder / "clusters.csv").write_text("source,id,cluster\n" + "".join(lines))
    remove_collection(folder.name)
    f1 = scores.records(folder, folder / "clusters.csv")["f1"]
    checksum = zlib.crc32((folder / "clusters.csv").read_bytes())
    work = f"Resolve {count // divisor:,} profiles" + (f" on {workers} workers" if workers else "")
    yield [work, f"F1 {f1:.3f}, checksum {checksum:08x}", *cost.cells()]


def listed(job, folder: Path, divisor: int) -> list:
    return list(job(folder, divisor))


if __name__ == "__main__":
    jobs = {"kb": knowledge_base, "text": documents, "table": table, "profiles": profiles}
    jobs |= {"workers": partial(profiles, workers=2), "millions": partial(profiles, count=MILLIONS)}
    asked = arguments(__doc__, [*SIZES, *jobs])
    for size in [size for size in SIZES if size in asked.parts] or SIZES:
        folder = Path(tempfile.gettempdir(), f"generated-{size}")
        folder.mkdir(parents=True, exist_ok=True)
        chosen = [job for name, job in jobs.items() if name in asked.parts] or jobs.values()
        rows = (row for job in chosen for row in apart(listed, job, folder, SIZES[size]))
        print_table(f"Generated data, {size}", ["Work", "Result", *COST_COLUMNS], rows)
