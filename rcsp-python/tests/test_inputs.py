import math
import subprocess
import sys
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from support import ROOT, europe

import rcsp
from rcsp import Network

SAMPLES = ROOT / "rcsp-io/tests/read/samples"


def chain(costs, delays, **options):
    count = len(costs)
    return Network.from_arrays(range(count), range(1, count + 1), costs, {"delay": delays}, **options)


def arcs(**columns):
    table = {"source": [5, 9, 5], "target": [9, 70, 70], "price": [1, 2, 9], "delay": [4, 4, 1]}
    return pd.DataFrame(table | columns, index=["p", "q", "r"])


@pytest.mark.parametrize("dtype", ["int64", "uint8", "uint64", "Int32", "float64", "object", "category", "str"])
def test_a_table_gives_back_its_nodes_and_row_labels(dtype):
    table = arcs().astype({"source": dtype, "target": dtype})
    source, target = table["source"]["p"], table["target"]["q"]
    solution = Network.from_pandas(table, "price", ["delay"]).solve(source, target)
    assert (solution.nodes, solution.edges) == ([source, table["target"]["p"], target], ["p", "q"])
    back = Network.from_pandas(table, "price", "delay", directed=False).solve(target, source, limits={"delay": 7})
    assert (back.cost, back.edges) == (9, ["r"])


def test_ends_may_be_levels_of_the_index():
    table = arcs(key=0).set_index(["source", "target", "key"]).rename_axis(["u", "v", "key"])
    assert Network.from_pandas(table, "price", source="u", target="v").solve(5, 70).edges == [(5, 9, 0), (9, 70, 0)]


def test_large_ids_stay_apart():
    ids = np.array([2**63 + 1, 2**63 + 2], dtype=np.uint64)
    network = Network.from_arrays(ids, np.array([-1, 2**62 + 1]), np.array([2**63 + 5, 1], dtype=np.uint64))
    assert list(network.nodes) == [-1, 2**62 + 1, 2**63 + 1, 2**63 + 2]
    assert network.solve(ids[0], -1).cost == 2**63 + 5


