"""Undo and redo changes of layout. Each step keeps the page as it was before and after."""

import gzip
import json
import zlib

from vaasi.errors import InputError
from vaasi.formats.results import naming_bad_data
from vaasi.proof.storage.page_format import encode_state, state_from_data
from vaasi.proof.storage.page_state import ConflictError, PageState
from vaasi.proof.storage.project import PageEntry, Project

STEPS_KEPT = 100  # for each page


def record_step(project: Project, entry: PageEntry, before: bytes, after: PageState) -> None:
    """Number the change from the encoded state `before`, and keep it."""
    after.layout = after.last_step = after.last_step + 1
    both = b"[%s,%s]" % (before, encode_state(after))
    project.save_file(entry, _name(after.layout), gzip.compress(both, compresslevel=3))
    project.page_file(entry, _name(after.layout - STEPS_KEPT)).unlink(missing_ok=True)


def retrace_step(
    project: Project, entry: PageEntry, present: PageState, step: int, is_redo: bool
) -> PageState:
    """Return a page with a step undone or redone, and with the edits that have been made since."""
    try:
        data = gzip.decompress(project.load_file(entry, _name(step)))
    except (InputError, OSError, EOFError, zlib.error):
        raise InputError(f"only the last {STEPS_KEPT} changes of a page can be undone") from None
    with naming_bad_data(project.page_file(entry, _name(step))):
        before, after = map(state_from_data, json.loads(data))
    return _merged(present, *((before, after) if is_redo else (after, before)))


def _name(step: int) -> str:
    return f"step-{step}.json.gz"


def _merged(present: PageState, base: PageState, target: PageState) -> PageState:
    """Make the change from `base` to `target`, unless that would lose an edit."""
    if present.layout != base.layout:
        raise ConflictError
    wanted = {line.id: line for line in target.lines}
    for was in base.lines:
        now, line = present.line(was.id), wanted.get(was.id)
        is_changed = line is None or line.value != was.value
        if is_changed and now.value != was.value:
            raise ConflictError
        if line:
            line.revision, line.writer = now.revision, now.writer
            if is_changed:
                line.revise()
            else:
                line.write(now.typed)
                line.state = now.state
    target.last_line, target.last_step = present.last_line, present.last_step
    return target
