"""Scans of tables, read into their cells."""

import pytest

from pages import written

pytestmark = pytest.mark.slow

RECEIPT = """\
துவரம் பருப்பு|2|₹310.00
நல்லெண்ணெய்|1|₹245.50
SOAP 100G|4|₹152.00
Discount 5%||-₹35.40
TOTAL|7|₹672.10"""


def cells_of(engine, image):
    (table,) = engine.read(image).pages[0].tables
    return [list(row) for row in table.rows]


@pytest.mark.parametrize(
    ("name", "split"),
    [
        ("ruled-table", str.split),
        ("long-receipt", str.split),
        ("leader-dots", lambda row: row.rsplit(" ", 1)),
        (
            "striped-table",
            lambda row: [*row.split()[:2], " ".join(row.split()[2:-1]), row.split()[-1]],
        ),
    ],
)
def test_a_table_has_the_cells_of_its_truth(engine, shared, name, split):
    truth = (shared / "situations" / f"{name}.gt.txt").read_text("utf-8").splitlines()
    assert cells_of(engine, shared / "situations" / f"{name}.png") == list(map(split, truth))


def test_a_receipt_keeps_its_empty_cells(engine, shared):
    rows = cells_of(engine, shared / "situations" / "receipt.png")
    assert rows == [row.split("|") for row in RECEIPT.splitlines()]


def test_a_receipt_keeps_its_number_and_date_in_flowed_text(engine, shared):
    pages = engine.read(shared / "situations" / "receipt.png").pages
    assert (
        written(engine, pages, "txt-flowed").split()[:4] == b"Bill No: A-10482 14/03/2025".split()
    )
