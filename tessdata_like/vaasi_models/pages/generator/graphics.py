"""What is not text: photographs, halftones, drawings, charts, codes, ornaments and stamps."""

import math
from random import Random

import cv2
import numpy as np

from vaasi.plugin import GreyImage
from vaasi_models.pages.generator.canvas import Area, Canvas, Style
from vaasi_models.pages.maps import Map


def smooth_noise(
    shape: tuple[int, ...], grain: float, rng: Random, aspect: float = 1
) -> np.ndarray:
    """Return noise of about unit strength, with features `grain` pixels high."""
    coarse = 2 + int(shape[0] / grain), 2 + int(shape[1] / (grain * aspect))
    noise = np.random.default_rng(rng.getrandbits(32)).standard_normal(coarse, np.float32)
    return cv2.resize(noise, shape[::-1], interpolation=cv2.INTER_CUBIC)


def photograph(shape: tuple[int, int], rng: Random) -> GreyImage:
    """Return overlapping shapes with textures, which have the statistics of a photograph."""
    height, width = shape
    tones = rng.uniform(40, 200) + 45 * smooth_noise(shape, max(shape) / 2, rng)
    for _ in range(rng.randint(0, 25)):
        centre = np.array([rng.randrange(width), rng.randrange(height)])
        reach, tone = max(shape) * rng.uniform(0.02, 0.6) ** 1.5, rng.uniform(0, 255)
        if rng.random() < 0.5:
            axes = round(reach), round(reach * rng.random())
            cv2.ellipse(tones, centre.tolist(), axes, rng.uniform(0, 180), 0, 360, tone, -1)
        else:
            corners = centre + [[rng.gauss(0, reach), rng.gauss(0, reach)] for _ in range(4)]
            cv2.fillPoly(tones, [corners.astype(np.int32)], tone)
    for grain in (rng.uniform(1.5, 5), rng.uniform(5, 25)):
        where = (smooth_noise(shape, 40, rng) + rng.uniform(-0.5, 1)).clip(0, 1)
        texture = smooth_noise(shape, grain, rng, rng.choice([1, 1, 0.3, 4, 12]))
        tones += rng.uniform(0, 55) * where * texture
    return np.asarray(cv2.GaussianBlur(tones, (5, 5), rng.uniform(0.3, 1.2)).clip(0, 255), np.uint8)


def _thresholded(shape: tuple[int, int], rng: Random) -> GreyImage:
    """A photograph as a bilevel scanner leaves it: mostly black or white, with ragged flecks."""
    tones = photograph(shape, rng) + rng.uniform(0, 25) * smooth_noise(shape, 1.5, rng)
    level = np.quantile(tones[::3, ::3], rng.uniform(0.2, 0.97))
    return np.asarray((128 + 12 * (tones - level)).clip(0, 255), np.uint8)


def _halftone(shape: tuple[int, int], rng: Random) -> GreyImage:
    """Dots, or the parallel lines of an engraving."""
    y, x = np.ogrid[: shape[0], : shape[1]]
    angle, period = rng.choice([0, 0.785, rng.uniform(0, 3)]), 0.35 * 8 ** rng.random()
    along = ((x * math.cos(angle) + y * math.sin(angle)) / period).astype(np.float32)
    across = ((y * math.cos(angle) - x * math.sin(angle)) / period).astype(np.float32)
    if rng.random() < 0.5:
        screen = np.sin(along) * np.sin(across)
    else:
        screen = np.sin(across + rng.uniform(0, 6) * smooth_noise(shape, 25, rng))
    shades = (photograph(shape, rng) - 128.0) * rng.choice([1, 1, 0.3]) + rng.uniform(-50, 50)
    tones = 128 + rng.uniform(1, 6) * (shades + 110 * screen)
    return np.asarray(tones.clip(0, 255), np.uint8)


def _drawing(shape: tuple[int, int], rng: Random) -> GreyImage:
    """Outlines, hatching and solid black, sometimes mirrored as in a printer's ornament."""
    double = 2 * shape[0], 2 * shape[1]
    field = smooth_noise(double, rng.uniform(8, 50), rng, rng.choice([1, 1, 2]))
    field += rng.uniform(0, 0.5) * smooth_noise(double, rng.uniform(3, 8), rng)
    lines = abs(np.sin(field * rng.uniform(1, 5))) < rng.uniform(0.15, 0.6)
    ink = (lines | (field > rng.uniform(0.3, 3))).view(np.uint8) * np.uint8(255)
    drawing = 255 - cv2.resize(ink, shape[::-1], interpolation=cv2.INTER_AREA)
    if rng.random() < 0.4:
        half = shape[1] // 2
        drawing[:, -half:] = drawing[:, :half][:, ::-1]
    return np.asarray(drawing)


