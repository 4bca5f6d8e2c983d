"""Markdown: CommonMark, with the tables and footnotes of GitHub's dialect."""
