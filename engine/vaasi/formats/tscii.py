"""Recognize TSCII, the 8-bit Tamil encoding of older e-texts, so that an error can name it."""

import re

SAMPLE_SIZE = 65_536
MIN_SIGNS = 2  # vowel signs; fewer could be a few accented letters
MIN_SIGN_SHARE = 0.1  # of the bytes above ASCII; running text has about a quarter
MIN_WELL_FORMED = 0.9  # of those bytes

# TSCII 1.7 stores glyphs from left to right, so three vowel signs precede their consonant.
_CONSONANT = rb"[\x83-\x87\xb8-\xc9]"
_SYLLABLE = rb"[\xa6-\xa8]?" + _CONSONANT + rb"[\xa1-\xa5\xaa]?"
_OTHER_LETTER = rb"[\x82\x88-\x8c\x99-\x9c\xb7\xca-\xfd]"
_VOWEL = rb"[\xab-\xb6\xfe]"
_WORD = rb"(?:%b|%b|[\x99-\x9c\xca-\xeb])(?:%b|%b)*" % (_VOWEL, _SYLLABLE, _SYLLABLE, _OTHER_LETTER)


def is_tscii(data: bytes) -> bool:
    """Tell whether the bytes above ASCII spell Tamil words in TSCII."""
    runs = re.findall(rb"[\x80-\x90\x95-\xff]+", data[:SAMPLE_SIZE])  # 91 to 94 are quotes
    words = b"".join(run for run in runs if re.fullmatch(_WORD, run))
    signs, total = len(re.findall(rb"[\xa1-\xa8]", words)), sum(map(len, runs))
    return signs >= max(MIN_SIGNS, MIN_SIGN_SHARE * total) and len(words) >= MIN_WELL_FORMED * total


def is_misconverted_tscii(text: str) -> bool:
    """Tell whether text is TSCII that was taken for Western text and saved as Unicode."""
    for encoding in ("cp1252", "latin-1"):
        try:
            return is_tscii(text[:SAMPLE_SIZE].encode(encoding))
        except UnicodeEncodeError:
            continue
    return False
