from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

_Keys: TypeAlias = dict[str, str]
_Shot: TypeAlias = tuple[Path, bytes, Path]

version: str

class InputError(ValueError): ...

class ParameterDeclaration(TypedDict):
    name: str
    summary: str
    takes: str
    annotation: str
    default: str

class StepDeclaration(TypedDict):
    name: str
    summary: str
    inputs: str
    outputs: str
    parameters: list[ParameterDeclaration]

class Description(TypedDict):
    format: str
    shape: tuple[int, int, int]
    unit: str
    times: list[float]
    pixel_size: float | None
    details: dict[str, str]
    warnings: list[str]

class Display(TypedDict):
    figure: str
    headings: list[str]
    rows: list[list[str]]
    notes: list[str]
    summary: str

class Attendance:
    def __init__(self, threads: int | None, progress: Callable[[str, float], object] | None, /) -> None: ...

class Frames:
    def __init__(self, array: NDArray[Any], in_kelvin: bool, times: list[float], /) -> None: ...
    def describe(self) -> Description: ...
    def read(self, indices: list[int], /) -> NDArray[np.float32]: ...
    def stored(self, index: int, /) -> NDArray[Any]: ...
    def save(self, file: Path, /) -> None: ...

class Analysis:
    def __init__(
        self, frames: Frames, source: Path | None, setup: Path | None, keys: _Keys, recipe: str | None, /
    ) -> None: ...
    def continued(self, steps: list[tuple[str, _Keys]], stacks: bool, how: Attendance, /) -> Analysis: ...
    def save(self, folder: Path, keys: _Keys, how: Attendance, /) -> list[str]: ...
    def content(self) -> tuple[str, dict[str, NDArray[Any]]]: ...
    def stacks(self) -> dict[str, tuple[NDArray[np.float32], NDArray[np.float64], str]]: ...
    def display(self) -> Display: ...

class Batch:
    def __init__(self, recipe: str, setup: Path | None, keys: _Keys, base: Path, folder: Path, /) -> None: ...
    def begin(self, inputs: list[Path], /) -> tuple[list[_Shot], list[str]]: ...
    def run(self, shot: _Shot, how: Attendance, /) -> tuple[str, str]: ...
    def finish(self, shots: list[_Shot], endings: list[tuple[str, str]], /) -> str: ...

def steps() -> list[StepDeclaration]: ...
def plugin_problems() -> list[str]: ...
def open_frames(source: Frames | Path, setup: Path | None, keys: _Keys, /) -> Frames: ...
def simulate(scene: Path, how: Attendance, /) -> tuple[Frames, _Keys, str, list[str]]: ...
def load(folder: Path, /) -> Analysis: ...
def merge(
    results: list[Path], folder: Path, offsets: str | None, by_overlap: bool, report: bool, how: Attendance, /
) -> None: ...
def compare(
    earlier: Path, later: Path, landmarks: list[tuple[float, float]], folder: Path, /
) -> list[str]: ...
def check(standard: Path, result: Path, folder: Path, /) -> list[str]: ...
def pod(table: Path, options: _Keys, chart: Path | None, /) -> str: ...
def trial(
    shot: Path,
    setup: Path | None,
    keys: _Keys,
    recipe: Path,
    own: _Keys,
    chart: Path | None,
    how: Attendance, /,
) -> str: ...
