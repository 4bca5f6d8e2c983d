"""Parse Tesseract's command line, and map its settings to vaasi's options."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from vaasi import UsageError
from vaasi.plugin import Layout, read_text

# A config's name: the setting that it turns on, our format, and Tesseract's suffix.
OUTPUTS = {
    "txt": ("tessedit_create_txt", "txt", ".txt"),
    "hocr": ("tessedit_create_hocr", "hocr", ".hocr"),
    "pdf": ("tessedit_create_pdf", "pdf", ".pdf"),
    "tsv": ("tessedit_create_tsv", "tsv", ".tsv"),
    "alto": ("tessedit_create_alto", "alto", ".xml"),
    "page": ("tessedit_create_page_xml", "page", ".page.xml"),
    "makebox": ("tessedit_create_boxfile", "box", ".box"),
}
HARMLESS_CONFIGS = {"batch", "batch.nochop", "quiet"}  # they turn off what vaasi does not do
DIGITS = "0123456789-."
FLAGS = {
    "-l": "languages",
    "--psm": "tessedit_pageseg_mode",
    "--oem": "tessedit_ocr_engine_mode",
    "--dpi": "user_defined_dpi",
    "--user-words": "user_words_file",
    "--user-patterns": "user_patterns_file",
    "--tessdata-dir": "tessdata-dir",
    "--loglevel": "loglevel",
}
# The settings that take effect, each with its default and its meaning.
PARAMETERS = {
    **{setting: ("0", f"Write a {suffix} file") for setting, _, suffix in OUTPUTS.values()},
    FLAGS["--psm"]: ("3", "Page segmentation mode; see --help-psm"),
    FLAGS["--oem"]: ("3", "Engine mode; see --help-oem"),
    FLAGS["--dpi"]: ("0", "The resolution that outputs state"),
    FLAGS["--user-words"]: ("", "A file of words to expect"),
    "tessedit_char_whitelist": ("", "Read only these characters"),
    "tessedit_char_blacklist": ("", "Never read these characters"),
    "preserve_interword_spaces": ("0", "Keep wide gaps as several spaces"),
    "textonly_pdf": ("0", "Leave the scan out of the PDF"),
}
LAYOUTS: dict[int, Layout] = {
    0: "page", 1: "page", 3: "page", 4: "block", 6: "block", 7: "line", 8: "word", 10: "glyph",
    13: "line",
}  # fmt: skip
NEAREST_MODES = {2: 3, 5: 6, 9: 8, 11: 3, 12: 3}
MODE_NAMES = [
    "osd_only", "auto_osd", "auto_only", "auto", "single_column", "single_block_vert_text",
    "single_block", "single_line", "single_word", "circle_word", "single_char", "sparse_text",
    "sparse_text_osd", "raw_line",
]  # fmt: skip
SCRIPT_MODELS = {
    "Tamil": "tam+eng",
    "Latin": "eng",
    "Devanagari": "hin+eng",
    "Sinhala": "sin+eng",
    "Malayalam": "mal+eng",
    "Telugu": "tel+eng",
    "Kannada": "kan+eng",
}


@dataclass
class Request:
    """A parsed command: the image, the base name of the outputs, and all settings by name."""

    image: str
    base: str
    settings: dict[str, str] = field(default_factory=dict)

    def is_on(self, setting: str) -> bool:
        return self.settings.get(setting, "0")[:1] in set("1TtYy")

    def number(self, setting: str, default: int) -> int:
        value = self.settings.get(setting, str(default))
        if setting == FLAGS["--psm"] and value in MODE_NAMES:
            return MODE_NAMES.index(value)
        if not re.fullmatch("[0-9]{1,6}", value):
            raise UsageError(f"{setting} must be a number, not {value!r}")
        return int(value)

    @property
    def mode(self) -> int:
        return self.number(FLAGS["--psm"], 3)

    @property
    def layout(self) -> Layout:
        if (mode := NEAREST_MODES.get(self.mode, self.mode)) not in LAYOUTS:
            raise UsageError(f"--psm must be from 0 to 13, not {mode}")
        return LAYOUTS[mode]

    @property
    def languages(self) -> list[str]:
        """Those that `-l` names, less those that it rules out with `~`."""
        names = self.settings.get("languages", "").split("+")
        wanted = _language_codes(name for name in names if not name.startswith("~"))
        unwanted = _language_codes(name[1:] for name in names if name.startswith("~"))
        languages = [code for code in wanted if code not in unwanted]
        if unwanted and not languages:
            raise UsageError(f"-l {'+'.join(names)} leaves no language to read")
        return languages

    @property
    def outputs(self) -> dict[str, str]:
        """Our formats, each with its suffix."""
        chosen = {name: suffix for setting, name, suffix in OUTPUTS.values() if self.is_on(setting)}
        variants = {}
        if self.is_on("textonly_pdf"):
            variants["pdf"] = "pdf-text"
        if self.is_on("preserve_interword_spaces"):
            variants["txt"] = "txt-spaced"
        return {
            variants.get(name, name): suffix for name, suffix in (chosen or {"txt": ".txt"}).items()
        }


def _language_codes(names: Iterable[str]) -> list[str]:
    models = (name.removeprefix("script/") for name in names if name not in ("", "osd"))
    return [code for model in models for code in SCRIPT_MODELS.get(model, model).split("+")]


def parse(arguments: Sequence[str], warn: Callable[[str], None]) -> Request:
    names: list[str] = []
    settings: dict[str, str] = {}
    rest, is_setting = iter(arguments), False
    for argument in rest:
        if argument in FLAGS:
            if (value := next(rest, None)) is None:
                raise UsageError(f"{argument} needs a value")
            settings[FLAGS[argument]] = value
        elif is_setting and "=" in argument:
            settings[argument.partition("=")[0]] = argument.partition("=")[2]
            continue
        # As in Tesseract, the image and the base may begin with a dash.
        elif argument.startswith("-") and argument not in ("-", "-c") and len(names) >= 2:
            raise UsageError(f"unknown option {argument}")
        elif argument != "-c":
            names.append(argument)
        is_setting = argument == "-c"
    if len(names) < 2:
        raise UsageError("usage: vaasi-tesseract IMAGE OUTBASE [options] [configs]")
    configured = {key: value for name in names[2:] for key, value in _config(name, warn).items()}
    request = Request(names[0], names[1], configured | settings)
    for setting in request.settings.keys() - {FLAGS["-l"], *PARAMETERS}:
        warn(f"{setting} is not implemented, and has no effect")
    if request.mode in NEAREST_MODES:
        warn(f"--psm {request.mode} is not implemented; reading as {NEAREST_MODES[request.mode]}")
    if request.number(FLAGS["--oem"], 3) not in (1, 3):
        warn("there is no legacy engine; reading as --oem 1")
    return request


def _config(name: str, warn: Callable[[str], None]) -> dict[str, str]:
    if name in OUTPUTS:
        return {OUTPUTS[name][0]: "1"}
    if name == "digits":
        return {"tessedit_char_whitelist": DIGITS}
    if os.path.isfile(name):
        lines = (line.split(None, 1) for line in read_text(Path(name)).splitlines())
        return {
            parts[0]: "".join(parts[1:]).strip() for parts in lines if parts and parts[0][0] != "#"
        }
    if name not in HARMLESS_CONFIGS:
        warn(f"the config {name} is not implemented, and has no effect")
    return {}
