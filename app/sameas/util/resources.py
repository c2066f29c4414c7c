"""Where cypher/ and plugins/ are: inside the package in a wheel, beside app/ in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_ROOT = _PACKAGE if (_PACKAGE / "cypher").is_dir() else _PACKAGE.parents[1]

CYPHER = _ROOT / "cypher"
PLUGINS = _ROOT / "plugins"
