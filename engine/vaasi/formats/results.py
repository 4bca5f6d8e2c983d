"""Load a JSON or hOCR result into the page tree: `vaasi.load`."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from vaasi.errors import InputError
from vaasi.formats.page_json import check_version, page_from_data
from vaasi.formats.text_files import read_text
from vaasi.page import Document


@contextmanager
def naming_bad_data(path: str | os.PathLike[str]) -> Iterator[None]:
    """Turn what stored data of the wrong shape raise into an error that names their file."""
    try:
        yield
    except (ValueError, TypeError, LookupError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise InputError(f"{path}: cannot load it: {cause}") from error


def load(path: str | os.PathLike[str]) -> Document:
    """Load vaasi's JSON, or any engine's hOCR. Which it is, is told from the content."""
    text = read_text(Path(path)).lstrip()
    with naming_bad_data(path):
        if text.startswith("{"):
            result = json.loads(text)
            if result.get("format") == "vaasi":
                check_version(result)
                return Document(tuple(map(page_from_data, result["pages"])))
        elif text.startswith("<"):
            from vaasi.formats.hocr import parse_hocr

            return Document(parse_hocr(text))
    raise InputError(f"{path}: neither vaasi's JSON nor hOCR")
