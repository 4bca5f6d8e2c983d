"""Run a batch: count the pages, read those that are not done, and write the outputs."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache, partial
from itertools import chain, groupby
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from vaasi.batch.inputs import Input
from vaasi.batch.output.outputs import Task
from vaasi.batch.output.overwriting import EXISTS
from vaasi.batch.output.writing import OutputWriter, Selection
from vaasi.batch.output_errors import DiskFullError, output_error
from vaasi.batch.reporting import ReportEntry, Reporter
from vaasi.batch.state import TaskState, settings_keys
from vaasi.batch.workers.jobs import Job, Outcome
from vaasi.batch.workers.pool import LocalPool
from vaasi.errors import InputError
from vaasi.options import Options
from vaasi.page import Page, failed_page
from vaasi.pipeline.reader import Reader
from vaasi.util.page_ranges import PageRanges

if TYPE_CHECKING:
    from vaasi.batch.workers.cluster import ClusterPool


class PageSlot(NamedTuple):
    """A page's place in an output."""

    source: Input
    number: int
    label: str
    place: int  # among all the pages of its task, chosen or not
    is_done: bool = False

    @property
    def job(self) -> Job:
        return Job(self.source, self.number, self.label)


@dataclass
class TaskProgress:
    """A task with its resume state, and the pages that it is found to have."""

    task: Task
    state: TaskState | None
    finished: list[ReportEntry] | None = None
    slots: list[PageSlot] = field(default_factory=list)
    unopened: list[Input] = field(default_factory=list)
    written: list[Path] = field(default_factory=list)
    page_count: int = 0  # chosen or not

    @property
    def selection(self) -> Selection:
        return Selection([slot.place for slot in self.slots], self.page_count)


