import json
import subprocess
from pathlib import Path

import numpy as np
import pytest

import heatwake

WALL, DIFFUSIVITY, PIXEL, RATE = 2e-3, 1e-6, 0.5e-3, 50
TAU = WALL**2 / DIFFUSIVITY
TIMES = np.arange(250) / RATE
START = 0.31


def parker(time, tau=TAU):
    """Parker et al. (1961), equation 4."""
    n = np.arange(1, 200)[:, None]
    rise = 1 + 2 * ((-1.0) ** n * np.exp(-(n**2) * np.pi**2 * np.maximum(time, 0) / tau)).sum(0)
    return np.where(time > 0.005 * tau, rise, 0)


def finite_differences(radius=0.0, depth=1e-3, biot=0.0, pulse=0.0, rings=1):
    """The rear face of a slab with a round insulating gap, as [time, ring]."""
    layers, substeps = 20, 10
    dz, dt = WALL / layers, 1 / RATE / substeps
    middles, edges = (np.arange(rings) + 0.5) * PIXEL / 2, np.arange(1, rings) * PIXEL / 2
    passes = np.ones((layers - 1, rings))
    passes[round(depth / dz) - 1, middles < radius] = 0
    heat, rear = np.zeros((layers, rings)), []
    for step in range(substeps * len(TIMES)):
        if step % substeps == 0:
            rear.append(heat[-1].copy())
        lit = step - round(START / dt)
        flashes = max(round(pulse / dt), 1)
        heat[0] += layers / flashes * (0 <= lit < flashes)
        down = passes * np.diff(heat, axis=0) / dz**2
        out = edges * np.diff(heat, axis=1) / (PIXEL / 2) ** 2
        change = (
            np.diff(np.pad(down, ((1, 1), (0, 0))), axis=0)
            + np.diff(np.pad(out, ((0, 0), (1, 1))), axis=1) / middles
        )
        change[[0, -1]] -= biot / WALL / dz * heat[[0, -1]]
        heat += DIFFUSIVITY * dt * change
    return np.array(rear)


def inspect(rise, layer, **excitation):
    """Under uneven heating, with a patch of another emissivity."""
    x = np.linspace(-1, 1, 64)
    gain = np.tile(1 - 0.2 * x**2, (48, 1))
    gain[4:12, 4:12] *= 0.6
    frames = 295 + 2 * gain * rise + np.random.default_rng(1).normal(0, 0.025, (len(TIMES), 48, 64))
    setup = {
        "camera": {"frame_rate": f"{RATE} Hz", "pixel_size": "0.5 mm"},
        "excitation": {"side": "back", **excitation},
        "layers": [layer],
        "acceptance": {"max_diameter": "5 mm"},
    }
    return heatwake.inspect(frames.astype("f4"), setup)


def test_a_sound_slab_follows_parker_and_is_not_cleared():
    result = inspect(parker(TIMES - START)[:, None, None], {"thickness": "2 mm"})
    assert np.median(result.maps["diffusivity"]) == pytest.approx(1, rel=0.005)
    assert np.median(result.maps["half_rise_time"]) == pytest.approx(0.1388 * TAU, rel=0.01)
    assert np.mean(abs(result.maps["diffusivity"] - 1) < 2 * result.maps["diffusivity_sigma"]) > 0.93
    assert result.defects == []
    assert result.data["verdict"]["decision"] == "review"


def test_a_step_in_thickness_is_mapped():
    thin = np.arange(64) > 44
    rise = np.where(
        thin, parker(TIMES - START, TAU * 0.75**2)[:, None] / 0.75, parker(TIMES - START)[:, None]
    )
    thickness = inspect(rise[:, None], {"diffusivity": "1 mm2/s"}).maps["thickness"]
    assert (np.median(thickness[:, ~thin]), np.median(thickness[:, thin])) == pytest.approx(
        (2, 1.5), rel=0.01
    )


def test_the_fit_allows_for_losses_and_a_long_pulse():
    rise = finite_differences(biot=0.3, pulse=0.5)[:, :, None]
    result = inspect(rise, {"thickness": "2 mm"}, kind="long-pulse", duration="0.5 s", start=f"{START} s")
    assert np.median(result.maps["diffusivity"]) == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize(("diameter", "depth"), [(12, 0.4), (12, 1.6), (6, 1.0)])
def test_a_gap_casts_a_shadow_without_a_depth(diameter, depth):
    rings = finite_differences(diameter / 2e3, depth / 1e3, rings=100)
    y, x = np.mgrid[:48, :64]
    (flaw,) = inspect(rings[:, (2 * np.hypot(x - 36.3, y - 25.4)).astype(int)], {"thickness": "2 mm"}).defects
    assert (flaw["x_px"], flaw["y_px"]) == pytest.approx((36.3, 25.4), abs=0.5)
    assert abs(flaw["diameter_mm"] - diameter) < 2 * flaw["diameter_sigma_mm"] < 0.6 * diameter
    assert flaw["depth_mm"] is None
    assert "whole wall" in json.dumps(flaw)


def run_on_curve(program, values):
    rows = "".join(f"{time:.2f},{value:.4f}\n" for time, value in zip(TIMES, values, strict=True))
    Path("rear.csv").write_text("time (s),temperature (K)\n" + rows)
    subprocess.run([program, "run", "transmission", "rear.csv", "--thickness", "2mm"], check=True)
    graphs = json.loads(Path("rear-result/result.json").read_text())["graphs"]
    return graphs["rear_face"]["readings"][0]


def test_a_single_curve_gets_the_same_fit_despite_a_leaking_flash(program):
    values = 295 + parker(TIMES - START) + np.random.default_rng(2).normal(0, 0.003, len(TIMES))
    values[16] += 3
    reading = run_on_curve(program, values)
    assert reading["values"]["diffusivity_mm2_per_s"] == pytest.approx(1, rel=0.015)
    assert reading["values"]["parker_diffusivity_mm2_per_s"] == pytest.approx(1, rel=0.03)


def test_a_heated_face_gets_a_reason_and_no_number(program):
    reading = run_on_curve(program, 295 + (TIMES > START) / np.sqrt(abs(TIMES - START)))
    assert reading["values"]["diffusivity_mm2_per_s"] is None
    assert "excitation.side" in json.dumps(reading["null_reasons"])
