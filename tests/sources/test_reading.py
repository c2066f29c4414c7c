import gc
import os
import zipfile

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from sameas_loaders import word
from sameas_loaders.documents import read_documents
from sameas_loaders.errors import InputError
from sameas_loaders.papers import read_papers
from sameas_loaders.sources import open_source, source_path, source_paths
from sameas_loaders.tables import read_table
from sources.people import CELLS, CSV, DICTS, cells, frame, write_sqlite


def written(path, write):
    write(path)
    return str(path)


def database(folder):
    return write_sqlite(folder / "shop.db", people=pd.DataFrame(DICTS).assign(born=frame().born.array))


FORMS = {
    "csv": lambda folder: written(folder / "p.csv", lambda path: path.write_text(CSV, encoding="utf-8")),
    "dicts": lambda _: iter(DICTS),
    "pandas": lambda _: frame(),
    "nullable pandas": lambda _: frame().convert_dtypes(),
    "pandas on Arrow": lambda _: pa.Table.from_pylist(DICTS).to_pandas(types_mapper=pd.ArrowDtype),
    "categories": lambda _: frame().astype({"zip": "category"}),
    "polars": lambda _: pl.DataFrame(DICTS, schema_overrides={"share": pl.Float32}),
    "lazy polars": lambda _: pl.LazyFrame(DICTS),
    "arrow": lambda _: pa.Table.from_pylist(DICTS),
    "parquet": lambda folder: written(folder / "p.parquet", frame().to_parquet),
    "polars' parquet": lambda folder: written(folder / "p.csv", pl.DataFrame(DICTS).write_parquet),
    "sqlite": lambda folder: database(folder),
    "sqlite table": lambda folder: f"{database(folder)}#People",
    "sqlite address": lambda folder: f"sqlite:///{database(folder)}",
    "sqlalchemy": lambda folder: f"sqlite+pysqlite:///{database(folder)}#people",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_has_the_cells_of_the_csv_file(form, tmp_path):
    assert cells(open_source(FORMS[form](tmp_path))[0]) == CELLS


@pytest.mark.parametrize("ids", [[1, 2, 3], ["b", "a", "c"]])
def test_a_named_index_is_a_column_in_a_frame_and_in_its_parquet_file(ids, tmp_path):
    index = pd.RangeIndex(1, 4, name="id") if ids[0] == 1 else pd.Index(ids, name="id")
    named = pd.DataFrame({"name": ["x", "y", "z"]}, index)
    expected = [("name", "id"), *zip("xyz", map(str, ids), strict=True)]
    assert cells(open_source(named)[0]) == cells(read_table(written(tmp_path / "p.pq", named.to_parquet))) == expected


def test_nested_and_odd_values_become_text():
    row = {
        "a": ["x", None, "y"],
        "b": {"k": 1},
        "c": b"\xff",
        "d": np.array([1, 2]),
        "e": np.datetime64("NaT"),
        5: 2**70,
    }
    assert cells(open_source([row])[0]) == [(*"abcde", "5"), ("x; y", '{"k": 1}', "ff", "1; 2", "", str(2**70))]


@pytest.mark.parametrize("source", [5, None, {"name": ["Ann"]}, ["Ann", "Bo"], [{"a": 1}, [1]], b"a,b"])
def test_what_is_no_table_is_refused(source):
    with pytest.raises(InputError, match=r"no table|all lists or all dicts"):
        open_source(source)


def test_frames_are_no_rows_and_need_columns():
    assert [read_table(path).row_count for path in source_paths([frame(), frame()[:1]], "table")] == [4, 1]
    with pytest.raises(InputError, match="row 1: it is of type DataFrame"):
        open_source([frame()])
    with pytest.raises(InputError, match="no columns"):
        open_source(pd.DataFrame())


def test_a_query_is_named_and_cannot_write(tmp_path):
    path = database(tmp_path)
    table = read_table(source_path(f"{path}#known=select name from people where zip like '0%2'"))
    assert (table.name, cells(table)) == ("known", [("name",), ("Ann Lee",), ("Lee Ann",)])
    with pytest.raises(InputError, match="the query"):
        source_path(f"{path}#with x as (select 1) delete from people")
    assert read_table(path).row_count == 4
    with pytest.raises(InputError, match=r"no table 'persons'\. Name one after a #: people"):
        source_path(f"{path}#persons")


def test_the_copy_of_a_query_goes_with_its_last_user(tmp_path):
    path = source_path(f"{database(tmp_path)}#people")
    copy = os.fspath(path)
    assert (str(path), os.path.exists(copy)) == (f"{tmp_path.resolve() / 'shop.db'}#people", True)
    del path
    gc.collect()
    assert not os.path.exists(copy)


@pytest.mark.parametrize(
    "address",
    [
        "nosuch://ann:hunter2@host/shop#people",
        "postgresql://ann:x@hunter2@host/shop#people",
        "postgresql://ann:12#hunter2@host/shop#people",
        "postgresql://ann:hunter2@host:port/shop#people",
        "postgresql:/ann:hunter2@host/shop#people",
        "jdbc:postgresql://host/shop?password=hunter2",
    ],
)
def test_a_wrong_address_does_not_show_its_password(address):
    with pytest.raises(InputError) as caught:
        open_source(address)
    assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("p.parquet", lambda data: data[:-20], r"p\.parquet, its footer: the Parquet file is damaged.*export it again"),
        ("p.parquet", lambda data: data[:5] + b"\xff" * 200 + data[205:], r"p\.parquet, after row 1: the Parquet"),
        ("p.parquet", lambda _: b"<html>", r"p\.parquet, its first bytes: this is no Parquet file"),
        ("shop.db", lambda data: data[:4096] + b"\xff" * 4096, r"shop\.db, table people: SQLite cannot read it"),
        ("shop.db", lambda _: b"", r"shop\.db, its first bytes: this is no SQLite file"),
    ],
)
def test_a_damaged_file_is_named_with_the_place(name, damage, message, tmp_path):
    database(tmp_path)
    frame().to_parquet(tmp_path / "p.parquet")
    (tmp_path / name).write_bytes(damage((tmp_path / name).read_bytes()))
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / name)


