import subprocess
import sys

import pytest


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the command that the package brings."""

    def run(*words):
        return subprocess.run(
            [sys.executable, "-B", "-m", "pagegrind", *words], capture_output=True, text=True
        )

    return run


@pytest.fixture
def hot(command):
    command(
        "generate", "--references", "20000", "--pages", "600", "-o", "hot.pgt"
    ).check_returncode()
    return "hot.pgt"
