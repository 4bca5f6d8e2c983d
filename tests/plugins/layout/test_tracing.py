import numpy as np
import pytest

import vaasi
from support import PROSE, SAMPLE, Sheet, lines_of
from vaasi_plugins.layout.detection.tracing import detect_lines
from vaasi_plugins.layout.network import PageNetwork, Pyramid


class CountingNetwork(PageNetwork):
    runs = 0

    def run(self, page, scale):
        self.runs += 1
        return super().run(page, scale)


def test_a_plain_page_takes_one_sample_and_one_run():
    network, sheet = CountingNetwork(), Sheet(1400, 1700).write(PROSE * 3, size=40)
    lines, _ = detect_lines(network, Pyramid(np.asarray(sheet.image)))
    assert (len(lines), network.runs) == (24, 2)


@pytest.mark.parametrize("size", [80, 160, 320, 560])
def test_large_type_of_any_size_is_found_above_small(engine, size):
    sheet = Sheet(1600, 1800).write(["Ferry"], y=40, size=size).write(PROSE * 2, y=900)
    assert lines_of(engine.read(sheet.image)) == ["Ferry", *PROSE, *PROSE]


def test_a_page_reads_the_same_whatever_came_before_it():
    pages = (
        SAMPLE,
        Sheet(160, 60).write(["Ferry"], 10, 10).image,
        Sheet().write(PROSE, size=44).image,
    )
    engine = vaasi.Engine()
    in_turn = [engine.read(page) for page in (*pages, *pages)]
    assert in_turn == [vaasi.read(page) for page in pages] * 2
