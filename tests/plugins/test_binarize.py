import numpy as np
import pytest

from support import PROSE, Sheet, lines_of
from vaasi_plugins.binarize import Adaptive, Otsu

PAGE = np.asarray(Sheet().write(PROSE).image)
INK = PAGE < 160


def f_measure(found):
    return 2 * (found & INK).sum() / (found.sum() + INK.sum())


@pytest.mark.parametrize("binarizer", [Adaptive(), Otsu()], ids=["adaptive", "otsu"])
@pytest.mark.parametrize("negative", [False, True])
def test_print_is_ink_and_specks_are_not(binarizer, negative):
    page = PAGE.copy()
    page[600:690:10, 50:1150:10] = 0
    found = binarizer.binarize(255 - page if negative else page)
    assert f_measure(found) > 0.9
    assert not found[590:].any()


def test_only_the_adaptive_one_copes_with_a_shadow():
    shaded = (PAGE * np.linspace(0.35, 1, PAGE.shape[1])).astype(np.uint8)
    assert f_measure(Otsu().binarize(shaded)) < 0.5 < 0.9 < f_measure(Adaptive().binarize(shaded))


def test_show_through_is_not_ink():
    from cv2 import GaussianBlur

    behind = 255 - 0.45 * (255 - GaussianBlur(np.roll(PAGE[:, ::-1], 20, axis=0), (0, 0), 1.5))
    assert f_measure(Adaptive().binarize(np.minimum(PAGE, behind).astype(np.uint8))) > 0.9


def test_grey_print_beside_black_is_not_lost(engine):
    sheet = Sheet().write(PROSE[:6]).write(PROSE[6:], y=420, fill=140)
    assert lines_of(engine.read(sheet.image)) == PROSE
