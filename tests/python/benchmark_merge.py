"""Merges 100 views of 640 x 512 pixels, and prints the time and peak memory for docs/reference/figures.md."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import heatwake

SCENE = {
    "camera": {
        "width": 640,
        "height": 512,
        "frames": 120,
        "frame_rate": "15 Hz",
        "pixel_size": "0.4 mm",
        "noise": "25 mK",
    },
    "excitation": {"kind": "flash", "energy": "8 kJ/m2"},
    "layers": [{"thickness": "2 mm", "material": "cfrp"}],
    "flaws": [{"kind": "crack", "centre": ["120 mm", "90 mm"], "diameter": "14 mm", "depth": "0.7 mm"}],
}

with tempfile.TemporaryDirectory() as scratch:
    view = Path(scratch, "view")
    heatwake.inspect(heatwake.simulate(SCENE).recording, out=view, report=False)
    offsets = json.dumps([[f"{230 * x} mm", f"{184 * y} mm"] for y in range(10) for x in range(10)])
    for options in ["--no-report"], []:
        words = [
            sys.argv[1],
            "merge",
            *[view] * 100,
            "--offsets",
            offsets,
            "--out",
            Path(scratch, "whole"),
            *options,
        ]
        began = time.monotonic()
        _, status, usage = os.wait4(subprocess.Popen(words, stdout=subprocess.DEVNULL).pid, 0)
        print(f"merge {' '.join(options)}: {time.monotonic() - began:.0f} s, {usage.ru_maxrss / 1024:.0f} MB")
        if status != 0:
            sys.exit("The merge failed.")
