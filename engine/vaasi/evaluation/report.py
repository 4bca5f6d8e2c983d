"""The HTML page that shows where readings and truth differ."""

from collections.abc import Sequence
from html import escape

from vaasi.evaluation.scores import Comparison

HEAD = """<!DOCTYPE html>
<meta charset="utf-8">
<title>vaasi eval</title>
<style>
body { font: 17px/1.7 sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }
p { white-space: pre-wrap }
del { background: #fcc } ins { background: #bfb }
</style>
<p><del>Read, but not in the truth.</del> <ins>In the truth, but not read.</ins></p>
"""


def html_diff(comparisons: Sequence[Comparison]) -> str:
    """Show the images with the most errors first."""
    sections = []
    for each in sorted(comparisons, key=lambda each: -each.characters.edits):
        text = "".join(_marked(truth, reading) for truth, reading in each.aligned_runs())
        sections.append(f"<h2>{escape(each.name)}: CER {each.characters}</h2>\n<p>{text}</p>\n")
    return HEAD + "".join(sections)


def _marked(truth: str, reading: str) -> str:
    if truth == reading:
        return escape(truth)
    parts = ("del", reading), ("ins", truth)
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for tag, text in parts if text)
