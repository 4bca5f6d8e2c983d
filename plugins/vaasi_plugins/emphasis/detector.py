"""A small network compares the type of each word with the page's body type."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby, islice
from typing import Any

from vaasi import Line, Page
from vaasi.plugin import GreyImage, file_digest, open_onnx
from vaasi_models import FOLDER

MODEL = FOLDER / "emphasis" / "model.onnx"
# Logits of bold and of italic. A run of likely words is marked if one of them is sure. Heavy ink
# has taught the network to doubt bold, while a change of typeface can pass for italic.
LIKELY, SURE = (-0.8, 0.0), (0.0, 2.5)
MAX_WORDS = 1500  # in one call, which bounds its memory


class NetworkDetector:
    """Tells which words are bolder, or lean more, than the body of their page."""

    name = "emphasis"

    @cached_property
    def version(self) -> str:
        return file_digest(MODEL)

    @cached_property
    def _session(self) -> Any:
        from vaasi_models.emphasis.inputs import FORMAT_VERSION

        return open_onnx(MODEL, kind="emphasis network", max_format=FORMAT_VERSION).session

    def detect(self, page: Page, grey: GreyImage) -> list[tuple[bool, bool]]:
        from vaasi_models.emphasis.inputs import PrintedWord, network_inputs

        # Every part has lines from all over the page, and so the same body type.
        lines, parts = page.lines, math.ceil(len(page.words) / MAX_WORDS)
        found: dict[int, list[tuple[bool, bool]]] = {}
        for numbers in (range(part, len(lines), parts) for part in range(min(parts, len(lines)))):
            words = [[PrintedWord(w.box, w.script) for w in lines[n].words] for n in numbers]
            (logits,) = self._session.run(["logits"], network_inputs(grey, words, page.rotation))
            styles = zip(*map(_runs, logits.T.tolist(), LIKELY, SURE), strict=True)
            found |= {n: list(islice(styles, len(lines[n].words))) for n in numbers}
        return [each for n, line in enumerate(lines) for each in _without_marks(line, found[n])]


def _runs(logits: Sequence[float], likely: float, sure: float) -> list[bool]:
    runs = (list(run) for _, run in groupby(logits, lambda logit: logit > likely))
    return [is_marked for run in runs for is_marked in [max(run) > sure] * len(run)]


def _without_marks(line: Line, flags: Sequence[tuple[bool, bool]]) -> Iterator[tuple[bool, bool]]:
    """A bullet or a dash shows no style of its own, and has only what both neighbours have."""
    padded = [(False, False), *flags, (False, False)]
    for word, before, own, after in zip(line.words, padded, flags, padded[2:], strict=False):
        is_mark = not any(map(str.isalnum, word.text))
        yield (before[0] and after[0], before[1] and after[1]) if is_mark else own
