"""Turn Tesseract's tables and its report of orientation into dictionaries."""

from collections.abc import Callable
from typing import Any

OSD_KEYS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "Page number": ("page_num", int),
    "Orientation in degrees": ("orientation", int),
    "Rotate": ("rotate", int),
    "Orientation confidence": ("orientation_conf", float),
    "Script": ("script", str),
    "Script confidence": ("script_conf", float),
}


def file_to_dict(tsv: str, cell_delimiter: str, str_col_idx: int) -> dict[str, list[Any]]:
    """Return a table's columns by heading. Numbers are made whole, except in one column of text."""
    names, *rows = (line.split(cell_delimiter) for line in tsv.strip().split("\n"))
    if not rows:
        return {}
    if len(rows[-1]) < len(names):
        rows[-1].append("")  # an empty last cell was stripped with the newline
    text = str_col_idx + len(names) * (str_col_idx < 0)
    return {
        name: [row[n] if n == text else _whole(row[n]) for row in rows if n < len(row)]
        for n, name in enumerate(names)
    }


def _whole(cell: str) -> int | str:
    try:
        return int(float(cell))
    except ValueError:
        return cell


def is_valid(val: str, _type: Callable[[str], Any]) -> bool:
    """Tell whether a value of the report is of its type. Its whole numbers have no sign."""
    try:
        _type(val)
    except ValueError:
        return False
    return _type is not int or val.isdigit()


def osd_to_dict(osd: str) -> dict[str, Any]:
    """Return the fields of a report; of its last page, if it has several."""
    fields = {}
    for line in osd.split("\n"):
        label, _, value = line.partition(": ")
        if label in OSD_KEYS and is_valid(value, OSD_KEYS[label][1]):
            name, kind = OSD_KEYS[label]
            fields[name] = kind(value)
    return fields
