"""Structure on the shared sets must not fall back. docs/benchmarks.md has today's figures."""

import pytest

import page_structure
from yardstick import SCANS, scorer, tool

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("shared")]

# A little below the measured figures, since processors round differently.
FLOORS = {
    "reports": {"order": 98, "blocks": 89, "headings": 82, "cells": 90},
    "tables": {"cells": 97},
    "books": {"order": 98, "blocks": 90, "headings": 78, "verse": 58},
    "tamil": {"order": 98, "blocks": 92, "headings": 85, "verse": 75, "cells": 94},
    "drawn": {"order": 99, "blocks": 96, "headings": 100, "verse": 100, "cells": 97},
}
MOST_FURNITURE = {"reports": 8, "books": 2}


@pytest.mark.parametrize("name", page_structure.SETS)
def test_structure_stays_right(name):
    total, _ = page_structure.score(name)
    figures = page_structure.figures(total)
    assert figures.keys() == FLOORS[name].keys()
    assert {key: value for key, value in figures.items() if value < FLOORS[name][key]} == {}
    assert total.counts["lost"] == 0
    assert total.counts["kept"] <= MOST_FURNITURE.get(name, 0)


def test_the_cells_of_typewritten_tables_stay_right():
    assert tool("cells").share_right(SCANS / "census-tables") >= 97.5


def test_an_exam_paper_is_read_question_by_question(engine, shared):
    image = shared / "forms" / "exam-paper.png"
    assert scorer().score([image], [engine.read(image).text], 0).cer < 2
