"""Writes steps.pyi from the steps' declarations. The build runs it."""

import sys
import textwrap
from pathlib import Path

from . import _native
from ._declarations import docstring_of, identifier_of, keywords_of

_HEADING = """from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from ._recording import Source
from ._result import Result
from ._settings import PathLike, Progress, SetupLike

def __getattr__(name: str) -> Callable[..., Result]: ...
"""


def _stub_of(step: "_native.StepDeclaration") -> str:
    keywords = "".join(f"    {name}: {kind} = ...,\n" for name, kind in keywords_of(step).items())
    docstring = textwrap.indent(f'r"""{docstring_of(step)}\n"""', "    ")
    return (
        f"\ndef {identifier_of(step['name'])}(\n    source: Source | Result,\n    setup: SetupLike = ...,\n"
        f"    *,\n{keywords}) -> Result:\n{docstring}\n"
    )


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(_HEADING + "".join(map(_stub_of, _native.steps())), encoding="utf-8")
