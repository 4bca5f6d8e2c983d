"""Turn a set page into tokens with their truth, as imperfectly as scanning and reading would."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vaasi_models.structure.generator.canvas import Element, Run
from vaasi_models.structure.generator.pages import SetPage
from vaasi_models.structure.generator.sampler import Sampler
from vaasi_models.structure.generator.text import STOPS
from vaasi_models.structure.tokens import (
    DENSE,
    Array,
    Label,
    Token,
    TokenPage,
    merged,
    runs_of_cells,
)

UNREAD_SHARE = 0.17  # of pages are as the segmenter has them, with no text and no ink
STORED_SHARE = 0.06  # are as a stored result has them, with no image and perhaps no rules
MISREADINGS = {".": ",", ",": ".", ":": ";", "•": "*", "-": "", "“": "", ")": "", "1": "I"}


class Example(NamedTuple):
    """A page's tokens in reading order, and the element that each is part of."""

    page: TokenPage
    owners: list[Element]


def read(rng: Sampler, page: SetPage) -> Example | None:
    """Return None if nothing is on the page."""
    is_unread = rng.chance(UNREAD_SHARE)
    widest = rng.uniform(2, 4.5) if is_unread else rng.among(1.5, rng.uniform(1.4, 2.5))
    wear = rng.uniform(0.4, 1.5) if page.is_worn else rng.uniform(0.02, 0.6)
    pieces, owners = [], []
    for element in _with_specks(rng, page, wear):
        for piece in _pieces(rng, element, widest):
            is_lone = len(piece) == 1 and len(piece[0].words) == 1 and len(piece[0].words[0]) < 2
            if not rng.chance(0.08 if is_lone else 0.004 * wear):
                pieces.append(piece)
                owners.append(element)
    if not pieces:
        return None
    noise = np.random.default_rng(rng.getrandbits(32))
    tokens = [_token(rng, piece, e.label, wear) for piece, e in zip(pieces, owners, strict=True)]
    canvas, is_stored = page.canvas, not is_unread and rng.chance(STORED_SHARE)
    loss = 1 if is_stored and rng.chance(0.6) else rng.among(0, 0, 0.05, 0.15, 0.5)
    result = TokenPage(
        tokens,
        page.bounds,
        _rules(rng, canvas.level_rules + _edges_as_rules(rng, canvas.pictures), loss),
        _rules(rng, canvas.upright_rules, loss),
        np.reshape(canvas.pictures, (-1, 4)),
        None if is_unread or is_stored else _ink(noise, pieces, tokens, wear),
    )
    result = _distorted(noise, result, wear, is_unread)
    if is_unread:
        result = replace(
            result, tokens=[Token(e.left, e.right, e.start_y, e.end_y, e.size) for e in tokens]
        )
    if len(tokens) > DENSE * rng.uniform(0.7, 1):
        groups = sorted(runs_of_cells(result.tokens))
        result, owners = merged(result, groups), [owners[group[0]] for group in groups]
    return Example(result, owners)


def _with_specks(rng: Sampler, page: SetPage, wear: float) -> list[Element]:
    """Add stamps, logos and dirt that were read as text, each after what is above it."""
    elements = [each for each in page.canvas.elements if each.runs]
    left, top, right, bottom = page.bounds
    edge = rng.among(left + 1, right - 4)
    is_facing = rng.chance(0.04 * wear)  # scraps of the facing page, down one edge
    count = rng.count(3, 12) if is_facing else rng.count(1, 3) * rng.chance(0.12 * wear + 0.05)
    for _ in range(count if elements else 0):
        x = edge if is_facing else rng.among(edge, rng.uniform(left, right))
        y = rng.uniform(top, bottom)
        if any(
            abs(e.y - y) < 3 and e.left - 6 < x < e.right + 2
            for each in elements
            for e in each.runs
        ):
            continue
        font = (
            elements[0]
            .runs[0]
            .font.scaled(rng.log_uniform(0.6, 2))
            ._replace(weight=rng.gauss(0, 0.4))
        )
        word = rng.among(
            "1", "|", "e", "A", "ii", "4", "*", "CC", "ல", "o", "AR", "IIIII", "P2", "A HS"
        )
        speck = Element(Label.FIGURE_TEXT, [Run([word], x, x + font.width(word), y, font, 0)])
        below = (at for at, each in enumerate(elements) if each.runs[0].y > y and not each.cell)
        elements.insert(next(below, len(elements)), speck)
    return elements


