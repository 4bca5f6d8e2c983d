import os.path
import shutil
from importlib import metadata

import pytest

from support import install_plugins
from vaasi.host.installed import EntryPoint, entry_points


def by_importlib(group):
    found = metadata.entry_points(group=group)
    return sorted((e.name, e.value, e.dist.name, e.dist.version) for e in found)


@pytest.mark.parametrize("group", ["vaasi", "console_scripts", "pytest11"])
def test_it_finds_what_importlib_does(group):
    assert sorted(entry_points(group)) == by_importlib(group) != []


@pytest.mark.parametrize("kind", ["dist-info", "egg-info", "zip", "shadowed"])
def test_every_way_of_installing_is_found(tmp_path, monkeypatch, kind):
    (folder := tmp_path / "site").mkdir()
    install_plugins(folder, extra="os.path")
    info = folder / "extras-1.0.dist-info"
    if kind == "egg-info":
        (info / "METADATA").rename(info / "PKG-INFO")
        info.rename(folder / "extras.egg-info")
    elif kind == "zip":
        folder = shutil.make_archive(tmp_path / "plugins", "zip", folder)
    elif kind == "shadowed":
        shutil.copytree(info, tmp_path / "Extras-0.9.dist-info")
        monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.syspath_prepend(folder)
    assert entry_points("vaasi").count(("extra", "os.path", "extras", "1.0")) == 1
    assert sorted(entry_points("vaasi")) == by_importlib("vaasi")


@pytest.mark.parametrize("value", ["os.path", "os:path", "os : path [fast]", "shutil:os.path"])
def test_a_module_or_an_attribute_is_loaded(value):
    assert EntryPoint("extra", value, "extras", "1.0").load() is os.path
