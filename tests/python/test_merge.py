import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from views import STEP, WALL, Camera, Plane, film, inspect, landmarks, sheet_with

import heatwake

# The first crosses the seam and is wider than the overlap, and the second lies in the overlap.
FLAWS = [(62, 22, 30, 0.7), (62, 52, 8, 0.6), (22, 40, 10, 0.9), (104, 45, 11, 0.8)]
CAMERAS = [
    Camera((20, 30, -150), (36, 34, 0), 200, 96, 84),
    Camera((100, 40, -150), (89, 34, 0), 200, 96, 84),
]
LIMIT = {"max_diameter": "25 mm"}


@pytest.fixture(scope="module")
def sheet():
    return sheet_with(FLAWS, 125, 68)


@pytest.fixture(scope="module")
def views(sheet, tmp_path_factory):
    folder = tmp_path_factory.mktemp("views")
    results = {}
    for seed, camera in enumerate(CAMERAS):
        marks = landmarks(camera, Plane(), seed=seed)
        out = folder / f"view-{seed + 1}"
        results[out] = inspect(film(sheet, camera, Plane(), seed), out, landmarks=marks, acceptance=LIMIT)
    return results


def near(result, x, y):
    return min(result.defects, key=lambda own: np.hypot(own["x_mm"] - x, own["y_mm"] - y))


def assert_whole(result):
    assert len(result.defects) == len(FLAWS)
    for x, y, diameter, depth in FLAWS:
        flaw = near(result, x, y)
        assert (flaw["x_mm"], flaw["y_mm"]) == pytest.approx((x, y), abs=0.6)
        assert (flaw["diameter_mm"], flaw["depth_mm"]) == pytest.approx((diameter, depth), rel=0.03)
        assert abs(flaw["diameter_mm"] - diameter) < 3 * flaw["diameter_sigma_mm"]
        assert "cut-by-edge" not in flaw["flags"]


def test_a_flaw_across_the_seam_is_sized_whole_and_fails_the_part(views):
    assert all("cut-by-edge" in near(view, 62, 22)["flags"] for view in views.values())
    merged = heatwake.merge(views, out="merged")
    assert_whole(merged)
    assert "stitched" in near(merged, 62, 22)["flags"]
    seen_by = [near(merged, x, y)["estimates"]["views"]["numbers"] for x, y, *_ in FLAWS]
    assert seen_by == [[1, 2], [1, 2], [1], [2]]
    assert merged.data["verdict"]["decision"] == "reject"
    assert set(np.unique(merged.maps["best_view"][merged.maps["inspected"]])) == {1, 2}
    across = np.hypot(merged.maps["part_x"] - 62, merged.maps["part_y"] - 22) < 11
    assert merged.maps["depth"][across] == pytest.approx(0.7, rel=0.06)
    assert "Overview of the views" in Path("merged/report.html").read_text()


def test_decisions_carry_over(views):
    first, second = views.values()

    def decided(view, action, place):
        return heatwake.steps.review(
            view, action=action, outline=[near(view, *place)["outline_px"]], note="why"
        )

    decided(decided(first, "dismiss", (62, 52)), "accept", (62, 22)).save("first", report=False)
    decided(second, "reject", (104, 45)).save("second", report=False)
    merged = heatwake.merge(["first", "second"], out="merged", report=False)
    assert len(merged.defects) == 3
    assert near(merged, 62, 22)["verdict"] == "reject", "only a piece of it was accepted"
    rejected = near(merged, 104, 45)["id"]
    assert f"A person rejected indication {rejected}: why." in merged.data["verdict"]["reasons"]


def test_compare_takes_the_parts_coordinates(views, program):
    subprocess.run([program, "compare", *views, "--out", "changes"], check=True)
    comparison = json.loads(Path("changes/comparison.json").read_text())
    assert comparison["alignment"]["basis"] == "part coordinates"
    fates = {(round(own["x_mm"]), round(own["y_mm"])): own["change"] for own in comparison["changes"]}
    assert (fates[22, 40], fates[62, 52], fates[104, 45]) == ("seen only once", "unchanged", "seen only once")


def square_on(sheet, left, top=0, width=144, height=136):
    """A view without landmarks, in pixels of 1 mm. The part has marks on it."""
    marks = 1 + 0.03 * np.random.default_rng(5).normal(size=sheet.shape[1:])
    part = (sheet[0] + (sheet - sheet[0]) * marks)[:, top : top + height, left : left + width]
    binned = part.reshape(len(sheet), height // 2, 2, width // 2, 2).mean((2, 4))
    return (binned + np.random.default_rng(left + top).normal(0, 0.02, binned.shape)).astype(np.float32)


SQUARE_ON = {**WALL["camera"], "pixel_size": f"{2 * STEP} mm", "count": "1 K"}


def test_a_batch_without_landmarks_is_placed_by_offsets_or_by_overlap(sheet):
    Path("shots").mkdir()
    for name, left in ("a", 0), ("b", 105):
        np.save(f"shots/{name}.npy", square_on(sheet, left))
    batch = heatwake.batch("inspect", "shots", {**WALL, "camera": SQUARE_ON}, out="batch", report=False)
    with pytest.raises(heatwake.InputError, match="no common coordinates"):
        heatwake.merge(batch, out="merged")
    offsets = [("0.25 mm", "0.25 mm"), ("52.75 mm", "0.25 mm")]
    assert_whole(heatwake.merge(batch, out="merged", offsets=offsets, report=False))
    matched = heatwake.merge(batch, out="merged", by_overlap=True, report=False)
    assert matched.data["provenance"]["steps"][0]["findings"]["view_2_offset_mm"] == pytest.approx(
        [52.5, 0], abs=0.3
    )
    assert_whole(matched)


def test_what_no_view_shows_is_a_gap(sheet):
    inspect(square_on(sheet, 0, 0, 80, 50), "tile", camera=SQUARE_ON, acceptance=LIMIT)
    ring = [(f"{35 * x} mm", f"{21 * y} mm") for x, y in np.ndindex(3, 3) if (x, y) != (1, 1)]
    merged = heatwake.merge(["tile"] * 8, out="merged", offsets=ring, report=False)
    assert [gap[:13] for gap in merged.data["coverage"]["gaps"]] == ["No view shows"]
    assert merged.data["verdict"]["decision"] == "review"
    apart = heatwake.merge(["tile"] * 2, out="merged", offsets=[ring[0], ring[-1]], report=False)
    assert apart.outcome == "inconclusive"
    with pytest.raises(heatwake.InputError, match="nothing distinct"):
        heatwake.merge(["tile"] * 2, out="merged", by_overlap=True)


@pytest.mark.parametrize(
    ("other", "words"),
    [
        ({"layers": [{"thickness": "2 mm", "material": "gfrp"}]}, "different materials"),
        ({"acceptance": {"max_diameter": "5 mm"}}, "different acceptance limits"),
        ({"report": {"serial": "B"}}, "serial numbers"),
    ],
)
def test_views_that_cannot_belong_together_are_refused(sheet, other, words):
    frames = square_on(sheet, 0, 0, 60, 50)
    for name, setup in ("one", {"report": {"serial": "A"}}), ("other", other):
        heatwake.inspect(frames, {**WALL, "camera": SQUARE_ON, **setup}, out=name, report=False)
    with pytest.raises(heatwake.InputError, match=words):
        heatwake.merge(["one", "other"], out="merged", offsets=[("0 mm", "0 mm"), ("20 mm", "0 mm")])
    assert not Path("merged").exists()