def _pieces(rng: Sampler, element: Element, widest: float) -> list[list[Run]]:
    """Cut an element's lines at their wide gaps."""
    pieces: list[list[Run]] = []
    last = None
    for whole in element.runs:
        limit = widest * max(whole.font.size, 0.8)
        is_even = whole.space + whole.sentence_space < 0.75 * limit
        for run in [whole] if is_even else _cut(rng, whole, limit):
            is_near = (
                last and last.y == run.y and run.left - last.right + rng.gauss(0.1, 0.15) < limit
            )
            if is_near and run.left > whole.left:
                is_near = False
            if is_near:
                pieces[-1].append(run)
            else:
                pieces.append([run])
            last = run
    return pieces


def _cut(rng: Sampler, run: Run, limit: float) -> list[Run]:
    parts, start, left, x = [], 0, run.left, run.left
    for stop, word in enumerate(run.words, 1):
        x += run.font.width(word)
        space = run.space + (run.sentence_space if word.endswith(STOPS) else 0)
        if stop == len(run.words) or space * rng.uniform(0.8, 1.25) > limit:
            parts.append(Run(run.words[start:stop], left, x, run.y, run.font, run.space))
            start, left = stop, x + space
        x += space
    return parts


def _token(rng: Sampler, piece: list[Run], label: Label, wear: float) -> Token:
    first, last = piece[0], piece[-1]
    text = " ".join([word for run in piece for word in run.words])
    if rng.chance(0.12 * wear):
        text = (
            text[:-1] + rng.among(MISREADINGS.get(text[-1], text[-1]), text[-1] + ".", text[-1])
            or text
        )
    if rng.chance(0.08 * wear):
        text = (
            MISREADINGS.get(text[0], rng.among("'", "", "") + text[0]) + text[1:]
        ).strip() or text
    if label == Label.PROSE and text[-1] == "." and rng.chance(0.04):
        text += rng.among("1", "23", "”", "*")  # the mark of a footnote
    doubt = rng.expovariate(7 if label == Label.FIGURE_TEXT else 20 / wear) * rng.among(0.2, 1, 1.8)
    space = last.space if len(last.words) > 1 else last.left - first.right if len(piece) > 1 else 0
    space *= 1 + rng.gauss(0, 0.04 + 0.1 * wear)
    first_word = first.font.width(first.words[0].partition(" ")[0])
    return Token(
        first.left,
        last.right,
        first.y,
        first.y,
        last.font.size,
        text,
        first_word,
        space,
        max(0.2, 1 - doubt),
    )


def _ink(
    noise: np.random.Generator, pieces: list[list[Run]], tokens: list[Token], wear: float
) -> Array:
    rows = []
    for piece, token in zip(pieces, tokens, strict=True):
        widest = piece[0] if len(piece) == 1 else max(piece, key=lambda run: run.right - run.left)
        fonts = widest.font, piece[0].font, piece[-1].font
        weights = [e.weight + 0.7 * math.log(e.size) + 0.08 * e.is_upper for e in fonts]
        rows.append((*weights, *widest.font[5:8], token.right - token.left, token.y))
    *columns, width, y = np.array(rows).T
    ink = np.array(columns).T
    brevity = np.sqrt(1 + 12 / width.clip(1))[:, None]
    scatter = np.array([0.035, 0.07, 0.07, 0.02, 0.03, 0.01]) * (0.5 + wear)
    ink += noise.normal(size=ink.shape) * scatter * brevity
    ink[:, :3] += noise.normal(size=(len(ink), 1)) * (0.02 + 0.035 * wear) * brevity
    # Inking and lighting vary down a page, and thin strokes look paler.
    drift = np.sin(y / noise.uniform(10, 60) + noise.uniform(0, 6))[:, None]
    ink += (
        drift * noise.normal(size=6)[[0, 0, 0, 3, 4, 5]] * np.array([6, 6, 6, 1, 4, 3]) * wear / 100
    )
    ink[:, 4] -= noise.uniform(0, 0.3) * ink[:, 0].clip(-1, 0.3)
    ink[:, 4:] = ink[:, 4:] * noise.uniform(0.55, 1.1) * (-1 if noise.random() < 0.03 else 1)
    return ink


