"""What `vaasi train` is asked to do, from a recipe file and the command line."""

import glob
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from vaasi.errors import InputError, UsageError
from vaasi.formats.toml_files import read_settings
from vaasi.imaging.strip import Geometry

FORMAT_VERSION = 2  # 1 had no second_fonts, second_text, favoured, variants or height
# By height. A taller strip shows larger letters, and also more of what is above and below them.
GEOMETRIES = {each.height: each for each in (Geometry(), Geometry(40, 13.5), Geometry(48, 15))}
PATH_LISTS = ("fonts", "text", "lines", "second_fonts", "second_text")
SETTINGS = {
    **dict.fromkeys(["script", "start_from", "output"], str),
    **dict.fromkeys([*PATH_LISTS, "held_out", "favoured"], list),
    **dict.fromkeys(["steps", "seed", "height"], int),
    "variants": dict,
}


@dataclass(frozen=True)
class Job:
    """The script, data, schedule and output of one run of `vaasi train`."""

    script: str  # a description's path, or an installed recognizer's name
    output: Path
    start_from: str | None = None  # a model's path, or an installed recognizer's name
    fonts: Sequence[Path] = ()
    text: Sequence[Path] = ()
    lines: Sequence[Path] = ()
    held_out: Sequence[str] = field(default_factory=list)  # font families
    steps: int = 4000
    seed: int = 0
    second_fonts: Sequence[Path] = ()  # these two are of the description's second script
    second_text: Sequence[Path] = ()
    favoured: Sequence[str] = ()  # font families that are like the books to be read
    variants: Mapping[str, str] = field(default_factory=dict)
    height: int | None = None  # of strips, in pixels; by default that of the model started from


def plan_job(recipe: Path | None, options: Mapping[str, Any]) -> Job:
    """Combine a recipe with options, which win where they are not None."""
    settings = _read_recipe(recipe) if recipe else {}
    settings |= {key: value for key, value in options.items() if value is not None}
    if "script" not in settings and not settings.get("start_from", ".onnx").endswith(".onnx"):
        settings["script"] = settings["start_from"]
    if "script" not in settings or "output" not in settings:
        raise UsageError("give a recipe file, or --script (or --from LANGUAGE) and -o")
    job = Job(**settings)
    if bool(job.fonts) != bool(job.text) or not (job.fonts or job.lines):
        raise UsageError("training needs --font with --text, or --lines, or all three")
    if job.steps < 1:
        raise UsageError("steps must be at least 1")
    if bool(job.second_fonts) != bool(job.second_text):
        raise UsageError("second_fonts and second_text go together")
    if job.height not in (None, *GEOMETRIES):
        raise UsageError(f"height must be one of {', '.join(map(str, GEOMETRIES))}")
    return job


def _read_recipe(path: Path) -> dict[str, Any]:
    """Read a recipe. Its paths are from its own folder, and may have wildcards."""
    settings = read_settings(path, FORMAT_VERSION, SETTINGS)
    for key in PATH_LISTS:
        found = []
        for pattern in settings.get(key, []):
            matches = sorted(glob.glob(pattern, root_dir=path.parent, recursive=True))  # noqa: PTH207
            if not matches:
                raise InputError(f"{path}: {key}: nothing matches {pattern!r}")
            found += [path.parent / match for match in matches]
        settings[key] = found
    for key in ("script", "start_from"):
        if settings.get(key, "").endswith((".toml", ".onnx")):
            settings[key] = str(path.parent / settings[key])
    if "output" in settings:
        settings["output"] = path.parent / settings["output"]
    return settings
