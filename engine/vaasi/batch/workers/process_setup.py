"""Garbage collector and allocator settings for a process that only reads pages."""

import ctypes
import gc
import sys

M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3  # glibc's names
KEPT_BYTES = 128 * 2**20
LARGEST_REUSED = 32 * 2**20  # the most that glibc allows
YOUNG_OBJECTS = 50_000  # a page makes tens of thousands, and no cycles


def tune_process() -> None:
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS)
    # Images that are freed and made again for each page then cost no page faults.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(M_TRIM_THRESHOLD, KEPT_BYTES)
        mallopt(M_MMAP_THRESHOLD, LARGEST_REUSED)
