import os
import signal

import dask.dataframe as dd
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
    pd.testing.assert_frame_equal(answers[columns], PREPARED.solve_batch(QUERIES)[columns])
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
