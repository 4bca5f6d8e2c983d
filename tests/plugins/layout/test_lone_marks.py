import csv

import cv2
import numpy as np
import pytest

from support import PROSE, Sheet, lines_of
from vaasi_plugins.layout.detection.lone_marks import only_mark


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize(("character", "size"), [("7", 28), ("7", 90), ("1", 60), ("+", 70)])
def test_a_crop_of_one_character_is_read(engine, character, size, negative):
    grey = np.asarray(
        Sheet(2 * size, 2 * size).write([character], size // 2, size // 3, size).image
    )
    assert engine.read(~grey if negative else grey).text.strip() == character


def test_a_speck_on_a_blank_page_is_no_character():
    sheet = Sheet()
    sheet.draw.ellipse((500, 300, 504, 304), fill=0)
    assert only_mark(np.asarray(sheet.image)) is None


def test_a_minus_sign_that_stands_off_from_its_number_is_kept(engine):
    sheet = Sheet().write(PROSE[:4]).write(["-"], y=400).write(["7.34"], x=130, y=400)
    assert lines_of(engine.read(sheet.image))[-1].replace(" ", "") == "-7.34"


def test_every_dash_in_a_cell_is_read(engine, shared):
    image = shared / "forms/dash-cells.png"
    assert engine.read(image).text.split() == image.with_suffix(".gt.txt").read_text().split()


@pytest.mark.slow
def test_every_minus_sign_of_a_typewritten_table_is_kept(engine, shared):
    image = shared / "scans/census-tables/table-4-03.png"
    rows = csv.reader(image.with_suffix(".tsv").read_text("utf-8").splitlines(), delimiter="\t")
    expected = {row[0]: sum(cell.startswith("-") for cell in row) for row in rows if "." in row[-1]}
    lines = lines_of(engine.read(image))
    found = {name: sum(e.count("-") for e in lines if e[:5] == name[:5]) for name in expected}
    assert sum(expected.values()) == 20
    assert found == expected


@pytest.mark.slow
def test_a_figure_beside_the_core_of_its_cell_is_kept(engine, shared):
    lines = lines_of(engine.read(shared / "scans/census-tables/table-6-04.png"))
    assert any("Anuradhapura 1.5 7.2 0.5" in line for line in lines)


def boxed(text, pitch=52, gap=0):
    sheet = Sheet().write(PROSE[:3])
    for place, character in enumerate(text):
        left = 80 + place * pitch
        sheet.draw.rectangle((left, 330, left + pitch - gap, 382), outline=0, width=2)
        sheet.write([character], x=left + (pitch - gap) // 2 - 9, y=336)
    return np.asarray(sheet.image)


@pytest.mark.parametrize("gap", [0, 8])
@pytest.mark.parametrize("text", ["60391472    ", "RAMAN KUMAR "])
def test_characters_in_boxes_are_read_as_words(engine, text, gap):
    grey = cv2.GaussianBlur(boxed(text, gap=gap), (0, 0), 0.7)
    assert engine.read(grey).text.split() == " ".join([*PROSE[:3], text]).split()


def test_figures_in_the_small_cells_of_a_table_stay_apart(engine):
    sheet, rows = Sheet(), ["5 3 8 2 7", "6 4 9 5 2", "8 7 3 6 4"]
    for row, figures in enumerate(rows):
        for column, figure in enumerate(figures.split()):
            left, top = 80 + 80 * column, 80 + 70 * row
            sheet.draw.rectangle((left, top, left + 80, top + 70), outline=0, width=2)
            sheet.write([figure], x=left + 31, y=top + 15)
    assert sorted(engine.read(sheet.image).text.split()) == sorted(" ".join(rows).split())
