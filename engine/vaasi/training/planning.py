"""Turn a user's job into a recipe that the trainer can follow."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from vaasi.errors import InputError, UsageError
from vaasi.host.registry import Host
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.linemodel.script import Script
from vaasi.training.export import StoredNetwork, load_network
from vaasi.training.font_check import font_files
from vaasi.training.job import GEOMETRIES, Job
from vaasi.training.recipe import Recipe, Sample, SampleSource
from vaasi.training.rendering import HELD_OUT_SHARE, normalizer_of, plan_rendering
from vaasi.training.sources import ScannedLines, scanned_lines

SCANNED_SHARE = 0.3  # of the training lines, when there are fonts too
# The language data also count some training lines, for their figures, variants and foreign words.
MAX_COMPOSED_LINES, TEXT_PER_COMPOSED_LINE = 15_000, 100
FINE_TUNING_RATE = 0.25  # of the usual, so that what the model knows is not unlearnt

Report = Callable[[str], None]


@dataclass(frozen=True)
class Plan:
    """A job with its data loaded, ready for the trainer."""

    recipe: Recipe
    start: StoredNetwork | None
    text: str  # in visual order; empty unless language data are to be built
    fingerprint: str  # changes with anything that would make a checkpoint misleading
    lost_share: float  # of the words of the text, which cannot be learnt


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
    text, lost_share = "", 0.0

    if job.fonts:
        rendered, held_out, lost_share = plan_rendering(job, script, recognizer, report)
        training.append(rendered)
        validation.append(held_out)
        text = rendered.corpus.running_text(recognizer.to_visual)
        lines_to_add = min(MAX_COMPOSED_LINES, len(text) // TEXT_PER_COMPOSED_LINE)
        text += rendered.composed_text(lines_to_add, Random(job.seed))
        alphabet.update(
            script.second.letters if script and script.second and job.second_text else ""
        )
        alphabet.update(rendered.marks, text, *map(recognizer.to_visual, rendered.syllables))
    if job.lines:
        normalize = normalizer_of(recognizer)
        lines = [
            line
            for folder in job.lines
            for line in scanned_lines(folder, recognizer.to_visual, normalize)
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
    if job.height:
        recipe = replace(recipe, geometry=GEOMETRIES[job.height])
    fingerprint = _fingerprint(job, labels, start_path)
    return Plan(recipe, start, text if script else "", fingerprint, lost_share)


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


def _fingerprint(job: Job, alphabet: str, start: Path | None) -> str:
    lines = (path for folder in job.lines for path in sorted(folder.rglob("*")) if path.is_file())
    files = [
        *font_files([*job.fonts, *job.second_fonts]),
        *job.text,
        *job.second_text,
        *lines,
        *([Path(job.script)] if job.script.endswith(".toml") else []),
    ]
    facts = [alphabet, job.steps, job.seed, list(job.held_out), start and start.name]
    facts += [(path.name, path.stat().st_size) for path in files]
    facts += filter(None, [dict(job.variants), job.height, list(job.favoured)])
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:12]
