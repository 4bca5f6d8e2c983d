"""The shipped models and language data, each beside its recipe and its card."""

from pathlib import Path

FOLDER = Path(__file__).parent
