import pytest

import support
from support import numbered
from vaasi_plugins.tesseract.arguments import parse
from vaasi_plugins.tesseract.command import run


@pytest.fixture(autouse=True)
def page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    numbered(1).save("a.png")


def test_a_missing_language_is_a_warning_if_another_is_installed(capsys):
    assert run(["a.png", "-", "-l", "eng+fra"]) == 0
    printed = capsys.readouterr()
    assert printed.out == "Page 1\n" and "warning: no language 'fra'" in printed.err
    assert run(["a.png", "-", "-l", "deu+fra"]) == 1


def test_a_tilde_rules_a_language_out():
    assert parse(["a.png", "-", "-l", "script/Tamil+~eng"], print).languages == ["tam"]
    assert run(["a.png", "-", "-l", "~tam"]) == 1


def test_the_base_may_begin_with_a_dash_but_no_later_option_is_unknown(tmp_path):
    assert run(["a.png", "-out"]) == 0
    assert (tmp_path / "-out.txt").read_text() == "Page 1\n"
    assert run(["a.png", "out", "--pms", "6"]) == 1


@pytest.mark.parametrize(
    ("flag", "row"),
    [
        ("--print-parameters", "\ntessedit_pageseg_mode\t3\t"),
        ("--help-psm", "\n  7    single_line "),
        ("--help-oem", "no legacy engine"),
    ],
)
def test_what_is_implemented_is_listed(capsys, flag, row):
    assert run([flag]) == 0
    assert row in capsys.readouterr().out


@pytest.mark.parametrize("image", ["scan.PDF", "list.txt"])
def test_no_input_is_replaced_under_another_name(tmp_path, capsys, image):
    numbered(1).save(scan := tmp_path / "scan.PDF")
    (tmp_path / "scan.pdf").hardlink_to(scan)  # one file, as on a disk that ignores case
    (tmp_path / "list.txt").write_text("scan.PDF\r\n")
    assert run([image, "scan", "pdf"]) == 1
    assert "would replace the input" in capsys.readouterr().err and scan.samefile("scan.pdf")


def test_errors_are_in_utf_8_whatever_the_code_page():
    result = support.run("vaasi-tesseract", "café நூல்.png", "-", PYTHONIOENCODING="cp1252")
    assert "café நூல்.png" in result.stderr
