"""Renew jars.json, the pinned jars of Neo4j, GDS and Browser. Needs Maven; change the versions below first.

python plugins/renew.py
"""

import hashlib
import json
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

NEO4J = "5.26.30"
BROWSER = "5.24.0"
GDS = "2.13.9"
GDS_ARTIFACTS = ("proc", "proc-sysinfo", "opengds-extension", "open-model-catalog", "open-write-services")
ROOTS = [
    ("org.neo4j", "neo4j", NEO4J),
    ("org.neo4j.client", "neo4j-browser", BROWSER),
    *(("org.neo4j.gds", artifact, GDS) for artifact in GDS_ARTIFACTS),
]
LISTED_JAR = re.compile(r"\s*([\w.-]+):([\w.-]+):jar:(?:([\w.-]+):)?([\w.-]+):(?:compile|runtime):(.+?\.jar)")


def project_file(roots: Sequence[tuple[str, str, str]]) -> str:
    dependencies = "".join(
        f"<dependency><groupId>{group}</groupId><artifactId>{artifact}</artifactId><version>{version}</version>"
        "</dependency>"
        for group, artifact, version in roots
    )
    return (
        "<project><modelVersion>4.0.0</modelVersion><groupId>sameas</groupId><artifactId>server</artifactId>"
        f"<version>0</version><dependencies>{dependencies}</dependencies></project>"
    )


def runtime_closure(roots: Sequence[tuple[str, str, str]] = ROOTS) -> list[dict[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(project_file(roots))
        options = ["-DincludeScope=runtime", "-DoutputAbsoluteArtifactFilename=true", "-DoutputFile=jars.txt"]
        subprocess.run(["mvn", "--batch-mode", "--quiet", "dependency:list", *options], cwd=folder, check=True)
        listed = filter(None, map(LISTED_JAR.match, Path(folder, "jars.txt").read_text().splitlines()))
    return [
        {
            "group": match[1],
            "artifact": match[2],
            "classifier": match[3] or "",
            "version": match[4],
            "sha256": hashlib.sha256(Path(match[5]).read_bytes()).hexdigest(),
        }
        for match in listed
    ]


if __name__ == "__main__":
    lines = sorted(json.dumps(jar) for jar in runtime_closure())
    Path(__file__).with_name("jars.json").write_text("[\n" + ",\n".join(lines) + "\n]\n")
    print(f"Pinned {len(lines)} jars.")
