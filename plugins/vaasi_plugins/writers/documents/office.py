"""Keep the time of the run out of Word and Excel files, which are zip archives."""

import io
import zipfile
from datetime import UTC, datetime

NO_DATE = datetime(1980, 1, 1, tzinfo=UTC)  # the earliest that a zip archive can state


def without_dates(packed: io.BytesIO) -> bytes:
    """Return a copy of a zip archive whose members all have `NO_DATE`."""
    with zipfile.ZipFile(packed) as source, zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            copy.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return file.getvalue()
