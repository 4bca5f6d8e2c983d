"""Flowed text: printed lines joined into paragraphs, across columns and pages."""
