"""Set up the rendered lines of a job: its text, its usable fonts, and those that are held out."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from random import Random
from typing import NamedTuple

from vaasi.errors import InputError, UsageError
from vaasi.formats.text_files import read_text
from vaasi.linemodel.normalization import WITHOUT_JOINERS, Normalizer
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.linemodel.script import COMMON_CHARACTERS, Script
from vaasi.linemodel.visual_order import VisualOrder
from vaasi.training.corpus import Corpus
from vaasi.training.font_check import check_fonts, displayed
from vaasi.training.fonts import Face, FontPool
from vaasi.training.job import Job
from vaasi.training.sources import RenderedLines, SecondWords
from vaasi.training.text_check import TextCheck, refuse_right_to_left, spelling_faults
from vaasi.training.variants import Variants

HELD_OUT_SHARE = 10  # one font family or scanned line in so many
MIN_FAMILIES_TO_HOLD_OUT = 3
FAVOURED_WEIGHT = 4.0
STACKING_X_HEIGHT = 24  # pixels; at the usual size, wear would blot out the small subscripts


class Rendering(NamedTuple):
    """The lines to learn from and to validate on, and the share of words that cannot be learnt."""

    training: RenderedLines
    validation: RenderedLines
    lost_share: float


def normalizer_of(recognizer: LineRecognizer) -> Normalizer:
    """Return what brings a user's text to the spelling of a recognizer's model."""
    return Script(recognizer.description).normalize if recognizer.description else WITHOUT_JOINERS


def plan_rendering(
    job: Job, script: Script | None, recognizer: LineRecognizer, report: Callable[[str], None]
) -> Rendering:
    """Without a `script`, every printable character of the text is learnt."""
    written = Counter[str]()
    for path in job.text:
        refuse_right_to_left(path, text := read_text(path))
        written.update(text.split())
    normalize = normalizer_of(recognizer)
    corpus = Corpus(
        dict.fromkeys(job.text, 1), lambda word: not any(spelling_faults(word, script)), normalize
    )
    words = Counter(chain.from_iterable(corpus.texts))
    present = set(unicodedata.normalize("NFD", "".join(words)))
    letters = "".join(char for char in sorted(present) if unicodedata.category(char)[0] in "LM")
    order = script.order if script else VisualOrder(letters, "", "", "none", {})
    syllables: Counter[str] = Counter()
    for word, count in words.items():
        syllables.update(dict.fromkeys(order.syllables(word), count))
    if not syllables:
        raise InputError(f"{job.text[0]}: the text has no letters")
    if script and (unseen := [displayed(char) for char in script.letters if char not in present]):
        report(f"the text never uses {' '.join(unseen)}, so the model will not read these")

    faces = check_fonts(job.fonts, syllables, order.conjuncts != "none", report)
    if order.conjuncts == "below":
        faces = [replace(face, x_height=STACKING_X_HEIGHT) for face in faces]
    wanted = (
        script.marks + script.digits
        if script
        else COMMON_CHARACTERS + "".join(present - set(letters))
    )
    marks = "".join(
        sorted({mark for mark in wanted if any(mark in face.characters for face in faces)})
    )
    _require_families(job.favoured, faces, "favour")
    faces = [replace(e, weight=FAVOURED_WEIGHT) if e.family in job.favoured else e for e in faces]
    used, held_out = _hold_out(faces, job, report)
    check = TextCheck(written, script, normalize, used)
    check.report(report)
    lines = RenderedLines(
        corpus,
        FontPool(used),
        FontPool(faces),
        recognizer.to_visual,
        sorted(syllables),
        marks,
        digits=script.digits if script else "",
        joined=bool(script and script.joined),
        letters="".join(sorted({*"".join(words)} & {*letters})),
        has_subscripts=order.conjuncts == "below",
        variants=Variants(job.variants),
        second=_second_words(job, script, report),
    )
    return Rendering(lines, replace(lines, faces=FontPool(held_out)), check.lost_share)


def _second_words(
    job: Job, script: Script | None, report: Callable[[str], None]
) -> SecondWords | None:
    if not job.second_text:
        return None
    if script is None or script.second is None:
        raise UsageError("second_text needs a script description that has a second_script")
    letters = script.second.letters
    corpus = Corpus(dict.fromkeys(job.second_text, 1), frozenset(letters).issuperset)
    counts = Counter(letters + "".join(corpus.vocabulary))
    faces = check_fonts(job.second_fonts, counts, False, report)
    return SecondWords(corpus, FontPool(faces), re.compile(f"([{re.escape(letters)}]+)"))


def _require_families(names: Sequence[str], faces: list[Face], purpose: str) -> None:
    families = sorted({face.family for face in faces})
    if unknown := [name for name in names if name not in families]:
        raise UsageError(
            f"no usable font family {unknown[0]!r} to {purpose}; found: {', '.join(families)}"
        )


def _hold_out(
    faces: list[Face], job: Job, report: Callable[[str], None]
) -> tuple[list[Face], list[Face]]:
    _require_families(job.held_out, faces, "hold out")
    families = sorted({face.family for face in faces})
    held = list(job.held_out)
    if not held and len(families) >= MIN_FAMILIES_TO_HOLD_OUT:
        held = Random(job.seed).sample(families, max(1, len(families) // HELD_OUT_SHARE))
    used = [face for face in faces if face.family not in held]
    if not used:
        raise UsageError("every font family is held out")
    checked = (
        f"held out: {', '.join(held)}"
        if held
        else "too few to hold one out, so the CER will flatter"
    )
    report(f"{len(faces)} fonts in {len(families)} families; {checked}")
    return used, [face for face in faces if face.family in held] or used
