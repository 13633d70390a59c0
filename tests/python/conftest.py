import os
import warnings
from pathlib import Path

import pytest

import heatwake

BUILD = Path(os.environ["HEATWAKE_BUILD"])


def small_scene(depth="0.6 mm"):
    return {
        "camera": {
            "width": 40,
            "height": 32,
            "frames": 120,
            "frame_rate": "20 Hz",
            "pixel_size": "0.8 mm",
            "noise": "25 mK",
        },
        "excitation": {"kind": "flash", "energy": "8 kJ/m2"},
        "layers": [{"thickness": "2 mm", "material": "cfrp"}],
        "flaws": [{"kind": "crack", "centre": ["16 mm", "12 mm"], "diameter": "8 mm", "depth": depth}],
    }


@pytest.fixture(scope="session")
def simulation():
    return heatwake.simulate(small_scene())


@pytest.fixture(scope="session")
def result(simulation):
    return heatwake.inspect(simulation.recording)


@pytest.fixture(scope="session")
def program():
    return BUILD / "bin/heatwake"


@pytest.fixture(scope="session")
def sample_plugins():
    return BUILD / "tests/modules/sample"


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    warnings.simplefilter("ignore", heatwake.HeatwakeWarning)
