"""Write the skeleton project of `vaasi new-plugin` from the template."""

import re
from pathlib import Path
from string import Template

from vaasi.errors import UsageError
from vaasi.scaffold.unicode_facts import describe_script

TEMPLATE = Path(__file__).with_name("template")


def write_project(folder: Path, script: str, language: str | None) -> None:
    """Fill a new or empty folder, given an ISO 15924 code and perhaps the name for `-l`."""
    name = folder.name.lower()
    if not re.fullmatch("[a-z][a-z0-9]*([-_][a-z0-9]+)*", name):
        raise UsageError(f"{folder.name!r} cannot name a package; use letters, digits and hyphens")
    if language is not None and not re.fullmatch("[a-z]{2,8}", language):
        raise UsageError(f"{language!r} is no language code; use small letters, such as tel")
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(f"{folder}: it exists already and is not empty")
    short = re.sub("^vaasi[-_]", "", name)
    facts = describe_script(script) | {"distribution": f"vaasi-{short}", "plugin": short}
    facts["package"] = f"vaasi_{short.replace('-', '_')}"
    facts["name"] = language or facts["name"]
    for source in sorted(TEMPLATE.rglob("*.in")):
        parts = source.relative_to(TEMPLATE).with_suffix("").parts
        target = folder.joinpath(
            *(facts["package"] if part == "package" else part for part in parts)
        )
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(Template(source.read_text("utf-8")).substitute(facts), "utf-8")
