import csv
import fcntl
import json
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from loopback import loopback_client

import heatwake

SETUP = '[[layers]]\nmaterial = "cfrp"\nthickness = "2 mm"\n'


@pytest.fixture
def shots(simulation):
    Path("shots").mkdir()
    for name in "abc":
        simulation.recording.save(f"shots/{name}.tif")
        Path(f"shots/{name}.toml").write_text(SETUP)
    return Path("shots")


@pytest.fixture
def batch(program, sample_plugins):
    def start(*words):
        variables = os.environ | {"HEATWAKE_PLUGIN_PATH": str(sample_plugins)}
        command = [program, "batch", *words]
        return subprocess.Popen(
            command, env=variables, stderr=subprocess.PIPE, text=True, start_new_session=True
        )

    return start


def statuses(folder="shots-batch"):
    return {row["shot"]: row["status"] for row in json.loads(Path(folder, "batch.json").read_text())["shots"]}


def test_bad_shots_are_recorded_and_the_rest_are_done(shots, batch):
    (shots / "b.tif").write_bytes(b"")
    (shots / "notes.docx").write_bytes(b"\0\1\2")
    (shots / "c.tif").rename(shots / "=<i>c #1.tif")
    run = batch("inspect", "shots")
    messages = run.communicate()[1]
    assert run.returncode == 1
    assert "notes.docx" in messages
    assert "[3/3] b.tif: failed" in messages

    bare, good, bad = csv.DictReader(Path("shots-batch/summary.csv").read_text().splitlines())
    assert (good["status"], good["outcome"], good["indications"]) == ("done", "indications", "1")
    assert float(good["least_depth_mm"]) == pytest.approx(0.6, rel=0.02)
    assert (bare["shot"], bare["least_depth_mm"]) == ("'=<i>c #1.tif", "")
    assert (bad["status"], bad["result"]) == ("failed", "")
    assert bad["failure"].startswith("b.tif")
    page = Path("shots-batch/index.html").read_text()
    assert '<a href="%3D%3Ci%3Ec%20%231-result/report.html">=&#60;i&#62;c #1.tif</a>' in page
    assert Path("shots-batch/a-result/report.pdf").exists()

    stored = json.loads(Path(__file__).with_name("batch_version_1.json").read_text())
    written = json.loads(Path("shots-batch/batch.json").read_text())
    assert stored.keys() <= written.keys()
    assert stored["shots"][0].keys() <= written["shots"][0].keys()


def test_only_what_has_changed_is_done_again(shots, simulation):
    def done(recipe="tsr", **options):
        rows = heatwake.batch(recipe, shots, out="out", report=False, **options).shots
        assert {row["status"] for row in rows} <= {"done", "unchanged"}
        return "".join(row["shot"][0] for row in rows if row["status"] == "done")

    assert done() == "abc"
    os.utime(shots / "a.tif")
    assert done() == ""
    # One value, in a file of the same size and date.
    before = (shots / "a.tif").stat()
    content = bytearray((shots / "a.tif").read_bytes())
    content[content.index(simulation.recording[7, 0].tobytes())] ^= 1
    (shots / "a.tif").write_bytes(content)
    os.utime(shots / "a.tif", ns=(before.st_atime_ns, before.st_mtime_ns))
    (shots / "b.toml").write_text(SETUP.replace("2 mm", "3 mm"))
    assert done() == "ab"
    Path("out/c-result/tsr_coefficient_0.tif").unlink()
    assert done() == "c"
    assert done(settings={"tsr.degree": 3}) == "abc"

    Path("mine.toml").write_text('[[steps]]\nuse = "emissivity"\nmap = "map.npy"\n')
    for emissivity, expected in ((0.9, "abc"), (0.9, ""), (0.8, "abc")):
        np.save("map.npy", np.full((32, 40), emissivity, np.float32))
        assert done("mine.toml") == expected


def test_the_command_line_and_python_share_a_batch(shots, batch):
    heatwake.batch("tsr", shots, out="shots-batch", report=False)
    assert batch("tsr", "shots", "--no-report").wait() == 0
    assert set(statuses().values()) == {"unchanged"}


def test_a_list_may_name_shots_alike_and_missing_ones(shots, batch):
    shutil.copytree(shots, "more shots")
    Path("list.txt").write_text(
        '# Today\r\nshots/a.tif\r\n\r\n"more shots\\a.tif"\r\nshots/a.tif\r\ngone.tif', "utf-16"
    )
    assert batch("tsr", "list.txt", "--no-report").wait() == 1
    assert statuses("list-batch") == {"shots/a.tif": "done", "more shots/a.tif": "done", "gone.tif": "failed"}
    assert len(list(Path("list-batch").glob("a-result-*/result.json"))) == 2


