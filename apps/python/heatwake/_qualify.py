"""Comparing results, and qualifying a procedure. Each returns what its command writes as JSON."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, cast

from . import _native
from ._errors import warn
from ._settings import PathLike, Progress, Settings, SetupLike, keys_of

Json = dict[str, Any]


def _parsed(text: str | bytes) -> Json:
    return cast(Json, json.loads(text))


def _path_or_none(name: PathLike | None) -> Path | None:
    return None if name is None else Path(name)


def compare(
    earlier: PathLike, later: PathLike, *, out: PathLike, landmarks: Iterable[tuple[float, float]] = ()
) -> Json:
    """Say what is new and what grew between two result folders, as `heatwake compare` does."""
    warn(_native.compare(Path(earlier), Path(later), list(landmarks), Path(out)))
    return _parsed(Path(out, "comparison.json").read_bytes())


def check(standard: PathLike, result: PathLike, *, out: PathLike) -> Json:
    """Hold the result folder of a reference standard's shot against its known flaws, and record that."""
    warn(_native.check(Path(standard), Path(result), Path(out)))
    return _parsed(Path(out, "check.json").read_bytes())


def pod(table: PathLike, *, chart: PathLike | None = None, **options: object) -> Json:
    """Give a50, a90 and a90/95 from a table. Keywords are the command's options, such as `threshold=200`."""
    return _parsed(_native.pod(Path(table), keys_of(options), _path_or_none(chart)))


def trial(
    shot: PathLike,
    setup: SetupLike = None,
    *,
    recipe: PathLike = "inspect",
    settings: Mapping[str, Any] | None = None,
    chart: PathLike | None = None,
    threads: int | None = None,
    progress: Progress = None,
    **options: object,
) -> Json:
    """Give a sound shot's model-assisted a90/95 by depth. Keywords are `depths`, `gap` and `flaws`."""
    given = Settings().overlaid(setup, settings, {})
    how = _native.Attendance(threads, progress)
    own = keys_of(options)
    return _parsed(
        _native.trial(Path(shot), given.file, given.keys, Path(recipe), own, _path_or_none(chart), how)
    )
