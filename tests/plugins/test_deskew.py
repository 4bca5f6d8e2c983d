import numpy as np
import pytest
from PIL import Image

from support import PROSE, Sheet
from vaasi_plugins.deskew import Projection


@pytest.mark.parametrize("angle", [-15, -8.3, -0.4, 0, 2.7, 15, 90, 84, 177, -90])
def test_skew_is_found_within_a_tenth_of_a_degree(angle):
    page = Sheet(1500, 900).write(PROSE, size=56).image
    turned = page.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    found = Projection().measure((np.asarray(turned) < 128).view(np.uint8))
    assert found == pytest.approx((angle + 45) % 90 - 45, abs=0.1)  # the host finds quarter turns


def test_a_column_of_numbers_is_not_taken_for_a_turned_line():
    page = Sheet(300, 1100).write([str(n) for n in range(106, 126)]).image
    assert abs(Projection().measure((np.asarray(page) < 128).view(np.uint8))) < 5
