"""Write a PDF's objects to a file as they are made, so that memory does not grow with its pages.

qpdf can only save a whole document from memory. Here it numbers and spells the objects, and we add
the cross-references: for a new file, or for an incremental update after the bytes of the user's.
"""

import hashlib
import io
import re
import zlib
from itertools import groupby
from shutil import copyfileobj
from typing import Any, BinaryIO

import pikepdf
from pikepdf import Array, Dictionary, Name, Object, String

from vaasi_plugins.writers.pdf.objects import clear, entries_of, without

HEADER = b"%PDF-1.5\n%\xe2\xe3\xcf\xd3\n"
TAIL_SIZE = 1024  # holds `startxref`
# Entries of a trailer that describe only their own section of cross-references.
SECTION_KEYS = {
    *("/Prev", "/XRefStm", "/Type", "/W", "/Index"),
    *("/Length", "/Filter", "/DecodeParms", "/DL"),
}


class Output:
    """Takes the new and changed objects of a document, and saves all of it at the end."""

    keeps_earlier_bytes = False

    def __init__(self, pdf: pikepdf.Pdf, file: BinaryIO) -> None:
        self.pdf, self._file = pdf, file

    def stream(self, data: bytes, entries: Any = None) -> Object:
        """Add a stream. Its data are compressed, unless `entries` say how they are encoded."""
        entries = without(Dictionary({} if entries is None else entries), "/Length")
        if "/Filter" not in entries:
            data, entries["/Filter"] = zlib.compress(data), Name.FlateDecode
        return self._encoded_stream(data, entries)

    def _encoded_stream(self, data: bytes, entries: Dictionary) -> Object:
        stream = self.pdf.make_stream(data)
        for key, value in entries_of(entries):
            stream.stream_dict[key] = value
        return stream

    def add(self, finished: Dictionary) -> Object:
        """Add a dictionary, and return what to refer to it by. That cannot be read or changed."""
        return self.pdf.make_indirect(finished)

    def mark_changed(self, indirect: Object) -> None:
        """Note that an indirect dictionary is to be written as it stands at the end."""

    def finish_changing(self, indirect: Object) -> None:
        """Note that an indirect dictionary has changed, and will not be read or changed again."""

    def finish(self) -> None:
        save(self.pdf, self._file)


def save(pdf: pikepdf.Pdf, file: BinaryIO) -> None:
    """Write a whole document to an empty file, with the metadata and encryption that it has."""
    pdf.save(
        file,
        fix_metadata_version=False,
        # Our font's name must stay legible, as it tells a later run that the file is a result.
        object_stream_mode=pikepdf.ObjectStreamMode.disable,
        encryption=pdf.is_encrypted or None,
        deterministic_id=not pdf.is_encrypted,
    )


