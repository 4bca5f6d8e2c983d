"""Tell an earlier result from a file that is plainly something else, by its content."""

import codecs
import mmap
import re
import zipfile
import zlib
from pathlib import Path

HEAD_SIZE = 65_536
OWN_PDF = "a PDF that vaasi wrote"
OTHER_PDF = "a PDF that vaasi did not write"
OWN_JSON = "vaasi's JSON"
HOCR = "hOCR"

_PROLOGUE = re.compile(rb"<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>", re.I | re.S)
_ROOT = re.compile(rb"\s*<(?:[\w.-]+:)?([\w.-]+)")


def kind_of_result(path: Path, suffix: str) -> str:
    """Describe a file that has, or will have, the given suffix. Results of one format agree."""
    with path.open("rb") as file:
        head = file.read(HEAD_SIZE)
    if b"%PDF-" in head[:1024] and suffix == ".pdf":
        return _kind_of_pdf(path)
    if suffix in (".xml", ".hocr", ".html", ".htm", ".xhtml"):
        return _kind_of_markup(_as_ascii(head))
    if suffix in (".docx", ".xlsx"):
        return _kind_of_office_file(path)
    if suffix == ".json":
        return OWN_JSON if re.search(rb'"format":\s*"vaasi"', _as_ascii(head)) else "other data"
    if suffix == ".tsv":
        is_ocr = _as_ascii(head).startswith(b"level\tpage_num")
        return "a table of words" if is_ocr else "another table"
    return "UTF-8 text" if _is_utf8_text(head) else "not UTF-8 text"


def _kind_of_pdf(path: Path) -> str:
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        start = data.rfind(b"/Producer")
        is_producer = re.match(rb"/Producer\s*\(vaasi ", data[start : start + 100])
        # A PDF that is given a text layer keeps its producer, but has our font.
        return OWN_PDF if is_producer or data.rfind(b"/VaasiText") >= 0 else OTHER_PDF


def _kind_of_office_file(path: Path) -> str:
    """One that has been edited since names the editor as its last author."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open("docProps/core.xml") as properties:
            is_own = b"lastModifiedBy>vaasi " in properties.read(HEAD_SIZE)
    except (zipfile.BadZipFile, zlib.error, KeyError, RuntimeError, EOFError):
        is_own = False
    return f"a document that {'vaasi wrote' if is_own else 'another program saved'}"


def _kind_of_markup(head: bytes) -> str:
    if re.search(rb"""["'\s](?:ocr_page|ocr-system)["'\s]""", head):
        return HOCR
    root = _ROOT.match(_PROLOGUE.sub(b"", head))
    return f"a <{root[1].decode()}> document" if root else "not markup"


def _as_ascii(head: bytes) -> bytes:
    """Keep the ASCII of text, which is then the same in each of Unicode's encodings."""
    return re.sub(rb"[^\x01-\x7f]+", b"", head)


def _is_utf8_text(head: bytes) -> bool:
    try:
        return "\0" not in codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return False
