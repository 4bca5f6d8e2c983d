"""Two ways to type Tamil on a Latin keyboard, each as a table from key sequences to text."""

from collections.abc import Mapping

from vaasi_plugins.tamil.spelling import AYTHAM, NUMERALS, PULLI, VOWEL_SIGNS, VOWELS

KSHA, SRI = "க்ஷ", "ஸ்ரீ"

_SIGN_OF = dict(zip(VOWELS, ["", *VOWEL_SIGNS], strict=True))
_DIGITS = {f"\\{value}": digit for value, digit in enumerate(NUMERALS[:10])}


def phonetic() -> dict[str, str]:
    """A consonant has its pulli until a vowel follows, so that ammaa gives அம்மா."""
    vowels = _keys("a அ aa ஆ A ஆ i இ ii ஈ I ஈ u உ uu ஊ U ஊ e எ ee ஏ E ஏ ai ஐ o ஒ oo ஓ O ஓ au ஔ")
    consonants = _keys(
        """k க g க ng ங s ச c ச ch ச nj ஞ gn ஞ t ட d ட T ட N ண th த dh த w ந p ப b ப m ம y ய r ர
        l ல v வ z ழ zh ழ L ள R ற n ன j ஜ Sh ஶ sh ஷ S ஸ h ஹ ksh க்ஷ nth ந்த ndh ந்த tth த்த"""
    )
    # No word begins with ன.
    consonants |= {" n": " ந", " ng": " ங", " nj": " ஞ"}
    bare = {keys: consonant + PULLI for keys, consonant in consonants.items()}
    # Within a word, ng and nj before a vowel are said with their stops: thangam, manjaL.
    with_stops = _keys("ng ங்க nj ஞ்ச nch ஞ்ச ngng ங்ங njnj ஞ்ஞ")
    others = {"q": AYTHAM, "sri": SRI, "_": "", "__": "_"}
    return vowels | bare | _syllables(consonants | with_stops, vowels) | others | _DIGITS


def tamil99() -> dict[str, str]:
    """The layout and key sequences of the Tamil Nadu government's order of 1999."""
    vowels = dict(zip("aqswdegtrcxz", VOWELS, strict=True))
    consonants = dict(zip("hb[]opl;jk'mnv/yuiQWER", "கஙசஞடணதநபமயரலவழளறனஸஷஜஹ", strict=True))
    consonants["T"] = KSHA
    # The first consonant takes a pulli before itself, and a nasal does before its own stop.
    pairs = [*(key * 2 for key in consonants), "bh", "][", "po", ";l", "kj", "iu"]
    consonants |= {a + b: consonants[a] + PULLI + consonants[b] for a, b in map(tuple, pairs)}
    bare = {keys + "f": consonant + PULLI for keys, consonant in consonants.items()}
    symbols = dict(zip("fFASDZXCVB", PULLI + AYTHAM + "௹௺௸௳௴௵௶௷", strict=True)) | {"Y": SRI}
    displaced = dict(zip('OPKL:"M', "[]\":;'/", strict=True))  # letters have taken their keys
    after_caret = {key: _SIGN_OF[vowels[key]] for key in "qswdegtr"}
    after_caret |= dict(zip("^c.7890", "^©•‘’“”", strict=True))
    escaped = {f"^{key}": text for key, text in after_caret.items()}
    letters = vowels | consonants | bare | _syllables(consonants, vowels)
    return letters | symbols | displaced | escaped | _DIGITS


def _keys(pairs: str) -> dict[str, str]:
    parts = pairs.split()
    return dict(zip(parts[::2], parts[1::2], strict=True))


def _syllables(consonants: Mapping[str, str], vowels: Mapping[str, str]) -> dict[str, str]:
    return {
        first + second: consonant + _SIGN_OF[vowel]
        for first, consonant in consonants.items()
        for second, vowel in vowels.items()
    }
