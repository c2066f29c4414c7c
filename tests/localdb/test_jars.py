import hashlib
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from sameas.errors import SameasError
from sameas.localdb import jars
from sameas.localdb.jars import Jar, ensure_jars

JAR = Jar("org.example", "thing", "", "1.0", hashlib.sha256(b"the jar").hexdigest())


@pytest.fixture
def served_jar(tmp_path, monkeypatch):
    """The file that a Maven repository on loopback serves for JAR."""
    path = tmp_path / "maven/org/example/thing/1.0/thing-1.0.jar"
    path.parent.mkdir(parents=True)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path / "maven")) as web:
        threading.Thread(target=web.serve_forever).start()
        monkeypatch.setenv("SAMEAS_MAVEN_MIRROR", f"http://127.0.0.1:{web.server_port}")
        monkeypatch.setenv("SAMEAS_CACHE", str(tmp_path / "cache"))
        yield path
        web.shutdown()


def test_a_jar_is_kept_only_once_it_has_arrived_whole(served_jar, tmp_path):
    with pytest.raises(SameasError, match=r"thing 1\.0: the download failed.*run the command again"):
        ensure_jars([JAR])
    served_jar.write_bytes(b"the j")
    with pytest.raises(SameasError, match="checksum"):
        ensure_jars([JAR])
    assert list((tmp_path / "cache").rglob("*.jar")) == []

    served_jar.write_bytes(b"the jar")
    folder = ensure_jars([JAR])
    served_jar.unlink()
    assert (ensure_jars([JAR]) / JAR.location).read_bytes() == b"the jar"
    assert list(folder.rglob("*.jar")) == [folder / JAR.location]


def test_a_repository_that_throttles_is_asked_only_a_few_times(served_jar, monkeypatch):
    asked = []
    monkeypatch.setattr(jars, "THROTTLED_SECONDS", 0)
    monkeypatch.setattr(SimpleHTTPRequestHandler, "do_GET", lambda web: asked.append(web.path) or web.send_error(429))
    with pytest.raises(SameasError, match="too many requests"):
        ensure_jars([JAR])
    assert len(asked) == 1 + jars.ATTEMPTS
