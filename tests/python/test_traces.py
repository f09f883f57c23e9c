import gzip
import os
import signal
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import pagegrind


def whole(blocks, member):
    return np.concatenate([getattr(block, member) for block in blocks])


def test_pages_come_back_as_they_went_in():
    random = np.random.default_rng(1)
    pages = random.integers(0, 2**64, 300_000, np.uint64)[::2]
    writes = random.random(len(pages)) < 0.3
    blocks = list(pagegrind.read(pagegrind.from_pages(pages, writes)))
    assert len(blocks) > 1 and blocks[0].has_page_numbers
    assert np.array_equal(whole(blocks, "address"), pages)
    assert np.array_equal(whole(blocks, "is_write"), writes)


def test_a_trace_of_pages_is_a_file_for_as_long_as_it_is_wanted(command):
    trace = pagegrind.from_pages(range(5), True)
    path = os.fspath(trace)
    assert pagegrind.replay(trace, policy="fifo", frames=2)[0]["dirty_evictions"] == 3
    del trace
    assert not os.path.exists(path)
    pagegrind.from_pages(np.array([1, 2], ">i2"), path="kept.pgt")
    assert list(whole(pagegrind.read("kept.pgt"), "address")) == [1, 2]


@pytest.mark.parametrize(
    "arguments, message",
    [
        ([[]], "shape"),
        ([[[1, 2]]], "shape"),
        ([[1.5]], "whole numbers"),
        ([[2**70]], "whole numbers"),
        ([[3, -4]], r"pages\[1\] is -4"),
        ([[1, 2], [True]], "is_write has the shape"),
        ([[1, 2], ["R", "W"]], "true or false"),
    ],
)
def test_what_is_no_list_of_pages_is_refused(arguments, message):
    with pytest.raises(pagegrind.UsageError, match=message):
        pagegrind.from_pages(*arguments)


def test_reads_other_formats_with_the_commands_options():
    Path("lackey.gz").write_bytes(gzip.compress(b"I  0400,3\n L 1ffe,8\n S 2000,4\n"))
    (block,) = pagegrind.read("lackey.gz")
    assert list(block.address) == [0x400, 0x1FFE, 0x2000]
    assert list(block.is_write) == [False, False, True]
    assert list(block.size) == [3, 8, 4]
    assert not block.has_page_numbers

    Path("table.csv").write_text("a,b\n1,10\n2,20\n")
    (block,) = pagegrind.read("table.csv", columns="address=b", radix=16)
    assert list(block.address) == [16, 32]


def test_reading_fails_with_the_commands_messages():
    with pytest.raises(pagegrind.Error, match="absent: cannot open"):
        pagegrind.read("absent")
    with pytest.raises(pagegrind.UsageError, match="--radix is 2, 10 or 16"):
        pagegrind.read("absent", radix=8)
    with pytest.raises(pagegrind.UsageError, match="--policy"):
        pagegrind.read("absent", policy="lru")
    pagegrind.from_pages(range(1000), path="cut.pgt")
    os.truncate("cut.pgt", os.path.getsize("cut.pgt") - 5)
    with pytest.raises(pagegrind.Error, match="cut.pgt"):
        list(pagegrind.read("cut.pgt"))


def test_records_with_the_commands_options(capsys):
    made = pagegrind.record(["sh", "-c", "echo oh >&2; exit 2"], Path("sh.pgt"), LL="64K,8,64")
    assert made.exit_status == 2
    assert capsys.readouterr().err.startswith("oh\n")
    rows = pagegrind.replay(made, policy="lru", frames=10)
    assert rows[0]["references"] >= sum(len(block) for block in pagegrind.read(made)) > 1000
    assert rows.document["traces"][0]["command"][0] == "sh"

    short = pagegrind.record(["true"], "true.pgt", no_filter=True, max_references=100)
    assert sum(len(block) for block in pagegrind.read(short)) == 100


def test_a_failed_recording_is_an_exception_and_keeps_the_old_trace(hot):
    before = Path(hot).read_bytes()
    with pytest.raises(pagegrind.Error, match="^no-such-program: no such program on PATH$"):
        pagegrind.record(["no-such-program"], hot)
    with pytest.raises(pagegrind.UsageError, match="^--max-references must be at least 1$"):
        pagegrind.record(["true"], hot, max_references=0)
    with pytest.raises(TypeError, match="a list of words"):
        pagegrind.record("ls -l", hot)
    assert Path(hot).read_bytes() == before


def test_ctrl_c_ends_the_recorded_program():
    os.mkfifo("pid")
    started = []

    def interrupt():
        started.append(int(Path("pid").read_text()))
        time.sleep(0.1)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        pagegrind.record(["sh", "-c", "echo $$ >pid; while :; do :; done"], "loop.pgt")
    assert not Path(f"/proc/{started[0]}").exists()
