import gc
import inspect
import json
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import heatwake

RATE = {"camera": {"frame_rate": "20 Hz"}}


def test_a_simulated_flaw_is_found_as_it_was_made(simulation, result):
    (flaw,) = result.defects
    assert result.outcome == "indications"
    assert simulation.truth["defects"][0]["depth_mm"] == pytest.approx(0.6)
    assert (flaw["diameter_mm"], flaw["depth_mm"]) == pytest.approx((8, 0.6), rel=0.02)
    assert result.maps["depth"][15, 20] == pytest.approx(0.6, rel=0.02)
    assert np.isnan(result.maps["depth"][0, 0])
    assert result.maps["bad_pixels"].dtype == bool


def test_a_film_that_no_model_fits_has_the_truth_within_its_uncertainty():
    film = heatwake.inspect(heatwake.simulate("composite-panel").recording).defects[3]
    assert "poor-fit" in film["flags"]
    assert abs(film["depth_mm"] - 0.5) < 2 * film["depth_sigma_mm"]


def test_a_file_gives_what_the_command_line_gives(simulation, program):
    simulation.recording.save("shot.npy")
    heatwake.inspect("shot.npy", material="cfrp", thickness="2 mm", out="python", report=False)
    words = ["inspect", "shot.npy", "--material", "cfrp", "--thickness", "2 mm", "--out", "program"]
    subprocess.run([program, *words, "--no-report"], check=True)
    assert Path("python/result.json").read_text() == Path("program/result.json").read_text()
    assert heatwake.load("python").defects == json.loads(Path("program/result.json").read_text())["defects"]


def test_an_array_is_read_where_it_lies_and_kept_alive():
    counts = np.arange(60, dtype=np.uint16).reshape(5, 3, 4).copy()
    recording = heatwake.read(counts[::2], {"camera.count": "10 K"}, times_s=[7, 7.5, 9])
    assert np.shares_memory(recording.stored(1), counts[2])
    assert not recording.stored(1).flags.writeable
    del counts
    gc.collect()
    assert (recording.shape, recording.unit, list(recording.times_s)) == ((3, 3, 4), "K", [0, 0.5, 2])
    assert recording[-1, 2, 3] == 590
    assert list(recording[:, 0, 1]) == [10, 250, 490]


@pytest.mark.parametrize("kind", ["u1", "<i2", ">u2", "i8", "f2", "f4", "f8"])
def test_any_type_and_order_of_axes_reads_the_same(kind):
    values = np.arange(60).reshape(3, 4, 5).astype(kind)
    for view in (values, values.T, values[::-1, :, ::-2], np.asfortranarray(values)):
        assert np.array_equal(heatwake.read(view), view)


def test_masked_values_are_missing():
    assert np.isnan(heatwake.read(np.ma.masked_equal(np.arange(8).reshape(2, 2, 2), 3))[0, 1, 1])


def test_tsr_on_an_array_gives_the_slope_of_a_half_space():
    times = (np.arange(100) - 9.5) / 20
    curve = np.where(times > 0, 5 / np.sqrt(np.abs(times)), 0)
    frames = 295 + curve[:, None, None] + np.random.default_rng(1).normal(0, 1e-3, (100, 12, 12))
    fitted = heatwake.steps.tsr(frames, RATE | {"excitation": {"start": "0.475 s"}}, degree=1)
    # The coefficient is that of a Legendre polynomial over the span of log time.
    slope = fitted.maps["tsr_coefficient_1"] * 2 / np.log(times[-1] / times[10])
    assert slope == pytest.approx(-0.5, abs=1e-3)


def test_steps_in_a_chain_give_what_their_recipe_gives(simulation):
    ran = []
    rise = heatwake.steps.subtract_cold(simulation.recording)
    contrast = heatwake.steps.contrast(rise, progress=lambda step, _: ran.append(step))
    whole = heatwake.run(["subtract-cold", "contrast"], simulation.recording, keep_stacks=True)
    assert np.array_equal(contrast.stacks["contrast"].values, whole.stacks["contrast"].values, equal_nan=True)
    assert np.shares_memory(contrast.stacks["stack"].values, rise.stacks["stack"].values)
    assert ran[0] != "import"
    assert rise.stacks["rise"].unit == "K"
    assert np.all(np.diff(rise.stacks["rise"].times) > 0)


def test_a_chain_from_a_result_without_stacks_loses_no_step(result):
    again = heatwake.steps.relative_contrast(result)
    assert again.defects == result.defects
    assert "relative_contrast" in again.stacks


def test_a_person_decides_on_a_result(result):
    outline = [result.defects[0]["outline_px"]]
    decided = heatwake.steps.review(
        result, action="reject", outline=outline, by="Inspector 7", note="at a hole"
    )
    assert decided.data["verdict"]["decision"] == "reject"
    assert "Inspector 7 rejected indication 1: at a hole." in decided.data["verdict"]["reasons"]
    assert decided.defects[0]["depth_mm"] == result.defects[0]["depth_mm"]


def test_every_step_is_a_documented_function_with_a_stub(program):
    listed = subprocess.run([program, "steps"], check=True, capture_output=True, text=True).stdout
    names = [line.split()[0].replace("-", "_") for line in listed.split("\n\n")[0].splitlines()]
    assert {name.rstrip("_") for name in dir(heatwake.steps)} == set(names)
    stubs = Path(heatwake.__file__).with_name("steps.pyi").read_text()
    compile(stubs, "steps.pyi", "exec")
    assert all(f"def {name}(" in stubs for name in dir(heatwake.steps))
    assert "degree : a whole number, from 1 to 12 (default 5)" in heatwake.steps.tsr.__doc__
    assert "false_calls" in inspect.signature(heatwake.steps.segment).parameters


