"""The typography of one document: its fonts, spacing and styles of heading."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from vaasi_models.structure.generator.sampler import Sampler
from vaasi_models.structure.generator.text import Language, word_width

Alignment = Literal["left", "centre", "right", "justified"]
Era = Literal["modern", "old", "typed"]


class Font(NamedTuple):
    """Type of one size and style."""

    size: float = 1.0
    leading: float = 2.8  # like the next two, in its own x-heights
    pitch: float = 1.0  # by which its letters are wider than usual
    space: float = 0.6
    weight: float = 0.0  # the logarithm of how much thicker its strokes are than the body's
    slant: float = 0.0
    tone: float = 0.1
    ground: float = 0.95
    is_upper: bool = False
    is_fixed: bool = False

    def width(self, word: str) -> float:
        return self.size * self.pitch * (1.2 * len(word) if self.is_fixed else word_width(word))

    def scaled(self, scale: float) -> "Font":
        return self._replace(size=self.size * scale)

    @property
    def step(self) -> float:
        """The distance from one baseline to the next."""
        return self.size * self.leading

    def bold(self, rng: Sampler) -> "Font":
        return self._replace(weight=self.weight + rng.uniform(0.2, 0.55), pitch=1.06 * self.pitch)

    def italic(self, rng: Sampler) -> "Font":
        return self._replace(slant=0.0 if self.slant else rng.uniform(0.12, 0.27))


class HeadingStyle(NamedTuple):
    """How the headings of one level are set."""

    font: Font
    alignment: Alignment
    before: float
    after: float
    case: str
    numbering: str
    tab: float  # from its number to its text; 0 for a space
    ending: str
    rule: Literal["", "underline", "below", "band"]


@dataclass(frozen=True)
class Design:
    """What stays the same throughout a document."""

    language: Language
    english: Language
    era: Era
    body: Font
    alignment: Alignment
    indent: float  # of a paragraph's first line
    skip: float  # between paragraphs
    breaks: float  # the share of lines that may end within a word
    hyphen: str
    sentence_space: float  # added after a stop
    has_native_digits: bool
    lines: int  # of a long paragraph
    headings: tuple[HeadingStyle, ...]
    caption: Font
    note: Font

    def on(self, ground: float, scale: float = 1.0) -> "Design":
        """Return the design of a box, with another ground and size of type."""

        def changed(font: Font) -> Font:
            tone = font.tone if ground > 0.5 else 0.95
            return font.scaled(scale)._replace(ground=ground, tone=tone)

        headings = tuple(each._replace(font=changed(each.font)) for each in self.headings)
        fonts = {name: changed(getattr(self, name)) for name in ("body", "caption", "note")}
        return replace(self, headings=headings, **fonts)  # type: ignore[arg-type]


def random_design(rng: Sampler, languages: Mapping[Language, float], era: Era) -> Design:
    english = next(iter(languages))
    language = english if era == "typed" and rng.chance(0.85) else rng.weighted(languages)
    body = _body_font(rng, era, language.is_cased)
    has_indents = rng.chance({"modern": 0.4, "old": 0.95, "typed": 0.7}[era])
    is_tight = has_indents and rng.chance(0.55)
    is_justified = rng.chance({"modern": 0.55, "old": 0.97, "typed": 0.03}[era])
    is_unhyphenated = not language.is_cased and rng.chance(0.9)
    small = body._replace(leading=min(body.leading, rng.uniform(2.4, 3.3) + 0.3 * is_unhyphenated))
    caption = small.scaled(1 if era == "typed" else rng.uniform(0.78, 1.08))
    caption = rng.among(caption, caption, caption.bold(rng), caption.italic(rng))
    return Design(
        language=language,
        english=english,
        era=era,
        body=body,
        alignment="justified" if is_justified else "left",
        indent=rng.log_uniform(1.8, 11 if era == "typed" else 7.5) * has_indents,
        skip=0 if is_tight else body.step * rng.uniform(0.25, 1.15),
        breaks=rng.among(0, 0.15, 0.4, 0.7 if is_unhyphenated else 0.3),
        hyphen="" if is_unhyphenated else "-",
        sentence_space=rng.uniform(0.3, 1.8) if era != "modern" and rng.chance(0.7) else 0,
        has_native_digits=era == "old" and rng.chance(0.5),
        lines=rng.among(3, 6, 9, 12, 16, 26),
        headings=tuple(_heading_style(rng, era, body, language, level) for level in (1, 2, 3)),
        caption=caption._replace(is_upper=rng.chance(0.1), tone=rng.among(0.1, 0.1, 0.1, 0.35)),
        note=small.scaled(1 if era == "typed" else rng.uniform(0.7, 0.95)),
    )


def _body_font(rng: Sampler, era: Era, is_cased: bool) -> Font:
    if era == "typed":
        leading = rng.among(2.4, 2.6, 3.6, 4.9) * rng.uniform(0.92, 1.12)
        return Font(1, leading, rng.uniform(0.98, 1.2), rng.uniform(1.4, 1.9), is_fixed=is_cased)
    leading = rng.log_uniform(2.15, 3.5) if is_cased else rng.log_uniform(2.25, 3.9)
    return Font(
        leading=leading * (1.45 if rng.chance(0.08) else 1),
        pitch=rng.uniform(0.85, 1.12) if is_cased else rng.uniform(0.66, 1.02),
        space=rng.uniform(0.5, 0.95 if era == "old" else 0.8)
        if is_cased
        else rng.uniform(0.6, 1.3),
        slant=rng.uniform(0.1, 0.3) if rng.chance(0.02 if is_cased else 0.35) else 0,
    )


def _heading_style(
    rng: Sampler, era: Era, body: Font, language: Language, level: int
) -> HeadingStyle:
    low, high = {1: (1.35, 3.2), 2: (1.05, 1.5), 3: (0.9, 1.1)}[level]
    is_small = era == "typed" or (era == "old" and rng.chance(0.4))
    font = body.scaled(rng.uniform(0.9, 1.1) if is_small else rng.log_uniform(low, high))
    font = font._replace(leading=min(1.15 * body.leading, rng.uniform(2.2, 3.8)))
    is_centred = rng.chance({"modern": 0.4 if level == 1 else 0.1, "old": 0.8, "typed": 0.4}[era])
    if language.is_cased and rng.chance(0.2 if era == "modern" else 0.55):
        font = font._replace(is_upper=True, pitch=font.pitch * rng.uniform(1, 1.25), leading=3.4)
    if era != "typed" and rng.chance(0.7):
        font = font.bold(rng)
    elif era == "modern" and rng.chance(0.2):
        font = font._replace(weight=-0.25)
    is_plain = font.size < 1.12 and font.weight <= 0 and not font.is_upper and not is_centred
    if era != "typed" and rng.chance(0.6 if is_plain else 0.08 if language.is_cased else 0.25):
        font = font.italic(rng)
    if era == "modern" and rng.chance(0.6 if is_plain else 0.3):
        font = font._replace(tone=rng.uniform(0.2, 0.55))
    before = body.step * rng.uniform(0.3, 1.7)
    rules: dict[Literal["", "underline", "below", "band"], float] = {
        "": 10,
        "underline": 12 if era == "typed" else 0.6,
        "below": 1,
        "band": 0.9 * (era == "modern"),
    }
    numberings = {1: ["", "", "", "{}.", "{}"], 2: ["", "", "", "{}.", "{}", "{}.{}", "I.", "I"]}
    return HeadingStyle(
        font=font,
        alignment="centre" if is_centred else "right" if rng.chance(0.02) else "left",
        before=before,
        after=before * rng.among(0, 0.3, 0.5, 0.7, 1) + (level == 1) * rng.uniform(0, 7),
        case=rng.among("title", "sentence"),
        numbering=rng.choice(numberings.get(level, ["", "", "", "", "{}.{}", "{}.{}.{}.", "A."])),
        tab=rng.among(0, 0, rng.uniform(1, 6)) * (not is_centred),
        ending=rng.among("", "", "", "", ":", ".") if era == "modern" else rng.among("", ".", ":-"),
        rule=rng.weighted(rules),
    )
