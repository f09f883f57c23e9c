import ast
import inspect
import json
import os
import pickle
import shutil
import signal
import threading
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pagegrind

# Belady, Nelson and Shedler's string, on which FIFO faults more often with more memory.
ANOMALY = [1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5]


def test_gives_the_textbook_counts():
    trace = pagegrind.from_pages(ANOMALY)
    rows = pagegrind.replay(trace, policy=["fifo", "lru", "opt"], frames=np.arange(3, 5))
    assert [row["faults"] for row in rows] == [9, 10, 7, 10, 8, 6]


def test_gives_the_commands_rows_and_table(hot, command):
    rows = pagegrind.replay(
        hot, policy="lru,mhr-lru", memory=["10%"], frames=7, page_size="8K", ignore_unmaps=True
    )
    words = [hot, "--policy=lru,mhr-lru", "--memory=10%", "--frames=7", "--page-size=8K"]
    done = command("replay", *words, "--ignore-unmaps", "--csv", "out.csv", "--json", "out.json")
    assert repr(rows) == done.stdout.rstrip()
    expected = json.loads(Path("out.json").read_text())["results"]
    assert [{**row, "series": row.series} for row in rows] == expected
    assert list(rows.to_pandas().columns) == list(pd.read_csv("out.csv").columns)
    assert list(rows.to_pandas()["faults"]) == list(pd.read_csv("out.csv")["faults"])
    copy = pickle.loads(pickle.dumps(rows))
    assert (copy, repr(copy), copy[0].series) == (rows, repr(rows), rows[0].series)


def test_size_gives_the_commands_answer(hot, command):
    answer = pagegrind.size(hot, slowdown="20%", run_time="1s")
    done = command("size", hot, "--slowdown", "20%", "--run-time", "1s", "--json", "out.json")
    assert repr(answer) == done.stdout.rstrip()
    assert {**answer, "command": None} == {
        **json.loads(Path("out.json").read_text()),
        "command": None,
    }
    assert 0 < answer["enough_bytes"] <= answer["peak_bytes"]
    assert answer._repr_html_().startswith("<pre>")
    with pytest.raises(pagegrind.Error, match="above the 4 KiB of --fail-above"):
        pagegrind.size(hot, run_time="1s", fail_above="4K")


def test_why_gives_the_commands_rows(command):
    trace = pagegrind.record(["true"], "true.pgt", sites=True)
    rows = pagegrind.why(trace, by="function", frames=10)
    done = command("why", "true.pgt", "--by=function", "--frames=10", "--csv", "out.csv")
    assert repr(rows) == done.stdout.rstrip()
    columns = ["name", "faults", "written_bytes"]
    assert rows.to_pandas()[columns].equals(pd.read_csv("out.csv")[columns])
    (whole,) = pagegrind.replay(trace, policy="clock", frames=10)
    assert sum(row["faults"] for row in rows) == whole["faults"] > 100


def test_every_option_of_the_command_is_a_keyword(command):
    words = command("help", "--as", "words", "replay").stdout.split()
    options = {word[2:].replace("-", "_") for word in words if word.startswith("--")}
    keywords = set(inspect.signature(pagegrind.replay).parameters)
    assert keywords == options - {"help", "json"} | {"trace"}
    assert "Of hybrid memory's frames" in pagegrind.replay.__doc__


def test_writes_the_commands_files(hot):
    rows = pagegrind.replay([hot, hot], policy="lru", frames=5, csv=Path("a.csv"), html="a.html")
    assert len(pd.read_csv("a.csv")) == len(rows) == 2
    assert "<html" in Path("a.html").read_text()
    assert "--json" not in rows.document["command"]


@pytest.mark.parametrize("name", ["-o.pgt", "<b>&.pgt", "é ü.pgt", os.fsdecode(b"\xff.pgt")])
def test_takes_any_name_of_a_file(hot, name):
    shutil.copy(hot, name)
    rows = pagegrind.replay(name, policy="lru", frames=1000)
    assert rows[0]["references"] == 20000
    assert "<td>20,000</td>" in rows._repr_html_()
    assert "<b>" not in rows._repr_html_()
    with pytest.raises(pagegrind.Error, match="No such file"):
        pagegrind.replay(name + "x")


