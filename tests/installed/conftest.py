import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """An installation that has been moved since."""
    first = tmp_path_factory.mktemp("prefix") / "first"
    subprocess.run(["cmake", "--install", os.environ["HEATWAKE_BUILD"], "--prefix", first], check=True)
    return first.rename(first.with_name("moved here"))


@pytest.fixture
def shell(prefix, tmp_path):
    """Runs a script in a new folder, with the installation on the paths, and gives what it prints."""
    variables = {
        "PATH": f"{prefix}/bin:/usr/bin:/bin",
        "PYTHONPATH": f"{prefix}/lib/python3/dist-packages",
        "CMAKE_PREFIX_PATH": str(prefix),
        "PREFIX": str(prefix),
        "HOME": str(tmp_path),
        "LANG": "C.UTF-8",
    }

    def run(script, display=False):
        command = ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24"] * display + ["bash", "-euc", script]
        done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
        assert done.returncode == 0, f"{script}\n{done.stdout}\n{done.stderr}"
        return done.stdout

    return run


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).resolve().parents[2]
