"""Tell the user what becomes of a PDF's digital signatures."""

from enum import Enum

import pikepdf

from vaasi_plugins.writers.pdf.objects import descendants, dictionary

VOID = "its digital signature is void in the result, which had to be written anew"


class Signature(Enum):
    """A kind of signature, with what an incremental update does to it."""

    APPROVAL = (
        "its digital signature holds for the signed revision, which is intact, "
        "but viewers will report that the document has changed since"
    )
    CERTIFICATION = (
        "its certifying signature allows no change to the pages, so viewers will call it invalid"
    )
    USAGE_RIGHTS = "the signature that grants it features in Adobe Reader no longer holds"


def signature_of(pdf: pikepdf.Pdf) -> Signature | None:
    """Return the strictest kind of signature that a document has."""
    permissions = dictionary(pdf.Root, "/Perms")
    if "/DocMDP" in permissions:
        return Signature.CERTIFICATION
    fields = descendants(dictionary(pdf.Root, "/AcroForm"), "/Fields", "/Kids")
    if any("/ByteRange" in dictionary(field, "/V") for field in fields):
        return Signature.APPROVAL
    return Signature.USAGE_RIGHTS if "/UR3" in permissions or "/UR" in permissions else None
