"""Shots of parts with known flaws."""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from . import _native
from ._errors import warn
from ._recording import Recording
from ._settings import PathLike, Progress, Settings, toml_of


class Simulation(NamedTuple):
    """A simulated shot."""

    recording: Recording
    """In kelvin, and with its setup, so it can be inspected as it is."""
    setup: dict[str, str]
    """What an operator would know."""
    truth: dict[str, Any]
    """What they would not: the flaws, in the words and units of a result."""


def simulate(
    scene: PathLike | Mapping[str, Any], *, threads: int | None = None, progress: Progress = None
) -> Simulation:
    """Simulate a scene: a file, the name of a built-in one, or a dictionary of a file's tables."""
    if isinstance(scene, Mapping):
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "scene.toml")
            lines = (f"{toml_of(key)} = {toml_of(value)}\n" for key, value in scene.items())
            file.write_text("".join(lines), encoding="utf-8")
            return simulate(file, threads=threads, progress=progress)
    frames, setup, truth, warnings = _native.simulate(Path(scene), _native.Attendance(threads, progress))
    warn(warnings)
    return Simulation(Recording(frames, Settings(keys=dict(setup))), setup, json.loads(truth))
