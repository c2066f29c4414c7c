import pytest

from sameas.cli.output import destination
from sameas.errors import UsageError
from sameas.kb import api


def test_exit_codes(cli):
    assert cli("--version").exit_code == 0
    assert cli("kb", "load", "absent.ttl").exit_code == 1
    assert cli("kb", "lode").exit_code == 2


def test_a_traceback_comes_only_with_debug(cli, monkeypatch):
    monkeypatch.setattr(api, "list_kbs", lambda: 1 / 0)
    failed = cli("kb", "list")
    assert (failed.exit_code, "Traceback" in failed.stderr, "--debug" in failed.stderr) == (1, False, True)
    with pytest.raises(ZeroDivisionError):
        cli("kb", "list", "--debug")


def test_output_replaces_a_file_only_when_it_is_whole_and_never_an_input(tmp_path):
    out = tmp_path / "out.txt"
    out.write_text("old")
    with pytest.raises(ZeroDivisionError), destination(out) as file:
        file.write("half")
        raise ZeroDivisionError
    with pytest.raises(UsageError, match="also an input"), destination(out, [tmp_path / "." / "out.txt"]):
        pass
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.txt", "old")]
