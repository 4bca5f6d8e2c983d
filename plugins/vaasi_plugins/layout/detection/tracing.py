"""Line detection: choosing the scales at which to run the network, and tracing its cores."""

import math
from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from vaasi.plugin import GreyImage
from vaasi_models.pages.maps import CELL, CORE, USUAL_X_HEIGHT, Map
from vaasi_plugins.layout.detection.combs import with_comb_lines
from vaasi_plugins.layout.detection.lone_marks import only_mark, with_lone_marks
from vaasi_plugins.layout.lines import MAX_MARK, TextLine, usual_size
from vaasi_plugins.layout.network import Array, PageMaps, PageNetwork, Pyramid

# X-heights here are in the network's pixels.
FIRST_AREA = 700_000  # pixels; a book page of this many has an x-height of about 7
PROBE = 112, 368  # the height and width of a sample from the middle of the page
MIN_PROBED = 150  # cells of core
ENOUGH = 5.8, 8.5  # where the sample's x-height is outside these, the first scale is changed,
MAX_CHANGE = 0.6, 1.4  # but by no more than these factors
MAX_AREA = 12_000_000
MAX_SCALE = 3.0
SMALLEST, AIM, LARGEST = 4.6, 7.0, 12.0  # the network is surest between these x-heights
SMALL_SHARE = 0.15  # of a page's lines; fewer are not worth another run
LARGE_TYPE = 16.0  # from this x-height on, a line is taken from a coarser run
SEEMS_LARGE = 12.5  # from this x-height on, a core may be of such a line
FAINT_CORE = -3.0  # the logit from which a core counts as a sign of large type
COARSER, FINER = 3.0, 2.2
MIN_FINE = 20  # cells
MIN_SIDE = 24  # pixels; a smaller image holds no line of large type
MAX_THICKNESS = 2.0  # cores; a thicker run is where two cores touch
MIN_SCORE, FAINT = 0.55, 0.62  # a core that scores between these needs a sure line in its row
SURE = 0.85  # the score of a line that sets the scale, or that is taken from a coarser run
SURE_IN_PICTURE = 0.97  # the score that large type needs where a finer run saw a picture
MAX_GRAIN = 3.0  # pixels of the page; an unsure line of so small a size is the paper's grain
MUCH_SMALLER = 0.6  # of a large line's x-height; smaller print is no piece of its letters
MIN_WORD = 4.0  # x-heights
LETTER_REACH = 1.3  # x-heights from a line's middle, within which no other line lies
SMOOTHING = 3.0  # x-heights over which a centre line is averaged


def detect_lines(network: PageNetwork, page: Pyramid) -> tuple[list[TextLine], PageMaps]:
    """Return a page's lines of all sizes, and the maps at the scale that suits most of them."""
    grey = page.grey
    most = min(MAX_SCALE, math.sqrt(MAX_AREA / grey.size))
    maps = network.run(page, _first_scale(network, grey))
    lines = trace_lines(maps)
    for _ in range(2):
        has_fine_print = _has_fine_print(maps, lines)
        scale = min(most, FINER * maps.scale if has_fine_print else _better_scale(maps, lines))
        if 0.85 < scale / maps.scale < 1.15:
            break
        other = network.run(page, scale)
        found = trace_lines(other)
        if has_fine_print and _sure_length(found) <= _sure_length(lines) and lines:
            break  # it was a texture
        maps, lines = other, found
    for coarse in _coarser_runs(network, page, maps, lines):
        found = trace_lines(coarse, smallest=LARGE_TYPE / (COARSER * coarse.scale))
        lines = _with_large_type(lines, [line for line in found if _is_large_type(line, maps)])
    sure = [line for line in lines if line.score >= SURE]
    if not sure and (mark := only_mark(grey)):
        return [mark], maps
    lines = [line for line in lines if line.score >= SURE or _is_credible(line, sure)]
    if maps.shows_boxes:
        scale = _usual_scale(grey)
        lines = with_comb_lines(lines, page.scaled(scale), scale)
    return with_lone_marks(grey, lines, maps), maps


def _coarser_runs(
    network: PageNetwork, page: Pyramid, maps: PageMaps, lines: Sequence[TextLine]
) -> Iterator[PageMaps]:
    """Yield the maps at ever smaller scales, for as long as the last show signs of large type."""
    shorter, longer = sorted(page.grey.shape)
    while shorter * maps.scale > MIN_SIDE and longer * maps.scale > COARSER * MIN_SIDE / 2:
        if _sure_length(lines) and not _may_have_large_type(maps):
            return
        yield (maps := network.run(page, maps.scale / COARSER))


