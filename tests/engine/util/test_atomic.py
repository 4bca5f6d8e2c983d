import threading
from concurrent.futures import ThreadPoolExecutor

from vaasi.plugin import replacing
from vaasi.util.locking import locked


def test_writers_of_one_path_never_spoil_each_others_file(tmp_path):
    path = tmp_path / "a.txt"

    def write(letter):
        for _ in range(30):
            with replacing(path) as file:
                file.write(letter * 50_000)
            assert len(data := path.read_bytes()) == 50_000 and len(set(data)) == 1

    with ThreadPoolExecutor(3) as threads:
        list(threads.map(write, [b"a", b"b", b"c"]))
    assert list(tmp_path.iterdir()) == [path]


def test_a_second_holder_says_that_it_waits_and_then_has_its_turn(tmp_path):
    lock, is_waiting, turns = tmp_path / "a.lock", threading.Event(), []

    def second():
        with locked(lock, is_waiting.set):
            turns.append(("second", lock.exists()))

    with ThreadPoolExecutor(1) as threads, locked(lock):
        threads.submit(second)
        is_waiting.wait()
        turns.append(("first", lock.exists()))
    assert turns == [("first", True), ("second", True)] and not lock.exists()
