"""What a batch costs for each shot, beyond the analysis: on shots so small that little else remains."""

import shutil
import tempfile
import time
from pathlib import Path

import numpy as np
from loopback import loopback_client

import heatwake

SHOTS = 100


def measure(title, folder, client):
    options = {"out": folder / title, "report": False, "client": client, "threads": 1}
    for state in ("new", "unchanged"):
        began = time.perf_counter()
        done = heatwake.batch("tsr", folder / "shots", **options)
        assert not done.failed
        print(f"| {title}, {state} | {1e3 * (time.perf_counter() - began) / SHOTS:.1f} ms a shot |")


def main(folder):
    ages = np.arange(40) - 4.5
    rise = np.where(ages > 0, 9 / np.sqrt(np.abs(ages)), 0)[:, None, None]
    frames = 295 + rise + np.random.default_rng(1).normal(0, 0.01, (40, 12, 16))
    (folder / "shots").mkdir()
    heatwake.read(frames, unit="K", frame_rate="10 Hz").save(folder / "shots/0.tif")
    for copy in range(1, SHOTS):
        shutil.copy(folder / "shots/0.tif", folder / f"shots/{copy}.tif")
    measure("here", folder, None)
    with loopback_client(workers=1) as client:
        measure("one Dask worker", folder, client)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
