"""Open the arrays of an .npz file without reading them, so that processes share their pages."""

import math
import mmap
import struct
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib import format as npy

_LOCAL_HEADER = struct.Struct("<26xHH")  # ends in the lengths of a member's name and extra field
SMALL = 4096  # bytes; a smaller member is simply read


def map_arrays(path: Path) -> dict[str, np.ndarray[Any, Any]]:
    """Return read-only arrays by name. Compressed ones are read, and pickled ones refused."""
    arrays = {}
    with path.open("rb") as file, zipfile.ZipFile(file) as archive:
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        for member in archive.infolist():
            name = member.filename.removesuffix(".npy")
            with archive.open(member) as stream:
                if member.compress_type != zipfile.ZIP_STORED or member.file_size < SMALL:
                    arrays[name] = npy.read_array(stream, allow_pickle=False)
                    continue
                npy.read_magic(stream)
                shape, is_fortran, dtype = npy.read_array_header_1_0(stream)
                lengths = _LOCAL_HEADER.unpack_from(mapped, member.header_offset)
                start = member.header_offset + _LOCAL_HEADER.size + sum(lengths) + stream.tell()
            flat = np.frombuffer(mapped, dtype, math.prod(shape), start)
            arrays[name] = flat.reshape(shape, order="F" if is_fortran else "C")
    return arrays
