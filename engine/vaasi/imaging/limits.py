"""How much a page or a file may hold. Each is checked before the memory for it is taken."""

from dataclasses import dataclass

from vaasi.errors import InputError


@dataclass(frozen=True)
class Limits:
    """The values of `--max-pixels`, `--max-pages` and `--max-components`."""

    max_pixels: int = 400_000_000  # a broadsheet at 600 dpi has 250 million
    max_pages: int = 20_000
    max_components: int = 1_000_000  # a broadsheet has 100,000 letters, and its pictures have dots

    def check(self, what: str, count: int) -> None:
        if count > (limit := getattr(self, f"max_{what}")):
            raise InputError(
                f"{count:,} {what} are over the limit of {limit:,}; raise it with --max-{what}"
            )
