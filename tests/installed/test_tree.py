import os
import re

import pytest


def test_the_demo_runs_from_a_moved_tree(shell, prefix, tmp_path):
    assert "6 indications" in shell("heatwake demo")
    assert (tmp_path / "coating-disbonds-result/report.pdf").exists()
    assert not [path for path in prefix.rglob("*") if path.is_symlink()]
    for file in prefix.glob("lib/cmake/heatwake/*"):
        assert os.environ["HEATWAKE_BUILD"] not in file.read_text()


def test_the_demo_opens_no_file_of_the_checkout(shell, prefix, checkout, tmp_path):
    if "refused" in shell("strace -o trace true || echo refused"):
        pytest.skip("this system does not allow tracing")
    shell("strace -f -s 4096 -o trace -e trace=%file heatwake demo")
    trace = (tmp_path / "trace").read_text()
    assert f"{prefix}/share/heatwake/demo" in trace
    assert str(checkout) not in trace


def test_the_command_line_needs_no_desktop_library(shell):
    libraries = shell('ldd "$PREFIX"/bin/heatwake "$PREFIX"/lib/heatwake/plugins/{,*/}*.so')
    assert "libheatwake_filters" in libraries
    assert not re.search("libQt|libvtk|not found", libraries)


def test_the_man_page_has_every_command(shell, prefix):
    commands = shell("heatwake complete -- ''").split()
    page = (prefix / "share/man/man1/heatwake.1").read_text()
    assert "batch" in commands
    assert re.findall(r"^\.SS \\&heatwake (\w+)", page, re.M) == commands


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("ins", ["inspect"]),
        ("inspect shot.tif --no", ["--no-report"]),
        ("batch ts", ["tsr"]),
        ("inspect shot.tif --material gf", ["gfrp"]),
        ("run tsr shot.tif --set tsr.deg", ["tsr.degree="]),
        ("inspect sh", []),
    ],
)
def test_bash_completes(shell, line, offered):
    script = f"""
        source "$PREFIX/share/bash-completion/completions/heatwake"
        compopt() {{ :; }}
        COMP_WORDS=(heatwake {line})
        COMP_CWORD={len(line.split())}
        _heatwake
        echo "${{COMPREPLY[@]}}"
    """
    assert shell(script).split() == offered


def test_the_stubs_check_a_users_script(shell, tmp_path):
    (tmp_path / "script.py").write_text(
        'from heatwake import steps\nsteps.tsr("a.tif", degree=3).maps\nsteps.tsr("a.tif", degree="3")\n'
    )
    (error,) = shell("python3 -m mypy --no-error-summary script.py || true").splitlines()
    assert error.startswith('script.py:3: error: Argument "degree"')
