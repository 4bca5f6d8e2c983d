"""pytesseract's helpers for running a program. vaasi needs none, but callers borrow them."""

import glob
import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import wraps
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from PIL import Image

from vaasi_plugins.pytesseract.running import TIMED_OUT

DEFAULT_ENCODING = "utf-8"
LANG_PATTERN = re.compile("^[a-z_]+$")
RGB_MODE = "RGB"
SUPPORTED_FORMATS = {"BMP", "GIF", "JPEG", "JPEG2000", "PBM", "PGM", "PNG", "PPM", "TIFF", "WEBP"}


def prepare(image: Any) -> tuple[Image.Image, str]:
    """Return an image or an array as an opaque image, with the format to save it in."""
    ready = Image.fromarray(image) if isinstance(image, np.ndarray) else image
    if not isinstance(ready, Image.Image):
        raise TypeError(f"expected an image or an array, not {type(image).__name__}")
    if (kind := ready.format or "PNG") not in SUPPORTED_FORMATS:
        raise TypeError(f"Tesseract takes no {kind} image")
    if "A" in ready.getbands():
        paper = Image.new("RGBA", ready.size, "white")
        ready = Image.alpha_composite(paper, ready.convert("RGBA")).convert(RGB_MODE)
    ready.format = kind
    return ready, kind


@contextmanager
def save(image: Any) -> Iterator[tuple[str, str]]:
    """Give a base name for temporary outputs, and the name of a file that holds the image."""
    with TemporaryDirectory(prefix="tess_") as folder:
        base = str(Path(folder, "output"))
        if isinstance(image, str):
            yield base, os.path.realpath(image)
        else:
            ready, kind = prepare(image)
            ready.save(path := Path(folder, f"input.{kind}"), kind)
            yield base, str(path)


def cleanup(temp_name: str) -> None:
    """Remove the files whose paths begin with a base name."""
    for name in glob.glob(f"{glob.escape(temp_name)}*") if temp_name else ():  # noqa: PTH207
        Path(name).unlink(missing_ok=True)


def get_errors(error_string: bytes) -> str:
    """Return a program's standard error as one line."""
    return " ".join(error_string.decode(DEFAULT_ENCODING).splitlines()).strip()


def subprocess_args(include_stdout: bool = True) -> dict[str, Any]:
    """Return arguments for `Popen` that suit a program with no console."""
    hidden = None
    if sys.platform == "win32":
        hidden = subprocess.STARTUPINFO(
            dwFlags=subprocess.STARTF_USESHOWWINDOW, wShowWindow=subprocess.SW_HIDE
        )
    stdout = subprocess.PIPE if include_stdout else subprocess.DEVNULL
    pipes = {"stdin": subprocess.PIPE, "stdout": stdout, "stderr": subprocess.PIPE}
    return pipes | {"startupinfo": hidden, "env": os.environ}


def kill(process: "subprocess.Popen[bytes]", code: int) -> None:
    """Stop a process, by force after a second, and give it an exit status."""
    process.terminate()
    with suppress(subprocess.TimeoutExpired):
        process.wait(1)
    process.kill()
    process.returncode = code


@contextmanager
def timeout_manager(
    proc: "subprocess.Popen[bytes]", seconds: float | None = None
) -> Iterator[bytes]:
    """Give a process's standard error once it has ended, or stop it if it takes too long."""
    with ExitStack() as pipes:
        for pipe in filter(None, (proc.stdin, proc.stdout, proc.stderr)):
            pipes.callback(pipe.close)
        try:
            _, errors = proc.communicate(timeout=seconds or None)
        except subprocess.TimeoutExpired:
            kill(proc, -1)
            raise RuntimeError(TIMED_OUT) from None
        yield errors


def run_once(func: Callable[..., Any]) -> Callable[..., Any]:
    """Let a function take `cached=True`, which repeats its last answer."""
    last: list[Any] = []

    @wraps(func)
    def remembering(*args: Any, cached: bool = False, **kwargs: Any) -> Any:
        if not (cached and last):
            last[:] = [func(*args, **kwargs)]
        return last[0]

    return remembering
