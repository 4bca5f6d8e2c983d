"""A plugin's script shows in a browser on a system that has no font for it."""

import pytest

from browsers import font_of
from neighbours import PLUGINS
from support import needs, numbered

pytestmark = [pytest.mark.slow, needs("chromium")]

WORDS = {"Kannada": "ಕನ್ನಡ", "Malayalam": "മലയാളം", "Sinhala": "සිංහල", "Telugu": "తెలుగు"}


def test_each_script_is_drawn_in_its_plugins_font(serve, visit, tmp_path):
    numbered(1).save(tmp_path / "page.png")
    plugins = [f"--plugin={PLUGINS[script.lower()]}" for script in WORDS]
    tab = visit(serve(tmp_path / "page.png", *plugins))
    tab.keyboard.insert_text(" ".join(WORDS.values()))
    tab.evaluate("document.fonts.ready")
    for script in WORDS:
        assert font_of(tab, ".marks", script)["isCustomFont"]
