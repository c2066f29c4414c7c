import pytest

from sameas_loaders.documents import read_bytes, read_documents
from sameas_loaders.tables import read_table

NAMES = [
    ("cp1250", "Tomáš Růžička, Přerov, Kateřina Němcová"),
    ("cp1250", "Łukasz Wójcik, Gdańsk, Elżbieta Dąbrowska"),
    ("cp1250", "Szőke Győző, Hódmezővásárhely, Szűcs Ildikó"),
    ("iso8859-2", "Śląsk, Świętokrzyska, Dąbrowa Górnicza"),
    ("cp1254", "Şükrü Aydın, Eskişehir, Gökçe Erdoğan"),
    ("cp1257", "Žemaitė, Panevėžys, Šiaulių rajonas, Kęstutis"),
    ("cp1257", "Jānis Bērziņš, Liepāja, Cēsis"),
    ("cp1251", "Иван Петров, Тверь"),
    ("koi8-r", "Иван Петров, Тверь"),
    ("cp1253", "Αθήνα, Θεσσαλονίκη"),
    ("cp932", "東京, 大阪, さいたま"),
    ("gbk", "北京, 上海"),
    ("cp950", "臺北市, 高雄市"),
    ("cp949", "서울, 부산"),
    ("mac-roman", "Jürgen Müller, Köln, Düsseldorf"),
    ("cp850", "Jürgen Müller, Köln, Düsseldorf"),
]
WESTERN = ["Tromsø, Bodø", "Bogotá, Genève", "São Paulo, Zürich, Málaga, Århus", "£5, 20 °C, “no”", "Þórshöfn, Garður"]


def names_read(tmp_path, names, encoding):
    (tmp_path / "a.csv").write_text("name,n\n" + "".join(f"{name},1\n" for name in names.split(", ")), encoding)
    return ", ".join(row.cells[0] for row in read_table(tmp_path / "a.csv").rows())


@pytest.mark.parametrize(("encoding", "names"), NAMES)
def test_a_short_file_in_a_code_page_is_read_and_the_guess_is_mentioned(tmp_path, caplog, encoding, names):
    assert names_read(tmp_path, names, encoding) == names
    assert caplog.text.count("save it as UTF-8") == 1


@pytest.mark.parametrize("names", WESTERN)
def test_western_names_are_not_taken_for_others(tmp_path, names):
    assert names_read(tmp_path, names, "cp1252") == names


def test_standard_input_is_guessed_at_aloud(caplog):
    assert read_bytes("Tomáš Růžička z Přerova".encode("cp1250"))[0].text == "Tomáš Růžička z Přerova"
    assert "standard input does not say its encoding" in caplog.text


@pytest.mark.parametrize(
    "head", ['<meta charset="windows-1250">', "<META HTTP-EQUIV='Content-Type' CONTENT='text/html; charset=cp1250'>"]
)
@pytest.mark.parametrize("saved_as", ["cp1250", "utf-8"])
def test_a_pages_charset_is_obeyed_unless_it_was_saved_anew(tmp_path, caplog, head, saved_as):
    (tmp_path / "a.html").write_text(f"<html><head>{head}</head><p>Děčín</p>", saved_as)
    assert [document.text for document in read_documents(tmp_path / "a.html")] == ["Děčín"]
    assert not caplog.text


@pytest.mark.parametrize("charset", ["zip", "no-such", "utf-16"])
def test_a_charset_that_cannot_be_is_ignored(tmp_path, charset):
    (tmp_path / "a.html").write_text(f'<meta charset="{charset}"><p>Orléans</p>', "cp1252")
    assert next(read_documents(tmp_path / "a.html")).text == "Orléans"
