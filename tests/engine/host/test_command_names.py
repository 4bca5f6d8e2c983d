import sys

import pytest
from typer.testing import CliRunner

from support import install_plugins, run
from vaasi.cli.app import make_app
from vaasi.testing import check_plugin

TAKEN = "calc", "export", "read"  # by a bundled plugin, and by the host
PLUGIN = f"""
from vaasi.plugin import Command, hookimpl
VAASI_API = 1
def mine(): print("mine")
@hookimpl
def vaasi_commands(): return [Command(name, mine) for name in {TAKEN}]
"""


@pytest.fixture(autouse=True)
def installed(tmp_path, monkeypatch):
    (tmp_path / "shadowed.py").write_text(PLUGIN)
    install_plugins(tmp_path, third="shadowed")
    monkeypatch.syspath_prepend(tmp_path)
    yield
    sys.modules.pop("shadowed", None)


def output_of(*arguments):
    return CliRunner().invoke(make_app(arguments[0]), arguments).output


@pytest.mark.parametrize("name", TAKEN)
def test_a_command_whose_name_is_taken_runs_under_its_plugins_name(name, capsys):
    assert output_of(f"third:{name}") == "mine\n"
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("name", TAKEN[:2])
def test_the_bundled_command_stays_and_warns(name, capsys):
    assert "Examples:" in output_of(name, "--help")
    (warning,) = capsys.readouterr().err.splitlines()
    assert "shadowed (extras 1.0)" in warning and f"run it as `vaasi third:{name}`" in warning


def test_reading_warns_only_of_its_own_name(tmp_path):
    said = run("vaasi", "read", "absent.png", PYTHONPATH=str(tmp_path)).stderr
    assert "third:read" in said and "third:calc" not in said


def test_the_help_the_list_and_the_check_name_every_clash(capsys):
    reports = output_of("--help"), capsys.readouterr().err, output_of("plugins")
    for report in (*reports, " ".join(check_plugin("third"))):
        assert all(f"third:{name}" in report for name in TAKEN)
