import numpy as np
import pytest

from vaasi.formats.line_pairs import LinePair, read_line_pairs, write_line_pair


def test_a_corrected_line_is_copied_aside_and_the_copy_is_not_trained_on(tmp_path):
    pair = LinePair(np.zeros((20, 90), np.uint8), "as read")
    write_line_pair(tmp_path, "1", pair)
    (tmp_path / "1.gt.txt").write_text("corrected")
    with pytest.warns(RuntimeWarning, match=r"1\.gt\.txt is kept as"):
        write_line_pair(tmp_path, "1", pair)
    assert (tmp_path / ".vaasi-replaced/1/1.gt.txt").read_text() == "corrected"
    assert [each.text for each in read_line_pairs(tmp_path)] == ["as read"]
