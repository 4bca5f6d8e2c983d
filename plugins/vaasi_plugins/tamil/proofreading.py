"""What the Tamil recognizer brings to `vaasi proof`: key maps, a palette, a font and a check."""

from pathlib import Path

from vaasi_plugins.tamil import key_maps, spelling

GRANTHA = "ஜஶஷஸஹ"


class ProofreadingAids:
    """The optional members of a recognizer that docs/proofreading-reference.md describes."""

    @property
    def key_maps(self) -> dict[str, dict[str, str]]:
        return {"Tamil phonetic": key_maps.phonetic(), "Tamil99": key_maps.tamil99()}

    @property
    def palette(self) -> dict[str, list[str]]:
        return {
            "Grantha": [*GRANTHA, key_maps.KSHA, key_maps.SRI],
            "Numerals": list(spelling.NUMERALS),
            "Signs": list("ௐ௳௴௵௶௷௸௹௺‘’“”–—"),
            "Vowels": list(spelling.VOWELS + spelling.AYTHAM),
            "Consonants": [each for each in spelling.CONSONANTS if each not in GRANTHA],
            "Vowel signs": list(spelling.VOWEL_SIGNS + spelling.PULLI),
        }

    @property
    def font(self) -> Path | None:
        """Noto Sans Tamil, which comes with the proof extra."""
        try:
            import fontpkg

            return Path(fontpkg.path("Noto Sans Tamil"))
        except (ImportError, LookupError):
            return None

    def is_well_formed(self, word: str) -> bool:
        return spelling.is_well_formed(word)
