import pickle
from pathlib import Path

import networkx as nx
import pytest
from support import ROOT, europe, grid, network_of

import rcsp

ENDS, LIMITS = ((0, 0), (11, 11)), {"delay": 900}


def copy(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("solver", ["auto", "labeling", "lagrange", "larac", "revtree", "index", "auto:no-landmarks"])
def test_a_pickled_prepared_network_does_the_same_work(solver):
    prepared = network_of(grid(12)).prepare("delay", solver=solver)
    before, after = (asked.solve(*ENDS, limits=LIMITS) for asked in (prepared, copy(copy(prepared))))
    assert before.edges
    assert (after, after.counters) == (before, before.counters)


def test_networks_and_answers_can_be_pickled():
    graph = nx.MultiGraph(grid(3))
    network = network_of(graph, nodes={"delay_earliest": {(1, 1): 150.5}}, turns={}, decimals=True)
    front = network.pareto_front((0, 0), (2, 2))
    assert copy(network).pareto_front((0, 0), (2, 2)) == front == copy(front)
    assert [vars(path) for path in copy(front)] == [vars(path) for path in front]
    assert copy(europe()).solve("Lisbon", "Milan") == copy(europe().solve("Lisbon", "Milan"))


def test_the_pickles_of_version_1_still_open():
    prepared, solution, front = pickle.loads((Path(__file__).parent / "version-1.pickle").read_bytes())
    assert (solution.cost, solution.edges, solution.totals) == (3, [("a", 1, "x"), (1, "c", 0)], {"delay": 2.75})
    assert prepared.solve("a", "c") == solution
    assert [path.cost for path in prepared.network.pareto_front("a", "c")] == [path.cost for path in front] == [3, 9]


def test_a_pickle_from_a_later_release_is_refused():
    state = europe().__getstate__() | {"version": 2}
    with pytest.raises(ValueError, match="later rcsp"):
        rcsp.Network.__new__(rcsp.Network).__setstate__(state)


def test_a_stored_index(tmp_path):
    graph, file = grid(12), tmp_path / "grid.rcsp"
    prepared = network_of(graph).prepare("delay", index=True)
    prepared.save(file)
    assert list(tmp_path.iterdir()) == [file]
    built = prepared.solve(*ENDS, limits=LIMITS)
    loaded = network_of(graph).load_index(file).solve(*ENDS, limits=LIMITS)
    assert (loaded, loaded.counters) == (built, built.counters)
    network = rcsp.Network.read(file)
    for asked in (network, network.prepare(), copy(network.prepare(index=True))):
        read = asked.solve(*map(str, ENDS), limits=LIMITS)
        assert (read.nodes, read.counters) == (list(map(str, built.nodes)), built.counters)

    graph.edges[(0, 0), (0, 1)]["delay"] += 1
    with pytest.raises(ValueError, match="another network"):
        network_of(graph).load_index(file)
    file.write_bytes(file.read_bytes()[:-9])
    with pytest.raises(ValueError, match=r"grid\.rcsp"):
        network_of(graph).load_index(file)
    with pytest.raises(ValueError, match="index=True"):
        europe().prepare().save(file)


def test_the_command_lines_first_index_file_opens():
    network = rcsp.Network.read(ROOT / "rcsp-cli/tests/cli/samples/version-1.rcsp")
    assert network.prepare().solve(*network.nodes[:2]).status == "optimal"
