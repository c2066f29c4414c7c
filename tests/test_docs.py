"""The examples in the README and in docs/, run as they stand, in a folder with the files that they name."""

import gzip
import re
import runpy
import shlex
import shutil
from pathlib import Path

import openpyxl
import pytest

from apart import own_server
from pdf_writer import column, write_pdf
from sameas.cli.main import run
from sameas.demo.samples import TEXTS
from sameas.graph import connect

ROOT = Path(__file__).parents[1]
# In this order, since a later page may use what an earlier one stored, and the last ones add a knowledge base.
FIRST = ["README.md", "docs/text.md", "docs/tables.md", "docs/profiles.md", "docs/papers.md", "docs/exploring.md"]
LAST = ["docs/matching.md", "docs/knowledge-bases.md", "docs/jobs.md", "docs/your-graph.md"]
EVERY = {path.relative_to(ROOT).as_posix() for path in ROOT.glob("docs/**/*.md")}
PAGES = [*FIRST, *sorted(EVERY - {*FIRST, *LAST}), *LAST]
# These never end, restart Neo4j or need other software. Each has tests of its own; here only its flags are checked.
NOT_RUN = re.compile(r"serve|--scheduler|--embedder|db (stop|backup|restore)|--llm (?!\S+ --dry-run)")
CITIES = [["City", "State", "Inhabitants"], ["Dallas", "Texas", ""], ["Athens", "Georgia", ""], ["Paris", "Texas", ""]]
PAPER = [
    "SciBERT is a language model for science. The SciBERT model reads",
    "papers. It uses a vocabulary. We compare SciBERT with Citeomatic.",
]


def write_samples(folder):
    profiles = ROOT / "tests/profiles/data"
    texts = {
        "story.txt": TEXTS["rodeo"],
        "news/wine.txt": TEXTS["wine"],
        "archive/2020/peaches.html": f"<p>{TEXTS['peaches']}</p>",
        "cities.csv": "\n".join(map(",".join, CITIES)),
        "customers.csv": (profiles / "customers.csv").read_text(encoding="utf-8"),
        "exports/crm.csv": (profiles / "members.csv").read_text(encoding="utf-8"),
        "tickets.csv": "id,comment\nT1,From Dallas to Paris\n",
        "more.csv": "id,first_name,last_name\n11,Henry,Adeyemi\n",
        "report.txt": (profiles / "report.txt").read_text(encoding="utf-8"),
        "more.nt": '<urn:t:st> <http://schema.org/name> "São Tomé" .\n',
        "gold.csv": "source,id,cluster\ncustomers,1,a\ncustomers,2,a\n",
        "jobs.toml": re.search(r"```toml\n(.*?)```", (ROOT / "docs/jobs.md").read_text(encoding="utf-8"), re.DOTALL)[1],
    }
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    (folder / "kb").mkdir()
    (folder / "places.ttl.gz").write_bytes(gzip.compress((ROOT / "tests/fixtures/encyclopedia.ttl").read_bytes()))
    shutil.copy(folder / "places.ttl.gz", folder / "kb")
    books = {
        "cities": CITIES,
        "members": [["Member", "Town"], ["Tomasz Nowak", "York"]],
        "suppliers": [["No", "Supplier"], ["S1", "Orvane Optics Limited"], ["S2", "Tessel & Sons"]],
        "invoices": [["Invoice", "Vendor"], ["I-1", "Orvane Optics"], ["I-2", "T and S"]],
    }
    for name, rows in books.items():
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(folder / f"{name}.xlsx")
    write_pdf(folder / "specter.pdf", [[(72, 720, 18, "*Reading Papers"), *column(72, 680, PAPER)]])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("docs")
    write_samples(path)
    with own_server(path / "home"):
        assert run(["demo"]) == 0
        yield path


def examples(page):
    """Each Python block, and each indented command with the file that is piped into it."""
    pattern = r"^```python\n(?s:(.*?))^```|^    (?:cat (\S+) \| )?sameas (.*)"
    return re.findall(pattern, (ROOT / page).read_text(encoding="utf-8"), re.MULTILINE)


@pytest.mark.apart
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)])
def test_the_examples_run(page, folder, cli, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    for graph in re.findall(r"```cypher\n(CREATE .*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL):
        connect().driver.execute_query(graph)
    for program, piped, command in examples(page):
        if program:
            exec(program, {})
            assert capsys.readouterr().out, program
            continue
        arguments = [*shlex.split(command, comments=True), *(["--help"] if NOT_RUN.search(command) else [])]
        outcome = cli(*arguments, stdin=(folder / piped).read_bytes() if piped else None)
        assert outcome.exit_code == 0, f"sameas {command}\n{outcome.stderr}"
        if page == "README.md" and command.startswith("match "):  # Its other examples have the demo's alone.
            assert cli("kb", "drop", "suppliers").exit_code == 0


@pytest.mark.parametrize("page", [*PAGES, "CONTRIBUTING.md"])
def test_links_lead_somewhere(page):
    text = (ROOT / page).read_text(encoding="utf-8")
    for path, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = (ROOT / page).parent / path if path else ROOT / page
        assert target.exists(), path
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


def test_the_command_reference_is_current():
    script = runpy.run_path(str(ROOT / "scripts/commands.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["reference"](), "Run `make docs`."
