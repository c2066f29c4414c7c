"""Run a sameas command, and kill this process or Neo4j just after a named query has run, before it is committed.

python interrupted.py QUERY loader|neo4j ARGUMENT...
"""

import os
import signal
import sys

from sameas.cli.main import run
from sameas.graph import Transaction, connection
from sameas.localdb import server
from sameas.localdb.home import current_home

if __name__ == "__main__":
    fatal_query, victim, *arguments = sys.argv[1:]
    run_query = Transaction.run

    def run_then_kill(transaction, query, *parameters, **identifiers):
        rows = run_query(transaction, query, *parameters, **identifiers)
        if query == fatal_query:
            os.kill(os.getpid() if victim == "loader" else server.running(current_home()).pid, signal.SIGKILL)
        return rows

    Transaction.run = run_then_kill
    connection.RETRY_SECONDS = 0
    sys.exit(run(arguments))
