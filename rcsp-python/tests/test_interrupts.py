import _thread
import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import endless, grid, network_of

import rcsp

NETWORK, LIMITS = endless()
ROWS = [{"source": 0, "target": 1, **LIMITS}] * 3
# No search here ends of its own accord, so only a broken interrupt lets this limit strike.
OPTIONS = {"time_limit": 60}


@pytest.mark.parametrize(
    "call",
    [
        lambda: NETWORK.solve(0, 1, limits=LIMITS, **OPTIONS),
        lambda: NETWORK.k_cheapest(0, 1, limits=LIMITS, **OPTIONS),
        lambda: NETWORK.solve_to_all(0, limits=LIMITS, **OPTIONS),
        lambda: NETWORK.solve_matrix([0], [1], limits=LIMITS, **OPTIONS),
        lambda: NETWORK.solve_batch(ROWS, **OPTIONS),
        lambda: NETWORK.compare(ROWS, solvers="auto", **OPTIONS),
        lambda: rcsp.Pricer(NETWORK, 0, 1, limits=LIMITS).cheapest({}, **OPTIONS),
    ],
)
def test_another_thread_runs_during_a_search_and_can_interrupt_it(call):
    raised_within = []

    def interrupt():
        # This thread would not get here while the search held the lock.
        _thread.interrupt_main()
        raised_within.append(is_over.wait(30))

    is_over, timer = threading.Event(), threading.Timer(0.2, interrupt)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        call()
    is_over.set()
    timer.join()
    assert raised_within == [True]
    assert NETWORK.solve(0, 1, limits={"hops": 1}).status == "optimal"


def test_a_limit_gives_the_best_so_far():
    solution = NETWORK.solve(0, 1, limits=LIMITS, time_limit=0.05)
    assert (solution.status in ("feasible", "unknown"), solution.stop) == (True, "time_limit")
    assert NETWORK.solve(0, 1, limits=LIMITS, memory_limit=1).stop == "memory_limit"


def costs(prepared):
    rows = [{"source": (0, 0), "target": node, "delay": 400} for node in prepared.network.nodes]
    alone = [prepared.solve(row["source"], row["target"], limits={"delay": 400}).cost for row in rows]
    assert [solution.cost for solution in prepared.solve_batch(rows, threads=2)] == alone
    return alone


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_threads_and_forked_processes_share_a_prepared_network():
    prepared = network_of(grid(8)).prepare(index=True)
    expected = costs(prepared)
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(costs, [prepared] * 8)) == [expected] * 8
    if "fork" in multiprocessing.get_all_start_methods():
        with multiprocessing.get_context("fork").Pool(1) as processes:
            assert processes.apply_async(costs, [prepared]).get(60) == expected
