"""The layout of `--help`: plain text, with value names in place of Typer's Python types.

A command's docstring is its description. What follows a line `Examples:` ends the help as written.
"""

import inspect
from collections import defaultdict
from typing import Any

from typer.core import TyperCommand, TyperGroup

from vaasi.host.registry import Host

EXAMPLES = "Examples:\n"
FORMAT_FLAG = "--format"


class _PlainHelp:
    def format_help(self: Any, context: Any, formatter: Any) -> None:
        description, _, examples = inspect.cleandoc(self.help or "").partition(EXAMPLES)
        parameters = [each for each in self.get_params(context) if not each.hidden]
        formatter.write_usage(context.command_path, _usage(self, parameters))
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text(description.strip())
        for title, rows in _sections(self, parameters).items():
            with formatter.section(title):
                formatter.write_dl(rows, col_max=28)
        if any(FORMAT_FLAG in each.opts for each in parameters):
            with formatter.section("Installed formats"):
                writers = Host().providers("writer")
                formatter.write_text(", ".join(f"{w.name} ({w.suffix})" for w in writers))
        if examples:
            lines = inspect.cleandoc(EXAMPLES + examples).splitlines()
            formatter.write("\n" + "\n  ".join(lines) + "\n")


class Command(_PlainHelp, TyperCommand):
    """A subcommand, built in or a plugin's."""


class Group(_PlainHelp, TyperGroup):
    """The `vaasi` command itself."""


def _usage(command: Any, parameters: list[Any]) -> str:
    if isinstance(command, Group):
        return "[OPTIONS] COMMAND ..."
    words = (
        _term(each) if each.required else f"[{_term(each)}]"
        for each in parameters
        if each.required or _is_argument(each)
    )
    return " ".join(["[OPTIONS]", *words])


def _sections(command: Any, parameters: list[Any]) -> dict[str, list[tuple[str, str]]]:
    sections = defaultdict(list)
    for name, each in getattr(command, "commands", {}).items():
        sections["Commands"].append((name, (each.help or "").partition("\n")[0]))
    for each in sorted(parameters, key=lambda each: not _is_argument(each)):
        panel = getattr(each, "rich_help_panel", None)  # Click's own --help has none
        title = "Arguments" if _is_argument(each) else panel or "Options"
        sections[title].append((_term(each), _meaning(each)))
    return sections


def _is_argument(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "argument")


def _term(parameter: Any) -> str:
    """Return a parameter as it is typed, such as `-o, --output PATH`."""
    # Later releases of Typer keep the choices in a descriptor.
    kind = getattr(parameter, "type_descriptor", None) or parameter.type
    choices = getattr(kind, "choices", None)
    listed = "|".join(str(getattr(each, "value", each)) for each in choices or ())
    value = parameter.metavar or listed or parameter.name.upper()
    if _is_argument(parameter):
        return str(value)
    flags = ", ".join(sorted(parameter.opts, key=len) + parameter.secondary_opts)
    return flags if parameter.is_flag else f"{flags} {value}"


def _meaning(parameter: Any) -> str:
    sentences, default = [parameter.help or ""], parameter.default
    if getattr(parameter, "multiple", False):
        sentences.append("It may be repeated.")
    if type(default) in (str, int, float) and default != "":
        sentences.append(f"Default: {default}.")
    return " ".join(sentences)
