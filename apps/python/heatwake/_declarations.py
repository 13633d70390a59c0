"""A step's declaration, in Python's terms."""

import keyword
import textwrap

from . import _native

COMMON_KEYWORDS = {
    "settings": "Mapping[str, Any] | None",
    "out": "PathLike | None",
    "threads": "int | None",
    "progress": "Progress",
}


def identifier_of(name: str) -> str:
    """Give "bad_pixels" for "bad-pixels", and "import_" for "import"."""
    plain = name.replace("-", "_")
    taken = keyword.iskeyword(plain) or plain in COMMON_KEYWORDS or plain in ("source", "setup")
    return ("_" if plain[0].isdigit() else "") + plain + ("_" if taken else "")


def keywords_of(step: "_native.StepDeclaration") -> dict[str, str]:
    """Give the annotation of each keyword. None stands for the declared default."""
    own = {identifier_of(one["name"]): f"{one['annotation']} | None" for one in step["parameters"]}
    return own | COMMON_KEYWORDS


def docstring_of(step: "_native.StepDeclaration") -> str:
    """Give its summary, products and parameters."""
    lines = [
        step["summary"],
        "",
        f"Takes {step['inputs']}.",
        f"Gives {step['outputs']}.",
        "The steps before it are supplied, and the other arguments are those of `heatwake.run`.",
    ]
    if step["parameters"]:
        lines += ["", "Parameters", "----------"]
    for one in step["parameters"]:
        default = f" (default {one['default']})" if one["default"] else ""
        lines += [
            f"{identifier_of(one['name'])} : {one['takes']}{default}",
            textwrap.indent(one["summary"], "    "),
        ]
    return "\n".join(lines)
