"""Running recipes."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from . import _native
from ._errors import InputError, warn
from ._recording import Source, recording_of
from ._result import Result
from ._settings import PathLike, Progress, SetupLike, keys_of

RecipeLike: TypeAlias = PathLike | Sequence[str | Mapping[str, Any]]


def _listed(step: str | Mapping[str, Any]) -> tuple[str, dict[str, str]]:
    arguments = keys_of({"use": step} if isinstance(step, str) else step)
    if "use" not in arguments:
        raise InputError(f'The step {step} does not say which it is; add "use": NAME.')
    return arguments.pop("use"), arguments


def run(
    recipe: RecipeLike,
    source: Source | Result,
    setup: SetupLike = None,
    *,
    settings: Mapping[str, Any] | None = None,
    out: PathLike | None = None,
    report: bool = True,
    keep_stacks: bool = False,
    threads: int | None = None,
    progress: Progress = None,
    **short: str,
) -> Result:
    """Run a recipe: a built-in name, a file, or a list such as `["timing", {"use": "tsr", "degree": 4}]`.

    `source` and `setup` are as for `read`. With a result as the source, a list of steps goes on from it.
    `settings` are as for --set: `{"segment.false_calls": 0.1}`. With `out`, the result folder is written.
    `progress` gets the running step and the fraction done; what it raises cancels the run.
    """
    named = os.fspath(recipe) if isinstance(recipe, str | os.PathLike) else None
    steps = [] if isinstance(recipe, str | os.PathLike) else [_listed(step) for step in recipe]
    if isinstance(source, Result):
        if named or setup or settings or short:
            raise TypeError("A result keeps its setup, and takes only a list of further steps.")
        analysis, known = source._live(), source.warnings
    else:
        shot = recording_of(source, setup, settings, short)
        path = shot._origin if isinstance(shot._origin, Path) else None
        analysis = _native.Analysis(shot._frames, path, shot._settings.file, shot._settings.keys, named)
        known = []
    attendance = _native.Attendance(threads, progress)
    result = Result(analysis.continued(steps, keep_stacks, attendance))
    warn(sentence for sentence in result.warnings if sentence not in known)
    if out is not None:
        warn(result._live().save(Path(out), {} if report else {"output.report": "false"}, attendance))
    return result


def inspect(
    source: Source,
    setup: SetupLike = None,
    *,
    settings: Mapping[str, Any] | None = None,
    out: PathLike | None = None,
    report: bool = True,
    keep_stacks: bool = False,
    threads: int | None = None,
    progress: Progress = None,
    **short: str,
) -> Result:
    """Find and size the flaws in a shot, and map their depth. The arguments are those of `run`."""
    return run(
        "inspect",
        source,
        setup,
        settings=settings,
        out=out,
        report=report,
        keep_stacks=keep_stacks,
        threads=threads,
        progress=progress,
        **short,
    )


def load(folder: PathLike) -> Result:
    """Read a result folder."""
    return Result(_native.load(Path(folder)), Path(folder, "result.json"))
