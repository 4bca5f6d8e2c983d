"""The examples of docs/plugins.md, run as they are printed there."""

import re
import subprocess
from pathlib import Path

import pytest

from support import Sheet, install_plugins, user_environment
from vaasi.host.validation import REQUIRED_MEMBERS

MANUAL = (Path(__file__).parents[2] / "docs/plugins.md").read_text("utf-8")
EXAMPLES = {
    kind: (code, module, command, output)
    for code, module, kind, command, output in re.findall(
        r"```python\n(# (\w+)\.py\n.*?def vaasi_(\w+)s\(.*?)```\n\n```console\n\$ (.*?)\n(.*?)```",
        MANUAL,
        re.DOTALL,
    )
}


@pytest.mark.parametrize("kind", REQUIRED_MEMBERS)
def test_each_kind_of_provider_has_an_example_that_prints_what_it_says(kind, tmp_path):
    code, module, command, output = EXAMPLES[kind]
    (tmp_path / f"{module}.py").write_text(code)
    page = Sheet(336, 160).write(["Hello there"], y=50).image
    page.save(tmp_path / "page.png")
    page.rotate(180).save(tmp_path / "turned.png")
    if kind == "command":
        install_plugins(tmp_path, example=module)
    environment = user_environment(PYTHONPATH=str(tmp_path))
    done = subprocess.run(
        command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, output, "")
