"""Builds the examples with the commands of docs/extend/plugins.md, against the installed tree alone."""

import json

import numpy as np
import pytest
from manual import run_page

import heatwake


def test_the_examples_work_everywhere(shell, checkout, tmp_path):
    printed = run_page(checkout / "docs/extend/plugins.md", shell, tmp_path)
    assert "snapshot.time: a time, at least 0" in printed

    # The ITK pipeline leaves nothing where the part is sound, and heat over the first flaw.
    contrast = heatwake.read(tmp_path / "contrast.nrrd")[20]
    assert contrast[20:25, 25:30].mean() > 0.3
    assert abs(np.median(contrast)) < 0.1

    times = (np.arange(40) - 4.5) / 10
    frames = 295 + np.where(times > 0, 3 / np.sqrt(np.abs(times)), 0)[:, None, None]
    frames = frames + np.random.default_rng(1).normal(0, 0.01, (40, 12, 16))
    (tmp_path / "own.dat").write_text("KELVIN 16 12 40\n" + " ".join(map(str, frames.ravel())))
    (tmp_path / "own.toml").write_text('[[steps]]\nuse = "snapshot"\ntime = "1 s"\n')
    (tmp_path / "own.heatwake").write_text(
        json.dumps(
            {
                "format": "heatwake-project",
                "version": 1,
                "input": {"relative": "own.dat", "absolute": ""},
                "setup": {"camera.frame_rate": "10 Hz"},
                "steps": [{"use": "snapshot", "enabled": True, "arguments": {}}],
                "probes": [],
                "ruler": None,
            }
        )
    )
    # Installed beside the built-in ones, it needs no variable.
    shell('cmake --install plugin-build --prefix "$PREFIX"')
    assert "\nsnapshot " in shell("heatwake steps")
    shell("heatwake run own.toml own.dat --frame-rate 10Hz --no-report")
    expected = pytest.approx(3 / np.sqrt(1.05), rel=0.02)
    assert heatwake.load(tmp_path / "own-result").maps["snapshot"].mean() == expected
    (tmp_path / "own.py").write_text(
        "import heatwake\n"
        "shot = heatwake.read('own.dat', frame_rate='10 Hz')\n"
        "print(heatwake.steps.snapshot(shot, time='1 s').maps['snapshot'].mean())\n"
    )
    assert float(shell("python3 own.py")) == expected
    # The workstation complains of a file or a step that it does not know.
    assert "warning" not in shell("heatwake view own.heatwake --screenshot window.png 2>&1", display=True)
    assert (tmp_path / "window.png").exists()