class StreamingOutput(Output):
    """Writes each object at once, after a header or after the document's earlier bytes."""

    keeps_earlier_bytes = True

    def __init__(self, pdf: pikepdf.Pdf, file: BinaryIO, previous_xref: int | None = None) -> None:
        super().__init__(pdf, file)
        self._previous_xref = previous_xref
        self._offsets: dict[tuple[int, int], int] = {}
        self._changed: set[tuple[int, int]] = set()
        self._digest = hashlib.sha256()
        if previous_xref is None:
            file.write(HEADER)

    def _encoded_stream(self, data: bytes, entries: Dictionary) -> Object:
        reference = self.pdf.make_indirect(Array())
        self._write(reference.objgen, _spell_stream(data, entries))
        return reference

    def add(self, finished: Dictionary) -> Object:
        reference = self.pdf.make_indirect(Array())
        self._write(reference.objgen, finished.unparse())
        return reference

    def mark_changed(self, indirect: Object) -> None:
        self._changed.add(indirect.objgen)

    def finish_changing(self, indirect: Object) -> None:
        self._changed.discard(indirect.objgen)
        self._write(indirect.objgen, indirect.unparse(resolved=True))
        clear(indirect)  # to free its memory

    def finish(self) -> None:
        for objgen in sorted(self._changed):
            self._write(objgen, self.pdf.get_object(objgen).unparse(resolved=True))
        if not self._offsets:
            return
        earlier = self.pdf.trailer
        trailer = without(earlier, *SECTION_KEYS)
        identifier = String(self._digest.digest()[:16])
        has_id = isinstance(earlier.get("/ID"), Array) and len(earlier.ID) > 0
        trailer.ID = Array([earlier.ID[0] if has_id else identifier, identifier])
        if self._previous_xref is not None:
            trailer.Prev = self._previous_xref
        self._file.write(b"\n")
        start = self._file.tell()
        if earlier.get("/Type") == Name.XRef:  # an update must be of the kind that it follows
            self._write_xref_stream(trailer)
        else:
            self._write_xref_table(trailer)
        self._file.write(b"\nstartxref\n%d\n%%%%EOF\n" % start)

    def _write(self, objgen: tuple[int, int], body: bytes) -> None:
        self._offsets[objgen] = self._file.tell() + 1
        self._digest.update(body)
        self._file.writelines([b"\n%d %d obj\n" % objgen, body, b"\nendobj"])

    def _runs(self) -> list[list[tuple[int, int]]]:
        """Return the objects that were written, in runs of consecutive numbers."""
        runs = groupby(enumerate(sorted(self._offsets)), lambda pair: pair[1][0] - pair[0])
        return [[objgen for _, objgen in run] for _, run in runs]

    def _write_xref_table(self, trailer: Dictionary) -> None:
        self._file.write(b"xref\n0 1\n0000000000 65535 f \n")
        for run in self._runs():
            self._file.write(b"%d %d\n" % (run[0][0], len(run)))
            self._file.writelines(b"%010d %05d n \n" % (self._offsets[o], o[1]) for o in run)
        trailer.Size = max(max(self._offsets)[0] + 1, int(trailer.get("/Size", 0)))
        self._file.write(b"trailer\n" + trailer.unparse())

    def _write_xref_stream(self, trailer: Dictionary) -> None:
        own = self.pdf.make_indirect(Array()).objgen
        self._offsets[own] = self._file.tell()
        runs = self._runs()
        rows = (b"\1" + self._offsets[o].to_bytes(6) + o[1].to_bytes(2) for r in runs for o in r)
        trailer.Type, trailer.W, trailer.Size = Name.XRef, Array([1, 6, 2]), own[0] + 1
        trailer.Index = Array([value for run in runs for value in (run[0][0], len(run))])
        body = _spell_stream(b"".join(rows), trailer)
        self._file.writelines([b"%d %d obj\n" % own, body, b"\nendobj"])


def _spell_stream(data: bytes, entries: Dictionary) -> bytes:
    entries.Length = len(data)
    return b"".join([entries.unparse(), b"\nstream\n", data, b"\nendstream"])


def output_for_update(pdf: pikepdf.Pdf, original: BinaryIO, file: BinaryIO) -> Output:
    """Return an output that appends to a copy of `original`, if that is sound and not encrypted."""
    number = pdf.make_indirect(Array()).objgen[0]  # qpdf first reads every object, and may warn
    original.seek(0)
    has_header = original.read(5) == b"%PDF-"
    original.seek(max(0, original.seek(0, io.SEEK_END) - TAIL_SIZE))
    starts = re.findall(rb"startxref\s+(\d+)", original.read())
    if pdf.is_encrypted or pdf.get_warnings() or not (has_header and starts):
        return Output(pdf, file)
    while number < int(pdf.trailer.Size) - 1:  # qpdf would reuse the numbers of deleted objects
        number = pdf.make_indirect(Array()).objgen[0]
    original.seek(0)
    copyfileobj(original, file)
    return StreamingOutput(pdf, file, int(starts[-1]))
