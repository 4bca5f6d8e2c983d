"""Decode a page in a process of its own, where a decoder that hangs or crashes does no harm."""

import io
import subprocess
import sys

from PIL import Image

from vaasi.errors import InputError
from vaasi.imaging.decode import OpenSource
from vaasi.imaging.greyscale import without_transparency
from vaasi.imaging.limits import Limits
from vaasi.imaging.rasters import RasterPages

TIMEOUT = 120  # seconds


def decode_isolated(source: str | bytes, number: int) -> Image.Image:
    """Return a page of a file, or of a file's bytes, under the default limits."""
    path, data = ([], source) if isinstance(source, bytes) else ([source], b"")
    command = [sys.executable, "-P", "-m", __name__, str(number), *path]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=TIMEOUT)
    except subprocess.TimeoutExpired:
        raise InputError(f"its scan was not decoded in {TIMEOUT} seconds") from None
    if done.returncode:
        raise InputError("its scan cannot be decoded")
    return RasterPages(io.BytesIO(done.stdout), "TIFF", Limits()).image(0, grey=False)


def _main(number: str, path: str | None = None) -> None:
    with OpenSource(path or sys.stdin.buffer.read(), Limits()) as opened:
        image = without_transparency(opened.image(min(int(number), len(opened))))
        plain = image.copy()  # without the tags of the file that it came from
    plain.info = {"icc_profile": image.info.get("icc_profile")}
    plain.save(file := io.BytesIO(), "TIFF", dpi=image.info["dpi"] or (1, 1))
    sys.stdout.buffer.write(file.getvalue())


if __name__ == "__main__":
    _main(*sys.argv[1:])
