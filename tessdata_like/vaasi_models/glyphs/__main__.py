"""Rebuild the glyph engines' models: `python -m vaasi_models.glyphs --data ../shared`."""

from pathlib import Path
from typing import Annotated

import typer

from vaasi.plugin import TrainingData
from vaasi.training.glyph_data import open_fonts
from vaasi_models.typefaces import system_fonts
from vaasi_plugins.glyph_engines import RECOGNIZERS

TAMIL = (
    "Noto-Serif-Tamil", "Noto-Sans-Tamil", "Lohit-Tamil", "TAU-Barathi", "TAU-Valluvar",
    "Tiro-Tamil-Italic", "OldOrtho-A-Regular", "OldOrtho-B-Italic",
)  # fmt: skip
TAMIL_NUMERALS = *TAMIL[:3], "Tiro-Tamil", "FreeSerif", "Catamaran", "Mukta-Malar", "Meera-Inimai"
LATIN = (
    "LiberationSerif-Regular.ttf", "OldStandard-Regular.ttf", "texgyreschola-regular.otf",
    "LiberationSans-Regular.ttf", "DejaVuSans.ttf", "texgyrepagella-regular.otf",
)  # fmt: skip
FIGURES = (
    *LATIN,
    "GilliusADF-BoldCond.otf",
    "DejaVuSerif-Bold.ttf",
    "LiberationMono-Regular.ttf",
    "Carlito-Regular.ttf",
)
HINDI = (
    "NotoSerifDevanagari-Regular.ttf",
    "Lohit-Devanagari.ttf",
    "AnnapurnaSIL-Regular.ttf",
    "nakula.ttf",
    "NotoSansDevanagari-Regular.ttf",
)
FONTS = {
    **dict.fromkeys(["svm", "mlp", "rules"], (TAMIL, ())),
    "subspace": (TAMIL[:6], LATIN[:4]),
    "som": (TAMIL_NUMERALS, FIGURES),
    "runs": ((), FIGURES),
    "routed": ((), (*LATIN, *HINDI)),
}


def fonts_for(engine: str, data: Path) -> list[Path]:
    tamil, others = FONTS[engine]
    return [
        *(data / "fonts" / "tamil" / f"{name}.ttf" for name in tamil),
        *(system_fonts(name)[0] for name in others),
    ]


def rebuild(
    data: Annotated[Path, typer.Option(help="The folder with fonts/.")],
    engines: Annotated[list[str] | None, typer.Argument(help="Default: all.")] = None,
) -> None:
    """Train each engine on its fonts, in place."""
    for engine in engines or FONTS:
        recognizer = RECOGNIZERS[engine]
        recognizer.train(
            TrainingData(fonts=open_fonts(fonts_for(engine, data)), report=typer.echo),
            recognizer.path,
        )


if __name__ == "__main__":
    typer.run(rebuild)
