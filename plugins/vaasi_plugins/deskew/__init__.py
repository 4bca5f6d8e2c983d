"""Deskewers: `projection` finds skew and quarter turns, and `none` leaves the page as it is."""

from vaasi.plugin import Deskewer, InkMask, hookimpl
from vaasi_plugins.deskew.skew import letter_ink, refined, rough_skew
from vaasi_plugins.deskew.upright import UprightJudge

VAASI_API = 1
SIDEWAYS_MARGIN = 1.3  # pages are mostly upright, so columns must be this much sharper than rows


class Projection:
    name = "projection"

    def __init__(self) -> None:
        self._judge = UprightJudge()

    def measure(self, ink: InkMask) -> float:
        letters = letter_ink(ink)
        if letters is None:
            return 0.0
        rows, columns = rough_skew(letters, 0), rough_skew(letters, 90)
        is_sideways = columns.sharpness > SIDEWAYS_MARGIN * rows.sharpness
        for skew in (columns, rows) if is_sideways else (rows, columns):
            angle = refined(letters, skew.angle)
            verdict = self._judge.is_upright(ink, letters, angle)
            if verdict is not None:
                return round(angle if verdict else angle % 360 - 180, 2)
        return refined(letters, rows.angle)


class NoDeskewer:
    name = "none"

    def measure(self, ink: InkMask) -> float:
        return 0.0


@hookimpl
def vaasi_deskewers() -> list[Deskewer]:
    return [Projection(), NoDeskewer()]
