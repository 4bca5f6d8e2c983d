"""Reading the TOML files that plugin authors write."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from vaasi.errors import InputError
from vaasi.formats.text_files import read_text

TYPE_NAMES = {
    str: "a string",
    int: "a whole number",
    bool: "true or false",
    list: "a list of strings",
    dict: "a table of strings",
}


def read_settings(path: Path, version: int, types: Mapping[str, type]) -> dict[str, Any]:
    """Return a file's settings, each checked against its type, without its `format`."""
    import tomllib  # few runs need it

    try:
        settings = tomllib.loads(read_text(path).replace("\r\n", "\n").replace("\r", "\n"))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {error}") from error
    stated = settings.pop("format", None)
    if not isinstance(stated, int):
        raise InputError(f"{path}: it lacks the line `format = {version}`")
    if stated > version:
        raise InputError(f"{path}: format {stated} needs a newer vaasi")
    for key, value in settings.items():
        if key not in types:
            raise InputError(f"{path}: unknown setting {key!r}; known: {', '.join(types)}")
        items = (
            value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
        )
        if type(value) is not types[key] or not all(isinstance(item, str) for item in items):
            raise InputError(f"{path}: {key} must be {TYPE_NAMES[types[key]]}")
    return settings
