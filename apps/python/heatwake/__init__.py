"""Find, size and map the flaws in a thermal video of a heated part.

>>> result = heatwake.inspect("shot.tif", material="cfrp", thickness="3 mm")
>>> result.defects[0]["depth_mm"], result.maps["depth"]
"""

from . import _native, steps
from ._analysis import inspect, load, run
from ._batch import BatchResult, batch
from ._errors import HeatwakeWarning, InputError
from ._errors import warn as _warn
from ._merge import merge
from ._qualify import check, compare, pod, trial
from ._recording import Recording, read
from ._result import Result, Stack
from ._simulation import Simulation, simulate

__version__ = _native.version
__all__ = [
    "BatchResult",
    "HeatwakeWarning",
    "InputError",
    "Recording",
    "Result",
    "Simulation",
    "Stack",
    "batch",
    "check",
    "compare",
    "inspect",
    "load",
    "merge",
    "pod",
    "read",
    "run",
    "simulate",
    "steps",
    "trial",
]

_warn(_native.plugin_problems())
