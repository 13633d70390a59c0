"""Every step as a function, those of further plugins too.

>>> fitted = heatwake.steps.tsr(frames, {"camera.frame_rate": "50 Hz"}, degree=4)
>>> both = heatwake.steps.ppt(fitted)

Each gives a `Result` with its stacks. Given a result, it goes on from there, as a longer recipe would.
"""

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

from . import _native
from ._analysis import run
from ._declarations import COMMON_KEYWORDS, docstring_of, identifier_of, keywords_of
from ._result import Result


def _function_of(step: "_native.StepDeclaration") -> Callable[..., Result]:
    signature = Signature(
        [
            Parameter("source", Parameter.POSITIONAL_OR_KEYWORD),
            Parameter("setup", Parameter.POSITIONAL_OR_KEYWORD, default=None),
            *(Parameter(name, Parameter.KEYWORD_ONLY, default=None) for name in keywords_of(step)),
        ]
    )

    def function(*arguments: Any, **keywords: Any) -> Result:
        given = signature.bind(*arguments, **keywords).arguments
        own = {one["name"]: given.get(identifier_of(one["name"])) for one in step["parameters"]}
        common = {name: given[name] for name in ("setup", *COMMON_KEYWORDS) if name in given}
        return run([{"use": step["name"], **own}], given["source"], keep_stacks=True, **common)

    function.__name__ = function.__qualname__ = identifier_of(step["name"])
    function.__doc__ = docstring_of(step)
    function.__dict__["__signature__"] = signature
    return function


_FUNCTIONS = {identifier_of(step["name"]): _function_of(step) for step in _native.steps()}


def __getattr__(name: str) -> Callable[..., Result]:
    if name not in _FUNCTIONS:
        raise AttributeError(f"There is no step {name!r}; dir(heatwake.steps) lists them.")
    return _FUNCTIONS[name]


def __dir__() -> list[str]:
    return list(_FUNCTIONS)