@dataclass
class Run:
    """One `vaasi read` over any number of tasks."""

    reader: Reader
    options: Options
    reporter: Reporter
    writer: OutputWriter
    pages: str | None = None
    resume: bool = False
    timeout: float | None = None
    scheduler: str | None = None
    worker_initializer: Callable[[], None] | None = None

    def execute(self, tasks: Sequence[Task]) -> None:
        work_list = list(self._prepare(tasks))
        with self._local_pool(self.reader.pipeline.threads, threads=1) as local:
            self._count_pages([work for work in work_list if work.finished is None], local)
            slots = [slot for work in work_list for slot in work.slots if not slot.is_done]
            with self._reading_pool(local, len(slots)) as pool:
                self.reporter.show_progress(len(slots))
                outcomes = pool.map(slot.job for slot in slots)
                for work in work_list:
                    self._complete(work, outcomes)
        # A few named files that were all read leave nothing behind. A collection may grow.
        is_collection = any(each.is_from_folder for task in tasks for each in task.inputs)
        if not (self.reporter.failed or self.resume or is_collection):
            for work in work_list:
                if work.state:
                    with self._exclusively(work):
                        work.state.forget(work.written)

    def _local_pool(self, size: int, threads: int) -> LocalPool:
        options = self.options | Options(jobs=threads)
        return LocalPool(options, size, self.timeout, self.worker_initializer)

    def _reading_pool(
        self, local: LocalPool, pages: int
    ) -> "AbstractContextManager[LocalPool | ClusterPool]":
        """Return the cluster, or else the workers that have counted the pages."""
        if self.scheduler and pages:
            from vaasi.batch.workers.cluster import ClusterPool

            local.configure(self.options, 0)
            return ClusterPool(
                self.scheduler, self.reader, self.options | {"jobs": 1}, self.timeout
            )
        threads = self.reader.pipeline.threads
        size = max(1, min(threads, pages))
        local.configure(self.options | {"jobs": threads // size}, size)
        return nullcontext(local)

    def _prepare(self, tasks: Sequence[Task]) -> Iterator[TaskProgress]:
        settings = cache(partial(settings_keys, self.reader, self.options))  # it reads every model
        ledger = self.writer.ledger
        for task in tasks:
            work = TaskProgress(task, None)
            if ledger and task.is_resumable:
                work.state = TaskState(ledger, task, settings(), self.pages)
                if self.resume:
                    work.finished = work.state.finished_entries(self._accepts_edits)
            is_taken = task.is_resumable and all(map(os.path.exists, task.files))
            if work.finished is None and is_taken and self.writer.policy.replaceable == "none":
                for path in task.files:
                    self.reporter.keep(path, *EXISTS)
            else:
                yield work

    @property
    def _accepts_edits(self) -> bool:
        return self.writer.policy.replaceable != "all"

    def _count_pages(self, work_list: list[TaskProgress], pool: LocalPool) -> None:
        """Open each input in a worker, where one that hangs or crashes a decoder does no harm."""
        sources = (source for work in work_list for source in work.task.inputs)
        counts = pool.map(Job(each, None, each.name) for each in sources)
        for work in work_list:
            for files in _documents(work.task.inputs):
                self._add_slots(work, {each: next(counts) for each in files})

    def _add_slots(self, work: TaskProgress, counts: dict[Input, Outcome]) -> None:
        """Add the chosen pages of one file, or of all the members of one archive."""
        slots: list[PageSlot] = []
        for source, outcome in counts.items():
            # A member that cannot be opened keeps its place, as a page that will fail.
            count = 1 if outcome.error and source.member else outcome.count
            for number in range(1, count + 1):
                label = source.name + (f", page {number}" if count > 1 else "")
                slots.append(PageSlot(source, number, label, work.page_count + len(slots) + 1))
        work.page_count += len(slots)
        first, outcome = next(iter(counts.items()))
        try:
            self.reader.pipeline.limits.check("pages", len(slots))
            if not (chosen := PageRanges(self.pages).among(len(slots))):
                raise InputError(f"none of its {len(slots)} page(s) is among those chosen")
        except InputError as error:
            self.reporter.unreadable(first.file, outcome.error or f"{first.file}: {error}")
            work.unopened += counts
            return
        for slot in (slots[number - 1] for number in chosen):
            is_done = bool(self.resume and work.state and work.state.load(*slot[:2]))
            work.slots.append(slot._replace(is_done=is_done))

    def _exclusively(self, work: TaskProgress) -> AbstractContextManager[None]:
        if work.state is None:
            return nullcontext()
        return work.state.exclusively(partial(self.reporter.wait, work.task.files[0]))

    def _complete(self, work: TaskProgress, outcomes: Iterator[Outcome]) -> None:
        if work.finished is not None:
            for entry in work.finished:
                self.reporter.report(entry, resumed=True)
        elif work.state is None:
            self._stream(work, outcomes)
        else:
            own = (next(outcomes) for slot in work.slots if not slot.is_done)
            try:
                with self._exclusively(work):
                    self._store_then_write(work, work.state, own)
            except OSError as error:
                failure = output_error(work.task.files[0], error)
                if isinstance(failure, DiskFullError):
                    raise failure from None
                self.reporter.fail(str(failure))
                for _ in own:  # the next task must not be given this one's pages
                    pass

    def _stream(self, work: TaskProgress, outcomes: Iterator[Outcome]) -> None:
        def next_outcome(slot: PageSlot) -> Outcome:
            outcome = next(outcomes)
            self.reporter.page(slot.source.name, slot.number, outcome, resumed=False)
            return outcome

        pages, start = self._pages(work.slots, next_outcome), list[Page]()
        for page in pages:
            start.append(page)
            if not page.error:
                break
        else:
            return  # nothing was read, so nothing is written
        rest = chain(start, pages)
        whole = list(rest) if len(work.task.outputs) > 1 else rest
        self.writer.write(work.task, lambda: whole, work.unopened, None, work.selection)
        for _ in pages:  # a writer may have failed midway
            pass

    def _store_then_write(
        self, work: TaskProgress, state: TaskState, outcomes: Iterator[Outcome]
    ) -> None:
        entries, failures = [], {}
        for slot in work.slots:
            stored = state.load(slot.source, slot.number) if slot.is_done else None
            outcome = stored or (self._read_again(slot) if slot.is_done else next(outcomes))
            if outcome.error:
                failures[slot] = outcome
            elif not stored:
                state.save(slot.source, slot.number, outcome)
            entries.append(self.reporter.page(slot.source.name, slot.number, outcome, bool(stored)))
        if all(slot in failures for slot in work.slots):
            return  # an earlier result is worth more than an empty one

        def replay() -> Iterator[Page]:
            return self._pages(work.slots, lambda slot: failures.get(slot) or _stored(state, slot))

        is_whole = not (work.unopened or failures)
        key = state.key if is_whole else f"part of {state.key}"
        written = self.writer.write(work.task, replay, work.unopened, key, work.selection)
        work.written = written.files
        is_current = all(state.is_up_to_date(path, self._accepts_edits) for path in written.kept)
        if is_whole and is_current and not written.has_failed:
            state.finish(written.files + written.kept, entries)
            # Where many inputs make one file, a change to one of them must not cost the others.
            is_joined = len({each.file for each in work.task.inputs}) > 1
            state.keep_only(slot[:2] for slot in work.slots if is_joined)

    def _read_again(self, slot: PageSlot) -> Outcome:
        """Read a page that was stored when this run began, and that another run has removed."""
        with self._local_pool(1, self.reader.pipeline.threads) as pool:
            return next(pool.map([slot.job]))

    def _pages(
        self, slots: Iterable[PageSlot], outcome_of: Callable[[PageSlot], Outcome]
    ) -> Iterator[Page]:
        data_of = lru_cache(maxsize=1)(_source_data)  # a file's pages share one copy
        for slot in slots:
            if error := (outcome := outcome_of(slot)).error:
                software = self.reader.pipeline.software
                page = failed_page(slot.source.name, slot.number, error, software)
            else:
                page = outcome.page()
            # A stored page has its path as it was spelt then.
            yield replace(page, source=slot.source.name, source_data=data_of(slot.source))


def _documents(inputs: Iterable[Input]) -> Iterator[list[Input]]:
    """Yield each file alone, and the members of each archive together."""
    for _, files in groupby(inputs, lambda each: each.file if each.member else each):
        yield list(files)


def _source_data(source: Input) -> bytes | None:
    with suppress(InputError):  # reading its page has reported that
        if isinstance(data := source.source(), bytes):
            return data
    return None


def _stored(state: TaskState, slot: PageSlot) -> Outcome:
    if (outcome := state.load(slot.source, slot.number)) is None:
        raise FileNotFoundError(0, "its resume state was removed during the run")
    return outcome
