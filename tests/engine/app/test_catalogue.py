"""The catalogue of messages, against the pages that use it."""

import json
import re
from pathlib import Path
from typing import get_args

import vaasi
from vaasi.imaging.rasters import DAMAGE_WARNING, THUMBNAIL_WARNING
from vaasi.page import Kind
from vaasi.pipeline.omissions import WARNINGS
from vaasi_plugins.writers import vaasi_writers

PACKAGE = Path(vaasi.__file__).parent
CATALOGUE = json.loads((PACKAGE / "proof/web/static/messages.json").read_text("utf-8"))
PAGES = [path for suffix in ("js", "html") for path in PACKAGE.glob(f"**/static/**/*.{suffix}")]
CODE = "\n".join(path.read_text("utf-8") for path in PAGES)
COMPUTED = "command.", "keys.", "format.", "name."  # their keys are put together in the code


def key_for(english):
    matching = (key for key, each in CATALOGUE.items() if "match" in each)
    return next(key for key in matching if re.search(CATALOGUE[key]["match"], english))


def test_each_message_is_in_both_languages_with_the_same_values():
    for key, message in CATALOGUE.items():
        english, tamil = (set(re.findall(r"\{\w+\}", message[each])) for each in ("en", "ta"))
        assert english == tamil, key
        assert re.search("[அ-ஹ]", message["ta"]) or key.startswith("format."), key


def test_each_message_that_is_used_is_there_and_each_that_is_there_is_used():
    used = {
        *re.findall(r'data-(?:text|label|hint|placeholder)="([^"]+)"', CODE),
        *re.findall(r'\bsay\("([^"]+)"', CODE),
        *(f"command.{name}" for name in re.findall(r'(?m)^    "([\w-]+)": \["', CODE)),
        *(f"kind.{kind}" for kind in get_args(Kind)),
    }
    assert used <= CATALOGUE.keys()
    fixed = (k for k, each in CATALOGUE.items() if not ("match" in each or k.startswith(COMPUTED)))
    assert [key for key in fixed if f'"{key}"' not in CODE] == []


def test_no_page_has_words_of_its_own():
    for path in (path for path in PAGES if path.suffix == ".html"):
        words = set(re.findall(r"[A-Za-z]{2,}", re.sub("<[^>]*>", " ", path.read_text("utf-8"))))
        assert words <= {"vaasi", "Alt"}


def test_each_bundled_format_has_a_name():
    assert {f"format.{writer.name}" for writer in vaasi_writers()} <= CATALOGUE.keys()


def test_the_engines_warnings_have_plain_words():
    assert {reason: key_for(text) for reason, text in WARNINGS.items()} == {
        reason: f"warning.{reason}" for reason in WARNINGS
    }
    assert key_for(DAMAGE_WARNING) == "warning.damaged"
    assert key_for(THUMBNAIL_WARNING) == "warning.preview"