@pytest.mark.parametrize(
    "options, words, kind",
    [
        ({"policy": "lur"}, ["--policy", "lur"], pagegrind.UsageError),
        ({"policy": []}, ["--policy", ""], pagegrind.UsageError),
        ({"frames": -1}, ["--frames=-1"], pagegrind.UsageError),
        ({"memory": 0.5}, ["--memory", "0.5"], pagegrind.UsageError),
        ({"seed": [1, 2]}, ["--seed=1", "--seed=2"], pagegrind.UsageError),
        ({"csv": "hot.pgt"}, ["--csv", "hot.pgt"], pagegrind.UsageError),
        ({"warmup": 10**6}, ["--warmup", "1000000"], pagegrind.Error),
        ({"plugin": "no.so"}, ["--plugin", "no.so"], pagegrind.Error),
    ],
)
def test_errors_have_the_commands_messages(hot, command, options, words, kind):
    with pytest.raises(pagegrind.Error) as caught:
        pagegrind.replay(hot, **options)
    assert caught.type is kind
    assert f"pagegrind: {caught.value}\n" == command("replay", hot, *words).stderr


@pytest.mark.parametrize(
    "options, message",
    [
        ({"polcy": "lru"}, "did you mean 'policy'"),
        ({"ignore_unmaps": "no"}, "must be True or False"),
        ({"policy": [dict]}, "subclass of Policy"),
        ({"policy": [pagegrind.Policy(None)]}, "pass the class"),
    ],
)
def test_wrong_arguments_are_type_errors(hot, options, message):
    with pytest.raises(TypeError, match=message):
        pagegrind.replay(hot, **options)


def test_loads_a_plug_in():
    plugin = os.environ["PAGEGRIND_TEST_PLUGIN"]
    trace = pagegrind.from_pages(ANOMALY)
    assert pagegrind.replay(trace, plugin=plugin, policy="coldest", frames=3)[0]["faults"] == 7


def test_notes_go_to_pythons_stderr(capsys):
    Path("trace").write_text("0x1000 R\n" * 50 + "rubbish\n")
    pagegrind.replay("trace", policy="lru", frames=1, format="addr-rw", skip_bad_lines=True)
    assert "pagegrind: trace: " in capsys.readouterr().err


def read_endless_trace(function, midway):
    """The trace comes from a Python thread, so it is read only if the lock is released."""
    os.mkfifo("endless")

    def feed():
        try:
            with open("endless", "wb", buffering=0) as pipe:
                start = time.monotonic()
                while time.monotonic() < start + 60:
                    pipe.write(b"0x1000 R\n0x2000 W\n" * 50000)
                    midway()
        except BrokenPipeError:
            pass

    feeder = threading.Thread(target=feed)
    feeder.start()
    try:
        function("endless", policy="lru")
    finally:
        feeder.join()


@pytest.mark.parametrize("function", [pagegrind.replay, pagegrind.size, pagegrind.why])
def test_releases_the_lock_shows_progress_and_stops_at_ctrl_c(function, monkeypatch, capsys):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    shown = ""

    def interrupt_once_progress_shows():
        nonlocal shown
        if "references" not in shown:
            shown += capsys.readouterr().err
            if "references" in shown:
                os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        read_endless_trace(function, interrupt_once_progress_shows)


def test_threads_replay_side_by_side(hot):
    rows = {}

    def replay(frames):
        rows[frames] = pagegrind.replay(hot, frames=frames)

    threads = [threading.Thread(target=replay, args=[frames]) for frames in (10, 20, 30)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert rows[10] + rows[20] + rows[30] == pagegrind.replay(hot, frames=[10, 20, 30])


def test_the_stub_names_what_the_module_has():
    def public(thing):
        return {name for name in dir(thing) if not name.startswith("_")}

    stub = ast.parse(Path(pagegrind.__file__).with_name("_core.pyi").read_text())
    defined = [node for node in stub.body if hasattr(node, "name")]
    assert {node.name for node in defined} | {"version"} == public(pagegrind._core)
    for node in defined:
        if isinstance(node, ast.ClassDef):
            members = {member.name for member in node.body} - {"__init__"}
            assert members == public(getattr(pagegrind._core, node.name))
