"""Short digests that identify files, such as the version of a model."""

import hashlib
from pathlib import Path


def file_digest(path: Path) -> str:
    """Return 12 hex digits of a file's SHA-256, or "missing" if it cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:12]
    except OSError:
        return "missing"
