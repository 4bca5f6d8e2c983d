"""Check the path of a PNG that a command is to write, and write it atomically."""

import os
from pathlib import Path

from PIL import Image

from vaasi import UsageError, VaasiError
from vaasi.plugin import replacing


def check_target(path: Path, source: Path) -> None:
    if path.suffix.lower() != ".png":
        raise UsageError(f"{path}: the picture's name must end in .png")
    if os.path.exists(path) and os.path.exists(source) and path.samefile(source):
        raise UsageError(f"{path}: writing it would replace the input")


def save_picture(picture: Image.Image, path: Path) -> None:
    try:
        with replacing(path) as file:
            picture.save(file, "PNG")
    except OSError as error:
        raise VaasiError(f"{path}: {error.strerror}") from error
