"""What differs on Windows, as far as it can be played on any system."""

from pathlib import Path

import pytest

from vaasi import VaasiError
from vaasi.proof.storage import files
from vaasi.proof.storage.project import Project, base_name


@pytest.fixture
def in_use(monkeypatch):
    """Make replacing a file fail a number of times, as it does while another has it open."""
    replace, refusals = Path.replace, []

    def refusing(path, target):
        if refusals:
            raise refusals.pop()
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(files, "RETRY_PAUSES", (0, 0))
    return lambda count: refusals.extend([PermissionError(13, "Access is denied")] * count)


def test_a_file_that_is_in_use_is_replaced_once_it_is_free(tmp_path, in_use):
    path = tmp_path / "page.json"
    in_use(2)
    files.write_file(path, b"first")
    in_use(3)
    with pytest.raises(VaasiError, match=r"page\.json: Access is denied"):
        files.write_file(path, b"second")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"first"]


def test_a_folder_with_only_explorers_own_files_counts_as_empty(tmp_path):
    (tmp_path / "Desktop.ini").touch()
    assert Project.open_or_start(tmp_path).entries == []


def test_the_long_path_prefix_is_no_way_out_of_a_project(monkeypatch):
    monkeypatch.setattr(files.os.path, "realpath", str)
    assert files.real_path(r"\\?\C:\book") == r"C:\book"
    assert files.real_path(r"\\?\UNC\nas\book") == r"\\nas\book"


@pytest.mark.parametrize("name", [r"C:\Scans\நூல்.pdf", "scans/நூல்.pdf", "நூல்.pdf"])
def test_a_name_from_any_system_loses_its_folders(name):
    assert base_name(name) == "நூல்.pdf"
