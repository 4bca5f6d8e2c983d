"""Put a copy of a file aside before it is replaced."""

import filecmp
import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path

from vaasi.util.atomic import WORKING_PREFIX

BACKUPS = f"{WORKING_PREFIX}replaced"  # the folder of the copies


def back_up(path: Path, root: Path) -> Path:
    """Copy a file that lies under `root`, and return the copy.

    A file's versions go to the folders 1, 2 and so on, so that each keeps its name.
    """
    for version in count(1):
        copy = root / BACKUPS / str(version) / path.relative_to(root)
        if not copy.exists():
            break
        if filecmp.cmp(path, copy, shallow=False):
            return copy
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.touch(0o600)  # the file may be private, and its own permissions are copied last
    try:
        shutil.copyfile(path, copy)
    except BaseException:
        copy.unlink()
        raise
    with suppress(OSError):  # as on a disk that has no permissions
        shutil.copystat(path, copy)
    return copy
