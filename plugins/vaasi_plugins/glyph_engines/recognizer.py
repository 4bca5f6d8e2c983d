"""The recognizer that the host sees for each glyph engine."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from vaasi import Word
from vaasi.plugin import Span, TrainingData, file_digest
from vaasi_models import FOLDER

if TYPE_CHECKING:
    from vaasi_plugins.glyph_engines.model import GlyphModel

ZIP_SIGNATURE = b"PK\x03\x04"


class GlyphRecognizer:
    """Reads spans with one glyph engine, whose model is loaded on first use."""

    on_request = True

    def __init__(
        self, engine: str, languages: Sequence[str], script: str, path: Path | None = None
    ) -> None:
        self.engine, self.languages, self.script = engine, languages, script
        self.name = languages[0]
        self.path = path or FOLDER / "glyphs" / f"{engine}.npz"

    @cached_property
    def model(self) -> "GlyphModel":
        from vaasi_plugins.glyph_engines.model import load_model

        return load_model(self.path)

    @cached_property
    def version(self) -> str:
        return f"{self.engine}-{file_digest(self.path)}"

    def with_model(self, path: Path) -> "GlyphRecognizer | None":
        try:
            with path.open("rb") as file:
                if file.read(len(ZIP_SIGNATURE)) != ZIP_SIGNATURE:
                    return None
        except OSError:
            return None  # the host will say why
        from vaasi_plugins.glyph_engines.model import engine_of, load_model

        if engine_of(path) != self.engine:
            return None
        other = GlyphRecognizer(self.engine, self.languages, self.script, path)
        other.model = load_model(path)  # now, so that a damaged file stops the run before it starts
        return other

    def recognize(self, spans: Sequence[Span]) -> list[list[Word]]:
        from vaasi_plugins.glyph_engines.reading import classify_span
        from vaasi_plugins.glyph_engines.spelling import spell_word

        words = ([spell_word(word) for word in classify_span(self.model, span)] for span in spans)
        return [[word for word in each if word] for each in words]

    def train(self, data: TrainingData, path: Path) -> None:
        from vaasi_plugins.glyph_engines.training.trainer import train_model

        train_model(self.engine, data).save(path)
