"""Choose the recognizers that `-l`, `--engine` and `--model` ask for."""

from collections.abc import Sequence
from pathlib import Path

from vaasi.errors import UsageError
from vaasi.hookspecs import Recognizer
from vaasi.host.language_names import resolve_languages
from vaasi.host.registry import is_on_request, not_installed
from vaasi.host.validation import calling_provider
from vaasi.linemodel.model import LineModel
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.stages import COMMON_SCRIPT


def choose_recognizers(
    installed: Sequence[Recognizer],
    languages: Sequence[str],
    engine: str | None,
    models: Sequence[Path] = (),
) -> list[Recognizer]:
    """Return the recognizers that are named, or else the first of each script."""
    installed = list(installed)
    for path in models:
        index, recognizer = _with_model(installed, path)
        installed[index] = recognizer
        if is_on_request(recognizer):
            engine = engine or recognizer.engine
        exclusive = {each.engine for each in installed if is_on_request(each)}
        if engine != recognizer.engine and exclusive & {engine, recognizer.engine}:
            raise UsageError(
                f"{path}: it is a model for engine {recognizer.engine!r}, not {engine!r}"
            )
    offered = [each for each in installed if _is_offered(each, engine)]
    if not offered:
        raise not_installed("engine", engine, (recognizer.engine for recognizer in installed))
    names = [name for recognizer in offered for name in _languages_of(recognizer)]
    languages = resolve_languages(languages, names, installed)
    chosen: dict[str, Recognizer] = {}
    for recognizer in offered:
        if any(name in languages for name in _languages_of(recognizer)):
            chosen.setdefault(recognizer.name, recognizer)
        elif not languages and recognizer.script != COMMON_SCRIPT:
            chosen.setdefault(recognizer.script, recognizer)
    return list(chosen.values()) or offered[:1]


def _is_offered(recognizer: Recognizer, engine: str | None) -> bool:
    return not is_on_request(recognizer) if engine is None else recognizer.engine == engine


def _languages_of(recognizer: Recognizer) -> Sequence[str]:
    return getattr(recognizer, "languages", [recognizer.name])


def _with_model(installed: Sequence[Recognizer], path: Path) -> tuple[int, Recognizer]:
    for index, recognizer in enumerate(installed):
        if hasattr(recognizer, "with_model"):
            with calling_provider("recognizer", recognizer):
                if changed := recognizer.with_model(path):
                    return index, changed
    model = LineModel(path)
    name = model.name
    for index, recognizer in enumerate(installed):
        if isinstance(recognizer, LineRecognizer) and recognizer.name == name:
            return index, recognizer.using_model(model)
    raise UsageError(f"{path}: it is a model for {name!r}, which is not installed")
