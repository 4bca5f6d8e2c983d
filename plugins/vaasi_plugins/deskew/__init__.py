"""Deskewers: `projection` finds skew and quarter turns, and `none` leaves the page as it is."""

from vaasi.plugin import Deskewer, InkMask, hookimpl
from vaasi_plugins.deskew.skew import find_skew, letter_ink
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
        rows = find_skew(letters.x, letters.y, letters.size)
        columns = find_skew(-letters.y, letters.x, letters.size)
        candidates = [
            (rows.angle, rows.sharpness),
            (90 + columns.angle, columns.sharpness / SIDEWAYS_MARGIN),
        ]
        for angle, _ in sorted(candidates, key=lambda candidate: -candidate[1]):
            verdict = self._judge.is_upright(ink, letters, angle)
            if verdict is not None:
                return round(angle if verdict else angle % 360 - 180, 2)
        return rows.angle


class NoDeskewer:
    name = "none"

    def measure(self, ink: InkMask) -> float:
        return 0.0


@hookimpl
def vaasi_deskewers() -> list[Deskewer]:
    return [Projection(), NoDeskewer()]
