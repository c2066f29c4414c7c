"""Tables as people save them: delimited text, workbooks, Parquet, databases and data frames."""

from sameas_loaders.tables.reader import read_table, read_tables, table_from_frame, table_from_rows
from sameas_loaders.tables.table import Row, Table

__all__ = ["Row", "Table", "read_table", "read_tables", "table_from_frame", "table_from_rows"]