def _edges_as_rules(rng: Sampler, pictures: list[list[float]]) -> list[list[float]]:
    return [[e[side], e[0], e[2]] for e in pictures for side in (1, 3) if rng.chance(0.1)]


def _rules(rng: Sampler, rules: list[list[float]], loss: float) -> Array:
    """Lose some rules, and break others."""
    kept = []
    for place, start, stop in (rule for rule in rules if not rng.chance(loss)):
        place += rng.gauss(0, 0.15)
        if rng.chance(loss + 0.03):
            middle = rng.uniform(start, stop)
            kept.append([place, start, middle])
            start = min(stop, middle + rng.log_uniform(0.5, 12))
        kept.append(
            [place, start + rng.gauss(0, 0.4) + 2 * rng.chance(0.1), stop + rng.gauss(0, 0.4)]
        )
    return np.reshape(kept, (-1, 3))


def _distorted(
    noise: np.random.Generator, page: TokenPage, wear: float, is_unread: bool
) -> TokenPage:
    """Move the tokens by leftover skew, curl and perspective, and blur their sizes."""
    left, top, right, bottom = page.bounds
    is_photo = wear > 0.6 and noise.random() < 0.2
    strength = 3.0 if is_photo else 0.7 * wear * (wear > 0.4)
    shear, keystone, skew, fan, curl = (
        noise.normal(size=5) * strength * np.array([1.2, 1, 0.3, 0.6, 0.5])
    )

    def moved(x: Array, y: Array) -> tuple[Array, Array]:
        u, v = (
            (2 * x - left - right) / (right - left),
            (2 * y - top - bottom) / max(bottom - top, 100),
        )
        return x + v * (shear + keystone * u), y + u * (skew + fan * v) + curl * u * u * (0.5 + v)

    facts = np.array([(e.left, e.right, e.start_y, e.size) for e in page.tokens]).T
    (x0, y0), (x1, y1) = moved(facts[0], facts[2]), moved(facts[1], facts[2])
    jitter = noise.normal(size=(5, len(x0)))
    edge = 0.3 if is_unread else 0.08 + 0.12 * wear
    brevity = np.sqrt(1 + 25 / (facts[1] - facts[0]).clip(2))
    sizes = facts[3] * np.exp(jitter[4] * (0.008 + 0.035 * wear) * brevity)
    # A size is measured on short letters, and a few words may have none.
    is_tall = noise.random(len(x0)) < (0 if is_unread else (0.04 + 0.1 * wear) * (brevity - 1.15))
    sizes *= np.where(is_tall, noise.uniform(1.15, 1.45, len(x0)), 1)
    ys = np.array([y0, y1]) + (jitter[2] + jitter[3] * np.array([[0.4], [-0.4]])) * (
        0.04 + 0.08 * wear
    )
    columns = np.array([x0 + edge * jitter[0], x1 + edge * jitter[1], *ys, sizes]).T.tolist()
    for token, values in zip(page.tokens, columns, strict=True):
        token.left, token.right, token.start_y, token.end_y, token.size = values
        token.right = max(token.right, token.left + 0.3)
    level, upright = page.level_rules, page.upright_rules
    level[:, 0] = moved(level[:, 1:].mean(axis=1), level[:, 0])[1]
    upright[:, 0] = moved(upright[:, 0], upright[:, 1:].mean(axis=1))[0]
    return page
