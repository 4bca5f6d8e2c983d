"""Carry out a job of `vaasi train`: train, export, and build the language data."""

from pathlib import Path

from vaasi.errors import InputError, UsageError
from vaasi.training.export import export
from vaasi.training.job import Job
from vaasi.training.ngrams import build_ngrams, usual_symbols
from vaasi.training.planning import Report, make_plan
from vaasi.training.preview import preview
from vaasi.training.text_check import MAX_LOST_SHARE
from vaasi.training.trainer import Trainer, use_one_thread
from vaasi.util.atomic import replacing


def check_job(job: Job, report: Report) -> None:
    """Report on the fonts and the text, and raise if too much of the text cannot be learnt."""
    if (lost := make_plan(job, report).lost_share) > MAX_LOST_SHARE:
        raise InputError(
            f"{', '.join(map(str, job.text))}: {lost:.1%} of the words cannot be learnt, and the "
            f"check allows {MAX_LOST_SHARE:.0%}; mend the script description, the text or the fonts"
        )


def draw_preview(job: Job, path: Path, report: Report) -> None:
    picture = preview(make_plan(job, report).recipe)
    with replacing(path) as file:
        picture.save(file, "PNG")
    report(f"wrote {path}")


def run_job(job: Job, report: Report) -> None:
    if job.output.suffix != ".onnx":
        raise UsageError(f"{job.output}: a model's name must end in .onnx")
    use_one_thread()
    plan = make_plan(job, report)
    checkpoint = job.output.with_name(f".{job.output.stem}-{plan.fingerprint}.checkpoint")
    trainer = Trainer(plan.recipe, checkpoint, plan.start)
    if trainer.step:
        report(f"resuming at step {trainer.step}")
    trainer.run(report)
    export(trainer.network, plan.recipe, job.output)
    written = [job.output]
    # A described script's recognizer looks for both files beside the description.
    if plan.text and job.output.name == "model.onnx":
        written.append(job.output.with_name("ngrams.npz"))
        build_ngrams(plan.text, usual_symbols(plan.recipe.alphabet), written[-1])
    checkpoint.unlink()
    report(f"wrote {' and '.join(map(str, written))}")
