"""Batches of training examples. A page is drawn once, and degraded anew each time it is used."""

from collections import deque
from collections.abc import Iterator
from itertools import cycle
from random import Random

import cv2
import numpy as np
from PIL import Image

from vaasi_models.pages.generator import text
from vaasi_models.pages.generator.augment import Scan, scan_of, turned_sideways
from vaasi_models.pages.generator.canvas import HEIGHT_STEPS, Area, Canvas
from vaasi_models.pages.generator.layout import draw_page
from vaasi_models.pages.generator.words import FontLibrary
from vaasi_models.pages.maps import CELL, CHANNELS, USUAL_X_HEIGHT, Map, normalize

# Pages, height and width. The large ones show what tells a table from columns.
SHAPES = (6, 224, 288), (4, 224, 448), (3, 512, 256), (3, 192, 704), (2, 480, 512)
CROP_SHAPE = 20, 64, 160
CROP_EVERY = 10  # batches
NEW_SHARE = 0.7
KEPT_PAGES = 150  # of each shape
ON_CORES = Map.LIGHT, Map.HEADING, Map.FACING

Example = tuple[np.ndarray, np.ndarray]


def batches(fonts: FontLibrary, rng: Random) -> Iterator[Example]:
    """Yield inputs and targets, each with a first axis of pages."""
    kept: dict[tuple[int, int], deque[Canvas]] = {}
    for number, (count, height, width) in enumerate(cycle(SHAPES), 1):
        pages = kept.setdefault((height, width), deque(maxlen=KEPT_PAGES))
        examples = []
        for _ in range(count):
            if is_new := len(pages) < KEPT_PAGES / 4 or rng.random() < NEW_SHARE:
                pages.append(_page(height, width, fonts, rng))
            examples.append(_example(scan_of(pages[-1] if is_new else rng.choice(pages), rng)))
        yield _stacked(examples)
        if number % CROP_EVERY == 0:
            yield _stacked([_crop(fonts, rng) for _ in range(CROP_SHAPE[0])])


def _stacked(examples: list[Example]) -> Example:
    pages, targets = zip(*examples, strict=True)
    return np.stack(pages)[:, None], np.stack(targets)


def _page(height: int, width: int, fonts: FontLibrary, rng: Random) -> Canvas:
    is_sideways = rng.random() < 0.055
    canvas = Canvas(width, height, fonts, rng) if is_sideways else Canvas(height, width, fonts, rng)
    draw_page(canvas)
    return turned_sideways(canvas) if is_sideways else canvas


def _crop(fonts: FontLibrary, rng: Random) -> Example:
    """Return a word or a short line with little or no margin, padded as in reading."""
    _, height, width = CROP_SHAPE
    canvas = Canvas(height, width, fonts, rng)
    style = text.new_style(canvas, fonts.pick_script(rng), rng.uniform(4, 17))
    kind = rng.choice(["plain", "plain", "capitals", "number", "number", "letter", "digit", "sign"])
    line = (
        text.compose(canvas, width - 24, style) if kind == "plain" else style.font.word(kind, rng)
    )
    canvas.print_line(line, 12, (height + style.size) / 2, style)
    x, y, inked_width, inked_height = cv2.boundingRect(canvas.coverage // 64)
    box = Area(x, y, x + max(2, inked_width), y + max(2, inked_height)).inset(
        -rng.choice([0, 0, 0, 1, 3, 8, 12])
    )
    for name in ("paper", "coverage", "tone", "cores", "flags"):
        setattr(canvas, name, np.ascontiguousarray(getattr(canvas, name)[box.window]))
    grey, *truth = scan_of(canvas, rng, is_flat=True)

    def padded(part: np.ndarray) -> np.ndarray:
        whole = np.zeros((height, width), part.dtype)
        whole[box.window] = part
        return whole

    return padded(normalize(grey)), _targets(*map(padded, truth))


def _example(scan: Scan) -> Example:
    return normalize(scan.grey), _targets(scan.cores, scan.flags)


def _targets(cores: np.ndarray, flags: np.ndarray) -> np.ndarray:
    """Return channels × rows × columns of cells, with NaN where a channel says nothing."""
    rows, columns = len(cores) // CELL, cores.shape[1] // CELL
    targets = np.empty((CHANNELS, rows, columns), np.float32)
    is_core = np.ascontiguousarray(cores > 0).view(np.uint8) * np.uint8(255)
    shares = cv2.resize(is_core, (columns, len(cores)), interpolation=cv2.INTER_AREA)
    targets[:CELL] = shares.reshape(rows, CELL, columns).transpose(1, 0, 2) / 255
    codes = np.max([cores[row::CELL, CELL // 2 :: CELL] for row in range(CELL)], axis=0)
    targets[Map.HEIGHT] = np.where(codes, codes / HEIGHT_STEPS - np.log(USUAL_X_HEIGHT), np.nan)
    merged = np.bitwise_or.reduce([flags[row::CELL, CELL // 2 :: CELL] for row in range(CELL)])
    for flag in list(Map)[1:]:
        is_known = codes > 0 if flag in ON_CORES else True
        targets[flag] = np.where(is_known, merged >> flag & 1, np.nan)
    return targets


def preview(fonts: FontLibrary, rng: Random) -> Image.Image:
    """Show some examples, with cores in yellow, areas of rows in blue and pictures in pink."""
    _, height, width = SHAPES[1]
    sheet = Image.new("RGB", (3 * width, 4 * height))
    for index in range(12):
        page, targets = _example(scan_of(_page(height, width, fonts, rng), rng))
        cores = targets[:CELL].transpose(1, 0, 2).reshape(height, -1)
        tints = [
            cv2.resize(tint, (width, height), interpolation=cv2.INTER_NEAREST)
            for tint in (targets[Map.ROWS], targets[Map.PICTURE], cores)
        ]
        colours = (220 - 100 * page[..., None] - 60 * np.dstack(tints)).clip(0, 255)
        place = index % 3 * width, index // 3 * height
        sheet.paste(Image.fromarray(colours.astype(np.uint8)), place)
    return sheet
