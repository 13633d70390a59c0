import re

import pytest
from manual import BLOCK, run_page

PAGES = [
    "inspect/tutorial-pvt",
    "inspect/tutorial-disbond",
    "decide/tutorial-report",
    "inspect/good-shot",
    "automate/batches",
    "automate/python",
]


@pytest.mark.parametrize("name", PAGES)
def test_the_pages_commands_work(name, shell, checkout, tmp_path):
    assert run_page(checkout / f"docs/{name}.md", shell, tmp_path)


def test_the_readmes_own_shot_works(shell, checkout):
    (command,) = re.findall(r"^build/bin/(heatwake inspect .*)$", (checkout / "README.md").read_text(), re.M)
    assert "4 indications" in shell(f"heatwake simulate composite-panel shot.tif; {command}")


def test_the_step_reference_is_that_of_the_declarations(shell, checkout):
    assert shell("heatwake steps --markdown") == (checkout / "docs/reference/steps.md").read_text()
    assert shell("heatwake fields") == (checkout / "docs/reference/fields.md").read_text()
    assert shell("heatwake fields --schema") == (checkout / "share/result.schema.json").read_text()


def test_every_option_that_the_manual_gives_exists(shell, checkout):
    options = {
        command: shell(f"heatwake complete -- {command} --").split()
        for command in shell("heatwake complete -- ''").split()
    }
    for page in [checkout / "README.md", *checkout.glob("docs/**/*.md")]:
        for command, rest in re.findall(r"(?:^|`|/)heatwake ([a-z]+) ([^`#\n]*)", page.read_text(), re.M):
            used = set(re.findall(r"(?<![\w-])--[a-z-]+", rest))
            assert used <= set(options.get(command, [])), f"{page.name}: heatwake {command} {rest}"


def test_every_link_leads_somewhere(checkout):
    for page in [checkout / "README.md", *checkout.glob("docs/**/*.md")]:
        prose = BLOCK.sub("", page.read_text())
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {file}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
                anchors = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
                assert anchor in anchors, f"{page.name}: {file}#{anchor}"
