import json
import os
import socket
import stat
import subprocess
import sys

import psutil
import pytest

from sameas.errors import SameasError
from sameas.localdb import server, settings
from sameas.localdb.home import Home


@pytest.fixture
def other_home(tmp_path):
    home = Home(tmp_path / "another home")
    yield home
    server.stop(home)


def command(home, *arguments):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NEO4J_")}
    return subprocess.Popen(
        [sys.executable, "-m", "sameas", *arguments],
        env=environment | {"SAMEAS_HOME": str(home.path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


@pytest.mark.apart
def test_two_commands_get_one_server_despite_a_stale_file_and_a_taken_port(other_home):
    other_home.create()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        other_home.state_file.write_text(
            json.dumps({"pid": os.getpid(), "bolt_port": port, "http_port": 0, "ready": True})
        )
        both = [command(other_home, "db", "start") for _ in range(2)]
        said = [process.communicate()[0] for process in both]
    assert [process.returncode for process in both] == [0, 0], said
    assert sum(text.count("Started Neo4j") for text in said) == 1

    started = server.running(other_home)
    process = psutil.Process(started.pid)
    listening = {connection.laddr for connection in process.net_connections() if connection.status == "LISTEN"}
    assert {(host.removeprefix("::ffff:"), number) for host, number in listening} == {
        ("127.0.0.1", started.bolt_port),
        ("127.0.0.1", started.http_port),
    }
    assert started.bolt_port != port
    assert stat.S_IMODE(other_home.password_file.stat().st_mode) == 0o600
    assert server.password(other_home) not in "".join(said)

    other_home.state_file.unlink()
    assert server.stop(other_home)
    assert not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    status = command(other_home, "db", "status")
    assert "not running" in status.communicate()[0]
    assert status.returncode == 1


def test_stop_never_signals_a_process_that_is_not_ours(other_home):
    other_home.create()
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as bystander:
        other_home.state_file.write_text(json.dumps({"pid": bystander.pid, "bolt_port": 1, "http_port": 2}))
        assert server.running(other_home) is None
        assert not server.stop(other_home)
        bystander.communicate(b"\n")
    assert bystander.returncode == 0


def test_a_server_that_ends_at_once_is_explained(other_home):
    other_home.create()
    (other_home.server / "data/databases/system").mkdir(parents=True)
    other_home.own_settings.write_text("no.such.setting=1\n")
    with pytest.raises(SameasError, match=r"Neo4j did not start: .*no\.such\.setting"):
        server.start(other_home)


def test_memory_is_sized_from_the_machine(monkeypatch):
    monkeypatch.delenv("SAMEAS_HEAP")
    assert settings.size_memory(2_048) == settings.Memory(768, 341)
    assert settings.size_memory(512_000) == settings.Memory(8_192, 32_768)
    monkeypatch.setenv("SAMEAS_HEAP", "12G")
    assert settings.size_memory(16_000).heap_mb == 12_288
