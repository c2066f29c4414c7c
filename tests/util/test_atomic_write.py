"""Files that several commands may write at the same time."""

import os
import subprocess
import sys

import pytest

from sameas.cli.output import destination
from sameas.demo import api
from sameas.errors import SameasError
from sameas.localdb.home import write_private

posix_only = pytest.mark.skipif(os.name != "posix", reason="Windows has no permission bits")


def test_of_two_writers_of_one_file_both_succeed_and_the_last_stands_whole(tmp_path):
    out = tmp_path / "out.txt"
    with destination(out) as slow:
        slow.write("slow ")
        slow.flush()
        with destination(out) as quick:
            quick.write("a quick and longer result")
        assert out.read_text() == "a quick and longer result"
        slow.write("result")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.txt", "slow result")]


def test_the_longest_name_can_be_written(tmp_path):
    out = tmp_path / ("a" * 251 + ".csv")
    with destination(out) as file:
        file.write("whole")
    assert out.read_text() == "whole"


@posix_only
def test_a_replaced_result_keeps_its_permissions(tmp_path):
    out = tmp_path / "out.txt"
    out.touch(0o600)
    with destination(out) as file:
        file.write("customers")
    assert out.stat().st_mode & 0o777 == 0o600


@posix_only
def test_a_secret_is_private_whatever_file_it_replaces(tmp_path):
    secret = tmp_path / "password"
    secret.touch(0o644)
    write_private(secret, "words")
    assert (secret.stat().st_mode & 0o777, secret.read_text()) == (0o600, "words")


def test_a_cache_that_cannot_be_written_names_the_cure(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("SAMEAS_CACHE", str(tmp_path / "file"))
    with pytest.raises(SameasError, match="Set SAMEAS_CACHE"):
        api.build_paper()


def test_a_writer_that_is_killed_leaves_nothing_behind(tmp_path):
    (tmp_path / "out.txt").write_text("earlier")
    script = (
        "import os, pathlib; from sameas.cli.output import destination\n"
        "with destination(pathlib.Path('out.txt')) as file: file.write('half' * 9999); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 9
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.txt", "earlier")]