def _sketch(shape: tuple[int, int], rng: Random) -> GreyImage:
    """Pen strokes and loops of many sizes, with shading, which in parts look like letters."""
    height, width = 2 * shape[0], 2 * shape[1]
    sketch: GreyImage = np.full((height, width), 255, np.uint8)
    reach, pen = rng.uniform(6, 50), rng.choice([1, 2, 3])
    for _ in range(min(400, 3 + int(height * width / reach**2 * rng.uniform(0.3, 1.5)))):
        centre, size = (rng.randrange(width), rng.randrange(height)), reach * rng.expovariate(1)
        axes, start = (round(size), round(size * rng.random())), rng.uniform(0, 360)
        thickness = -1 if size < 14 and rng.random() < 0.15 else pen + (rng.random() < 0.2) * 2
        angle, stop = rng.choice([0, 90, rng.uniform(0, 180)]), start + rng.uniform(60, 360)
        cv2.ellipse(sketch, centre, axes, angle, start, stop, 0, thickness)
    sketch = cv2.resize(sketch, shape[::-1], interpolation=cv2.INTER_AREA)
    is_shaded = smooth_noise(shape, reach / 2 + 4, rng) > rng.uniform(-0.3, 1.5)
    return np.where(is_shaded, np.minimum(sketch, _halftone(shape, rng)), sketch)


