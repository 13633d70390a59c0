"""One recipe on many shots, here or on a Dask cluster."""

import json
import os
from collections.abc import Generator, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._errors import warn
from ._settings import PathLike, Progress, Settings, SetupLike

if TYPE_CHECKING:
    from distributed import Client

_Shot: TypeAlias = tuple[Path, bytes, Path]
_Ending: TypeAlias = tuple[str, str]


@dataclass(frozen=True)
class BatchResult:
    """How a batch ended. Print it for its table."""

    folder: Path
    shots: list[dict[str, Any]]
    """The rows of summary.csv."""
    summary: str

    @property
    def failed(self) -> list[dict[str, Any]]:
        """Those of the shots that have no result."""
        return [shot for shot in self.shots if shot["status"] == "failed"]

    def __str__(self) -> str:
        return self.summary.rstrip()


@dataclass(frozen=True)
class _Job:
    """All that a worker needs. Its paths are absolute, since the worker may run in another folder."""

    recipe: str
    settings: Settings
    base: Path
    folder: Path
    threads: int | None

    def native(self) -> _native.Batch:
        return _native.Batch(self.recipe, self.settings.file, self.settings.keys, self.base, self.folder)

    def run(self, shot: _Shot) -> _Ending:
        return self.native().run(shot, _native.Attendance(self.threads, None))


def _on_cluster(
    job: _Job, shots: list[_Shot], client: "Client"
) -> Generator[tuple[int, _Ending], None, None]:
    """Give the shots' endings as they come.

    Dask runs again what a lost worker held. A shot whose result was complete is then found unchanged.
    """
    from distributed import KilledWorker, as_completed

    # A shot that crashes workers takes with it those that wait there, so each of them is tried again alone.
    rounds = [list(range(len(shots)))]
    while rounds:
        indices = rounds.pop()
        futures = client.map(job.run, [shots[index] for index in indices], pure=False)
        index_of = dict(zip(futures, indices, strict=True))
        try:
            for future in as_completed(futures):
                try:
                    ending = future.result()
                except KilledWorker:
                    if len(indices) > 1:
                        rounds.append([index_of[future]])
                        continue
                    ending = ("failed", "Its analysis ended abruptly on each worker that tried it.")
                yield index_of[future], ending
        finally:
            client.cancel(futures)


def batch(
    recipe: PathLike,
    shots: PathLike | Iterable[PathLike],
    setup: SetupLike = None,
    *,
    out: PathLike,
    settings: Mapping[str, Any] | None = None,
    report: bool = True,
    client: "Client | None" = None,
    threads: int | None = None,
    progress: Progress = None,
    **short: str,
) -> BatchResult:
    """Run a recipe on a folder, a pattern, a list file or a list of shots, as `heatwake batch` does.

    A bad shot is recorded, and one whose result is up to date is skipped. Without a setup file, each shot
    has its own NAME.toml. With a Dask `client`, the workers must see the same files under the same paths.
    `threads` are for each shot. `progress` gets each shot's name as it ends, and the fraction done.
    """
    given = Settings().overlaid(
        setup, {**(settings or {}), **({} if report else {"output.report": False})}, short
    )
    is_file = os.path.basename(recipe) != recipe or os.path.splitext(recipe)[1] != ""
    recipe = os.path.abspath(recipe) if is_file else os.fspath(recipe)
    job = _Job(recipe, given, Path.cwd(), Path(out).absolute(), threads)
    inputs = [shots] if isinstance(shots, str | os.PathLike) else shots
    found, warnings = job.native().begin([Path(one) for one in inputs])
    warn(warnings)

    endings = [("not-run", "")] * len(found)
    here = ((index, job.run(shot)) for index, shot in enumerate(found))
    try:
        with closing(here if client is None else _on_cluster(job, found, client)) as coming:
            for count, (index, ending) in enumerate(coming, 1):
                endings[index] = ending
                if progress is not None:
                    progress(os.fsdecode(found[index][1]), count / len(found))
    finally:
        summary = job.native().finish(found, endings)
    return BatchResult(job.folder, json.loads((job.folder / "batch.json").read_bytes())["shots"], summary)
