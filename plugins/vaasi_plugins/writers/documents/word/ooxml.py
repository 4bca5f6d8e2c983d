"""Make the elements of WordprocessingML that python-docx has no call for."""

from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn


def element(name: str, /, *children: Any, **attributes: object) -> Any:
    """Return an element. Its name and those of its attributes are without the prefix `w:`."""
    made = OxmlElement(f"w:{name}", {qn(f"w:{k}"): str(value) for k, value in attributes.items()})
    made.extend(children)
    return made
