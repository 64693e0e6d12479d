"""Forks, and caps on memory. Each case has an interpreter of its own."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and /proc")

START = """
import os, resource, signal, threading, rcsp

def line(length):
    return rcsp.Network.from_arrays(range(length), range(1, length + 1), [1] * length, {"time": [2] * length})

def cap(kind, usage, megabytes):
    used = next(int(row.split()[1]) for row in open("/proc/self/status") if row.startswith(usage))
    resource.setrlimit(kind, ((used << 10) + (megabytes << 20), resource.getrlimit(kind)[1]))
"""


def run(code, folder=None):
    done = subprocess.run([sys.executable, "-c", START + code], capture_output=True, text=True, cwd=folder)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_fork_beside_other_threads_does_not_hang():
    run("""
network = line(20)
prepared = network.prepare()
asks = [
    lambda: prepared.solve(0, 20).cost,
    lambda: prepared.solve_batch([{"source": 0, "target": 20}] * 50, threads=2)[0].cost,
    lambda: network.prepare(index=True).solve(0, 20).cost,
    lambda: network.solve_to_all(0)[20].cost,
    lambda: 20 * len(line(500).solve(0, 500, limits={"time": 1}, explain=True).reasons),
]
is_over, statuses = False, set()
def repeat(ask):
    while not is_over:
        ask()
threads = [threading.Thread(target=repeat, args=[ask]) for ask in asks]
[thread.start() for thread in threads]
for _ in range(40):
    if not (child := os.fork()):
        signal.alarm(30)
        os._exit(any(ask() != 20 for ask in asks))
    statuses.add(os.waitpid(child, 0)[1])
is_over = True
assert statuses == {0}, statuses
""")


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        ("network.solve(0, 9)", "building the network"),
        ("small.solve_matrix([0] * 1000, [1] * 1000)", "holding the answers"),
        ("medium.prepare(index=True, threads=1)", "preparing"),
        ("hub.solve(1, 2)", "Leipzig"),
        ("rcsp.Network.read('points.tsp')", "3000 nodes"),
        ("rcsp.Network.read('arcs.csv')", "the rest of the file"),
    ],
)
def test_what_does_not_fit_is_a_memory_error(tmp_path, ask, cause):
    points = "".join(f"{node} {node % 61} {node % 67}\n" for node in range(1, 3001))
    (tmp_path / "points.tsp").write_text(f"DIMENSION: 3000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{points}")
    (tmp_path / "arcs.csv").write_text("source,target,cost\n" + "".join(f"{n},{n + 1},1\n" for n in range(10**6)))
    code = f"""
network, medium, small = line(400_000), line(100_000), line(2)
turns = {{"cost": {{(1, "Leipzig", 2): 1}}}}
hub = rcsp.Network.from_arrays(range(2000), ["Leipzig"] * 2000, [1] * 2000, directed=False, turns=turns)
cap(resource.RLIMIT_DATA, "VmData", 40)
try:
    {ask}
except MemoryError as error:
    print(error)
assert small.solve(0, 2).cost == 2
"""
    assert cause in run(code, tmp_path)


def test_measuring_the_memory_changes_no_limit_and_counts_only_data():
    run("""
import mmap
resource.setrlimit(resource.RLIMIT_NOFILE, (100, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
never_written = mmap.mmap(-1, 4 << 30, mmap.MAP_PRIVATE, mmap.PROT_READ)
cap(resource.RLIMIT_DATA, "VmData", 500)
assert line(50_000).solve(0, 50_000, via_nodes=[7]).status == "optimal"
assert resource.getrlimit(resource.RLIMIT_NOFILE)[0] == 100
""")
