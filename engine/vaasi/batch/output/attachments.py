"""Files that a writer puts beside its output, such as the pictures of a Markdown document."""

import hashlib
import re
from pathlib import Path, PurePath

DIGEST_LENGTH = 12
_NAME = re.compile(rf".*-[0-9a-f]{{{DIGEST_LENGTH}}}")


class Attachments:
    """Holds an output's attachments until it is known that the output itself may be written."""

    def __init__(self, output: Path) -> None:
        self._folder = output.with_name(output.name + ".d")
        self.files: dict[Path, bytes] = {}

    def add(self, name: str, data: bytes) -> str:
        """Return a relative path. It holds a digest, so no other contents ever want that path."""
        given, digest = PurePath(name), hashlib.sha256(data).hexdigest()[:DIGEST_LENGTH]
        path = self._folder / f"{given.stem}-{digest}{given.suffix}"
        self.files[path] = data
        return f"{self._folder.name}/{path.name}"


def is_attachment(path: Path) -> bool:
    return path.parent.suffix == ".d" and bool(_NAME.fullmatch(path.stem))
