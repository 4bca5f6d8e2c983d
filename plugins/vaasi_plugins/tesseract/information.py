"""What `vaasi-tesseract` prints for the flags that read no image, such as `--version`."""

from collections.abc import Sequence

import vaasi
from vaasi_plugins.tesseract.arguments import (
    LAYOUTS,
    MODE_NAMES,
    NEAREST_MODES,
    PARAMETERS,
)

INTERFACE_VERSION = "5.3.0"  # callers take the first number for Tesseract's
USAGE = """\
Usage: vaasi-tesseract IMAGE OUTBASE [-l LANG] [--psm N] [--oem N] [--dpi N]
                       [--user-words FILE] [-c NAME=VALUE ...] [CONFIG ...]
       vaasi-tesseract --list-langs | --version | --print-parameters | --help-psm | --help-oem
IMAGE may be stdin or a text file that lists images, and OUTBASE may be stdout.
Configs: txt hocr pdf tsv alto page makebox digits, or a file of settings."""
ENGINE_MODES = """\
OCR Engine modes:
  1, 3    The line networks (default).
  0, 2    The same, with a warning, as there is no legacy engine."""


def information(arguments: Sequence[str]) -> str | None:
    """Return the text that the arguments ask for, or None if they ask to read an image."""
    if not arguments or {"-h", "--help", "--help-extra"} & set(arguments):
        return USAGE
    if {"-v", "--version"} & set(arguments):
        return f"tesseract {INTERFACE_VERSION}\n as vaasi {vaasi.__version__} implements it"
    if "--list-langs" in arguments:
        names = sorted([*vaasi.Engine().installed_languages, "osd"])
        return "\n".join([f"List of available languages ({len(names)}):", *names])
    if "--print-parameters" in arguments:
        rows = ("\t".join([name, *facts]) for name, facts in PARAMETERS.items())
        return "\n".join(["Tesseract parameters:", *rows])
    if "--help-psm" in arguments:
        return "\n".join(["Page segmentation modes:", *map(_mode_row, range(len(MODE_NAMES)))])
    return ENGINE_MODES if "--help-oem" in arguments else None


def _mode_row(mode: int) -> str:
    if mode in NEAREST_MODES:
        meaning = f"Not implemented; read as {NEAREST_MODES[mode]}."
    else:
        meaning = f"Read one {LAYOUTS[mode]}." if mode else "Only tell the orientation and script."
    return f"{mode:3}    {MODE_NAMES[mode]:24}{meaning}"
