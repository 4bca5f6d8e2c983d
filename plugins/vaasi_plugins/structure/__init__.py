"""The default structure analyser: a small network over a page's words, rules and pictures."""

from collections.abc import Sequence
from functools import cached_property

from vaasi import Block, Page
from vaasi.plugin import StructureAnalyser, StructureEvidence, file_digest, hookimpl
from vaasi_models import FOLDER

VAASI_API = 1
MODEL = FOLDER / "structure" / "model.onnx"


class Network:
    """Finds reading order, paragraphs with their kinds, and tables with their cells."""

    name = "network"

    @cached_property
    def version(self) -> str:
        return file_digest(MODEL)

    def analyse(self, page: Page, evidence: StructureEvidence) -> Sequence[Block]:
        # Imported late, as reading a line or a word needs none of it.
        from vaasi_plugins.structure.blocks import analyse_page

        return analyse_page(page, evidence)


@hookimpl
def vaasi_structure_analysers() -> list[StructureAnalyser]:
    return [Network()]