def _may_have_large_type(maps: PageMaps) -> bool:
    """Tell whether the maps have tall cores, or a picture, which huge type is taken for."""
    is_tall = _x_heights(maps, FAINT_CORE).max(initial=0) > SEEMS_LARGE
    return bool(is_tall or maps.mask(Map.PICTURE).any())


def _is_credible(line: TextLine, sure: Sequence[TextLine]) -> bool:
    """Tell whether an unsure core is a line. A faint one must be in a row with a sure one."""
    is_alone = not sure and line.length < 2 * MIN_WORD * line.size  # as on a blank page
    is_grain = line.size <= MAX_GRAIN * (2 if is_alone else 1)
    if is_grain:
        return False
    if line.score >= FAINT:
        return True
    y, size = line.y[0], line.size
    return line.length < MAX_MARK * size and any(
        abs(other.y_at(line.x[0]) - y) < size / 3 and abs(other.size - size) < size / 3
        for other in sure
    )


def _usual_scale(grey: GreyImage) -> float:
    return min(1.0, math.sqrt(FIRST_AREA / grey.size))


def _first_scale(network: PageNetwork, grey: GreyImage) -> float:
    """Return a scale that suits most pages, or one that suits the type in the middle better."""
    if (scale := _usual_scale(grey)) == 1:
        return scale
    top, left = (max(0, round((a - b / scale) / 2)) for a, b in zip(grey.shape, PROBE, strict=True))
    sample = grey[top : len(grey) - top, left : grey.shape[1] - left]
    heights = np.sort(_x_heights(network.run(Pyramid(sample), scale)))
    if len(heights) < MIN_PROBED or ENOUGH[0] < (small := heights[len(heights) // 4]) < ENOUGH[1]:
        return scale
    return scale * float(np.clip(AIM / small, *MAX_CHANGE))


def _x_heights(maps: PageMaps, logit: float = 0.0) -> Array:
    """Return the x-height, in the network's pixels, at each cell with a core above `logit`."""
    return _to_x_heights(maps.logits[Map.HEIGHT][maps.core_peaks > logit])


def _to_x_heights(logarithms: Array) -> Array:
    return np.asarray(USUAL_X_HEIGHT * np.exp(logarithms.clip(-2, 2)))


def _has_fine_print(maps: PageMaps, lines: Sequence[TextLine]) -> bool:
    cells = np.count_nonzero(maps.mask(Map.FINE) > maps.mask(Map.PICTURE))
    found = sum(3 * line.length * line.size for line in lines)  # with the room between lines
    return bool(cells > max(SMALL_SHARE * found / maps.cell**2, MIN_FINE))


def _sure_length(lines: Sequence[TextLine]) -> float:
    return sum(line.length for line in lines if line.score >= SURE)


def _better_scale(maps: PageMaps, lines: Sequence[TextLine]) -> float:
    sure = [line for line in lines if line.score >= SURE] or lines
    if not sure:
        return maps.scale
    small = usual_size(sure, SMALL_SHARE) * maps.scale
    return maps.scale if SMALLEST <= small <= LARGEST else maps.scale * AIM / small


def _is_large_type(line: TextLine, finer: PageMaps) -> bool:
    """Tell whether a line from a coarser run is large type, and not the blots of a picture."""
    is_pictured = finer.at(Map.PICTURE, line.x, line.y).mean() > 0.5
    return line.score >= (SURE_IN_PICTURE if is_pictured else SURE)


def _with_large_type(lines: list[TextLine], large: Sequence[TextLine]) -> list[TextLine]:
    """Put in lines from a coarser run, in place of the pieces of them that were found before."""
    for line in large:
        inside = [
            other
            for other in lines
            if line.left < (x := other.centroid[0]) < line.right
            and abs(other.centroid[1] - line.y_at(x)) < line.size
            and not _is_word_beside(other, line)
        ]
        small_print = sum(
            e.length for e in inside if e.size < MUCH_SMALLER * line.size and e.score > SURE
        )
        if small_print < line.length / 4 and not any(e.length > 2 * line.length for e in inside):
            lines = [*(other for other in lines if other not in inside), line]
    return lines


def _is_word_beside(small: TextLine, large: TextLine) -> bool:
    """Tell a word that is tucked in above or below a heading from a piece of its letters."""
    is_word = small.score > SURE and small.length > MIN_WORD * small.size
    offset = abs(small.centroid[1] - large.y_at(small.centroid[0]))
    return bool(is_word and small.size < MUCH_SMALLER * large.size and offset > 0.7 * large.size)


def trace_lines(maps: PageMaps, smallest: float = 0) -> list[TextLine]:
    """Turn each connected core into a centre line, if its x-height on the page is large enough."""
    if smallest and _x_heights(maps).max(initial=0) < smallest * maps.scale:
        return []
    logits = maps.cores
    height, width = logits.shape
    # Vertical runs of core, column by column.
    columns = np.zeros((width, height + 1), np.int8)
    columns[:, :height] = ((logits > 0) > maps.column_rules.repeat(CELL, axis=0)).T
    flat = np.concatenate([[False], columns.view(bool).ravel()])
    changes = (flat[1:] != flat[:-1]).nonzero()[0]
    (column, top), thickness = np.divmod(changes[::2], height + 1), changes[1::2] - changes[::2]
    x, y = (column + 0.5) * maps.cell, (top + thickness / 2) / maps.scale
    sizes = _to_x_heights(maps.logits[Map.HEIGHT][maps.cells_of(x, y)])
    merged = thickness > MAX_THICKNESS * CORE * sizes
    for run in np.flatnonzero(merged).tolist():
        columns[column[run], top[run] : top[run] + thickness[run]] = 0
    owner = cv2.connectedComponents(columns.view(np.uint8), connectivity=4)[1][column, top]
    peaks = 1 / (1 + np.exp(-logits[top + thickness // 2, column]))
    flags = [maps.at(flag, x, y) for flag in (Map.LIGHT, Map.FACING)]
    runs = np.array([column, thickness, y, sizes / maps.scale, peaks, *flags])
    order = np.argsort(owner, kind="stable")[np.count_nonzero(merged) :]
    groups = np.split(order, 1 + np.flatnonzero(np.diff(owner[order]))) if len(order) else []
    large = (group for group in groups if sizes[group].sum() >= smallest * maps.scale * len(group))
    lines = (_centre_line(runs[:, group], maps) for group in large)
    return _without_overlaps([e for e in lines if e.score >= MIN_SCORE and e.length > 0], maps)


def _without_overlaps(lines: list[TextLine], maps: PageMaps) -> list[TextLine]:
    """Drop each core that lies among the letters of a longer one, such as along its vowel signs."""
    _, height, width = maps.logits.shape
    taken, kept = np.zeros((CELL * height, width), np.int32), list[TextLine]()
    for line in sorted(lines, key=lambda line: -line.length * line.score):
        columns = (line.x[1:-1] / maps.cell).astype(np.int32)
        rows = (line.y[1:-1] * maps.scale).astype(np.int32)
        owners = taken.take(rows * width + columns, mode="clip")
        if np.count_nonzero(owners) < 0.6 * len(rows) or (
            owners.any() and _is_word_beside(line, kept[owners.max() - 1])
        ):
            kept.append(line)
            reach = round(LETTER_REACH * line.size * maps.scale)
            step = max(1, len(rows) // 8)  # a few points are outline enough
            path = np.array([columns, rows]).T
            path = np.concatenate([path[::step], path[-1:]])
            shift = np.array([0, reach], np.int32)
            cv2.fillPoly(taken, [np.concatenate([path - shift, path[::-1] + shift])], len(kept))
    return kept


def _centre_line(runs: Array, maps: PageMaps) -> TextLine:
    column, thickness, y, sizes, peaks, light, facing = runs
    first = column[0]
    places, count = (column - first).astype(np.intp), int(column[-1] - first) + 1
    weights = np.bincount(places, thickness)
    middles, lights = (np.bincount(places, thickness * each) / weights for each in (y, light))
    size, *means = (np.array([sizes, facing, peaks]) @ thickness / weights.sum()).tolist()
    x = (first + np.arange(count) + 0.5) * maps.cell
    middles = _smoothed(middles, weights, SMOOTHING * size / maps.cell)
    ends = x[0] - maps.cell / 2, min(x[-1] + maps.cell / 2, maps.page_shape[1])
    x = np.concatenate([ends[:1], np.minimum(x, ends[1]), ends[1:]])
    both_ends = np.arange(-1, count + 1)
    return TextLine(
        x, middles.take(both_ends, mode="clip"), lights.take(both_ends, mode="clip"), size, *means
    )


def _smoothed(values: Array, weights: Array, reach: float) -> Array:
    """Average values with those around them, keeping their overall slope at the ends."""
    places = np.arange(len(values)) - np.arange(len(values)) @ weights / weights.sum()
    slope = (places * weights) @ values / (places**2 @ weights + reach**2 * weights.mean())
    rest = np.array([(values - slope * places) * weights, weights])
    sums, totals = cv2.blur(rest, (round(2 * reach) | 1, 1), borderType=cv2.BORDER_CONSTANT)
    return np.asarray(sums / totals + slope * places)
