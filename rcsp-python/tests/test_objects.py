"""How the package's objects behave in the interpreter."""

import gc
import weakref

import networkx as nx
import pandas as pd
import pytest

from rcsp import Network, Pricer


class Label:
    pass


@pytest.mark.parametrize("keep", [lambda network: network, Network.prepare, lambda network: Pricer(network, 1, 2)])
@pytest.mark.parametrize(
    "make",
    [
        lambda label: Network.from_arrays([1, 2], [2, label], [4, 4]),
        lambda label: Network.from_networkx(nx.MultiDiGraph([(1, 2, label, {"weight": 4})])),
        lambda label: Network.from_pandas(pd.DataFrame({"source": 1, "target": 2, "cost": 4}, index=[label])),
    ],
)
def test_a_label_that_refers_to_its_network_is_freed(make, keep):
    label = Label()
    network = make(label)
    assert network.solve(1, 2).cost == 4
    label.kept, watch = keep(network), weakref.ref(label)
    del label, network
    gc.collect()
    assert watch() is None


def test_names_cannot_steer_a_terminal():
    start, end, load = "Ærø\x1b]0;x\x07", "\u202equay\n", "load\x08"
    network = Network.from_arrays([start], [end], [2], {load: [5]})
    rows = [{"source": start, "target": end, load: 1}]
    for answer in (
        network.solve(start, end),
        network.pareto_front(start, end),
        network.solve_batch(rows, explain=True),
    ):
        assert repr(answer).isprintable()
        assert r"Ærø\x1b]0;x\x07" in repr(answer)
    assert repr(network.compare(rows, solvers="auto")).replace("\n", "").isprintable()


def test_a_file_that_cannot_be_read_raises_what_open_would(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"gone\.csv"):
        Network.read(tmp_path / "gone.csv")
    with pytest.raises(IsADirectoryError, match=tmp_path.name):
        Network.read(tmp_path)
