"""`sameas serve`: the REST API, the workbench, and other tools' protocols. A route parses, calls and shows."""
