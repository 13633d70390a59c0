import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import small_scene

import heatwake

SAMPLES = Path(__file__).parent
DATA = Path(os.environ.get("HEATWAKE_TEST_DATA", ""))
needs_data = pytest.mark.skipif(
    "HEATWAKE_TEST_DATA" not in os.environ, reason="HEATWAKE_TEST_DATA is not set"
)
FLAWS = [(0, 0, 8, 0.5), (26, 0, 6, 0.8), (0, 20, 10, 1.0)]
SETUP = {"layers": [{"thickness": "2 mm", "material": "cfrp"}]}


def shot_of_standard(name, turn, flaws=FLAWS, seed=1):
    scene = small_scene()
    scene["camera"] |= {"width": 80, "height": 72, "seed": seed}
    places = [32 + 29j + (x + 1j * y - 13 - 10j) * np.exp(1j * np.radians(turn)) for x, y, *_ in flaws]
    scene["flaws"] = [
        {
            "kind": "crack",
            "centre": [f"{at.real} mm", f"{at.imag} mm"],
            "diameter": f"{size} mm",
            "depth": f"{depth} mm",
        }
        for at, (*_, size, depth) in zip(places, flaws, strict=True)
    ]
    heatwake.inspect(heatwake.simulate(scene).recording, SETUP, out=name, report=False)
    return name


@pytest.fixture
def standard():
    return Path(shutil.copy(SAMPLES / "standard_version_1.toml", "panel.toml"))


def cited(simulation, **standard):
    return heatwake.inspect(simulation.recording, {"layers": [{"thickness": "2 mm"}], "standard": standard})


def test_a_standard_is_matched_at_any_turn_and_its_checks_are_kept(standard, simulation):
    first = heatwake.check(standard, shot_of_standard("first", 115), out="check")
    assert first["passed"]
    assert first.keys() >= json.loads((SAMPLES / "check_version_1.json").read_text()).keys()
    for flaw in first["flaws"]:
        assert flaw["snr"] > 10
        assert max(abs(flaw["diameter_error"]), abs(flaw["depth_error"])) < 0.05
    result = cited(simulation, file="panel.toml", gives_diffusivity=True)
    assert not [warning for warning in result.data["warnings"] if "standard" in warning]
    assert result.data["coverage"]["wall_mm"] == pytest.approx(2, rel=0.04)

    second = heatwake.check(standard, shot_of_standard("second", -20, FLAWS[:2], seed=2), out="check")
    assert second["failures"] == ["Flaw C was not found."]
    assert "Drift of the signal" in Path("check/check.html").read_text()
    assert "failed its latest check" in " ".join(cited(simulation, file="panel.toml").data["warnings"])
    study = heatwake.pod("check/hits.csv")
    assert (study["flaws"], study["a90_95"]) == (6, None)
    assert study["reason"]


def test_a_check_that_is_too_old_is_cited_with_a_warning(standard, simulation):
    shutil.copy(SAMPLES / "checks_version_1.toml", "panel.checks.toml")
    assert "more than 24 h ago" in " ".join(cited(simulation, file="panel.toml").data["warnings"])


@needs_data
def test_pod_reproduces_the_published_examples(program):
    for example in json.loads((DATA / "pod/expected.json").read_text()):
        command = [program, "pod", DATA / "pod" / example["file"], "--json", *example["options"]]
        study = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        assert {name: study[name] for name in example["published"]} == pytest.approx(
            example["published"], rel=0.01
        )


def test_the_bound_holds_for_about_95_studies_in_100():
    random = np.random.default_rng(3)
    bounds = []
    for _ in range(200):
        sizes = np.exp(random.uniform(0, 2.5, 80))
        hits = random.random(80) < 1 / (1 + (3 / sizes) ** 4)
        np.savetxt("hits.csv", np.c_[sizes, hits], delimiter=",", header="size,hit", comments="")
        bounds.append(heatwake.pod("hits.csv")["a90_95"] or np.inf)
    assert 0.93 <= np.mean(np.array(bounds) > 3 * 9**0.25) < 1
    assert np.median(bounds) < 1.5 * 3 * 9**0.25


@pytest.mark.parametrize("hits", [[1] * 30, [0] * 30, [0] * 15 + [1] * 15, [1, 0] * 15, [1] * 15 + [0] * 15])
def test_data_that_support_no_bound_get_a_reason(hits):
    Path("hits.csv").write_text("size,hit\n" + "".join(f"{size},{hit}\n" for size, hit in enumerate(hits, 1)))
    study = heatwake.pod("hits.csv", chart="pod.svg")
    assert study.keys() >= json.loads((SAMPLES / "pod_version_1.json").read_text()).keys()
    assert study["a90_95"] is None
    assert study["reason"]


@pytest.mark.parametrize("rows", ["about 6;192\n7;160\n9;300\n", "6;192\n7;160\n29;1.042\n"])
def test_a_doubtful_row_is_refused(rows):
    Path("signals.csv").write_text("size;signal\n" + rows)
    with pytest.raises(heatwake.InputError, match=r"plain numbers|thousand"):
        heatwake.pod("signals.csv", threshold=200)


def test_a_trial_agrees_with_the_coverage_and_the_plan(program):
    scene = small_scene() | {"flaws": []}
    scene["camera"] |= {"width": 96, "height": 80, "pixel_size": "0.5 mm", "noise": "60 mK"}
    heatwake.simulate(scene).recording.save("sound.tif")
    trial = heatwake.trial("sound.tif", SETUP, depths=["1 mm"], flaws=60, gap="1 mm")
    assert trial.keys() >= json.loads((SAMPLES / "trial_version_1.json").read_text()).keys()
    (row,) = trial["depths"]
    assert row["a50_mm"] == pytest.approx(row["coverage_half_mm"], rel=0.3)
    assert row["a50_mm"] < row["a90_mm"] < 1.15 * row["coverage_sure_mm"]
    shot = "--material cfrp --thickness 2mm --frame-rate 20Hz --pixel-size 0.5mm --noise 60mK --energy 8kJ/m2"
    command = [
        program,
        "plan",
        *shot.split(),
        "--depth",
        "1mm",
        "--diameter",
        "5mm",
        "--gap",
        "1mm",
        "--json",
    ]
    plan = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    assert row["a50_mm"] == pytest.approx(plan["smallest_diameter_mm"], rel=0.3)


def test_a_comparison_gives_both_dates_and_the_rate_of_growth():
    for name, date, diameter in [("before", "2025-01-10", "8 mm"), ("after", "2025-07-11", "10 mm")]:
        scene = small_scene()
        scene["flaws"][0]["diameter"] = diameter
        heatwake.inspect(
            heatwake.simulate(scene).recording, SETUP | {"report": {"date": date}}, out=name, report=False
        )
    comparison = heatwake.compare("before", "after", out="change")
    assert comparison["interval_days"] == 182
    assert comparison["changes"][0]["growth_mm_per_year"] == pytest.approx(4, rel=0.1)
    assert "Inspected on 2025-01-10 and on 2025-07-11" in Path("change/comparison.html").read_text()
