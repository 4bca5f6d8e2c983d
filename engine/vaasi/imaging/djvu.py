"""The pages of a DjVu file, through the programs of DjVuLibre."""

import io
import re
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from PIL import Image

from vaasi.errors import InputError
from vaasi.imaging.limits import Limits
from vaasi.imaging.rasters import no_pillow_limit

PAGE_INFO = re.compile(rb"INFO \[\d+\] +DjVu (\d+)x(\d+)(?:, v\d+)?(?:, (\d+) dpi)?")
NOT_INSTALLED = (
    "DjVu needs DjVuLibre's programs ddjvu and djvused; install them, as with "
    "`apt install djvulibre-bin` or `brew install djvulibre`"
)


class DjvuPages:
    """Renders the pages of a DjVu file, by index from 0. One with no path is copied to disk."""

    def __init__(self, file: BinaryIO, path: Path | None, limits: Limits) -> None:
        if not (shutil.which("ddjvu") and shutil.which("djvused")):
            raise InputError(NOT_INSTALLED)
        self._limits = limits
        self._folder = None
        if path is None:
            self._folder = TemporaryDirectory(prefix="vaasi-")
            path = Path(self._folder.name, "pages.djvu")
            path.write_bytes(file.read())
        self._path = path.absolute()  # so that it cannot be taken for an option
        try:
            self._count = int(self._run("djvused", "-e", "n"))
        except InputError:
            self.close()
            raise

    def __len__(self) -> int:
        return self._count

    def close(self) -> None:
        if self._folder:
            self._folder.cleanup()

    def image(self, index: int, grey: bool) -> Image.Image:
        info = PAGE_INFO.search(self._run("djvused", "-e", f"select {index + 1}; dump"))
        if info is None:
            raise InputError("truncated or damaged DjVu file (the page has no size)")
        width, height, dpi = map(int, info.groups(b"0"))
        self._limits.check("pixels", width * height)
        data = self._run("ddjvu", f"-format={'pgm' if grey else 'pnm'}", f"-page={index + 1}")
        with no_pillow_limit():
            image = Image.open(io.BytesIO(data), formats=["PPM"])
            image.load()
        image.info = {"dpi": (dpi, dpi) if dpi else None, "warnings": ()}
        return image

    def _run(self, *command: str) -> bytes:
        done = subprocess.run([*command, self._path], stdin=subprocess.DEVNULL, capture_output=True)
        if done.returncode or not done.stdout:
            cause = done.stderr.decode(errors="replace").strip("*\n ").partition("\n")[0]
            raise InputError(f"truncated or damaged DjVu file ({cause})")
        return done.stdout
