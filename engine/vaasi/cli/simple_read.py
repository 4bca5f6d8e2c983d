"""Parse the commonest `vaasi read` command lines without Typer, which is slow to load.

Any other line, and any mistake, is left to Typer.
"""

import os
from collections.abc import Sequence
from typing import Any, NamedTuple, get_args

from vaasi.stages import Layout

ARGUMENTS = {"-o": "output", "--output": "output", "-f": "formats", "--format": "formats"}
OPTIONS = {
    "-l": "languages",
    "--languages": "languages",
    "-j": "jobs",
    "--jobs": "jobs",
    "--layout": "layout",
    "--plugin": "plugins",
}


class SimpleRead(NamedTuple):
    """A parsed `vaasi read` line: its inputs, reading options, and `output` and `formats`."""

    inputs: list[str]
    options: Any  # some of `Options`
    arguments: dict[str, Any]


def parse_simple_read(words: Sequence[str]) -> SimpleRead | None:
    """Return what a command line asks for, or None unless it is a simple and sound `read`."""
    # On Windows, Typer expands wildcards as a shell would.
    if words[:1] != ["read"] or os.name == "nt":
        return None
    found, rest = SimpleRead([], {}, {}), iter(words[1:])
    for word in rest:
        if word == "-" or not word.startswith("-"):
            found.inputs.append(word)
            continue
        flag, equals, value = word.partition("=") if word.startswith("--") else (word, "", "")
        value = value if equals else next(rest, "")
        if not value or value.startswith("-") or not _take(found, flag, value):
            return None
    return found if found.inputs else None


def _take(found: SimpleRead, flag: str, value: str) -> bool:
    """Enter an option's value, and tell whether both are known to be sound."""
    match name := OPTIONS.get(flag):
        case "jobs" if value.isascii() and value.isdigit() and len(value) < 6 and int(value):
            found.options[name] = int(value)
        case "layout" if value in get_args(Layout):
            found.options[name] = value
        case "languages":
            found.options[name] = value
        case "plugins":
            found.options.setdefault(name, []).append(value)
        case None if flag in ARGUMENTS:
            found.arguments[ARGUMENTS[flag]] = value
        case _:
            return False
    return True
