"""The emphasis detector, which finds the bold and italic words of a page in any script."""

from vaasi.plugin import EmphasisDetector, hookimpl
from vaasi_plugins.emphasis.detector import NetworkDetector

VAASI_API = 1


@hookimpl
def vaasi_emphasis_detectors() -> list[EmphasisDetector]:
    return [NetworkDetector()]
