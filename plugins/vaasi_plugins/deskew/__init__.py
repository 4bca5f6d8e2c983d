"""Deskewers: `projection` measures skew from the ink, and `none` leaves the page as it is."""

from vaasi.plugin import Deskewer, InkMask, hookimpl
from vaasi_plugins.deskew.skew import letter_ink, refined, rough_skew

VAASI_API = 1
SIDEWAYS_MARGIN = 1.3  # pages are mostly upright, so columns must be this much sharper than rows


class Projection:
    """Finds the angle of the sharpest rows or columns of ink, and leaves quarter turns alone."""

    name = "projection"
    skew_only = True

    def measure(self, ink: InkMask) -> float:
        letters = letter_ink(ink)
        if letters is None:
            return 0.0
        rows, columns = rough_skew(letters, 0), rough_skew(letters, 90)
        if columns.sharpness > SIDEWAYS_MARGIN * rows.sharpness:
            return round(refined(letters, columns.angle) - 90, 2)
        return refined(letters, rows.angle)


class NoDeskewer:
    """Takes every page to be upright."""

    name = "none"

    def measure(self, ink: InkMask) -> float:
        return 0.0


@hookimpl
def vaasi_deskewers() -> list[Deskewer]:
    return [Projection(), NoDeskewer()]
