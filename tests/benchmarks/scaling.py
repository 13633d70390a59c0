#!/usr/bin/python3
"""Times `inspect` on a realistic large shot, and on ten times the flaws, the pixels and the frames."""

import argparse
import json
import subprocess
import time
from pathlib import Path

import numpy as np

SETUP = """[camera]
frame_rate = "{rate} Hz"
pixel_size = "{pixel} mm"
count = "0.01 K"

[[layers]]
material = "cfrp"
thickness = "2 mm"
"""
SECONDS = 12.5
STRUCTURE = """[[structure]]
kind = "backing"
shape = "rectangle"
centre = ["80 mm", "64 mm"]
size = ["26 mm", "300 mm"]
thickness = "2 mm"
""" + "".join(
    '[[structure]]\nkind = "fastener"\nmaterial = "ti-6al-4v"\ndiameter = "5 mm"\n'
    f'centre = ["130 mm", "{y} mm"]\n'
    for y in (32, 64, 96)
)


def scene_with(flaws: int, frames: int, *, structure: bool) -> str:
    """A laminate of 160 x 128 mm, without noise."""
    text = f"""excitation = {{energy = "10 kJ/m2"}}
solver = {{cells_per_pixel = 1}}
layers = [{{thickness = "2 mm", material = "cfrp"}}]
[camera]
width = 160
height = 128
frames = {frames}
frame_rate = "{frames / SECONDS} Hz"
pixel_size = "1 mm"
noise = "0 mK"
blur = "0.3 px"
"""
    for index in range(flaws):
        x, y = 14 + 33 * (index % 5), 16 + 32 * (index // 5)
        text += f"""[[flaws]]
kind = "crack"
centre = ["{x} mm", "{y} mm"]
diameter = "{8 + index % 3 * 2} mm"
depth = "{0.4 + 0.04 * index:.2f} mm"
"""
    return text + STRUCTURE * structure


def make(exe: str, shot: Path, scene: str, zoom: float) -> None:
    """Enlarges a simulated shot, and adds uneven heating, a weave and noise."""
    small = shot.with_name("small.npy")
    shot.with_name("scene.toml").write_text(scene)
    subprocess.run([exe, "simulate", shot.with_name("scene.toml"), small], check=True, capture_output=True)
    frames = np.load(small)
    frames = frames.astype("f4") * (0.01 if frames.dtype.kind == "u" else 1)

    def enlarging(size: int) -> np.ndarray:
        places = np.clip((np.arange(round(size * zoom)) + 0.5) / zoom - 0.5, 0, size - 1)
        return np.maximum(1 - abs(places[:, None] - np.arange(size)), 0).astype("f4")

    down, across = enlarging(frames.shape[1]), enlarging(frames.shape[2])
    y, x = np.mgrid[: len(down), : len(across)] / zoom
    gain = (1 - ((x - 70) ** 2 + (y - 60) ** 2) / 5e4) * (1 + 0.01 * np.sin(1.3 * x) * np.sin(1.3 * y))
    random = np.random.default_rng(1)
    large = np.lib.format.open_memmap(shot, "w+", np.uint16, (len(frames), *gain.shape))
    for index, frame in enumerate(frames):
        rise = gain * (down @ (frame - frames[0]) @ across.T)
        large[index] = np.rint(29500 + 100 * rise + 2.5 * random.standard_normal(gain.shape, "f4"))
    large.flush()
    shot.with_suffix(".toml").write_text(SETUP.format(rate=len(frames) / SECONDS, pixel=1 / zoom))


def timed(exe: str, shot: Path) -> str:
    """Memory is the peak of what is private, without the mapped recording."""
    out = shot.with_name("result")
    command = [
        exe,
        "inspect",
        shot,
        "--setup",
        shot.with_suffix(".toml"),
        "--out",
        out,
        "--no-report",
        "--threads",
        "2",
    ]
    began, kilobytes = time.monotonic(), 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
        while child.poll() is None:
            words = [*Path(f"/proc/{child.pid}/status").read_text().split(), "RssAnon:", "0"]
            kilobytes = max(kilobytes, int(words[words.index("RssAnon:") + 1]))
            time.sleep(0.01)
    seconds = time.monotonic() - began
    if child.returncode:
        raise SystemExit(f"heatwake failed on {shot}")
    result = json.loads((out / "result.json").read_text())
    return (
        f"{seconds:.1f} s | {kilobytes / 1024:.0f} MB | {len(result['defects'])} | {len(result['structure'])}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="keeps the shots")
    parser.add_argument("--exe", default="build/bin/heatwake")
    args = parser.parse_args()
    args.folder.mkdir(exist_ok=True)
    print("| Shot | Time | Memory | Indications | Zones |\n|---|---|---|---|---|")
    for name, flaws, frames, zoom in [
        ("realistic", 20, 500, 4),
        ("base", 2, 200, 1.25),
        ("ten-times-the-flaws", 20, 200, 1.25),
        ("ten-times-the-pixels", 2, 200, 4),
        ("ten-times-the-frames", 2, 2000, 1.25),
    ]:
        shot = args.folder / f"{name}.npy"
        if not shot.with_suffix(".toml").exists():
            make(args.exe, shot, scene_with(flaws, frames, structure=name == "realistic"), zoom)
        print(f"| {name} | {timed(args.exe, shot)} |", flush=True)


if __name__ == "__main__":
    main()
