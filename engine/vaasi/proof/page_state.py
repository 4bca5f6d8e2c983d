"""One page under proofreading: what was read, and what the proofreader has made of each line."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args

from vaasi.formats.page_json import line_from_data, page_from_data
from vaasi.page import Box, Line, Page

FORMAT_VERSION = 1
SAME_LINE = 0.6  # of the area of two boxes that they must share
ALREADY_THERE = 0.5  # of the smaller box

LineState = Literal["open", "accepted", "deleted"]
STATES = get_args(LineState)


@dataclass
class ProofLine:
    """One line under proofreading: its reading, its present text, and whether it is accepted."""

    id: int
    box: Box
    block: int
    paragraph: int
    reading: Line | None  # None for a drawn box in which nothing was read
    text: str  # as printed: numerals are converted on export
    state: LineState = "open"
    drawn: bool = False
    revision: int = 0
    writer: tuple[str, int] = ("", 0)  # the browser tab that last changed it, and its edit's number

    @property
    def is_edited(self) -> bool:
        return self.text != (self.reading.text if self.reading else "")

    @property
    def is_untouched(self) -> bool:
        return self.state == "open" and not self.is_edited and not self.drawn


@dataclass
class PageState:
    """A page and its lines under proofreading, as its page.json holds them."""

    page: Page  # its blocks hold no paragraphs
    lines: list[ProofLine] = field(default_factory=list)  # in reading order

    @classmethod
    def of(cls, page: Page) -> "PageState":
        places = (
            (line, block_number, number)
            for block_number, block in enumerate(page.blocks)
            for number, paragraph in enumerate(block.paragraphs)
            for line in paragraph.lines
        )
        lines = [
            ProofLine(number, line.box, block, paragraph, line, line.text)
            for number, (line, block, paragraph) in enumerate(places, 1)
        ]
        return cls(
            replace(page, blocks=tuple(replace(b, paragraphs=()) for b in page.blocks)), lines
        )

    def line(self, number: int) -> ProofLine | None:
        return next((line for line in self.lines if line.id == number), None)

    def insert(self, box: Box, reading: Line | None, drawn: bool) -> ProofLine:
        """Add a line beside the nearest one of its column."""
        number = max((line.id for line in self.lines), default=0) + 1
        line = ProofLine(
            number,
            box,
            len(self.page.blocks),
            0,
            reading,
            reading.text if reading else "",
            drawn=drawn,
        )
        place = len(self.lines)
        if self.lines:
            own = upright(box, self.page)
            nearest = min(
                self.lines, key=lambda other: _distance(own, upright(other.box, self.page))
            )
            other = upright(nearest.box, self.page)
            is_level = abs(own.top + own.bottom - other.top - other.bottom) < min(
                own.height, other.height
            )
            is_after = own.left > other.left if is_level else own.top > other.top
            place = self.lines.index(nearest) + is_after
            line.block, line.paragraph = nearest.block, nearest.paragraph
        self.lines.insert(place, line)
        return line

    def take_reading(self, reading: Line) -> ProofLine | None:
        """Use a new reading of a line, unless that would undo the proofreader's work."""
        box = reading.box
        for line in self.lines:
            shared = _shared_area(box, line.box)
            if shared > SAME_LINE * max(_area(box), _area(line.box)) and line.is_untouched:
                if line.text != reading.text:
                    line.revision, line.writer = line.revision + 1, ("", 0)
                line.box, line.reading, line.text = box, reading, reading.text
                return line
        if any(
            _shared_area(box, e.box) > ALREADY_THERE * min(_area(box), _area(e.box))
            for e in self.lines
        ):
            return None
        return self.insert(box, reading, drawn=False)

    def to_data(self) -> dict[str, Any]:
        lines = [
            vars(line) | {"reading": line.reading and line.reading.to_data()} for line in self.lines
        ]
        return {"version": FORMAT_VERSION, "lines": lines, "page": self.page.to_data()}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "PageState":
        return cls(page_from_data(data["page"]), list(map(_line_from_data, data["lines"])))


def _line_from_data(data: dict[str, Any]) -> ProofLine:
    if data["state"] not in STATES or not isinstance(data["text"], str):
        raise ValueError(f"line {data['id']} has a bad state or text")
    tab, edit = data["writer"]
    return ProofLine(
        int(data["id"]),
        Box(*map(int, data["box"])),
        int(data["block"]),
        int(data["paragraph"]),
        data["reading"] and line_from_data(data["reading"]),
        data["text"],
        data["state"],
        bool(data["drawn"]),
        int(data["revision"]),
        (str(tab), int(edit)),
    )


def turned(box: Box, quarters: int) -> Box:
    """Turn a box clockwise about the origin."""
    for _ in range(quarters % 4):
        box = Box(-box.bottom, box.left, -box.top, box.right)
    return box


def upright(box: Box, page: Page) -> Box:
    return turned(box, round(page.rotation / 90))


def _area(box: Box) -> int:
    return box.width * box.height


def _shared_area(a: Box, b: Box) -> int:
    width = min(a.right, b.right) - max(a.left, b.left)
    return max(0, width) * max(0, min(a.bottom, b.bottom) - max(a.top, b.top))


def _distance(a: Box, b: Box) -> float:
    """A step across counts for more than one down, as it may cross a gutter."""
    across = max(0, a.left - b.right, b.left - a.right)
    return 3 * across + abs(a.top + a.bottom - b.top - b.bottom) / 2
