import subprocess
import sys
from pathlib import Path

import pytest

import elkhorn

ROOT = Path(__file__).parents[3]


@pytest.fixture
def examples():
    return ROOT / "ontologies"


@pytest.fixture
def heart(examples):
    return elkhorn.load(examples / "heart.ofn")


@pytest.fixture
def command():
    """Runs the command that the wheel installs."""

    def run(*words):
        return subprocess.run([Path(sys.executable).with_name("elkhorn"), *words], capture_output=True, text=True)

    return run
