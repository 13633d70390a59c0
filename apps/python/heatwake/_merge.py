"""Several views of one part as one result."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path

from . import _native
from ._analysis import load
from ._batch import BatchResult
from ._errors import InputError
from ._result import Result
from ._settings import PathLike, Progress


def merge(
    results: Iterable[PathLike] | BatchResult,
    *,
    out: PathLike,
    offsets: Sequence[tuple[str, str]] | None = None,
    by_overlap: bool = False,
    report: bool = True,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Merge result folders, or all those of a batch, as `heatwake merge` does.

    Views without landmarks need `offsets`, such as `[("0 mm", "0 mm"), ("120 mm", "0 mm")]`, or `by_overlap`.
    """
    if isinstance(results, BatchResult):
        if missing := [shot["shot"] for shot in results.shots if shot["result"] is None]:
            raise InputError(f"{', '.join(missing)} has no result; mend that, or name the others' folders.")
        results = [results.folder / shot["result"] for shot in results.shots]
    spelled = None if offsets is None else json.dumps([list(pair) for pair in offsets], ensure_ascii=False)
    how = _native.Attendance(threads, progress)
    _native.merge([Path(one) for one in results], Path(out), spelled, by_overlap, report, how)
    return load(out)
