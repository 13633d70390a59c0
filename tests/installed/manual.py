"""Runs a page of the manual as a reader would."""

import re

BLOCK = re.compile(r"^```(\w*)(?: (\S+))?\n(.*?)^```$", re.M | re.S)


def run_page(page, shell, folder):
    """Runs its sh and python blocks in turn, and gives what they print.

    A block with a file's name after its language is saved as that file, and one in plain text must be part of
    what has been printed, but for the last digits of its numbers.
    """
    printed, python = "", ""
    for language, name, text in BLOCK.findall(page.read_text()):
        if name:
            (folder / name).write_text(text)
        elif language == "sh":
            printed += shell(text, display="heatwake view" in text)
        elif language == "python":
            python += text
        elif language == "text":
            require_printed(text, printed)
    if python:
        (folder / "page.py").write_text(python)
        printed += shell("python3 page.py")
    return printed


def require_printed(shown, printed):
    number = r"\d+(?:\.\d+)?"
    pattern = re.sub(number, lambda _: "NUMBER", " ".join(shown.split()))
    found = re.search(re.escape(pattern).replace("NUMBER", f"({number})"), " ".join(printed.split()))
    assert found, f"The page shows\n{shown}\nand the commands print\n{printed}"
    for stated, given in zip(re.findall(number, shown), found.groups(), strict=True):
        last_digit = 10.0 ** -len(stated.partition(".")[2]) if "." in stated else 0
        assert abs(float(given) - float(stated)) <= 0.02 * float(stated) + 1.5 * last_digit, shown