def test_a_crash_costs_one_shot(shots, batch):
    Path("crash.toml").write_text('[[steps]]\nuse = "crash"\n')
    assert batch("crash.toml", "shots").wait() == 1
    assert list(statuses().values()) == ["failed"] * 3


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_batch_resumes(shots, batch, stop):
    # The batch waits at the second shot while someone else holds its lock.
    Path("shots-batch/.heatwake-batch").mkdir(parents=True)
    with open("shots-batch/.heatwake-batch/b-result", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        run = batch("inspect", "shots", "--no-report")
        assert run.stderr.readline().startswith("[1/3] a.tif: done")
        os.killpg(run.pid, stop)
        run.communicate()
    assert run.returncode != 0
    assert not Path("shots-batch/c-result").exists()
    assert batch("inspect", "shots", "--no-report").wait() == 0
    assert (statuses()["a.tif"], statuses()["c.tif"]) == ("unchanged", "done")


def test_a_killed_batch_leaves_no_verdict_of_an_earlier_one(shots, batch):
    words = ["inspect", "shots", "--no-report", "--set"]
    batch(*words, "acceptance.max_diameter=20 mm").wait()
    assert "accept" in Path("shots-batch/summary.csv").read_text()
    with open("shots-batch/.heatwake-batch/b-result", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        run = batch(*words, "acceptance.max_diameter=5 mm")
        assert run.stderr.readline().startswith("[1/3] a.tif: done")
        os.killpg(run.pid, signal.SIGKILL)
        run.communicate()
    assert json.loads(Path("shots-batch/a-result/result.json").read_text())["verdict"]["decision"] == "reject"
    assert "accept" not in Path("shots-batch/summary.csv").read_text()


def test_a_half_copied_shot_is_not_accepted(shots, batch):
    os.truncate("shots/b.tif", os.path.getsize("shots/b.tif") * 19 // 20)
    batch("inspect", "shots", "--no-report", "--set", "acceptance.max_diameter=20 mm").wait()
    rows = json.loads(Path("shots-batch/batch.json").read_text())["shots"]
    assert [row["verdict"] for row in rows] == ["accept", "review", "accept"]


def test_what_would_fail_every_shot_is_refused_at_once(shots, batch):
    for words in (
        ["tsr", "shots", "--out", "shots"],
        ["tsr", "shots", "--set", "tsr.degre=2"],
        ["tsr", "gone"],
    ):
        assert batch(*words).wait() == 2
    assert [path.name for path in Path().iterdir()] == ["shots"]


@pytest.fixture
def client(shots):
    with loopback_client(workers=2) as connected:
        yield connected


def test_each_shot_is_done_once_though_a_worker_is_killed(shots, client):
    import psutil

    for copy in range(7):
        shutil.copy(shots / "a.tif", shots / f"copy-{copy}.tif")
    (shots / "bad.tif").write_bytes(b"II*\0")
    workers = list(client.run(os.getpid).values())
    sockets = [one for pid in (os.getpid(), *workers) for one in psutil.Process(pid).connections()]
    assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}

    # A result that is written again is a new file.
    first_seen, ended = {}, []

    def look(shot, _):
        ended.append(shot)
        for file in Path("out").glob("*-result/result.json"):
            first_seen.setdefault(file, file.stat().st_mtime_ns)
        if len(ended) == 3:
            time.sleep(0.05)
            os.kill(workers[0], signal.SIGKILL)

    result = heatwake.batch(
        "inspect", shots, "shots/a.toml", out="out", client=client, threads=1, progress=look
    )
    assert workers[0] not in client.run(os.getpid).values()
    assert sorted(ended) == sorted(row["shot"] for row in result.shots)
    assert [row["shot"] for row in result.failed] == ["bad.tif"]
    assert [row["indications"] for row in result.shots if row["result"]] == [1] * 10
    assert len(first_seen) == 10
    assert first_seen == {file: file.stat().st_mtime_ns for file in first_seen}


def test_batches_at_the_same_time_share_the_work(shots, batch):
    runs = [batch("inspect", "shots", "--no-report") for _ in range(2)]
    assert sum(run.communicate()[1].count(": done") for run in runs) == 3


def wait_for(expected):
    deadline = time.monotonic() + 60
    while not (Path("shots-batch/batch.json").exists() and statuses() == expected):
        assert time.monotonic() < deadline, statuses()
        time.sleep(0.1)


def test_a_watched_folder_waits_for_whole_shots_and_goes_on_after_a_restart(shots, batch):
    content = (shots / "c.tif").read_bytes()
    (shots / "b.tif").write_bytes(b"II*\0broken")
    with (shots / "c.tif").open("wb") as camera:
        camera.write(content[: len(content) // 2])
        camera.flush()
        watcher = batch("inspect", "shots", "--watch", "--no-report")
        try:
            wait_for({"a.tif": "done", "b.tif": "failed", "c.tif": "not-run"})
        finally:
            watcher.kill()
            watcher.communicate()
        camera.write(content[len(content) // 2 :])
    first = Path("shots-batch/a-result/result.json").stat().st_mtime_ns
    watcher = batch("inspect", "shots", "--watch", "--no-report")
    try:
        wait_for({"a.tif": "unchanged", "b.tif": "failed", "c.tif": "done"})
        (shots / "b.tif").write_bytes(content)
        wait_for({"a.tif": "unchanged", "b.tif": "done", "c.tif": "done"})
    finally:
        watcher.send_signal(signal.SIGINT)
        watcher.communicate()
    assert Path("shots-batch/a-result/result.json").stat().st_mtime_ns == first
