"""Lets vaasi read Malayalam print."""

from pathlib import Path

from vaasi.plugin import Recognizer, Script, TextFilter, hookimpl

VAASI_API = 1
SCRIPT = Script(Path(__file__).with_name("script.toml"))


@hookimpl
def vaasi_recognizers() -> list[Recognizer]:
    return [SCRIPT.recognizer()]


@hookimpl
def vaasi_text_filters() -> list[TextFilter]:
    return [SCRIPT.digit_filter()]
