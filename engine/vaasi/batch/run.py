"""Run a batch: count the pages, read those that are not done, and write the outputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from vaasi.batch.inputs import Input
from vaasi.batch.jobs import Job, Outcome, installation
from vaasi.batch.outputs import Task
from vaasi.batch.pool import LocalPool
from vaasi.batch.reporting import ReportEntry, Reporter
from vaasi.batch.state import TaskState, digest
from vaasi.batch.writing import DiskFullError, output_error, write_outputs
from vaasi.options import Options
from vaasi.page import Page, failed_page
from vaasi.pipeline.reader import Reader
from vaasi.util.page_ranges import PageRanges

if TYPE_CHECKING:
    from vaasi.batch.cluster import ClusterPool

NO_EFFECT_ON_RESULTS = ("jobs", "debug_dir", "max_pixels", "max_pages", "max_components")


class PageSlot(NamedTuple):
    """A page's place in an output."""

    source: Input
    number: int
    label: str
    is_done: bool


@dataclass
class TaskProgress:
    """A task with its resume state, and the pages that it is found to have."""

    task: Task
    state: TaskState | None
    finished: list[ReportEntry] | None = None
    slots: list[PageSlot] = field(default_factory=list)
    is_whole: bool = True


@dataclass
class Run:
    """One `vaasi read` over any number of tasks."""

    reader: Reader
    options: Options
    reporter: Reporter
    stdout: BinaryIO
    state_root: Path | None
    pages: str | None = None
    resume: bool = False
    timeout: float | None = None
    scheduler: str | None = None

    def execute(self, tasks: Sequence[Task]) -> None:
        work_list = self._prepare(tasks)
        self._count_pages([work for work in work_list if work.finished is None])
        slots = [slot for work in work_list for slot in work.slots if not slot.is_done]
        jobs = (Job(s.source.name, s.number, s.label, s.source.data) for s in slots)
        with self._pool(len(slots)) as pool:
            self.reporter.show_progress(len(slots))
            outcomes = pool.map(jobs)
            for work in work_list:
                self._complete(work, outcomes)
        # A few named files that were all read leave nothing behind. A collection may grow.
        is_collection = any(each.is_from_folder for task in tasks for each in task.inputs)
        if not (self.reporter.failed or self.resume or is_collection):
            for state in filter(None, (work.state for work in work_list)):
                state.forget()

    def _pool(self, pages: int) -> "LocalPool | ClusterPool":
        if self.scheduler and pages:
            from vaasi.batch.cluster import ClusterPool

            return ClusterPool(
                self.scheduler, self.reader, self.options | {"jobs": 1}, self.timeout
            )
        threads = self.reader.pipeline.threads
        size = max(1, min(threads, pages))
        return LocalPool(self.options | {"jobs": threads // size}, size, self.timeout)

    def _prepare(self, tasks: Sequence[Task]) -> list[TaskProgress]:
        relevant = {k: v for k, v in self.options.items() if k not in NO_EFFECT_ON_RESULTS and v}
        settings = digest(sorted(relevant.items()), installation(self.reader, self.options))
        work_list = []
        for task in tasks:
            has_state = len(task.files) == len(task.outputs)
            state = (
                TaskState(self.state_root, task, settings, self.pages)
                if self.state_root and has_state
                else None
            )
            work_list.append(
                TaskProgress(
                    task, state, state.finished_entries() if state and self.resume else None
                )
            )
        return work_list

    def _count_pages(self, work_list: list[TaskProgress]) -> None:
        """Open each input in a worker, where one that hangs or crashes a decoder does no harm."""
        ranges = PageRanges(self.pages)
        sources = [(work, source) for work in work_list for source in work.task.inputs]
        with LocalPool(
            self.options | {"jobs": 1}, self.reader.pipeline.threads, self.timeout
        ) as pool:
            counts = pool.map(Job(each.name, None, each.name, each.data) for _, each in sources)
            for (work, source), outcome in zip(sources, counts, strict=True):
                numbers = ranges.among(outcome.count)
                if not numbers:
                    beyond = (
                        f"{source.name}: none of its {outcome.count} page(s) is among those chosen"
                    )
                    self.reporter.unreadable(source.name, outcome.error or beyond)
                    work.is_whole = False
                for number in numbers:
                    label = source.name + (f", page {number}" if outcome.count > 1 else "")
                    is_done = bool(self.resume and work.state and work.state.load(source, number))
                    work.slots.append(PageSlot(source, number, label, is_done))

    def _complete(self, work: TaskProgress, outcomes: Iterator[Outcome]) -> None:
        if work.finished is not None:
            for entry in work.finished:
                self.reporter.report(entry, resumed=True)
        elif work.state is None:
            self._stream(work, outcomes)
        else:
            own = (next(outcomes) for slot in work.slots if not slot.is_done)
            try:
                self._store_then_write(work, work.state, own)
            except OSError as error:
                failure = output_error(work.task.files[0], error)
                if isinstance(failure, DiskFullError):
                    raise failure from None
                self.reporter.fail(str(failure))
                for _ in own:  # the next task must not be given this one's pages
                    pass

    def _stream(self, work: TaskProgress, outcomes: Iterator[Outcome]) -> None:
        def read() -> Iterator[Page]:
            for slot in work.slots:
                outcome = next(outcomes)
                self.reporter.page(slot.source.name, slot.number, outcome, resumed=False)
                yield self._page(slot, outcome)

        pages, start = read(), list[Page]()
        for page in pages:
            start.append(page)
            if not page.error:
                break
        else:
            return  # nothing was read, so nothing is written
        rest = chain(start, pages)
        whole = list(rest) if len(work.task.outputs) > 1 else rest
        write_outputs(work.task, lambda: whole, self.reader, self.stdout, self.reporter.fail)
        for _ in pages:  # a writer may have failed midway
            pass

    def _store_then_write(
        self, work: TaskProgress, state: TaskState, outcomes: Iterator[Outcome]
    ) -> None:
        entries, failures = [], {}
        for slot in work.slots:
            outcome = _stored(state, slot) if slot.is_done else next(outcomes)
            if outcome.error:
                failures[slot] = outcome
            elif not slot.is_done:
                state.save(slot.source, slot.number, outcome)
            entries.append(self.reporter.page(slot.source.name, slot.number, outcome, slot.is_done))
        if all(slot in failures for slot in work.slots):
            return  # an earlier result is worth more than an empty one

        def replay() -> Iterator[Page]:
            return (
                self._page(slot, failures.get(slot) or _stored(state, slot)) for slot in work.slots
            )

        written = write_outputs(work.task, replay, self.reader, self.stdout, self.reporter.fail)
        if written is not None and work.is_whole and not failures:
            state.finish(written, entries)
            # Where many inputs make one file, a change to one of them must not cost the others.
            state.keep_only(slot[:2] for slot in work.slots if len(work.task.inputs) > 1)

    def _page(self, slot: PageSlot, outcome: Outcome) -> Page:
        if outcome.error:
            software = self.reader.pipeline.software
            page = failed_page(slot.source.name, slot.number, outcome.error, software)
        else:
            page = outcome.page()
        return replace(page, source_data=slot.source.data)


def _stored(state: TaskState, slot: PageSlot) -> Outcome:
    if (outcome := state.load(slot.source, slot.number)) is None:
        raise FileNotFoundError(0, "its resume state was removed during the run")
    return outcome