def paragraph(text, style=""):
    return f'<p><pPr><pStyle w:val="{style}"/><tabs><tab/></tabs></pPr><r><t>{text}</t></r></p>'


def write_docx(path, body, **parts):
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {"document": f"<body>{body}</body>", **parts}.items():
            archive.writestr(f"word/{name}.xml", f'<{name} xmlns="{space}" xmlns:w="{space}">{content}</{name}>')
    return path


def test_a_word_file_reads_as_it_is_shown(tmp_path):
    body = (
        "<p><r><t>From Dal</t></r><r><t>las to </t></r><del><r><delText>Rome</delText></r></del>"
        "<moveFrom><r><t>Oslo</t></r></moveFrom><ins><r><t>Paris</t><tab/></r></ins>"
        "<r><instrText>HYPERLINK x</instrText></r><hyperlink><r><t>Texas</t></r></hyperlink></p>"
        f"<tbl><tr><tc>{paragraph('Lyon')}</tc></tr></tbl>"
    )
    [document] = read_documents(write_docx(tmp_path / "a.docx", body, footnotes=paragraph("A note.")))
    assert document.text == "From Dallas to Paris\tTexas\n\nLyon\n\nA note."


def test_a_papers_headings_are_found_in_word_of_any_language(tmp_path):
    styles = "".join(
        f'<style w:styleId="{key}"><name w:val="{name}"/></style>'
        for key, name in [("Titel", "Title"), ("b1", "heading 1")]
    )
    parts = [("On Links", "Titel"), ("Ann Lee, Bo Chen", ""), ("Abstract", ""), ("We link.", ""), ("our way.", "b1")]
    parts += [("It works.", ""), ("References", "b1"), ("Lee 2020.", "")]
    [paper] = read_papers(write_docx(tmp_path / "a.docx", "".join(paragraph(*each) for each in parts), styles=styles))
    assert (paper.title, paper.authors, paper.abstract) == ("On Links", ("Ann Lee", "Bo Chen"), "We link.")
    assert [section.title for section in paper.sections] == ["Abstract", "our way."]


def test_a_damaged_or_huge_word_file_is_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"a\.docx, word/document\.xml: the Word file is damaged.*save it as \.docx"):
        list(read_documents(write_docx(tmp_path / "a.docx", "<p>")))
    monkeypatch.setattr(word, "MAX_UNPACKED_BYTES", 1_000)
    with pytest.raises(InputError, match="unpacks to over 1,000 bytes"):
        list(read_documents(write_docx(tmp_path / "a.docx", paragraph("a" * 2_000))))
