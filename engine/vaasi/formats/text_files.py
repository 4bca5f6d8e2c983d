"""Reading the text files that users hand us."""

import codecs
import lzma
from pathlib import Path

from vaasi.errors import InputError
from vaasi.formats.tscii import is_misconverted_tscii, is_tscii

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
XZ_SIGNATURE = b"\xfd7zXZ"
TRUTH_SUFFIX = ".gt.txt"
DOS_END_OF_FILE = "\x1a"


def read_text(path: Path) -> str:
    """Decode UTF-8, or what a byte-order mark declares, from a plain or xz file."""
    try:
        data = path.read_bytes()
        data = lzma.decompress(data) if data.startswith(XZ_SIGNATURE) else data
    except lzma.LZMAError as error:
        raise InputError(f"{path}: damaged xz file") from error
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    # A code page is never guessed.
    encoding = next((name for mark, name in MARKS.items() if data.startswith(mark)), "utf-8-sig")
    advice = "save it as UTF-8, or as UTF-16 with a byte-order mark"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if is_tscii(data):
            raise InputError(
                f"{path}: it is Tamil in TSCII, not Unicode; "
                "convert it, as with `iconv -f TSCII -t UTF-8 IN.txt > OUT.txt`"
            ) from error
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}: line {line} is not Unicode text; {advice}") from error
    if "\0" in text:
        raise InputError(f"{path}: it holds NUL characters; {advice}")
    if is_misconverted_tscii(text):
        raise InputError(
            f"{path}: it is Tamil in TSCII that was saved as Western letters; convert it, as with "
            f"`iconv -f {encoding.removesuffix('-sig').upper()} -t CP1252 -c IN.txt "
            "| iconv -f TSCII -t UTF-8 > OUT.txt`"
        )
    return text.rstrip(DOS_END_OF_FILE)
