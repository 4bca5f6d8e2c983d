"""What is left out of a page's text, and the warnings that say so."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from vaasi.imaging.line import LineImage
from vaasi.imaging.turn import turned_part
from vaasi.page import Box, Line, Omission, Reason, Word
from vaasi.pipeline.assembly import box_in_input, place_lines
from vaasi.pipeline.legibility import SURE, unread_lines
from vaasi.pipeline.recognition import Readings, Recognition
from vaasi.pipeline.routing.mixed_lines import typical_confidence
from vaasi.pipeline.routing.page_scripts import clearly_resembled
from vaasi.pipeline.segmentation import Segmentation, SegmentedPage
from vaasi.stages import Region

LEFT_OUT_WORDS = "left out {} word(s) in "
WARNINGS: dict[Reason, str] = {
    "unknown-script": LEFT_OUT_WORDS + "an unknown script; a plugin may read it",
    "illegible": "left out {} line(s) that could not be read as print",
    "facing": "left out a strip of cut-off text at the edge, taken for the facing page",
    "sideways": "left out {} piece(s) of text that are set sideways",
    "isolated": "left out {} mark(s) that stand in no line, and may be print",
}
MAX_SIDEWAYS_READ = 40  # pieces; each needs segmenting anew


def find_omissions(
    page: SegmentedPage,
    readings: Readings,
    illegible: Sequence[LineImage],
    segmentation: Segmentation,
    recognition: Recognition,
) -> Iterator[Omission]:
    """Yield all the print that is not in the page's text, each with its best reading."""
    upright = page.upright
    lines: tuple[Line, ...]
    for span, words in zip(readings.unknown, recognition.guess(readings.unknown), strict=True):
        lines = tuple(place_lines(upright, {span.line: words} if words else {}).values())
        yield Omission(box_in_input(upright, span.line, span.box), "unknown-script", lines)
    for line in place_lines(upright, {each: readings.words[each] for each in illegible}).values():
        yield Omission(line.box, "illegible", (line,))
    if not (recognition.hints.whitelist or recognition.hints.blacklist):
        attempted = {*readings.words, *(span.line for span in readings.unknown)}
        for image in unread_lines(page.lines, attempted):
            height, width = image.ink.shape
            yield Omission(box_in_input(upright, image, Box(0, 0, width, height)), "illegible")
    turned = count()
    for region in page.regions:
        if region.aside is None or region.aside == "rules":
            continue
        if region.aside != "sideways":
            found = recognition.read(region.lines).words
            if region.aside == "isolated" and not any(map(_is_print, found.values())):
                continue
            lines = tuple(place_lines(upright, found).values())
        else:
            is_read = next(turned) < MAX_SIDEWAYS_READ
            lines = _read_sideways(page, region, segmentation, recognition) if is_read else ()
        yield Omission(upright.box_in_input(region.box), region.aside, lines)


def _is_print(words: Sequence[Word]) -> bool:
    kinds = (unicodedata.category(word.text[0]) for word in words)
    is_meaningful = any(kind[0] in "LN" or kind == "Sc" for kind in kinds)
    return is_meaningful and typical_confidence(words) >= SURE


def _read_sideways(
    page: SegmentedPage, region: Region, segmentation: Segmentation, recognition: Recognition
) -> tuple[Line, ...]:
    """Read a region turned each way, and return the surer reading."""
    attempts = []
    for quarters in (1, -1):
        part = turned_part(page.upright, region.box, quarters)
        images = SegmentedPage(part, segmentation.regions_of(part), 90 * quarters).lines
        found = recognition.read(images).words
        attempts.append(tuple(place_lines(part, found).values()))
    return max(
        attempts, key=lambda lines: sum(w.confidence * len(w.text) for e in lines for w in e.words)
    )


def describe_omissions(
    omissions: Sequence[Omission], readings: Readings, remedies: Mapping[str, str]
) -> list[str]:
    """Return a warning for each reason for which something was left out.

    `remedies` says, for some scripts, how the user can have them read.
    """
    counts = Counter(omission.reason for omission in omissions)
    counts["unknown-script"] = sum(len(span.words) for span in readings.unknown)
    warnings = dict(WARNINGS)
    if scripts := [each for each in clearly_resembled(readings.unknown) if each in remedies]:
        from fontTools.unicodedata import script_name  # slow to import

        names = " and ".join(script_name(each, default=each) for each in scripts)
        advice = " and ".join(remedies[each] for each in scripts)
        warnings["unknown-script"] = f"{LEFT_OUT_WORDS}{names}; to read them, {advice}"
    return [
        text.replace("{}", str(counts[reason]), 1)
        for reason, text in warnings.items()
        if counts[reason]
    ]
