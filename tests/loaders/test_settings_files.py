import pytest

from sameas_loaders.errors import InputError
from sameas_loaders.settings_files import read_toml


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("space", [" ", "\xa0"])
def test_line_ends_and_pasted_spaces_change_nothing(tmp_path, line_end, space):
    (tmp_path / "a.toml").write_bytes(f'[news]{line_end}{space}kind{space}={space}"a\xa0b"{line_end}'.encode("utf-16"))
    assert read_toml(tmp_path / "a.toml", "") == {"news": {"kind": "a\xa0b"}}


def test_a_windows_path_is_explained(tmp_path):
    (tmp_path / "a.toml").write_text(r'files = "C:\Users"')
    with pytest.raises(InputError, match=r"line 1.*write / for"):
        read_toml(tmp_path / "a.toml", "")


def test_a_file_of_over_a_million_characters_is_refused(tmp_path):
    (tmp_path / "a.toml").write_text("#" * 1_000_001)
    with pytest.raises(InputError, match="over 1,000,000 characters"):
        read_toml(tmp_path / "a.toml", "")
