"""Build a pipeline from the options: choose a provider for each stage."""

import unicodedata
from pathlib import Path
from typing import get_args

from vaasi.errors import UsageError
from vaasi.hookspecs import (
    EmphasisDetector,
    Recognizer,
    ScriptIdentifier,
    StructureAnalyser,
    TextFilter,
)
from vaasi.host.registry import Host, is_on_request, not_installed
from vaasi.host.selection import choose_recognizers
from vaasi.host.validation import calling_provider
from vaasi.imaging.limits import Limits
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.options import Numerals, Options
from vaasi.pipeline.run import Pipeline
from vaasi.pipeline.segmentation import LayoutStages
from vaasi.stages import Hints, Layout
from vaasi.util.cores import usable_cores

ENOUGH_X_HEIGHT = 13.5  # pixels; a little more than line networks see


def build_pipeline(host: Host, options: Options) -> Pipeline:
    """Raises `UsageError` if an option names something that is not installed."""
    languages = options.get("languages") or []
    names = languages.split("+") if isinstance(languages, str) else list(languages)
    models = [Path(path) for path in options.get("models", ())]
    layout, jobs, debug_dir = (
        options.get("layout", "page"),
        options.get("jobs"),
        options.get("debug_dir"),
    )
    require_one_of("layout", layout, get_args(Layout))
    if jobs is not None and jobs < 1:
        raise UsageError(f"jobs must be at least 1, not {jobs}")
    recognizers = choose_recognizers(
        host.providers("recognizer"), names, options.get("engine"), models
    )
    identifier = host.pick("script_identifier", options.get("script_identifier"))
    names_identifier = bool(options.get("script_identifier"))
    only_networks = not names_identifier and all(isinstance(e, LineRecognizer) for e in recognizers)
    return Pipeline(
        layout_stages=LayoutStages(
            host.pick("binarizer", options.get("binarizer")),
            host.pick("deskewer", options.get("deskewer")),
            host.pick("segmenter", options.get("segmenter")),
            names_binarizer=bool(options.get("binarizer")),
            names_deskewer=bool(options.get("deskewer")),
        ),
        identifier=identifier,
        recognizers=recognizers,
        filters=_choose_filters(host.providers("text_filter"), options),
        hints=_hints(options, layout),
        limits=limits_of(options),
        threads=jobs or usable_cores(),
        debug_dir=Path(debug_dir) if debug_dir else None,
        names_identifier=names_identifier,
        enough_x_height=ENOUGH_X_HEIGHT if only_networks else None,
        analyser=_choose_analyser(host, options.get("structure")),
        emphasis=_choose_detector(host, options.get("emphasis", True)),
        names_segmenter=bool(options.get("segmenter")),
        remedies={} if options.get("engine") else _remedies(host, identifier, recognizers),
    )


def _remedies(host: Host, identifier: ScriptIdentifier, chosen: list[Recognizer]) -> dict[str, str]:
    """Say how to have each script read that the identifier can name and no recognizer reads."""
    with calling_provider("script identifier", identifier):
        plugins = dict(getattr(identifier, "plugins", {}))
    installed = {e.script: e.name for e in host.providers("recognizer") if not is_on_request(e)}
    return {
        script: f"add {installed[script]} to the languages"
        if script in installed
        else f"install the plugin {plugin}"
        for script, plugin in plugins.items()
        if all(recognizer.script != script for recognizer in chosen)
    }


def _choose_analyser(host: Host, name: str | None) -> StructureAnalyser | None:
    if not name:
        return host.default("structure_analyser")
    installed = {each.name: each for each in host.providers("structure_analyser")} | {"none": None}
    if name not in installed:
        raise not_installed("structure analyser", name, installed)
    return installed[name]


def _choose_detector(host: Host, choice: bool | str) -> EmphasisDetector | None:
    if isinstance(choice, str):
        named: EmphasisDetector = host.pick("emphasis_detector", choice)
        return named
    return host.default("emphasis_detector") if choice else None


def limits_of(options: Options) -> Limits:
    """Return the limits on inputs that the options set, with defaults for the rest."""
    return Limits(
        options.get("max_pixels", Limits.max_pixels),
        options.get("max_pages", Limits.max_pages),
        options.get("max_components", Limits.max_components),
    )


def _hints(options: Options, layout: Layout) -> Hints:
    words = options.get("user_words", ())
    text = unicodedata.normalize("NFC", words if isinstance(words, str) else " ".join(words))
    whitelist, blacklist = (
        unicodedata.normalize("NFC", each)
        for each in (options.get("whitelist", ""), options.get("blacklist", ""))
    )
    return Hints(
        layout=layout,
        whitelist=whitelist,
        blacklist=blacklist,
        user_words=frozenset(text.split()),
        ink_only=options.get("ink_only", False),
    )


def _choose_filters(installed: list[TextFilter], options: Options) -> list[tuple[TextFilter, str]]:
    values = {"numerals": options.get("numerals", "european"), **options.get("settings", {})}
    require_one_of("numerals", values["numerals"], get_args(Numerals))
    known = [text_filter.option for text_filter in installed]
    for name in options.get("settings", {}):
        if name not in known:
            raise not_installed("setting", name, known)
    return [(each, values[each.option]) for each in installed if each.option in values]


def require_one_of(option: str, value: str, choices: tuple[str, ...]) -> None:
    """Raise `UsageError` unless an option has one of its values."""
    if value not in choices:
        raise UsageError(f"{option} must be one of {', '.join(choices)}, not {value!r}")
