import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import heatwake

CUBE = np.arange(5 * 4 * 6, dtype=np.float32).reshape(5, 4, 6)


def drawn_index(draw):
    def number():
        return draw.randint(-5, 4)

    def mask(shape):
        return np.reshape([draw.random() < 0.5 for _ in range(np.prod(shape))], shape)

    kinds = [
        number,
        lambda: slice(None),
        lambda: slice(draw.choice([None, number()]), draw.choice([None, number()]), draw.choice([1, 2, -1])),
        lambda: [number(), number()],
        lambda: np.array([[number()], [number()]]),
        lambda: np.array(number()),
        lambda: mask(draw.choice([(5,), (4,), (6,), (5, 4), (4, 6), (5, 4, 6)])),
        lambda: draw.choice([None, ..., True, []]),
        lambda: draw.choice([None, ...]),
    ]
    parts = tuple(draw.choice(kinds)() for _ in range(draw.randint(0, 4)))
    return parts[0] if len(parts) == 1 else parts


def test_any_index_gives_what_numpy_gives():
    recording, draw, valid = heatwake.read(CUBE), random.Random(1), 0
    for _ in range(5000):
        index = drawn_index(draw)
        try:
            expected = CUBE[index]
        except IndexError:
            with pytest.raises(IndexError):
                recording[index]
            continue
        valid += 1
        np.testing.assert_array_equal(recording[index], expected, str(index), strict=True)
    assert valid > 1500


def test_a_recording_describes_itself_as_an_array_does():
    recording = heatwake.read(CUBE.astype(np.uint16))
    assert (recording.ndim, recording.dtype) == (3, np.asarray(recording).dtype)


def test_a_decimal_comma_in_the_locale_does_not_change_a_header():
    heatwake.read(CUBE, pixel_size="0.5 mm").save("shot.nrrd")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./de_DE"], check=True)
    script = (
        "import locale, heatwake; locale.setlocale(locale.LC_NUMERIC, 'de_DE');"
        "print(locale.str(heatwake.read('shot.nrrd').pixel_size_mm))"
    )
    environment = {**os.environ, "LOCPATH": str(Path.cwd())}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment, text=True) == "0,5\n"
