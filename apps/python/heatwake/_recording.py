"""Frames from a file or an array."""

import glob
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, TypeAlias, Union, cast

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _native
from ._errors import InputError, MissingInputError, warn
from ._settings import PathLike, Settings, SetupLike

Source: TypeAlias = Union["Recording", PathLike, NDArray[Any]]

_STORED_TYPES = [np.dtype(code) for code in ("u1", "i1", "u2", "i2", "u4", "i4", "f4", "f8")]


def _axes_taken_by(part: Any) -> int:
    if part is None or part is Ellipsis:
        return 0
    return np.ndim(part) if not isinstance(part, slice) and np.asarray(part).dtype == bool else 1


def _parts_of(index: Any) -> list[Any]:
    """Give the same index with one part for each axis: no mask, and an ellipsis only where it is empty."""
    given = index if isinstance(index, tuple) else (index,)
    left = 3 - sum(map(_axes_taken_by, given))
    parts: list[Any] = []
    for part in given:
        if part is Ellipsis:
            # Even an empty one parts the arrays on either side of it.
            parts += [*[slice(None)] * left, part]
            left = 0
        elif _axes_taken_by(part) > 0 and not isinstance(part, slice) and np.asarray(part).dtype == bool:
            parts += np.nonzero(part)
        else:
            parts.append(part)
    return parts + [slice(None)] * left


class Recording:
    """Frames with their setup, read when they are asked for. `read` makes one.

    Index it as an array of [frame, row, column], or take all of it with `numpy.asarray`.
    Values are float32 in `unit`, and NaN where there is none.
    """

    ndim = 3
    dtype = np.dtype(np.float32)

    def __init__(self, origin: _native.Frames | Path, settings: Settings) -> None:
        self._origin = origin
        self._settings = settings
        self._frames = _native.open_frames(origin, settings.file, settings.keys)
        described = self._frames.describe()
        self.shape = described["shape"]
        """Frames, rows and columns."""
        self.unit = described["unit"]
        """Either "K" or "counts"."""
        self.times_s: NDArray[np.float64] | None = (
            np.array(described["times"]) if described["times"] else None
        )
        """Of each frame, from the first."""
        self.pixel_size_mm = None if described["pixel_size"] is None else 1e3 * described["pixel_size"]
        self.format = described["format"]
        self.details = described["details"]
        self.warnings = described["warnings"]

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, index: Any) -> NDArray[np.float32]:
        # NumPy checks the index on an array without memory, so its errors are the usual ones.
        shape = np.broadcast_to(False, self.shape)[index].shape
        parts = _parts_of(index)
        place = next(k for k, part in enumerate(parts) if _axes_taken_by(part) == 1)

        def taken(block: NDArray[Any], when: Any) -> NDArray[Any]:
            return cast(NDArray[Any], block[(*parts[:place], when, *parts[place + 1 :])])

        if 0 in shape:
            return np.empty(shape, np.float32)
        frames = np.arange(len(self))[parts[place]]
        if not isinstance(parts[place], slice):
            needed, positions = np.unique(frames, return_inverse=True)
            return taken(self._frames.read(needed.tolist()), positions.reshape(np.shape(frames))[()])
        if np.prod(shape) >= len(frames) * self.shape[1] * self.shape[2] or len(frames) == 1:
            return taken(self._frames.read(frames.tolist()), slice(None))
        # One pixel's curve must not cost the memory of the whole recording.
        pieces = [taken(self._frames.read([int(frame)]), slice(None)).copy() for frame in frames]
        axis = next(k for k, size in enumerate(pieces[0].shape) if size != shape[k])
        return np.concatenate(pieces, axis)

    def __array__(self, dtype: DTypeLike = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self[:], dtype)

    def __repr__(self) -> str:
        frames, rows, columns = self.shape
        return f"<Recording: {self.format}, {frames} frames of {columns} x {rows} pixels, in {self.unit}>"

    def stored(self, frame: int) -> NDArray[Any]:
        """Give one frame as the file or array holds it: in its own type, read-only, and not copied."""
        return self._frames.stored(range(len(self))[frame])

    def save(self, file: PathLike) -> None:
        """Write it in the format that the extension names, as `heatwake convert` does."""
        if isinstance(self._origin, Path) and os.path.realpath(file) == os.path.realpath(self._origin):
            raise InputError(f"{file} is the recording itself; choose another name.")
        self._frames.save(Path(file))


def _frames_of(values: ArrayLike, unit: str, times_s: ArrayLike | None) -> _native.Frames:
    array = np.asanyarray(values)
    if array.dtype.kind not in "uif":
        raise TypeError(f"A recording is a path or an array of real numbers, not one of {array.dtype}.")
    if unit not in ("K", "counts"):
        raise InputError(f'unit is {unit!r}; give "K" or "counts".')
    if isinstance(array, np.ma.MaskedArray):
        array = np.where(array.mask, np.nan, array.data)
    if array.dtype not in _STORED_TYPES:
        array = array.astype(np.float32)
    times = [] if times_s is None else np.asarray(times_s, float).ravel().tolist()
    return _native.Frames(array, unit == "K", times)


def recording_of(
    source: Source, setup: SetupLike, settings: Mapping[str, Any] | None, short: Mapping[str, str]
) -> Recording:
    """Open a source with these settings laid over its own."""
    if isinstance(source, Recording):
        overlaid = source._settings.overlaid(setup, settings, short)
        return source if overlaid == source._settings else Recording(source._origin, overlaid)
    given = Settings().overlaid(setup, settings, short)
    if not isinstance(source, str | os.PathLike):
        return Recording(_frames_of(source, "counts", None), given)
    if not os.path.lexists(source) and not glob.has_magic(os.fspath(source)):
        raise MissingInputError(f"{source}: there is no such file; check its name and folder.")
    return Recording(Path(source).absolute(), given)


def read(
    source: Source,
    setup: SetupLike = None,
    *,
    unit: Literal["K", "counts"] | None = None,
    times_s: ArrayLike | None = None,
    **short: str,
) -> Recording:
    """Open a file, a folder of frames or a pattern; or describe an array of [frame, row, column].

    `setup` is a setup file, or a dictionary of its tables or dotted keys. `material`, `thickness`,
    `frame_rate` and `pixel_size` may be given as keywords, with a unit: `frame_rate="50 Hz"`.
    `unit` and `times_s` are for an array, which is not copied, and holds counts by default.
    """
    if unit is None and times_s is None:
        recording = recording_of(source, setup, None, short)
    elif isinstance(source, str | os.PathLike | Recording):
        raise TypeError("unit and times_s describe an array; for a file, give a setup.")
    else:
        frames = _frames_of(source, unit or "counts", times_s)
        recording = Recording(frames, Settings().overlaid(setup, None, short))
    warn(recording.warnings)
    return recording
