"""Results as rows for a spreadsheet."""

import re
from pathlib import Path

from sameas.errors import UsageError
from sameas.util.row_files import write_rows as write_rows

FORMS = ("csv", "tsv", "xlsx", "parquet")
_UNWRITTEN = re.compile(r"\.(?:xls|xlsb|xlsm|ods|docx?|pdf|sqlite3?|db|gz|zip)")


def sheet_form(out: Path | None) -> str | None:
    """The one of FORMS that the name of --out asks for, if any."""
    suffix = out.suffix.lower() if out else ""
    if _UNWRITTEN.fullmatch(suffix):
        cure = "Give --out a name that ends in .csv, .xlsx or .parquet."
        raise UsageError(f"Results cannot be written as {suffix}. {cure}")
    if suffix == ".parquet":
        from sameas.util.parquet import arrow

        arrow()  # That it is missing should not come to light after the work.
    return suffix[1:] if suffix[1:] in FORMS else None


def is_report(out: Path | None) -> bool:
    return out is not None and out.suffix.lower() in (".html", ".htm")
