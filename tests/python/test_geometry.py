import struct
from pathlib import Path

import numpy as np
import pytest
from views import Camera, Cylinder, Dome, Plane, film, inspect, landmarks, sheet_with

import heatwake

FLAWS = [(22, 18, 12, 0.6), (58, 20, 9, 0.8), (42, 44, 14, 1.0)]
SLANTING = Camera((-30, 10, -110), (38, 30, 0), 150, barrel=0.3)
PIPE = {"shape": "cylinder", "radius": "30 mm"}


@pytest.fixture(scope="module")
def sheet():
    return sheet_with(FLAWS, 80, 64)


@pytest.fixture(scope="module")
def slanting(sheet):
    return film(sheet, SLANTING, Plane())


def assert_true_sizes(result):
    assert len(result.defects) == len(FLAWS)
    for x, y, diameter, depth in FLAWS:
        flaw = min(result.defects, key=lambda own: np.hypot(own["x_mm"] - x, own["y_mm"] - y))
        assert (flaw["x_mm"], flaw["y_mm"]) == pytest.approx((x, y), abs=0.5)
        assert (flaw["diameter_mm"], flaw["depth_mm"]) == pytest.approx((diameter, depth), rel=0.03)
        assert abs(flaw["diameter_mm"] - diameter) < 3 * flaw["diameter_sigma_mm"] < 0.15 * diameter
        assert flaw["length_mm"] == pytest.approx(flaw["width_mm"], rel=0.04), "it is round on the part"
        assert flaw["kind"] == "disbond"


def placed(frames, **setup):
    return inspect(frames, recipe=["import"], **setup)


def test_a_slanting_view_gives_the_parts_own_sizes_and_limits(slanting):
    result = inspect(
        slanting, "out", True, landmarks=landmarks(SLANTING, Plane()), acceptance={"max_diameter": "11 mm"}
    )
    assert_true_sizes(result)
    verdicts = {round(flaw["diameter_mm"]): flaw["verdict"] for flaw in result.defects}
    assert verdicts == {12: "reject", 9: "accept", 14: "reject"}
    for flaw in result.defects:
        assert np.mean(flaw["outline_px"], 0) == pytest.approx((flaw["x_px"], flaw["y_px"]), abs=1)
        assert np.mean(flaw["outline_mm"], 0) == pytest.approx((flaw["x_mm"], flaw["y_mm"]), abs=1)
    assert str(heatwake.load("out")) == str(result)
    assert "12 were used" in Path("out/report.html").read_text()


def test_a_pipe_is_sized_along_its_arc_and_its_flanks_are_not_judged(sheet):
    camera, pipe = Camera((40, 31, -150), (40, 31, 0), 210, 110, 80), Cylinder(30, 31)
    result = inspect(film(sheet, camera, pipe), specimen=PIPE, landmarks=landmarks(camera, pipe, (8, 13)))
    assert_true_sizes(result)
    assert result.maps["inspected"][40, 55]
    assert not result.maps["inspected"][[4, 75], 55].any()
    assert any("over 70°" in warning for warning in result.warnings)


def write_stl(name, triangles):
    facets = (struct.pack("<12fH", 0, 0, 0, *own.ravel(), 0) for own in triangles)
    Path(name).write_bytes(b"solid".ljust(80) + struct.pack("<I", len(triangles)) + b"".join(facets))


def write_obj(name, triangles):
    lines = ("".join(f"v {x} {y} {z}\n" for x, y, z in own) + "f -3//1 -2//1 -1//1\n" for own in triangles)
    Path(name).write_text("# a dome\n" + "".join(lines))


