"""Check that a plugin keeps the contract, as `vaasi plugins --check` does."""

import io
import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout
from dataclasses import replace
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from vaasi.engine import Engine
from vaasi.errors import PluginError, VaasiError
from vaasi.host.commands import offered_commands
from vaasi.host.registry import PROJECT, Host, Offer, is_on_request, not_installed
from vaasi.host.validation import calling_provider, require
from vaasi.imaging.line import LineImage
from vaasi.page import Box, Page
from vaasi.pipeline.reader import Reader
from vaasi.pipeline.structure import analyse_stored
from vaasi.stages import COMMON_SCRIPT, Span, WordShape
from vaasi.testing.interference import changed_readings, overconfidence

__all__ = ["check_plugin"]

USED_UNASKED = ("recognizer", "text_filter")
LINES = ["The 12 boats came back at 6.45,", "and <two> & more stayed out."]


def check_plugin(
    plugin: str | os.PathLike[str], *, scans: Iterable[str | os.PathLike[str]] = ()
) -> list[str]:
    """Return what is wrong with a plugin, given its name, its distribution's, or a .py file.

    `scans` are further pages in other scripts, whose text installing it must not change.
    """
    name = os.fspath(plugin)
    files = [name] if name.endswith(".py") else []
    host = Host(files)
    chosen = (
        host.plugins[-1:]
        if files
        else [p for p in host.plugins if name in (p.name, p.distribution)]
    )
    if not chosen:
        raise not_installed("plugin", name, (plugin.name for plugin in host.plugins))
    faults = [f"it {problem}" for plugin, problem in host.problems if plugin in chosen]
    faults += [
        f"it {problem}"
        for _, offer, problem in offered_commands(host)
        if problem and offer.plugin in chosen
    ]
    for loaded in (plugin for plugin in chosen if plugin in host.modules):
        if not hasattr(host.modules[loaded], "VAASI_API"):
            faults.append("it does not state its API version, as in `VAASI_API = 1`")
    offers = [offer for offer in host.offers if offer.plugin in chosen]
    if not offers and not faults:
        faults.append("it offers nothing; is each hook marked with @hookimpl?")
    faults += [fault for offer in offers for fault in _check(offer, files)]
    unasked = [o for o in offers if o.kind in USED_UNASKED and o.plugin.distribution != PROJECT]
    if faults or not unasked:
        return faults
    try:
        return list(_check_interference(name, files, host, unasked, scans))
    except PluginError as error:
        return [str(error)]


def _check_interference(
    name: str,
    files: list[str],
    host: Host,
    offers: list[Offer],
    scans: Iterable[str | os.PathLike[str]],
) -> Iterator[str]:
    without, installed = (
        Reader(disabled_plugins=[] if files else [name], jobs=1),
        Reader(plugins=files, jobs=1),
    )
    # A recognizer that is no line network is given full-size lines, and so are the others then.
    without.pipeline = replace(without.pipeline, enough_x_height=installed.pipeline.enough_x_height)
    yield from changed_readings(without, installed, scans)
    known = {*host.pick("script_identifier", None).scripts, COMMON_SCRIPT}
    for provider in (offer.provider for offer in offers if offer.kind == "recognizer"):
        if provider.script not in known and not is_on_request(provider):
            alone = Reader(plugins=files, languages=[provider.name], engine=provider.engine, jobs=1)
            yield from overconfidence(without, alone, provider.name)


def _check(offer: Offer, files: list[str]) -> Iterator[str]:
    kind = offer.kind.replace("_", " ")
    try:
        with redirect_stdout(io.StringIO()) as printed, calling_provider(kind, offer.provider):
            _exercise(offer, files)
    except VaasiError as error:
        yield str(error)
    if printed.getvalue():
        yield f"{kind} {offer.provider.name!r} prints to standard output"


def _exercise(offer: Offer, files: list[str]) -> None:
    """Read with the provider in place. The pipeline checks types, boxes, confidences and NFC."""
    provider = offer.provider
    choices: dict[str, dict[str, Any]] = {
        "recognizer": {"languages": [provider.name], "engine": getattr(provider, "engine", None)},
        "text_filter": {"settings": {getattr(provider, "option", ""): "european"}},
        "structure_analyser": {"structure": provider.name},
        "emphasis_detector": {"emphasis": provider.name},
        "writer": {},
        "command": {},
    }
    engine = Engine(plugins=files, jobs=1, **choices.get(offer.kind, {offer.kind: provider.name}))

    def outcome(image: Image.Image) -> tuple[tuple[Page, ...], bytes]:
        pages, file = engine.read(image).pages, io.BytesIO()
        if offer.kind == "writer":
            with warnings.catch_warnings(action="ignore"):  # the test page may lack what it writes
                engine.write(iter(pages), file, provider.name)
        return pages, file.getvalue()

    page, blank = _test_page(), Image.new("L", (300, 200), 255)
    require(outcome(page) == outcome(page), "it gave two results for one page")
    require(not outcome(blank)[0][0].words, "it finds text on a blank page")
    if offer.kind == "structure_analyser":
        analyse_stored(provider, Reader(structure="none", jobs=1).read(page).pages[0])
    if offer.kind == "recognizer":
        paper = np.asarray(blank)[:40]
        line, shape = LineImage(paper, np.zeros_like(paper)), WordShape((Box(10, 10, 200, 30),))
        (words,) = provider.recognize([Span(line, (shape,), script=provider.script)])
        require(not words, "it finds text in a blank span")
        require(not provider.recognize([]), "it finds text in no spans at all")


def _test_page() -> Image.Image:
    page = Image.new("L", (640, 200), 255)
    ImageDraw.Draw(page).multiline_text(
        (40, 40), "\n".join(LINES), font=ImageFont.load_default(34), spacing=20
    )
    return page
