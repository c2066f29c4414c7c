import pytest

from pdf_writer import column, write_pdf
from sameas_loaders.errors import InputError
from sameas_loaders.papers import read_papers
from sameas_loaders.pdf import read_pdf_text

LEFT = [
    "Tide gauges along the coast record the sea",
    "level every hour, and the oldest of the instru-",
    "ments give long-term series. Such a long-",
    "term series is the only way to see how far the",
    "water has risen since the harbour walls and",
]
RIGHT = [
    "the first dykes were built along the estuary.",
    "Satellites add a view of the open ocean, but",
    "their record is short and must be checked",
    "against the gauges before anyone trusts the",
    "trend that they show for the coming years.",
]


@pytest.mark.parametrize("row_by_row", [False, True])
def test_columns_are_followed_and_hyphens_mended(tmp_path, row_by_row):
    lines = column(72, 700, LEFT) + column(320, 700, RIGHT)
    text = read_pdf_text(write_pdf(tmp_path / "a.pdf", [sorted(lines, key=lambda line: -line[1] * row_by_row)]))
    expected = " ".join(LEFT + RIGHT).replace("instru- ", "instru").replace("long- ", "long-")
    assert text == expected


def test_running_heads_go_and_a_paragraph_runs_over_pages_and_footnotes(tmp_path):
    def page(number, lines):
        return [(72, 760, 10, "Journal of Tides"), *column(72, 700, lines), (300, 40, 10, str(number))]

    pages = [[*page(1, LEFT), (72, 80, 8, "A footnote on gauges.")], page(2, RIGHT)]
    paragraph, footnote = read_pdf_text(write_pdf(tmp_path / "a.pdf", pages)).split("\n\n")
    assert "walls and the first dykes" in paragraph
    assert "Journal" not in paragraph
    assert footnote == "A footnote on gauges."


def test_a_scan_is_explained(tmp_path):
    with pytest.raises(InputError, match=r"scan\.pdf.*no text.*OCR"):
        read_pdf_text(write_pdf(tmp_path / "scan.pdf", [[]]))


@pytest.mark.parametrize("content", [b"", b"<html>Access denied</html>", b"%PDF-1.4\n1 0 obj"])
def test_what_is_not_a_pdf_is_explained(tmp_path, content):
    (tmp_path / "a.pdf").write_bytes(content)
    with pytest.raises(InputError, match="not a PDF, or it is damaged"):
        read_pdf_text(tmp_path / "a.pdf")


PROSE = [
    "We detect the tides in the harbour with a method that is based on the records",
    "of the last forty years, and compare it with the baseline that is usual in this",
    "field. The oldest gauge stands at the mouth of the river, where the water is calm",
    "in summer and rough in winter. Its keepers wrote down the level twice a day for",
    "forty years, and the newer gauges report it by radio once in every ten minutes.",
]


@pytest.mark.parametrize(("x", "size", "step"), [(50, 10, 1), (74, 10, 1), (78, 5, 1), (480, 10, 1), (50, 10, 2)])
@pytest.mark.parametrize("heading", ["1 Introduction", "I. Tides at Home"])
def test_a_manuscript_loses_its_line_numbers_and_none_of_its_lines(tmp_path, x, size, step, heading):
    lines = [(90, 730, 17, "Northern Harbours"), (90, 690, 13, heading)]
    for row, text in enumerate(PROSE):
        lines += [(x, 668 - 22 * row, size, str(8 + row))] * (row % step == 0) + [(90, 668 - 22 * row, 10, text)]
    [paper] = read_papers(write_pdf(tmp_path / "a.pdf", [lines]))
    assert paper.text.endswith(" ".join(PROSE))
    assert (paper.title, paper.authors) == ("Northern Harbours", ())


def test_the_numbers_of_a_tables_rows_stay(tmp_path):
    table = [
        cell for row in range(4) for cell in [(90, 600 - 12 * row, 10, str(row + 1)), (150, 600 - 12 * row, 10, "Hull")]
    ]
    text = read_pdf_text(write_pdf(tmp_path / "a.pdf", [column(90, 700, PROSE) + table]))
    assert [word for word in text.split() if word.isdecimal()] == ["1", "2", "3", "4"]


def test_a_page_with_no_text_is_named(tmp_path, caplog):
    read_pdf_text(write_pdf(tmp_path / "a.pdf", [column(72, 700, LEFT), []]))
    assert "no text on page 2" in caplog.text
