"""The errors for an output that cannot be written."""

import errno
import sys
from pathlib import Path

from vaasi.errors import VaasiError


class DiskFullError(VaasiError):
    """No later output would fare better, so the run stops."""


def output_error(path: Path | None, error: OSError) -> VaasiError:
    """Return the error to show for a failed write. No path means standard output."""
    message = f"{path or 'standard output'}: {error.strerror}"
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return DiskFullError(f"{message}; make room, then run again with --resume")
    if sys.platform == "win32" and path and isinstance(error, PermissionError):
        return VaasiError(f"{message}; if it is open in another program, close it")
    return VaasiError(message)
