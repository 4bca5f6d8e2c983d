"""pytesseract's exceptions."""


class TesseractError(RuntimeError):
    """An image or an option was refused."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(status, message)
        self.status, self.message = status, message


class PandasNotSupported(OSError):
    """A data frame was asked for, and pandas is not installed."""


class TesseractNotFoundError(OSError):
    """Never raised, since no program is run. It is here for the code that catches it."""


class TSVNotSupported(OSError):
    """Never raised, since TSV can always be written."""


class ALTONotSupported(OSError):
    """Never raised, since ALTO can always be written."""
