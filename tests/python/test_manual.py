import re
import runpy
import sys
from pathlib import Path

SOURCE = Path(__file__).absolute().parents[2]


def test_the_code_in_the_manual_runs():
    blocks = re.findall(
        r"^```python\n(.*?)^```", (SOURCE / "docs/python.md").read_text(), re.M | re.S
    )
    assert len(blocks) > 3
    exec("".join(blocks), {"__name__": "manual"})


def test_the_example_plots_a_policy_against_linuxs(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setattr(sys, "argv", ["clean_first.py", "plot.png"])
    names = runpy.run_path(str(SOURCE / "examples/clean_first.py"))
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")
    for panel in names["panels"]:
        assert [line.get_label() for line in panel.lines] == ["clean-first", "linux-mglru"]
        for line in panel.lines:
            least_memory, middle, most = line.get_ydata()
            assert least_memory > middle > most > 0