def test_a_region_may_be_an_array(simulation):
    region = heatwake.steps.area(simulation.recording, region=np.array([[2, 3], [21, 12]])).maps["region"]
    assert region.sum() == 200


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda _: heatwake.read("absent.tif"), FileNotFoundError, "absent.tif"),
        (lambda _: heatwake.read(np.zeros((4, 4))), ValueError, "2 axes"),
        (lambda _: heatwake.read(np.zeros((0, 4, 4))), ValueError, "empty"),
        (lambda _: heatwake.read(np.zeros((2, 4, 4), complex)), TypeError, "complex"),
        (lambda _: heatwake.read(np.zeros((2, 4, 4)), times_s=[1, 0]), ValueError, "must rise"),
        (lambda shot: shot[120], IndexError, "120"),
        (lambda shot: heatwake.inspect(shot, thickness=3), heatwake.InputError, "unit"),
        (lambda shot: heatwake.inspect(shot, matrial="cfrp"), TypeError, "matrial"),
        (lambda shot: heatwake.inspect(shot, {"camera.pixel_sise": "1 mm"}), ValueError, "pixel_size"),
        (lambda shot: heatwake.inspect(shot, threads=0), ValueError, "threads"),
        (lambda shot: heatwake.steps.tsr(shot, degree=99), ValueError, "from 1 to 12"),
        (lambda shot: heatwake.steps.tsr(shot, order=2), TypeError, "order"),
        (lambda _: heatwake.steps.absent, AttributeError, "absent"),
    ],
)
def test_mistakes_raise_ordinary_exceptions(simulation, call, error, words):
    with pytest.raises(error, match=words):
        call(simulation.recording)


def test_doubts_are_warnings_at_the_callers_line(simulation):
    with pytest.warns(heatwake.HeatwakeWarning) as caught:
        heatwake.inspect(np.asarray(simulation.recording), RATE)
    assert any("material" in str(warning.message) for warning in caught)
    assert {warning.filename for warning in caught} == {__file__}


def test_another_thread_runs_meanwhile_and_ctrl_c_cancels(simulation):
    begun, finished = threading.Event(), []
    other = threading.Thread(target=lambda: begun.wait() and signal.raise_signal(signal.SIGINT))
    other.start()
    # With so long a turn, the other thread gets the GIL only if the analysis gives it up.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        with pytest.raises(KeyboardInterrupt):
            finished.append(
                heatwake.inspect(simulation.recording, out="out", progress=lambda *_: begun.set())
            )
    finally:
        sys.setswitchinterval(interval)
    assert not finished
    assert not Path("out").exists()


def test_a_result_survives_pickling(result):
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.data, str(copy), copy._repr_html_()) == (result.data, str(result), result._repr_html_())
    assert np.array_equal(copy.maps["depth"], result.maps["depth"], equal_nan=True)
    with pytest.raises(heatwake.InputError, match="no recording"):
        copy.save("out")


def test_a_pickle_of_version_1_opens():
    stored = pickle.loads(Path(__file__).with_name("result_version_1.pickle").read_bytes())
    assert stored.maps["tsr_coefficient_0"].shape == (3, 4)
    assert stored.outcome == "not-inspected"
    assert "Not inspected" in stored._repr_html_()


def test_a_notebook_shows_the_map_and_the_table_with_text_as_text(result):
    copy = pickle.loads(pickle.dumps(result))
    copy.warnings.append("<script>")
    page = copy._repr_html_()
    assert "data:image/svg+xml" in page
    assert "<th>Depth (mm)</th>" in page
    assert "<td>disbond</td>" in page
    assert "<p>&lt;script&gt;</p>" in page


def test_the_halo_of_a_fastener_is_no_flaw_when_pixels_resolve_it():
    heads = [
        {"kind": "fastener", "material": "ti-6al-4v", "centre": [f"{x} mm", "24 mm"], "diameter": "5 mm"}
        for x in (14, 36, 58)
    ]
    camera = {"width": 72, "height": 48, "frames": 150, "frame_rate": "12 Hz", "pixel_size": "1 mm"}
    layers = [{"thickness": "2 mm", "material": "cfrp"}]
    scene = {"camera": camera | {"noise": "0 mK", "blur": "0.3 px"}, "layers": layers, "structure": heads}
    coarse = np.asarray(heatwake.simulate(scene | {"excitation": {"energy": "10 kJ/m2"}}).recording)

    def finer(size):
        places = np.clip((np.arange(4 * size) + 0.5) / 4 - 0.5, 0, size - 1)
        return np.maximum(1 - abs(places[:, None] - np.arange(size)), 0)

    frames = finer(48) @ coarse @ finer(72).T
    frames += np.random.default_rng(1).normal(0, 0.025, frames.shape)
    setup = {"camera": {"frame_rate": "12 Hz", "pixel_size": "0.25 mm"}, "layers": layers}
    result = heatwake.inspect(heatwake.read(frames.astype("f4"), setup, unit="K"), setup)
    assert [zone["kind"] for zone in result.data["structure"]] == ["fastener"] * 3
    assert result.defects == []
