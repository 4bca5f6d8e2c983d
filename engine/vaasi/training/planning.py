"""Turn a user's job into a recipe that the trainer can follow."""

import hashlib
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from random import Random

from vaasi.errors import InputError, UsageError
from vaasi.host.registry import Host
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.linemodel.script import COMMON_CHARACTERS, Script
from vaasi.linemodel.visual_order import VisualOrder
from vaasi.training.corpus import Corpus
from vaasi.training.export import StoredNetwork, load_network
from vaasi.training.font_check import check_fonts, font_files
from vaasi.training.fonts import Face, FontPool
from vaasi.training.job import Job
from vaasi.training.recipe import Recipe, Sample, SampleSource
from vaasi.training.sources import RenderedLines, ScannedLines, scanned_lines

HELD_OUT_SHARE = 10  # one font family or scanned line in so many
MIN_FAMILIES_TO_HOLD_OUT = 3
SCANNED_SHARE = 0.3  # of the training lines, when there are fonts too
MAX_WORD = 40
FINE_TUNING_RATE = 0.25  # of the usual, so that what the model knows is not unlearnt

Report = Callable[[str], None]


@dataclass(frozen=True)
class Plan:
    """A job with its data loaded, ready for the trainer."""

    recipe: Recipe
    start: StoredNetwork | None
    text: str  # in visual order; empty unless language data are to be built
    fingerprint: str  # changes with anything that would make a checkpoint misleading


def make_plan(job: Job, report: Report) -> Plan:
    script = Script(job.script) if job.script.endswith(".toml") else None
    recognizer = script.recognizer() if script else _installed(job.script)
    assert isinstance(recognizer, LineRecognizer)
    start, start_path = None, None
    if job.start_from:
        is_path = job.start_from.endswith(".onnx")
        start_path = Path(job.start_from) if is_path else _installed(job.start_from).model.path
        start = load_network(start_path)
    is_same_script = start is not None and start.name == recognizer.name
    alphabet = set(" " + (start.alphabet if start and is_same_script else ""))
    training: list[SampleSource] = []
    validation: list[SampleSource] = []
    text = ""

    if job.fonts:
        rendered, held_out = rendered_lines(job, script, recognizer.to_visual, report)
        training.append(rendered)
        validation.append(held_out)
        text = rendered.corpus.running_text(recognizer.to_visual)
        alphabet.update(rendered.marks, text, *map(recognizer.to_visual, rendered.syllables))
    if job.lines:
        lines = [
            line for folder in job.lines for line in scanned_lines(folder, recognizer.to_visual)
        ]
        if len(lines) < 2:
            raise InputError(f"{job.lines[0]}: training needs at least two lines with text")
        Random(job.seed).shuffle(lines)
        held = max(1, len(lines) // HELD_OUT_SHARE)
        report(f"{len(lines) - held} scanned lines to learn from, {held} held out")
        training.append(ScannedLines(lines[held:], varied=True))
        validation.append(ScannedLines(lines[:held], varied=False))
        alphabet.update(*(line.labels for line in lines))

    labels = "".join(sorted(alphabet))
    recipe = Recipe(
        recognizer.name,
        labels,
        _mixed(training, alphabet),
        _mixed(validation, alphabet),
        job.steps,
        seed=job.seed,
    )
    if start:
        rate = FINE_TUNING_RATE if is_same_script else 1
        recipe = replace(recipe, shape=start.shape, geometry=start.geometry, rate=rate)
    return Plan(recipe, start, text if script else "", _fingerprint(job, labels, start_path))


def _installed(name: str) -> LineRecognizer:
    recognizers = [
        each for each in Host().providers("recognizer") if isinstance(each, LineRecognizer)
    ]
    for recognizer in recognizers:
        if recognizer.name == name:
            return recognizer
    names = ", ".join(recognizer.name for recognizer in recognizers)
    raise UsageError(f"{name!r} is no .toml or .onnx file, and no installed language ({names})")


def _mixed(sources: Sequence[SampleSource], alphabet: set[str]) -> SampleSource:
    def draw(rng: Random) -> Sample:
        # Syllables put together at random may make a joined form that the text never has.
        while True:
            sample = sources[-1 if rng.random() < SCANNED_SHARE else 0](rng)
            if alphabet.issuperset(sample.labels):
                return sample

    return draw


def rendered_lines(
    job: Job, script: Script | None, to_visual: Callable[[str], str], report: Report
) -> tuple[RenderedLines, RenderedLines]:
    corpus = Corpus(
        dict.fromkeys(job.text, 1), lambda word: len(word) <= MAX_WORD and _suits(word, script)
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
    if script and (unseen := [char for char in script.letters if char not in present]):
        report(f"the text never uses {' '.join(unseen)}, so the model will not read these")

    faces = check_fonts(job.fonts, syllables, order.conjuncts != "none", report)
    wanted = (
        script.marks + script.digits
        if script
        else COMMON_CHARACTERS + "".join(present - set(letters))
    )
    marks = "".join(
        sorted({mark for mark in wanted if any(mark in face.characters for face in faces)})
    )
    used, held_out = _hold_out(faces, job, report)
    lines = RenderedLines(
        corpus,
        FontPool(used),
        FontPool(faces),
        to_visual,
        sorted(syllables),
        marks,
        digits=script.digits if script else "",
        joined=bool(script and script.joined),
    )
    return lines, replace(lines, faces=FontPool(held_out))


def _suits(word: str, script: Script | None) -> bool:
    if script is None:
        return word.isprintable()
    known = script.letters + script.marks + script.digits
    return all(
        char in known for char in unicodedata.normalize("NFD", word)
    ) and script.order.is_well_formed(word)


def _hold_out(faces: list[Face], job: Job, report: Report) -> tuple[list[Face], list[Face]]:
    families = sorted({face.family for face in faces})
    if unknown := [family for family in job.held_out if family not in families]:
        raise UsageError(
            f"no usable font family {unknown[0]!r} to hold out; found: {', '.join(families)}"
        )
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


def _fingerprint(job: Job, alphabet: str, start: Path | None) -> str:
    lines = (path for folder in job.lines for path in sorted(folder.rglob("*")) if path.is_file())
    files = [
        *font_files(job.fonts),
        *job.text,
        *lines,
        *([Path(job.script)] if job.script.endswith(".toml") else []),
    ]
    facts = [alphabet, job.steps, job.seed, list(job.held_out), start and start.name]
    facts += [(path.name, path.stat().st_size) for path in files]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:12]
