import pytest

from support import EXAMPLES, numbered, run
from vaasi.testing import check_plugin

RECOGNIZER = """
import itertools, os
from vaasi import Box, Glyph, Word
from vaasi.plugin import hookimpl
VAASI_API = 1
calls = itertools.count()

def word(span, text="x", box=None, confidence=1.0):
    return Word((Glyph(text, box or span.box, confidence),), script="Latn", language="en")

class Toy:
    name, script, engine = "toy", "Latn", "toy"
    def recognize(self, spans):
        return [{reading} if span.line.ink.any() else {blank} for span in spans]

@hookimpl
def vaasi_recognizers():
    return [Toy()]
{more}
"""
RENAMING_FILTER = """
from dataclasses import replace

class Clip:
    name, option = "clip", "numerals"
    def apply(self, page, value):
        return page.map_words(lambda w: replace(w, glyphs=w.glyphs[w.text == "Page" :]))

@hookimpl
def vaasi_text_filters():
    return [Clip()]
"""
FAULTS = {
    "not Word": {"reading": "['x']"},
    "no Box inside": {"reading": "[word(span, box=Box(0, 0, 9000, 5))]"},
    "not from 0 to 1": {"reading": "[word(span, confidence=87)]"},
    "not in NFC": {"reading": "[word(span, 'e\\u0301')]"},
    "not one word": {"reading": "[word(span, 'a b')]"},
    "ZeroDivisionError": {"reading": "1 / 0"},
    "two results": {"reading": "[word(span, str(next(calls)))]"},
    "blank span": {"blank": "[word(span)]"},
    "prints to standard output": {"reading": "print('hi') or [word(span)]"},
    "API version": {"more": "del VAASI_API"},
    "needs a newer vaasi": {"more": "VAASI_API = 99"},
    "failed to load: SystemExit": {"more": "raise SystemExit(3)"},
    "unknown hook": {"more": "@hookimpl\ndef vaasi_recogniser(): ..."},
    "has no `engine`": {"more": "del Toy.engine"},
    "misreads other scripts with a confidence of 1.00": {"more": "Toy.script = 'Mlym'"},
    "has that name": {"more": "Toy.name, Toy.engine = 'eng', 'line'"},
}


def plugin_file(folder, reading="[word(span)]", blank="[]", more=""):
    (folder / "toy.py").write_text(RECOGNIZER.format(reading=reading, blank=blank, more=more))
    numbered(1).save(folder / "page.png")
    return folder / "toy.py"


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["vaasi", EXAMPLES / "fixed_binarizer.py", EXAMPLES / "shouting_writer.py"]
)
def test_our_own_plugins_keep_the_contract(name):
    assert check_plugin(name) == []


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_is_found(tmp_path, fault):
    (found,) = check_plugin(plugin_file(tmp_path, **FAULTS[fault]))
    assert fault in found


def test_a_new_script_that_adds_text_to_other_pages_is_found(tmp_path):
    reading = "[word(span, 'junk' * 3, confidence=1.0 if span.script == 'Zzzz' else 0.3)]"
    (fault,) = check_plugin(plugin_file(tmp_path, reading, more="Toy.script = 'Thai'"))
    assert "changes the text of such a page with some mirrored print" in fault and "+junk" in fault


def test_a_filter_that_changes_the_authors_own_scans_unasked_is_found(tmp_path):
    plugin = plugin_file(tmp_path, more=RENAMING_FILTER)
    (fault,) = check_plugin(plugin, scans=[tmp_path / "page.png"])
    assert fault.endswith("page.png: -Page +age")


@pytest.mark.slow
def test_the_check_command_exits_by_its_verdict(tmp_path):
    assert run("vaasi", "plugins", "--check", plugin_file(tmp_path)).returncode == 0
    assert run("vaasi", "plugins", "--check", plugin_file(tmp_path, reading="None")).returncode == 1
    assert run("vaasi", "plugins", "--check", "absent").returncode == 2


@pytest.mark.slow
def test_what_a_plugin_prints_stays_out_of_the_result(tmp_path):
    reading = "print('chatter') or os.write(1, b'raw') and [word(span)]"
    plugin_file(tmp_path, reading, more="print('loaded')")
    done = run("vaasi", "read", "page.png", "--plugin", "toy.py", "-l", "toy", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, "x\n")
    assert "toy.py printed while loading" in done.stderr
    assert "recognizer 'toy' printed: chatter" in done.stderr


@pytest.mark.slow
def test_nonsense_from_a_plugin_fails_the_page_and_names_it(tmp_path):
    plugin_file(tmp_path, "42")
    done = run("vaasi", "read", "page.png", "--plugin", "toy.py", "-l", "toy", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert (
        done.stderr
        == "vaasi: page.png: plugin toy.py: recognizer 'toy' failed: it returned int, not a list\n"
    )


@pytest.mark.slow
def test_a_plugin_can_be_left_out():
    listing = run("vaasi", "plugins", "--disable-plugin", "tamil").stdout
    assert "vaasi_plugins.roman" in listing and "vaasi_plugins.tamil" not in listing
