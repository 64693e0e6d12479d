import math
import os
import signal

import dask
import dask.dataframe as dd
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from support import grid, network_of

import rcsp
import rcsp.dask

PREPARED = network_of(grid(10)).prepare("delay", index=True)
QUERIES = pd.DataFrame({"source": [(0, 0)] * 100, "target": PREPARED.network.nodes, "delay": 500, "id": range(100)})
QUERIES.at[17, "target"] = "nowhere"


@pytest.fixture
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        yield client


def check(answers):
    columns = ["id", "status", "cost", "delay", "nodes", "edges", "error"]
    wanted = PREPARED.solve_batch(QUERIES).astype({"status": "string[pyarrow]", "error": "string[pyarrow]"})
    pd.testing.assert_frame_equal(answers[columns], wanted[columns])
    assert list(answers["error"].dropna()) == ["there is no node 'nowhere'"]


def test_without_a_cluster():
    lazy = rcsp.dask.solve_batch(PREPARED, dd.from_pandas(QUERIES, npartitions=3))
    assert lazy.dtypes.equals(lazy.compute().dtypes)
    check(lazy.compute())
    with pytest.raises(KeyError, match="dealy"):
        rcsp.dask.solve_batch(PREPARED, dd.from_pandas(QUERIES.assign(dealy=1), npartitions=3))


def test_the_cluster_may_start_after_the_batch_is_made(request):
    lazy = rcsp.dask.solve_batch(PREPARED, dd.from_pandas(QUERIES, npartitions=3))
    check(request.getfixturevalue("client").compute(lazy).result())


def test_any_scheduler_can_compute_a_batch_beside_a_client(client):
    lazy = rcsp.dask.solve_batch(PREPARED, dd.from_pandas(QUERIES, npartitions=3))
    for scheduler in ("sync", "threads", client):
        check(lazy.compute(scheduler=scheduler))
    check(pd.concat(dask.compute(*lazy.to_delayed())))
    client.restart()
    check(lazy.compute())


def lazily(network, queries, **options):
    return rcsp.dask.solve_batch(network.prepare(), dd.from_pandas(queries, npartitions=2), **options)


@pytest.mark.parametrize("name", [int, "{}".format, "it's {}".format, lambda at: (at, "x")])
def test_cells_that_dask_turns_into_text_mean_what_they_did(name):
    """From 0 to 9 through 1, 2, 12 or 21, at that cost."""
    middles = [1, 2, 12, 21]
    sources, targets = [*map(name, [0] * 4 + middles)], [*map(name, middles + [9] * 4)]
    network = rcsp.Network.from_arrays(sources, targets, middles + [0] * 4, {"km": [8, 6, 4, 2] + [0] * 4})
    one, two = name(1), name(2)
    array = pd.Series([one, two]).to_numpy()
    cells = [({"avoid_nodes": cell}, 12) for cell in ([one, two], (one, two), {one, two}, array, list(array))]
    cells += [
        ({"avoid_nodes": one}, 2),
        ({"avoid_arcs": [(name(0), one)]}, 2),
        ({"limits": {"km": np.float32(4.5)}}, 12),
        ({"limits": {"km": math.inf}}, 1),
        ({"target": [name(21), name(12)]}, 12),
        ({"via_nodes": [name(21)], "in_order": True}, 21),
    ]
    queries = pd.DataFrame([{"source": name(0), "target": name(9)} | cell for cell, _ in cells])
    for answers in (network.solve_batch(queries, errors="raise"), lazily(network, queries, errors="raise").compute()):
        assert list(answers["cost"]) == [cost for _, cost in cells]


def test_text_that_has_lost_nodes_is_refused():
    line = rcsp.Network.from_arrays(range(2000), range(1, 2001), [1] * 2000)
    queries = pd.DataFrame({"source": 0, "target": 5, "avoid_nodes": [np.arange(2000, 2, -1), np.array([True, False])]})
    assert list(lazily(line, queries).compute()["status"]) == ["error", "error"]
    twins = rcsp.Network.from_networkx(nx.DiGraph([(0, 1), (0, "a"), ("a", "1")]), None)
    queries = pd.DataFrame({"source": 0, "target": [1, "1"]})
    with pytest.raises(ValueError, match="convert-string"):
        lazily(twins, queries)
    with dask.config.set({"dataframe.convert-string": False}):
        assert list(lazily(twins, queries).compute()["cost"]) == [1, 2]


@pytest.mark.parametrize("decimals", [False, True])
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph])
def test_answers_go_to_parquet(kind, decimals, tmp_path):
    graph = kind([(4, 5, {"weight": 0.5, "km": math.inf}), (5, 6, {"weight": 1.25, "km": 3})])
    network = rcsp.Network.from_networkx(graph, resources="km", decimals=decimals)
    lazy = lazily(network, pd.DataFrame({"source": [4, 5, 5, 8], "target": 6, "km": [math.inf, 3, 2, 1]}), explain=True)
    for partition in lazy.partitions:
        assert partition.compute().dtypes.equals(lazy.dtypes)
    lazy[lazy["source"] > 0].drop(columns="seconds").to_parquet(tmp_path)
    stored = pd.read_parquet(tmp_path).sort_index()
    assert list(stored["status"]) == ["optimal", "optimal", "infeasible", "error"]
    assert (list(stored["cost"][:2]), list(stored["km"][:2])) == ([1.75, 1.25], [math.inf, 3])
    assert (list(stored["nodes"][0]), list(stored["edges"][1][0][:2])) == ([4, 5, 6], [5, 6])


def count_openings():
    def counting(self, state, setstate=rcsp.Prepared.__setstate__):
        rcsp.openings += 1
        setstate(self, state)

    rcsp.openings, rcsp.Prepared.__setstate__ = 0, counting


def test_each_worker_gets_the_network_once(client):
    # Between two batches, Dask's memory manager may drop all copies but one.
    client.amm.stop()
    client.run(count_openings)
    lazy = rcsp.dask.solve_batch(PREPARED, dd.from_pandas(QUERIES, npartitions=20))
    assert set(client.run(lambda: rcsp.openings).values()) == {0}
    check(lazy.compute())
    check(lazy.compute())
    check(rcsp.dask.solve_batch(PREPARED, dd.from_pandas(QUERIES, npartitions=7)).persist().compute())
    assert max(client.run(lambda: rcsp.openings).values()) == 1
    received = client.run(lambda dask_worker: [key for log in dask_worker.transfer_incoming_log for key in log["keys"]])
    assert sum(str(key).startswith("rcsp-") for keys in received.values() for key in keys) <= 1


def die_once(queries, mark):
    if 50 in queries.index and not os.path.exists(mark):
        open(mark, "x").close()
        os.kill(os.getpid(), signal.SIGKILL)
    return queries


def test_every_answer_arrives_once_although_a_worker_is_killed(client, tmp_path):
    mark, queries = str(tmp_path / "killed"), dd.from_pandas(QUERIES, npartitions=20)
    before = set(client.run(os.getpid).values())
    check(rcsp.dask.solve_batch(PREPARED, queries.map_partitions(die_once, mark, meta=queries._meta)).compute())
    assert len(before - set(client.run(os.getpid).values())) == 1
