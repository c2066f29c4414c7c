import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest
import yaml
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[1]
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())


def test_the_wheel_works_without_the_checkout(tmp_path, encyclopedia):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    program = (
        "import sameas, sameas.util.resources, sameas.localdb.jars as jars;"
        "print(sameas.util.resources.CYPHER, len(jars.pinned_jars()) > 300,"
        f"sameas.link_text('In Lyon.', '{encyclopedia}', save=False).mentions[0].name)"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path / "site", capture_output=True, text=True)
    assert done.stdout == f"{tmp_path / 'site/sameas/cypher'} True Lyon\n", done.stderr


def test_help_imports_nothing_heavy():
    program = "import sys; from sameas.cli.main import run; run(['--help']); print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert "demo" in done.stdout
    assert {"neo4j", "numpy", "pyoxigraph", "fastapi", "rich"}.isdisjoint(done.stderr.split())


def test_no_command_imports_the_client_that_only_aura_needs(graph):
    program = "import sys; from sameas.cli.main import run; run(['db', 'status']); run(['profiles', 'list'])"
    done = subprocess.run([sys.executable, "-c", f"{program}; print(*sys.modules)"], capture_output=True, text=True)
    assert "sameas.graph.gds" in done.stdout.split()
    assert "graphdatascience" not in done.stdout.split()


def test_gds_runs_without_the_extra_that_aura_needs(graph):
    program = """if True:
        import os, sys
        sys.modules.update(graphdatascience=None, pandas=None, pyarrow=None)
        from sameas.graph import connect, gds
        for _ in range(2):
            with gds.algorithms(connect()) as found:
                print(sorted(*found.bridges(gds.Arcs.of([(0, 1), (1, 2), (2, 0), (2, 3)]))))
            os.environ.update(AURA_CLIENT_ID="id", AURA_CLIENT_SECRET="secret")"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "[2, 3]\n"
    assert "pip install '.[aura]'" in done.stderr


def test_compose_has_no_default_password_and_listens_on_loopback():
    services = COMPOSE["services"].values()
    assert all(port.startswith("127.0.0.1:") for service in services for port in service.get("ports", ()))
    secrets = [
        value for s in services for name, value in s["environment"].items() if name.endswith(("AUTH", "PASSWORD"))
    ]
    assert len(secrets) >= len(services)
    assert all("${NEO4J_PASSWORD:?" in value for value in secrets)
    assert "graph-data-science" in COMPOSE["services"]["neo4j"]["environment"]["NEO4J_PLUGINS"]


def test_compose_accepts_the_file_only_with_a_password(monkeypatch):
    command = [shutil.which("docker") or "docker", "compose", "--env-file", "/dev/null", "config", "--quiet"]
    if not shutil.which("docker") or subprocess.run([*command[:2], "version"], capture_output=True).returncode:
        pytest.skip("Docker's compose client is not installed")
    monkeypatch.delenv("NEO4J_PASSWORD", raising=False)
    assert "Set NEO4J_PASSWORD" in subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stderr
    monkeypatch.setenv("NEO4J_PASSWORD", "long enough")
    subprocess.run(command, cwd=ROOT, check=True)


@pytest.mark.skipif(not shutil.which("setpriv") or os.geteuid() != 0, reason="A container starts as root")
def test_the_container_runs_as_a_user_who_can_write_to_the_mounted_folder():
    assert 'ENTRYPOINT ["docker-entrypoint.sh"]' in (ROOT / "Dockerfile").read_text()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        for part in ("data", "home/.cache"):
            (folder / part).mkdir(mode=0o700, parents=True)
        os.chown(folder / "data", 4321, 8765)
        (folder / "sameas").write_text('#!/bin/sh\ntouch "$1" "$HOME/.cache/model"\n')
        (folder / "sameas").chmod(0o755)
        environment = {"PATH": f"{folder}:{os.environ['PATH']}", "HOME": str(folder / "home")}
        subprocess.run([ROOT / "docker-entrypoint.sh", "my out.csv"], cwd=folder / "data", env=environment, check=True)
        written = (folder / "data/my out.csv").stat()
        assert (written.st_uid, written.st_gid) == (4321, 8765)
