"""One small table in every form, with missing values, dates and leading zeros."""

import datetime
import sqlite3
from contextlib import closing

import pandas as pd

CSV = """id,name,born,zip,visits,share,active
1,Ann Lee,1971-03-14,00042,3,0.1,true
2,Lee Ann,1971-03-14,00042,,0.25,false
3,Zoë Brandt,,01234,12,,true
4,=Omar Haddad,1988-02-17,,7,1.5,false
"""
CELLS = [tuple(line.split(",")) for line in CSV.splitlines()]
DICTS = [
    dict(zip(CELLS[0], row, strict=True))
    for row in [
        (1, "Ann Lee", datetime.date(1971, 3, 14), "00042", 3, 0.1, True),
        (2, "Lee Ann", datetime.date(1971, 3, 14), "00042", None, 0.25, False),
        (3, "Zoë Brandt", None, "01234", 12, None, True),
        (4, "=Omar Haddad", datetime.date(1988, 2, 17), None, 7, 1.5, False),
    ]
]


def frame():
    """As pandas has it: whole numbers with a gap are floats, and dates are timestamps."""
    people = pd.DataFrame(DICTS, index=[40, 10, 30, 10])
    return people.assign(born=pd.to_datetime(people.born), share=people.share.astype("float32"))


def write_sqlite(path, **frames):
    with closing(sqlite3.connect(path)) as database:
        for name, table in frames.items():
            table.to_sql(name, database, index=False, dtype={"active": "BOOLEAN"})
    return path


def cells(table):
    return [table.header, *(row.cells for row in table.rows())]
