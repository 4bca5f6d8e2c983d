"""A whole plugin: a binarizer with one fixed threshold. docs/plugins.md explains it."""

from vaasi.plugin import Binarizer, GreyImage, InkMask, hookimpl

VAASI_API = 1


class Fixed:
    name = "fixed"

    def binarize(self, grey: GreyImage) -> InkMask:
        return (grey < 128).astype("uint8")


@hookimpl
def vaasi_binarizers() -> list[Binarizer]:
    return [Fixed()]