@pytest.mark.parametrize("form", [np.array, np.ma.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_matrices(form):
    cost, delay = form([[0, 0, 5], [0, 0, 1], [0, 0, 0]]), form([[0, 3, 0], [0, 0, 3], [0, 0, 0]])
    network = Network.from_matrix(cost, {"delay": delay})
    assert network.solve(0, 2).edges == [(0, 1), (1, 2)]
    assert network.solve(np.int64(0), 2.0, limits={"delay": np.float32(5.5)}).cost == 5
    assert network.solve(2, 0).status == "infeasible"


def test_what_counts_as_an_arc_in_a_matrix():
    stored_zero = scipy.sparse.coo_array(([0, 1, 2], ([0, 1, 1], [1, 2, 2])), shape=(3, 3))
    assert Network.from_matrix(stored_zero).solve(0, 2).cost == 3
    dense = np.array([[0, 0], [np.inf, 0]])
    assert Network.from_matrix(dense).solve(0, 1).status == "infeasible"
    assert [Network.from_matrix(dense, nonedge=None).solve(*ends).cost for ends in ((0, 1), (1, 0))] == [0, None]
    assert Network.from_matrix(np.array([[0, 0], [np.nan, 0]]), nonedge=np.nan).solve(0, 1).cost == 0
    assert Network.from_matrix(np.ma.masked_equal([[0, 7], [1, 0]], 7)).solve(0, 1).status == "infeasible"


def test_floats_are_floats_unless_decimals_are_asked_for():
    limits = {"delay": 0.3}
    assert chain([1, 1], [0.1, 0.2]).solve(0, 2, limits=limits).status == "infeasible"
    for delays in ([0.1, 0.2], np.array([0.1, 0.2], dtype=np.float32), [Decimal("0.1"), 0.2]):
        totals = chain([1, 1], delays, decimals=True).solve(0, 2, limits=limits).totals
        assert totals == {"delay": Decimal("0.3")}


def test_integers_stay_exact_beside_floats():
    solution = chain([2**60, 1], [0.25, 1.5]).solve(0, 2, limits={"delay": 1.75})
    assert (repr(solution.cost), solution.totals) == (repr(2**60 + 1), {"delay": 1.75})
    assert chain([0.5, 1.0], [2**60, 1]).solve(0, 2, limits={"delay": 2.0**60}).status == "infeasible"
    assert chain([1, 1], [2**60, 0]).solve(0, 2, limits={"delay": 2.0**60}).status == "optimal"
    assert chain([1, 1], [2**60, 0.5]).solve(0, 2, limits={"delay": 2**60}).status == "infeasible"
    assert repr(chain([1.0, 2.0], [1, math.inf]).solve(0, 2).cost) == "3.0"


@pytest.mark.parametrize("decimals", [False, True])
@pytest.mark.parametrize("value", [0.3, 1e23, 1.2345678912345e18, 2.0**70])
def test_a_float_meets_a_bound_of_its_own_value(value, decimals):
    network = chain([1, 1], [value, 0.5], decimals=decimals)
    for option in ("each_at_most", "each_at_least", "limits", "at_least"):
        assert network.solve(0, 1, **{option: {"delay": value}}).status == "optimal"


def test_hops_and_a_function_as_the_cost():
    graph = nx.path_graph(4)
    assert rcsp.shortest_path(graph, 0, 3, None).cost == 3
    assert rcsp.shortest_path(graph, 0, 3, lambda u, v, _: u + v, limits={"hops": 3}).totals == {"hops": 3}
    assert Network.from_pandas(arcs(), "price", ["price", "hops"]).solve(5, 70).totals == {"price": 3, "hops": 2}


def test_nodes_and_turns():
    windows = pd.DataFrame({"node": [9, 70], "delay_earliest": [6, None], "load": [2, 3]})
    solution = Network.from_pandas(arcs(), "price", ["delay", "load"], nodes=windows).solve(5, 70)
    assert repr(solution.totals) == "{'delay': 10, 'load': 5}"
    assert Network.from_pandas(arcs(), "price", "delay", nodes={"delay_latest": {9: 3.5}}).solve(5, 70).cost == 9
    for added, cost in [(2, 5), (0.5, 3.5), (math.inf, 9)]:
        turns = pd.DataFrame({"from": [5], "via": [9], "to": [70], "price": [added]})
        for table in (turns, {"price": {(5, 9, 70): added}}):
            assert Network.from_pandas(arcs(), "price", turns=table).solve(5, 70).cost == cost


def test_files(tmp_path):
    assert europe().solve("Lisbon", "Helsinki", limits={"delay": 40}).cost == 112
    assert europe().limit_ranges("Lisbon", "Madrid") == {"delay": (6, 6)}
    (tmp_path / "arcs.csv").write_text("a;b;price;delay\n7;3;0,1;0,1\n3;5;0,2;0,2\n")
    (tmp_path / "nodes.csv").write_text("node;price\n3;1\n")
    options = {"source": "a", "target": "b", "decimal_mark": ",", "directed": False, "nodes": tmp_path / "nodes.csv"}
    for decimals, cost in [(False, 1.3), (True, Decimal("1.3"))]:
        network = Network.read(tmp_path / "arcs.csv", "Price", decimals=decimals, **options)
        solution = network.solve("5", 7, limits={"DELAY": 0.3})
        assert (solution.cost, solution.nodes, solution.edges) == (cost, [5, 3, 7], [1, 0])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "name",
    ["arcs.csv", "depot.vrp", "edges.txt", "links.graphml", "orlib.txt", "pricing.sppcc", "roads.gr", "town.tntp"],
)
def test_each_format(name):
    network = Network.read(SAMPLES / name)
    reached = network.prepare().solve_to_all(network.nodes[0])
    assert list(reached) == list(network.nodes)
    assert any(solution.edges for solution in reached.values())


def test_a_file_has_its_own_query(tmp_path):
    (tmp_path / "own.txt").write_text("3 3 1\n0\n5\n0\n0\n0\n1 2 1 4\n2 3 1 4\n1 3 9 1\n")
    network = Network.read(tmp_path / "own.txt")
    assert [network.solve().cost, network.solve(1, 3).cost, network.solve(limits={"r1": 8}).cost] == [9, 9, 2]


def graph_with(**values):
    return nx.MultiDiGraph([("a", "b", {"price": 1}), ("b", "c", values)])


BAD = [
    (KeyError, r"\('b', 'c', 0\) has no attribute `price`", lambda: Network.from_networkx(graph_with(), "price")),
    (KeyError, "no `weight`.*price", lambda: Network.from_networkx(graph_with())),
    (ValueError, r"'c', 0\): `price` is NaN", lambda: Network.from_networkx(graph_with(price=math.nan), "price")),
    (ValueError, "`price` is -inf", lambda: Network.from_networkx(graph_with(price=-math.inf), "price")),
    (TypeError, "`price` is '3', which", lambda: Network.from_networkx(graph_with(price="3"), "price")),
    (TypeError, "NetworkX graph", lambda: Network.from_networkx({})),
    (ValueError, "row 'q': `price` is NaN", lambda: Network.from_pandas(arcs(price=[1, None, 2]), "price")),
    (ValueError, "row 'r': an end is nan", lambda: Network.from_pandas(arcs(source=[1, 2, None]), "price")),
    (TypeError, "row 'p'.*not hashable", lambda: Network.from_pandas(arcs(source=[[1], 2, 3]), "price")),
    (TypeError, "timedelta", lambda: Network.from_pandas(arcs(price=pd.to_timedelta([1, 2, 3])), "price")),
    (KeyError, "no column `u`", lambda: Network.from_pandas(arcs(), "price", source="u")),
    (ValueError, "differ only in spelling", lambda: Network.from_pandas(arcs(Price=1), "price", ["Price"])),
    (KeyError, "no node 6", lambda: Network.from_pandas(arcs(), "price", nodes={"price": {6: 1}})),
    (KeyError, "`price_lates`", lambda: Network.from_pandas(arcs(), "price", nodes={"price_lates": {5: 1}})),
    (ValueError, r"turn \(9, 5, 70\)", lambda: Network.from_pandas(arcs(), "price", turns={"price": {(9, 5, 70): 1}})),
    (ValueError, "node 0.*window", lambda: chain([1], [1], nodes={"delay_earliest": {0: 2}, "delay_latest": {0: 1}})),
    (ValueError, "1 values for 2 arcs", lambda: chain([1, 2], [1])),
    (TypeError, "arc 1: `delay` is None", lambda: chain([1, 2], np.ma.masked_equal([1, 2], 2))),
    (ValueError, "38 digits", lambda: chain([10**50 + 1], [1])),
    (ValueError, "38 digits.*`cost` are too large", lambda: chain([2**60, 1], [1e-300, 1.0])),
    (OverflowError, "overflows", lambda: chain([1e308, 1e308], [1, 1]).solve(0, 2)),
    (ValueError, "shape", lambda: Network.from_matrix(np.ones((2, 3)))),
    (ValueError, r"entry \(0, 1\)", lambda: Network.from_matrix([[0, math.nan], [1, 0]])),
    (OSError, "missing.csv", lambda: Network.read("missing.csv")),
    (KeyError, "did you mean `Lisbon`", lambda: europe().solve("Lisboa", "Paris")),
    (KeyError, "no node 2", lambda: chain([1], [1]).solve(0, 2)),
    (KeyError, "no node -1", lambda: chain([1], [1]).solve(-1, 1)),
    (KeyError, "did you mean `delay`", lambda: chain([1], [1]).solve(0, 1, limits={"dealy": 1})),
    (ValueError, "`delay` in limits is NaN", lambda: chain([1], [1]).solve(0, 1, limits={"delay": math.nan})),
    (TypeError, "limits takes a mapping", lambda: chain([1], [1]).solve(0, 1, limits=[1])),
    (TypeError, "no option `limit`", lambda: chain([1], [1]).solve(0, 1, limit={})),
    (TypeError, "takes a list, not 'Paris'", lambda: europe().solve("Lisbon", "Milan", avoid_nodes="Paris")),
    (TypeError, "a source and a target", lambda: chain([1], [1]).solve(0)),
    (ValueError, "time_limit cannot be negative", lambda: chain([1], [1]).solve(0, 1, time_limit=-1)),
    (ValueError, "k must be", lambda: chain([1], [1]).k_cheapest(0, 1, 0)),
    (ValueError, "no solver named `fast`", lambda: chain([1], [1]).solve(0, 1, solver="fast")),
    (ValueError, 'larac.*solver="auto"', lambda: chain([1], [1]).solve(0, 1, at_least={"delay": 1}, solver="larac")),
    (ValueError, "`delay`.*prepared", lambda: chain([1], [1]).prepare([]).solve(0, 1, limits={"delay": 1})),
    (ValueError, "1 dual values for 2 nodes", lambda: rcsp.Pricer(chain([1], [1]), 0, 1).columns([1.0])),
    (ValueError, "of node 1 is NaN", lambda: rcsp.Pricer(chain([1], [1]), 0, 1).columns(np.array([0, np.nan]))),
    (ValueError, "fewer digits", lambda: rcsp.Pricer(chain([1], [2**60]), 0, 1, limits={"delay": 1}).columns({})),
]


@pytest.mark.parametrize(("exception", "message", "call"), BAD, ids=[bad[1] for bad in BAD])
def test_bad_input_is_named(exception, message, call):
    with pytest.raises(exception, match=message):
        call()


def test_an_arc_to_avoid_that_does_not_exist_is_warned_of():
    with pytest.warns(UserWarning, match="no arc leads from 1 to 0"):
        chain([1], [1]).solve(0, 1, avoid_arcs=[(1, 0)])


def test_no_other_package_is_needed():
    program = """
import sys
sys.modules.update(dict.fromkeys(["dask", "networkx", "numpy", "pandas", "scipy", "typing_extensions"]))
import rcsp
network = rcsp.Network.from_arrays("ab", "bc", [1, 2]).prepare()
print(network.solve_batch([{"source": "a", "target": "c"}]))
"""
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert printed == "[<Solution a to c: optimal, cost 3, path a > b > c>]\n"
