"""The way to Neo4j: a connection, named queries, the schema and GDS."""

from sameas.graph.client import Graph, Row, Transaction
from sameas.graph.connection import connect

__all__ = ["Graph", "Row", "Transaction", "connect"]