def write_text_stl(name, triangles):
    loops = ("".join(f"vertex {x} {y} {z}\n" for x, y, z in own) for own in triangles)
    facets = "".join(f"facet normal 0 0 1\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
    Path(name).write_text(f"solid dome\n{facets}endsolid dome\n")


DOME = Dome(80, (40, 30), FLAWS)
OVER_DOME = Camera((15, 20, -140), (40, 30, 0), 180)


def test_a_doubly_curved_mesh_is_sized_along_its_surface(sheet):
    write_stl("dome.stl", DOME.triangles(80, 60))
    shape = {"shape": "mesh", "mesh": "dome.stl"}
    result = inspect(
        film(sheet, OVER_DOME, DOME), "out", True, specimen=shape, landmarks=landmarks(OVER_DOME, DOME)
    )
    assert_true_sizes(result)
    assert result.data["provenance"]["setup"]["specimen.mesh"] == "dome.stl"
    rim = np.array(result.defects[0]["outline_mm"])
    assert np.linalg.norm(rim - [40, 30, 80], axis=1) == pytest.approx(80, abs=0.05)
    merged = heatwake.merge(["out"], out="merged")
    assert_true_sizes(merged)


@pytest.mark.parametrize("write", [write_obj, write_text_stl])
def test_what_a_mesh_hides_is_not_placed(slanting, write):
    lid = np.array([[[30, 20, -30], [45, 20, -30], [30, 35, -30]]], float)
    write("part.txt", np.concatenate([DOME.triangles(80, 60), lid]))
    shape = {"shape": "mesh", "mesh": "part.txt"}
    heights = placed(slanting, specimen=shape, landmarks=landmarks(OVER_DOME, DOME)).maps["part_z"]
    assert np.nanmin(heights) == pytest.approx(-30)
    for along in heights, heights.T:
        assert np.nanmax(np.abs(np.diff(along))) < 5, "the lid's rim is no slope"
    with pytest.raises(heatwake.InputError, match="mesh_unit"):
        placed(slanting, specimen={**shape, "mesh_unit": "1 cm"}, landmarks=landmarks(OVER_DOME, DOME))
    Path("part.txt").write_text(Path("part.txt").read_text()[:-40].replace("-1//1", "99999999", 1))
    with pytest.raises(heatwake.InputError, match="export"):
        placed(slanting, specimen=shape, landmarks=landmarks(OVER_DOME, DOME))


def test_the_map_is_true_and_its_sigma_covers_the_clicks(slanting):
    y, x = np.mgrid[:72, :96].astype(float)
    true = Plane().hit(np.array(SLANTING.eye), SLANTING.rays(x, y))

    def log_sizes(across, down):
        (a, b), (c, d) = np.gradient(across), np.gradient(down)
        return np.log(np.abs(a * d - b * c)) / 2

    scores = []
    for seed in range(12):
        maps = placed(slanting, landmarks=landmarks(SLANTING, Plane(), seed=seed)).maps
        assert np.abs(maps["part_x"] - true[..., 0])[8:-8, 8:-8].max() < 0.6
        errors = log_sizes(maps["part_x"], maps["part_y"]) - log_sizes(true[..., 0], true[..., 1])
        scores.append(errors / maps["scale_sigma"])
    assert 0.4 < np.sqrt(np.mean(np.square(scores))) < 1.3


def test_axes_that_run_upwards_give_the_same_pipe(slanting):
    camera, pipe = Camera((40, 20, -150), (40, 31, 0), 300), Cylinder(30, 31)
    marks = landmarks(camera, pipe)
    flipped = [{**mark, "at": [mark["at"][0], f"-{mark['at'][1]}"]} for mark in marks]
    down, up = (placed(slanting, specimen=PIPE, landmarks=own).maps["part_y"] for own in (marks, flipped))
    assert up == pytest.approx(-down, abs=0.02, nan_ok=True)


def test_a_landmark_that_does_not_fit_is_named_and_left_out(slanting):
    marks = landmarks(SLANTING, Plane())
    right = placed(slanting, landmarks=marks)
    marks[6]["pixel"][0] += 5
    result = placed(slanting, landmarks=marks)
    assert [warning[:10] for warning in result.warnings] == ["Landmark 7"]
    assert result.maps["part_x"] == pytest.approx(right.maps["part_x"], abs=0.3)


def shuffled(marks):
    return [{**mark, "at": marks[5 * index % 12]["at"]} for index, mark in enumerate(marks)]


@pytest.mark.parametrize(
    ("choose", "more", "words"),
    [
        (lambda marks: marks[:3], {}, "at least 4"),
        (lambda marks: [], {"specimen": PIPE}, "at least 4"),
        (lambda marks: marks[:4], {}, "in a line"),
        (shuffled, {}, "fit no view|No view"),
        (lambda marks: [*marks, {"pixel": [1, 2]}], {}, "half of a landmark"),
        (list, {"specimen": {"shape": "cylinder"}}, "needs specimen.radius"),
        (list, {"specimen": {"radius": "3 mm"}}, "another shape"),
    ],
)
def test_landmarks_that_fix_no_view_are_refused(slanting, choose, more, words):
    with pytest.raises(heatwake.InputError, match=words):
        placed(slanting, landmarks=choose(landmarks(SLANTING, Plane())) or None, **more)
