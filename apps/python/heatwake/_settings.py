"""Python's values, spelled as a setup file or --set would have them."""

import json
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

PathLike: TypeAlias = str | os.PathLike[str]
SetupLike: TypeAlias = PathLike | Mapping[str, Any] | None
Progress: TypeAlias = Callable[[str, float], object] | None

_SHORT_KEYS = {
    "material": "layers.1.material",
    "thickness": "layers.1.thickness",
    "frame_rate": "camera.frame_rate",
    "pixel_size": "camera.pixel_size",
}


def toml_of(value: object) -> str:
    """Spell one value, with any tables inline."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{toml_of(key)} = {toml_of(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml_of, value)) + "]"
    return json.dumps(os.fspath(value) if isinstance(value, os.PathLike) else value, ensure_ascii=False)


def keys_of(table: Mapping[str, Any], prefix: str = "") -> dict[str, str]:
    """Flatten tables to dotted keys, with lists of tables counted from 1. None leaves a key out."""
    keys: dict[str, str] = {}
    for name, value in table.items():
        if isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
            keys |= keys_of({str(place): item for place, item in enumerate(value, 1)}, f"{prefix}{name}.")
        elif isinstance(value, Mapping):
            keys |= keys_of(value, f"{prefix}{name}.")
        elif isinstance(value, os.PathLike):
            keys[prefix + name] = os.path.abspath(value)
        elif value is not None:
            keys[prefix + name] = value if isinstance(value, str) else toml_of(value)
    return keys


@dataclass(frozen=True)
class Settings:
    """A setup file, and the keys of the setup and of steps that are laid over it."""

    file: Path | None = None
    keys: dict[str, str] = field(default_factory=dict)

    def overlaid(
        self, setup: SetupLike, settings: Mapping[str, Any] | None, short: Mapping[str, str]
    ) -> "Settings":
        """Add what a call gives. A setup file replaces all that came before."""
        if unknown := short.keys() - _SHORT_KEYS.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        keys = keys_of({_SHORT_KEYS[name]: value for name, value in short.items()}) | keys_of(settings or {})
        if setup is None or isinstance(setup, Mapping):
            return Settings(self.file, self.keys | keys_of(setup or {}) | keys)
        return Settings(Path(setup).absolute(), keys)
