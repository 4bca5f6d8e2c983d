"""Proofreading: a project of plain files, and the web page that edits it."""
