import re
import shlex

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from vaasi.cli.app import BUILT_IN, make_app


@pytest.fixture(scope="module")
def app():
    return make_app("")


def help_of(app, *command):
    done = CliRunner().invoke(app, [*command, "-h"], prog_name="vaasi")
    assert done.exit_code == 0
    return done.output


def test_no_help_shows_a_python_type(app):
    for command in [[], *([name] for name in get_command(app).commands)]:
        assert not re.search(r"<\w|list\[", help_of(app, *command))


@pytest.mark.parametrize("name", [*BUILT_IN, "explain", "calc"])
def test_each_option_has_a_sentence_and_each_example_parses(app, name):
    commands = get_command(app).commands
    assert all(re.fullmatch(r"[A-Z].* .*\.", each.help) for each in commands[name].params)
    examples = help_of(app, name).partition("\nExamples:\n")[2].splitlines()
    assert examples
    for example in examples:
        program, command, *arguments = shlex.split(example)
        assert program == "vaasi"
        commands[command].make_context(command, arguments)


def test_help_names_values_defaults_and_the_installed_formats(app):
    text = " ".join(help_of(app, "read").split())
    assert "-o, --output PATH Write" in text and "--resume Redo" in text
    assert "--timeout SECONDS" in text and "Default: 600." in text
    assert "Installed formats: txt (.txt), hocr (.hocr), alto (.xml)" in text


def test_a_misspelt_option_gets_a_suggestion(app):
    done = CliRunner().invoke(app, ["read", "a.png", "--resum"])
    assert done.exit_code == 2 and "--resume" in done.output
