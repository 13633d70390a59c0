"""A camera of its own, which films a simulated sheet as it lies on a plane, a cylinder or a dome."""

from dataclasses import dataclass

import numpy as np

import heatwake

STEP = 0.5  # of the simulated sheet, in mm
RATE = 10
WALL = {"camera": {"frame_rate": f"{RATE} Hz"}, "layers": [{"thickness": "2 mm", "material": "cfrp"}]}


def sheet_with(flaws, width, height):
    """Frames without noise, of round disbonds given as (x, y, diameter, depth) in mm."""
    size = {"width": int(width / STEP) + 1, "height": int(height / STEP) + 1, "pixel_size": f"{STEP} mm"}
    scene = {
        **WALL,
        "camera": {**WALL["camera"], **size, "frames": 110},
        "excitation": {"kind": "flash", "energy": "8 kJ/m2"},
        "flaws": [
            {"kind": "crack", "centre": [f"{x} mm", f"{y} mm"], "diameter": f"{d} mm", "depth": f"{z} mm"}
            for x, y, d, z in flaws
        ],
    }
    return np.asarray(heatwake.simulate(scene).recording[:])


@dataclass
class Camera:
    """In mm, with z into the part."""

    eye: tuple
    target: tuple
    focal: float
    width: int = 96
    height: int = 72
    barrel: float = 0

    def axes(self):
        ahead = np.subtract(self.target, self.eye) / np.linalg.norm(np.subtract(self.target, self.eye))
        right = np.cross([0, 1, 0], ahead) / np.linalg.norm(np.cross([0, 1, 0], ahead))
        return np.array([right, np.cross(ahead, right), ahead])

    def rays(self, x, y):
        across = np.stack([x - (self.width - 1) / 2, y - (self.height - 1) / 2], -1) / self.focal
        across *= 1 + self.barrel * (across**2).sum(-1, keepdims=True)
        rays = np.concatenate([across, np.ones_like(across[..., :1])], -1) @ self.axes()
        return rays / np.linalg.norm(rays, axis=-1, keepdims=True)


class Plane:
    def hit(self, eye, rays):
        return eye - rays * eye[2] / rays[..., 2:]

    def on_sheet(self, places):
        return places[..., :2]

    stated = on_sheet


@dataclass
class Cylinder:
    radius: float
    top: float  # the y that lies uppermost

    def hit(self, eye, rays):
        return _hit_round(eye, rays, [0, self.top, self.radius], self.radius, np.array([0, 1, 1]))

    def on_sheet(self, places):
        angle = np.arctan2(places[..., 1] - self.top, self.radius - places[..., 2])
        return np.stack([places[..., 0], self.top + self.radius * angle], -1)

    stated = on_sheet


@dataclass
class Dome:
    """A cap of a sphere. The sheet round each flaw is laid on with true distances from that flaw's middle."""

    radius: float
    top: tuple
    flaws: list

    def above(self, x, y):
        sag = self.radius - np.sqrt(self.radius**2 - (x - self.top[0]) ** 2 - (y - self.top[1]) ** 2)
        return np.stack(np.broadcast_arrays(x, y, sag), -1)

    def hit(self, eye, rays):
        return _hit_round(eye, rays, [*self.top, self.radius], self.radius, np.ones(3))

    def on_sheet(self, places):
        middles = np.array([self.above(x, y) for x, y, *_ in self.flaws])
        chords = np.linalg.norm(places[..., None, :] - middles, axis=-1)
        arcs = 2 * self.radius * np.arcsin(chords.min(-1) / 2 / self.radius)
        # The flaws are round, so any direction serves, and beyond 15 mm the sheet is sound.
        return middles[np.nan_to_num(chords).argmin(-1), :2] + np.minimum(arcs, 15)[..., None] * [0.6, 0.8]

    def stated(self, places):
        return places

    def triangles(self, width, height):
        corners = self.above(
            *np.meshgrid(np.linspace(-15, width + 15, 61), np.linspace(-15, height + 15, 51))
        )
        a, b, c, d = corners[:-1, :-1], corners[:-1, 1:], corners[1:, 1:], corners[1:, :-1]
        return np.concatenate([np.stack(own, 2).reshape(-1, 3, 3) for own in ((a, b, c), (a, c, d))])


def _hit_round(eye, rays, centre, radius, axes):
    start, along = (eye - centre) * axes, rays * axes
    middle = -(along @ start) / (along**2).sum(-1)
    with np.errstate(invalid="ignore"):
        return (
            eye
            + rays
            * (middle - np.sqrt(middle**2 - (start @ start - radius**2) / (along**2).sum(-1)))[..., None]
        )


def film(sheet, camera, shape, seed=1):
    """Each pixel is the mean of nine lines of sight, with 20 mK of noise. What misses the part stays cold."""
    y, x = np.mgrid[: camera.height, : camera.width].astype(float)
    frames = np.zeros((len(sheet), *x.shape), np.float32)
    for dx, dy in np.ndindex(3, 3):
        places = shape.hit(np.array(camera.eye), camera.rays(x + (dx - 1) / 3, y + (dy - 1) / 3))
        at = np.clip(np.nan_to_num(shape.on_sheet(places) / STEP), 0, np.array(sheet.shape[:0:-1]) - 1.001)
        (column, row), (u, v) = np.moveaxis(at.astype(int), -1, 0), np.moveaxis(at % 1, -1, 0)
        upper = (1 - u) * sheet[:, row, column] + u * sheet[:, row, column + 1]
        lower = (1 - u) * sheet[:, row + 1, column] + u * sheet[:, row + 1, column + 1]
        frames += np.where(np.isnan(places[..., 0]), sheet[0, 0, 0], (1 - v) * upper + v * lower) / 9
    return frames + np.random.default_rng(seed).normal(0, 0.02, frames.shape).astype(np.float32)


def landmarks(camera, shape, margin=(8, 8), seed=1):
    """Twelve, each clicked to 0.2 px."""
    across = np.linspace(margin[0], camera.width - 1 - margin[0], 4)
    x, y = (
        own.ravel() for own in np.meshgrid(across, np.linspace(margin[1], camera.height - 1 - margin[1], 3))
    )
    places = shape.stated(shape.hit(np.array(camera.eye), camera.rays(x, y)))
    clicks = np.stack([x, y], -1) + np.random.default_rng(seed).normal(0, 0.2, (len(x), 2))
    return [
        {"pixel": click.round(2).tolist(), "at": [f"{value:.3f} mm" for value in place]}
        for click, place in zip(clicks, places, strict=True)
    ]


def inspect(frames, out=None, report=False, recipe="inspect", **setup):
    return heatwake.run(
        recipe, frames, {**WALL, **setup}, out=out, report=report, settings={"camera.count": "1 K"}
    )