def _weave(shape: tuple[int, int], rng: Random) -> GreyImage:
    """Cane, basketwork or tiles: one small motif in rows, which look like lines of letters."""
    height = rng.randint(6, 24)
    width = round(height * rng.uniform(0.6, 2))
    motif = rng.choice([_drawing, _sketch])((height, width), rng)
    course = np.vstack([motif, np.roll(motif[::-1], width // 2, axis=1)])
    woven = np.tile(course, (2 + shape[0] // len(course), 2 + shape[1] // width))
    y, x = np.mgrid[: shape[0], : shape[1]].astype(np.float32)
    x, y = (each + rng.uniform(0.5, 3) * smooth_noise(shape, 25, rng) + 4 for each in (x, y))
    return np.asarray(cv2.remap(woven, x, y, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REFLECT))


def scale_bar(canvas: Canvas, area: Area, style: Style) -> None:
    """Draw a map's scale along an area: a rule with ticks, or a band of black and white parts."""
    rng, pen = canvas.rng, max(1, style.size / 8)
    step, is_banded = style.size * rng.uniform(0.7, 4), canvas.chance(0.5)
    for index, left in enumerate(np.arange(area.left, area.right - step, step).tolist()):
        part = area._replace(left=left, right=left + step)
        for y in (area.top, area.bottom - pen) if is_banded else (area.top,):
            canvas.rule(part._replace(top=y, bottom=y + pen), style.tone, is_marked=False)
        thickness = step if is_banded and index % 2 else pen
        canvas.rule(part._replace(right=left + thickness), style.tone, is_marked=False)
    canvas.mark(area, Map.PICTURE)


def _code(shape: tuple[int, int], rng: Random) -> GreyImage:
    """A bar code, a square code or a mosaic."""
    cell = rng.uniform(1.5, 14)
    rows = 1 if cell < 4 and rng.random() < 0.6 else 1 + int(shape[0] / cell)
    generator = np.random.default_rng(rng.getrandbits(32))
    cells = generator.integers(0, 256, (rows, 1 + int(shape[1] / cell)), np.uint8)
    cells = cells if rng.random() < 0.4 else cells // 128 * 255
    return cv2.resize(cells, shape[::-1], interpolation=cv2.INTER_NEAREST)


def _chart(shape: tuple[int, int], rng: Random) -> GreyImage:
    height, width = shape
    chart = np.full(shape, 255, np.uint8)
    chart[:: max(4, height // rng.randint(1, 6))] = rng.randint(100, 255)
    chart[-1], chart[:, 0] = 0, 0
    for _ in range(rng.randint(1, 3)):
        x = np.linspace(0, width, rng.choice([6, 12, 90]))
        y = height / 2 + np.cumsum([rng.gauss(0, height / 3 / len(x) ** 0.5) for _ in x])
        points, tone = np.column_stack([x, y]).astype(np.int32), rng.randint(0, 170)
        if len(x) > 12 or rng.random() < 0.5:
            cv2.polylines(chart, [points], False, tone, rng.randint(1, 2), cv2.LINE_AA)
        else:
            for left, top in points.tolist():
                cv2.rectangle(chart, (left, top), (left + width // 24, height), tone, -1)
    return chart


def picture(canvas: Canvas, area: Area, style: Style) -> None:
    rng, shape = canvas.rng, (round(area.height), round(area.width))
    if min(shape) < 12 or not canvas.shows(area):
        return
    shares = {photograph: 20, _thresholded: 12, _halftone: 20, _drawing: 18, _sketch: 22}
    shares |= {_code: 9, _chart: 9, _weave: 10}
    (draw,) = rng.choices(list(shares), list(shares.values()))
    tones, inside = draw(shape, rng), np.ones(shape, bool)
    if draw not in (_code, _chart) and canvas.chance(0.5):  # a figure with no background
        y, x = np.ogrid[-1 : 1 : shape[0] * 1j, -1 : 1 : shape[1] * 1j]
        inside = x**2 + y**2 + 0.25 * smooth_noise(shape, max(6, min(shape) / 5), rng) < 0.85
    elif canvas.chance(0.3):
        tones[[0, -1]], tones[:, [0, -1]] = 0, 0
    window, shown = canvas.overlap(tones, area.left, area.top)
    _, inside = canvas.overlap(inside, area.left, area.top)
    canvas.paper[window][inside] = shown[inside] * (max(style.ground, 160) / 255)
    canvas.flags[window][inside] |= 1 << Map.PICTURE


def divider(canvas: Canvas, area: Area, style: Style, is_ornate: bool = False) -> None:
    """Draw a rule along the middle of an area: plain, double, broken or of ornaments."""
    rng, is_across = canvas.rng, area.width > area.height
    length, room = max(area.width, area.height), min(area.width, area.height)
    x, y = (area.left + area.right) / 2, (area.top + area.bottom) / 2
    if room <= 0:
        return

    def strip(offset: float, thickness: float) -> Area:
        start, stop = offset - thickness / 2, offset + thickness / 2
        if is_across:
            return area._replace(top=y + start, bottom=y + stop)
        return area._replace(left=x + start, right=x + stop)

    pen, kind = min(room / 4, style.size * rng.uniform(0.08, 0.45)), rng.random()
    if (is_ornate or kind < 0.3) and room > 4:
        side = max(3, round(min(0.75 * room, style.size * rng.uniform(0.6, 2.2))))
        tile = _ornament(canvas, side)
        band = np.tile(tile, (1, 1 + int(length / tile.shape[1])))[:, : max(1, round(length))]
        place = strip(0, side)
        canvas.print(band if is_across else band.T, place.left, place.top, style.tone)
        canvas.mark(strip(0, 4), Map.RULE_ACROSS if is_across else Map.RULE_DOWN)
    elif kind < 0.45:
        canvas.rule(strip(-pen - 0.5, pen), style.tone)
        canvas.rule(strip(pen + 0.5, pen * rng.choice([0.5, 1])), style.tone)
    else:
        dash = rng.randint(3, 30) if canvas.chance(0.3) else 0
        canvas.rule(strip(0, pen), style.tone, dash=dash)


def _ornament(canvas: Canvas, side: int) -> GreyImage:
    """Return one unit of a border, with the gap that follows it."""
    rng = canvas.rng
    if canvas.chance(0.5):
        glyph = rng.choice(canvas.fonts.ornaments)
        glyph = glyph[glyph.any(axis=1)]
    else:
        glyph = 255 - _drawing((16, 16), rng)
    width = round(side * rng.uniform(0.8, 1.6))
    unit = cv2.resize(glyph, (width, side), interpolation=cv2.INTER_AREA)
    return np.pad(unit, ((0, 0), (0, rng.choice([0, 0, 1, side // 2]))))


def overprint(canvas: Canvas, style: Style) -> None:
    """Add a round stamp, a slanting watermark or a scrawl, over whatever is there."""
    rng, side = canvas.rng, round(canvas.rng.uniform(60, 260))
    mark: GreyImage = np.zeros((side, side), np.uint8)
    centre = side // 2, side // 2
    kind, strength = rng.choice(["stamp", "watermark", "scrawl"]), rng.uniform(0.25, 0.75)
    words = np.hstack([style.font.word("capitals", rng) for _ in range(6)])
    if kind == "stamp":
        polar = np.zeros((side * 3, side // 2), np.uint8)
        rim = polar[:, side * 5 // 16 : -2]
        rim[:] = cv2.resize(np.rot90(words, -1), rim.shape[::-1], interpolation=cv2.INTER_AREA)
        rim[:, [0, -2, -1]] = 255
        flags = cv2.WARP_INVERSE_MAP | cv2.INTER_LINEAR | cv2.WARP_FILL_OUTLIERS
        mark = cv2.warpPolar(polar, (side, side), centre, side / 2, flags)
    elif kind == "watermark":
        band = mark[side // 4 : -side // 4]
        band[:] = cv2.resize(cv2.dilate(words[:, :130], np.ones((3, 3))), band.shape[::-1])
        turn = cv2.getRotationMatrix2D(centre, rng.uniform(25, 55), 1)
        mark, strength = cv2.warpAffine(mark, turn, (side, side)), rng.uniform(0.1, 0.35)
    else:
        path = smooth_noise((2, 200), 1, rng, rng.uniform(4, 60)).T * side / 12
        path += np.linspace([side / 8, side / 2], [side * 7 / 8, rng.uniform(0, side)], 200)
        cv2.polylines(mark, [path.astype(np.int32)], False, 255, 1, cv2.LINE_AA)
    if kind != "watermark":
        mark = (mark * (0.8 + 0.5 * smooth_noise(mark.shape, 9, rng)).clip(0, 1)).astype(np.uint8)
    x, y = rng.uniform(0, canvas.width) - side / 2, rng.uniform(0, canvas.height) - side / 2
    window, shown = canvas.overlap(mark, x, y)
    canvas.paper[window] = canvas.paper[window] * (1 - shown * np.float32(strength / 255))
