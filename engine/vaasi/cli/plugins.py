"""`vaasi plugins`."""

from vaasi.cli.messages import printable, warn
from vaasi.host import KINDS, Host, Offer


def plugins() -> None:
    """List the installed providers, their scripts and where each came from."""
    host = Host()
    for warning in host.warnings:
        warn(warning)
    offers = sorted(host.offers, key=lambda offer: KINDS.index(offer.kind))
    rows = [("KIND", "NAME", "DETAILS", "FROM")]
    rows += [(o.kind.replace("_", " "), o.provider.name, _details(o), o.origin) for o in offers]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(printable("  ".join(map(str.ljust, row, widths)).rstrip()))


def _details(offer: Offer) -> str:
    match offer.kind:
        case "recognizer":
            return f"script {offer.provider.script}, engine {offer.provider.engine}"
        case "script_identifier":
            return f"scripts {' '.join(offer.provider.scripts)}"
        case "text_filter":
            return f"option {offer.provider.option}"
        case "writer":
            return f"suffix {offer.provider.suffix}"
    return ""
