"""Finding the parts of a line that are light on dark, and inverting them."""

from itertools import pairwise

import cv2
import numpy as np

from vaasi.plugin import GreyImage
from vaasi_plugins.layout.network import Array

SURELY_DARK = 0.1  # the network's probability of light print
# Log-odds. A sure network overrules the pixels only for light print, which may be outlined.
NETWORK_ODDS, MAX_PIXEL_ODDS = (-2.0, 5.0), 3.0
PIXEL_ODDS = 10.0  # for each standard deviation by which the letters are lighter than the ground
GROUND_REACH = 1.25  # sizes above and below the middle, in which most pixels are ground
AROUND_PANEL = 0.8  # of the ground's tone; what is darker and open to the band's edge is no ink


def darken_light_print(
    band: GreyImage, is_on_page: Array | None, light: Array, size: float
) -> None:
    """Invert the light print of a level line in place. `light` has each column's probability."""
    ground = band[_rows(band, GROUND_REACH * size)][::2, ::5]
    is_mostly_paper = 2 * np.count_nonzero(ground >= ground.sum() // ground.size) >= ground.size
    if is_mostly_paper and light.max() < SURELY_DARK:
        return
    odds = np.log((light + 1e-6) / (1 + 1e-6 - light)).clip(*NETWORK_ODDS)
    if is_on_page is None or is_on_page[_rows(band, size)].all():
        odds += (PIXEL_ODDS * _lightness(band, size)).clip(-MAX_PIXEL_ODDS, MAX_PIXEL_ODDS)
        reach = round(2 * size)
    else:  # a tight crop, which shows no ground and has one polarity
        reach = 2 * len(light)
    is_light = cv2.blur(odds[None], (reach | 1, 1))[0] > 0
    changes = _at_panel_edges(band, is_light, size)
    for start, stop in list(pairwise([0, *changes, len(light)]))[0 if is_light[0] else 1 :: 2]:
        if start < stop:
            _invert_panel(band[:, start:stop])


def _rows(band: GreyImage, reach: float) -> slice:
    return slice(max(0, len(band) // 2 - round(reach)), len(band) // 2 + round(reach) + 1)


def _lightness(band: GreyImage, size: float) -> Array:
    """Return, along a line, how much lighter its letters are than the median around them."""
    around, letters = band[_rows(band, GROUND_REACH * size)], band[_rows(band, size / 2)]
    step = max(1, round(size))
    middles = np.arange(0, band.shape[1], step)
    windows = [np.s_[:, max(0, x - step) : x + step] for x in middles.tolist()]
    leads = [(letters[w].mean() - np.median(around[w])) / (around[w].std() + 4) for w in windows]
    return np.asarray(np.interp(np.arange(band.shape[1]), middles, leads))


def _at_panel_edges(band: GreyImage, is_light: Array, size: float) -> list[int]:
    """Return the columns where polarity changes, each moved to the nearest step in the ground."""
    changes, reach = (1 + np.flatnonzero(np.diff(is_light))).tolist(), max(1, round(size))
    if not changes:
        return []
    tones = np.median(band[_rows(band, GROUND_REACH * size)], axis=0)
    sums, span = np.cumsum(np.pad(tones, (reach + 1, reach), "edge")), len(tones)
    darkening = 2 * sums[reach : reach + span] - sums[:span] - sums[2 * reach :][:span]
    moved = []
    for change in changes:
        start = max(0, change - reach)
        near = darkening[start : change + reach] * (1 if is_light[change] else -1)
        moved.append(start + int(near.argmax()))
    return moved


def _invert_panel(panel: GreyImage) -> None:
    panel ^= 255
    # The page around the panel is now dark, and would pass for ink.
    ground = np.quantile(panel[len(panel) // 2], 0.8, method="nearest")
    from_top = np.maximum.accumulate(panel)
    from_bottom = np.maximum.accumulate(panel[::-1])[::-1]
    panel[np.minimum(from_top, from_bottom) < AROUND_PANEL * ground] = ground
