"""What other libraries mean by their data is what is read, and what can mean two things is refused."""

import copy
import math
import pickle
import random
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse
from scipy.sparse.csgraph import dijkstra
from support import KINDS, random_graph

import rcsp
from rcsp import Network, Pricer

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

# From 0 to 3: through 1 for 4 in 20 minutes, through 2 for 7 in 10, or directly for 15 in 5.
FERRIES = pd.DataFrame(
    {"source": [0, 1, 0, 2, 0], "target": [1, 3, 2, 3, 3], "cost": [2, 2, 3, 4, 15], "wait": [10, 10, 5, 5, 5]},
    index=[*"vwxyz"],
)


def ferries(**options):
    return Network.from_pandas(FERRIES, "cost", "wait", **options)


def ferry_graph(kind=nx.DiGraph, **at_nodes):
    graph = nx.from_pandas_edgelist(FERRIES, edge_attr=True, create_using=kind)
    for name, values in at_nodes.items():
        nx.set_node_attributes(graph, values, name)
    return graph


def pair(amounts, **options):
    return Network.from_arrays([0, 1], [1, 2], [1, 1], {"wait": amounts}, **options)


@pytest.mark.parametrize("kind", KINDS)
def test_a_weight_function_agrees_with_networkx(kind):
    for seed in range(60):
        graph, draw = random_graph(seed, kind)
        toll = {node: draw.randint(0, 9) * (seed % 3) for node in graph}

        def weight(tail, head, edge, toll=toll):
            return None if edge["risk"] + toll[tail] > 15 else edge["price"] + toll[head]

        def of_parallel(tail, head, edges):
            return min({weight(tail, head, edge) for edge in edges.values()} - {None}, default=None)

        source = draw.choice(list(graph))
        theirs = of_parallel if graph.is_multigraph() else weight
        found = Network.from_networkx(graph, weight).solve_to_all(source)
        costs = {node: solution.cost for node, solution in found.items() if solution.path}
        assert costs == nx.single_source_dijkstra_path_length(graph, source, weight=theirs)
        for solution in found.values():
            assert (solution.cost or 0) == sum(weight(*edge[:2], graph.edges[edge]) for edge in solution.edges)


def test_no_weight_counts_edges_whatever_their_attributes():
    graph = nx.DiGraph([(0, 1, {"hops": 1}), (1, 2, {"hops": 1}), (0, 2, {"hops": 4})])
    assert rcsp.shortest_path(graph, 0, 2, None).cost == 1
    assert rcsp.shortest_path(graph, 0, 2, None, limits=pd.Series({"hops": 3})).cost == 2


@pytest.mark.parametrize(
    ("at_nodes", "options", "cost"),
    [
        ({"x": {1: 4.5}, "version_latest": {1: "2.1"}, "cost": {1: 0}}, {}, 4),
        ({"wait_latest": {3: 12, 1: math.nan}}, {}, 7),
        ({"Wait Latest": {3: 12}, "wait_earliest": {2: 8}}, {}, 15),
        ({"wait_latest": {3: 12}}, {"nodes": {"wait_latest": {}}}, 4),
        ({"wait_latest": {3: 12}}, {"nodes": {"cost": {2: 1}}}, 8),
        ({"crates": {1: 5, 2: 2}}, {"limits": {"crates": 3}}, 7),
        ({"cost": {1: 9}}, {"nodes": {"cost": {}}}, 4),
    ],
)
def test_attributes_of_nodes(at_nodes, options, cost):
    assert rcsp.shortest_path(ferry_graph(**at_nodes), 0, 3, "cost", **options).cost == cost


@pytest.mark.parametrize("form", [iter, pa.array, lambda column: pa.chunked_array([column]), pd.array, np.array])
@pytest.mark.parametrize("name", [int, str])
def test_columns_of_any_kind(form, name):
    sources, targets = ([*map(name, FERRIES[end])] for end in ("source", "target"))
    network = Network.from_arrays(form(sources), form(targets), form([*FERRIES["cost"]]))
    solution = network.solve(form([name(0)]), name(3), avoid_nodes=form([name(1)]))
    assert repr((solution.cost, solution.nodes)) == repr((7, [name(0), name(2), name(3)]))


def test_arrow_tables():
    windows, queries = pa.table({"node": [1, 3], "wait_latest": [None, 12]}), pa.table({"source": [0], "target": [3]})
    network = Network.from_pandas(pa.Table.from_pandas(FERRIES), "cost", "wait", nodes=windows)
    assert list(network.solve_batch(queries)["edges"]) == [["x", "y"]]


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.dtype(">f4")])
def test_narrow_floats_are_the_decimals_that_print_them(dtype):
    amounts = np.array([0.1, 0.7], dtype)
    for column in (amounts, list(amounts)):
        assert pair(column).solve(0, 2).totals == {"wait": 0.1 + 0.7}


@pytest.mark.parametrize("value", np.float32([0.1, 0.7, 3e-9, 1234.567, 123456792]))
def test_a_single_meets_its_own_value_in_any_form(value):
    printed = float(str(value)) if value % 1 else float(value)
    forms = [(value, value), (value, printed), (value, float(value)), (printed, value), (float(value), value)]
    for amount, bound in forms:
        network = pickle.loads(pickle.dumps(pair(np.array([amount, amount]))))
        for option in ("limits", "at_least", "each_at_most", "each_at_least"):
            assert network.solve(0, 1, **{option: {"wait": bound}}).cost == 1
        assert network.solve_batch(pd.DataFrame({"source": [0], "target": 1, "wait": bound}))["cost"][0] == 1
        assert network.solve(0, 1, limits={"wait": np.nextafter(value, np.float32(0))}).cost is None


def test_fractions_are_exact():
    network = pair([Fraction(7, 100), Fraction(7, 50)])
    assert network.solve(0, 2, limits={"wait": Fraction(21, 100)}).totals == {"wait": Decimal("0.21")}
    assert network.solve(0, 2, limits={"wait": Fraction(21, 100) - Fraction(1, 3**50)}).cost is None
    for option in ("limits", "at_least"):
        assert pair([1 / 3, 1.0]).solve(0, 1, **{option: {"wait": Fraction(1, 3)}}).cost == 1


def test_matrices_agree_with_scipy():
    for seed in range(20):
        draw = np.random.default_rng(seed)
        values, is_arc = draw.integers(0, 5, (12, 12)), draw.random((12, 12)) < 0.3
        masked, stored = (
            np.ma.array(values, mask=~is_arc),
            scipy.sparse.coo_array((values[is_arc], is_arc.nonzero()), (12, 12)),
        )
        marked = np.where(is_arc, values, -1)
        for network, theirs in [
            (Network.from_matrix(values * is_arc), values * is_arc),
            (Network.from_matrix(masked, nonedge=None), masked),
            (Network.from_matrix(stored), stored),
            (Network.from_matrix(marked, {"wait": values}, nonedge=-1), stored),
            (Network.from_matrix(scipy.sparse.csr_array(marked + 2), nonedge=1), np.where(is_arc, values + 2, 0)),
            (Network.from_matrix(values * is_arc, {"wait": np.where(is_arc, 1, math.inf)}), stored),
        ]:
            costs = [math.inf if found.cost is None else found.cost for found in network.solve_to_all(0).values()]
            assert costs == list(dijkstra(theirs, indices=0))


def with_zeros(size, count):
    matrix = np.full((size, size), 5)
    matrix[0, 1 : count + 1] = 0
    return matrix


def test_few_zeros_in_a_large_matrix_need_nonedge():
    with pytest.raises(ValueError, match=r"\(0, 1\).*nonedge=None.*nonedge=0"):
        Network.from_matrix(with_zeros(16, 12))
    assert [Network.from_matrix(with_zeros(16, 12), nonedge=mark).solve(0, 1).cost for mark in (None, 0)] == [0, 10]
    assert [Network.from_matrix(with_zeros(*shape)).solve(0, 1).cost for shape in [(16, 13), (9, 1)]] == [10, 10]
    assert Network.from_matrix(with_zeros(16, 1), {"wait": with_zeros(16, 0)}).solve(0, 1).cost == 0
    assert Network.from_matrix(with_zeros(16, 1) > 0).solve(0, 1).cost == 2


@pytest.mark.parametrize("nodes", [[*"pqrs"], [3, 1, 0, 2], [10, 40, 20, 30]])
def test_a_matrix_goes_by_its_labels(nodes):
    graph, draw = nx.relabel_nodes(ferry_graph(), dict(enumerate(nodes))), random.Random(5)
    cost, wait = (
        nx.to_pandas_adjacency(graph, weight=name).loc[draw.sample(nodes, 4), draw.sample(nodes, 4)]
        for name in ("cost", "wait")
    )
    for frame in (cost, cost.rename(columns=str), cost.astype("Int64")):
        solution = Network.from_matrix(frame, {"wait": wait}).solve(nodes[0], nodes[3], limits={"wait": 10})
        assert (solution.cost, solution.edges) == (7, [(nodes[0], nodes[2]), (nodes[2], nodes[3])])
    gaps = cost.astype("Int64").replace(0, pd.NA)
    assert Network.from_matrix(gaps, nonedge=math.nan).solve(nodes[0], nodes[3]).cost == 4


def test_large_integers_beside_floats_in_a_matrix_stay_exact():
    rows = [[math.inf, 2**53 + 1], [math.inf, 0]]
    for matrix in (rows, pd.DataFrame(rows)):
        assert Network.from_matrix(matrix).solve(0, 1).cost == 2**53 + 1


TURN = pd.DataFrame({"from": [0], "via": [1], "to": [3], "cost": [-1]})


def test_tables_of_nodes_and_turns_lose_no_level_of_their_index():
    assert ferries(turns=TURN, ordinary_table=True).solve(0, 3).cost == 3
    assert ferries(turns={"cost": {(0, 1, 3): -1}}).solve(0, 3).cost == 3
    for levels in (["via", "to", "from"], ["via"], ["cost"]):
        assert ferries(turns=TURN.assign(cost=1).set_index(levels)).solve(0, 3).cost == 5
    windows = pd.DataFrame({"node": [3], "wait_latest": [12], "name": "quay"})
    for levels in (["name", "node"], ["name", "wait_latest"]):
        assert ferries(nodes=windows.set_index(levels)).solve(0, 3).cost == 7


@pytest.mark.parametrize(
    ("row", "cost"),
    [
        ({"note": "by the morning boat", "sent": pd.Timestamp(2020, 1, 1)}, 4),
        ({"avoid": 1}, 7),
        ({"Via Nodes": "2"}, 7),
        ({"avoid_arcs": [(0, 1), (2, 3)]}, 15),
        ({"limits": {"wait": 10}, "hops": 5}, 7),
        ({"limits": {"wait": 10}, "hops": 1}, 15),
        ({"at_least": {"cost": 8}}, 15),
        ({"battery": {"wait": 12}}, 7),
        ({"each_at_most": {"wait": 5}, "cost_each_at_least": 4}, 15),
    ],
)
def test_each_key_of_a_row_counts(row, cost):
    rows = [{"source": 0, "target": 3} | row]
    assert ferries().solve_batch(rows, errors="raise")[0].cost == cost
    assert ferries().solve_batch(pd.DataFrame(rows), errors="raise")["cost"][0] == cost


def test_levels_of_the_queries_index_count():
    queries = pd.DataFrame({"trip": [7, 8], "source": 0, "target": 3, "wait": [10, 20], "avoid_nodes": [2, None]})
    for levels in (["trip"], ["trip", "wait"], ["source", "trip", "avoid_nodes", "target"]):
        assert list(ferries().solve_batch(queries.set_index(levels))["cost"]) == [15, 4]
    assert list(ferries().solve_batch(queries.drop(columns="trip").set_index("wait", drop=False))["cost"]) == [15, 4]


def test_a_files_own_limits_hold_wherever_no_other_is_given(tmp_path):
    """Three parallel ways, of which the first is beyond the one limit and the second beyond the other."""
    (tmp_path / "own.txt").write_text("2 3 2\n0 0\n5 5\n0 0\n0 0\n1 2 1 9 1\n1 2 2 1 9\n1 2 3 1 1\n")
    network, row = Network.read(tmp_path / "own.txt"), {"source": 1, "target": 2}
    for limits, cost in [({}, 3), ({"r1": 9}, 1), ({"r2": math.inf}, 2)]:
        assert network.solve_batch([row | limits])[0].cost == cost
        assert network.prepare().solve_batch([row], limits=limits)[0].cost == cost
        assert network.compare([row | limits], solvers="auto").runs[0]["cost"] == cost
        assert Pricer(network, 1, 2).cheapest({}, limits=limits).cost == cost


@pytest.mark.parametrize("option", ["limits", "battery", "each_at_most"])
def test_a_round_replaces_a_limit_on_that_resource_alone(option):
    pricer = Pricer(ferries(), 0, 3, **{option: {"wait": 5 if option == "each_at_most" else 10}})
    for given, cost in [({"hops": 2}, 7), ({}, 7), (None, 7), ({"WAIT": 20}, 4), ({"hops": 2}, 7)]:
        assert pricer.cheapest({}, **{option: given}).cost == cost


def test_a_copy_of_a_pricer_asks_the_same():
    near = {1: iter([2])}
    pricer = Pricer(ferries(), iter([0]), 3, avoid_nodes=iter([1]), limits={"wait": 10}, ng_neighbourhoods=near)
    for each in (pricer, copy.copy(pricer), copy.deepcopy(pricer), pickle.loads(pickle.dumps(pricer)), pricer):
        assert each.cheapest([0, 0, 1, 0]).cost == 6


def test_arc_duals_go_by_label():
    def uphill(tail, head, edge):
        return edge["cost"] + (head < tail)

    arrays = Network.from_arrays(FERRIES["source"], FERRIES["target"], FERRIES["cost"])
    both_ways = pickle.loads(pickle.dumps(Network.from_networkx(ferry_graph(nx.Graph), uphill)))
    for network, direct, other in [
        (ferries(), "z", "v"),
        (arrays, 4, 0),
        (Network.from_networkx(ferry_graph(), "cost"), (0, 3), (0, 1)),
        (Network.from_networkx(ferry_graph(nx.MultiGraph), "cost"), (3, 0, 0), (0, 1, 0)),
        (both_ways, (3, 0), (0, 1)),
    ]:
        for duals in ({direct: 14, other: 1}, pd.Series({direct: 14, other: 1})):
            assert Pricer(network, 0, 3).cheapest({}, arc_duals=duals).cost == 1
    # The direct edge is the graph's third.
    for duals in ([0, 0, 14, 0, 0], pd.Series([0, 0, 14, 0, 0])):
        assert Pricer(both_ways, 3, 0).cheapest({}, arc_duals=duals).cost == 2


def test_a_penalty_may_be_below_zero_by_rounding():
    pricer = Pricer(ferries(), 0, 3)
    assert pricer.cheapest([0, 1, 0, 0], cuts=[([1, 3], -3e-8)]).cost == 3
    assert pricer.cheapest([0, 1, 0, 0], cuts={frozenset([1, 3]): 2}).cost == 5


def test_views_of_a_graph_are_collections():
    graph = ferry_graph()
    assert ferries().solve(0, 3, avoid_nodes=graph.subgraph([1]).nodes).cost == 7
    assert ferries().solve(0, graph[2], avoid_arcs=graph.subgraph([0, 1]).edges).cost == 7
    assert ferries().solve(0, 3, avoid_nodes=dict.fromkeys([1, 2])).cost == 15


def test_truth_values_may_be_nodes():
    assert Network.from_arrays([False], [True], [3]).solve(np.False_, True).cost == 3


def solve(**options):
    return ferries().solve(0, 3, **options)


def batch(index=(), **more):
    queries = pd.DataFrame([{"source": 0, "target": 3} | more])
    return ferries().solve_batch(queries.set_index(index) if index else queries, errors="raise")


def price(duals=None, network=None, **options):
    return Pricer(network or ferries(), 0, 3).cheapest({} if duals is None else duals, **options)


def of_graph(**at_nodes):
    return Network.from_networkx(ferry_graph(**at_nodes), "cost", "wait")


def of_multigraph(weight):
    return Network.from_networkx(ferry_graph(nx.MultiGraph), weight)


CHAIN, FULL = np.eye(4, k=1), np.ones((4, 4))
REFUSED = [
    (ValueError, "node 1.*`wait`.*nodes=", lambda: of_graph(wait={1: 3})),
    (ValueError, "node 2.*`cost`.*nodes=", lambda: of_graph(cost={1: 0, 2: 3})),
    (ValueError, "`hour_latest`.*window", lambda: of_graph(hour_latest={1: 3})),
    (ValueError, "`wait_window`", lambda: of_graph(wait_window={1: (0, 3)})),
    (KeyError, "one edge at a time", lambda: of_multigraph(lambda u, v, edges: edges[0]["cost"])),
    (TypeError, "parallel", lambda: of_multigraph(lambda u, v, edges: min(e["cost"] for e in edges.values()))),
    (TypeError, "pandas.DataFrame.*to_networkx", lambda: Network.from_networkx(FERRIES)),
    (TypeError, "'cost' for `wait`", lambda: Network.from_networkx(ferry_graph(), "cost", {"wait": "cost"})),
    (TypeError, "9 for `wait`", lambda: ferries().pareto_front(0, 3, {"wait": 9})),
    (ValueError, "arc 1 has the end 7 and arc 0 has '7'", lambda: Network.from_arrays([5, 7], ["7", "9"], [1, 1])),
    (ValueError, "7.0.*'7'", lambda: Network.from_arrays([5.0, 7.0], ["7", "9"], [1, 1])),
    (ValueError, "b'q'.*'q'", lambda: Network.from_arrays([b"p", b"q"], ["q", "r"], [1, 1])),
    (ValueError, "large ids", lambda: Network.from_arrays([2**60 + 1], np.array([2**60 + 2], float), [1])),
    (ValueError, "arc 0: an end is", lambda: Network.from_arrays([np.float32("nan")], [1], [1])),
    (ValueError, "arc 1: an end is None", lambda: Network.from_arrays(pa.array(["a", None]), "bc", [1, 1])),
    (TypeError, "`sources`.*not a dict", lambda: Network.from_arrays({0: 5}, [6], [1])),
    (TypeError, "`wait`.*not a set", lambda: pair({3, 4})),
    (TypeError, "`wait` must be one column", lambda: pair(FERRIES[["wait"]])),
    (TypeError, "arc 0.*duration", lambda: pair([np.timedelta64(3, "ns")] * 2)),
    (TypeError, "limits.*duration", lambda: solve(limits={"wait": np.timedelta64(3, "ns")})),
    (ValueError, r"arc 1.*Fraction\(1, 3\)", lambda: pair([1, Fraction(1, 3)])),
    (ValueError, "different orders", lambda: Network.from_arrays(FERRIES.source, FERRIES.target, FERRIES.cost[::-1])),
    (ValueError, r"\(0, 2\).*mask.*nonedge=None", lambda: Network.from_matrix(np.ma.array(CHAIN, mask=CHAIN.T))),
    (ValueError, r"\(0, 1\): `wait` is the nonedge", lambda: Network.from_matrix(FULL, {"wait": -CHAIN}, nonedge=-1)),
    (ValueError, r"\(0, 2\).*every pair", lambda: Network.from_matrix(CHAIN, {"wait": FULL})),
    (ValueError, "has one for every", lambda: Network.from_matrix(scipy.sparse.csr_array(CHAIN), {"wait": FULL})),
    (ValueError, "padding", lambda: Network.from_matrix(scipy.sparse.bsr_array(CHAIN, blocksize=(2, 2)))),
    (ValueError, "entry twice", lambda: Network.from_matrix(scipy.sparse.csr_array(([1, 2], [1, 1], [0, 2, 2])))),
    (ValueError, "each node once", lambda: Network.from_matrix(pd.DataFrame(CHAIN, columns=[1, 2, 3, 4]))),
    (ValueError, "several orders", lambda: Network.from_matrix(pd.DataFrame(CHAIN)[[1, 0, 2, 3]], {"wait": CHAIN})),
    (ValueError, r"\(0, 1, 3\).*-1.*inf.*ordinary_table", lambda: ferries(turns=TURN)),
    (ValueError, "no amounts", lambda: ferries(turns=TURN.drop(columns="cost"))),
    (ValueError, "label 1 twice", lambda: ferries(nodes={"cost": pd.Series([2, 3], [1, 1])})),
    (TypeError, "defaultdict", lambda: ferries(nodes={"cost": defaultdict(lambda: 9)})),
    (TypeError, "False.*mask", lambda: solve(avoid_nodes=np.arange(4) == 2)),
    (TypeError, "True.*mask", lambda: of_graph().solve(0, [True, False])),
    (TypeError, "not a mapping", lambda: solve(avoid_nodes={1: True, 2: False})),
    (TypeError, "not a table", lambda: solve(via_nodes=pd.DataFrame([2]))),
    (TypeError, "no order", lambda: solve(via_nodes={1, 2}, in_order=True)),
    (TypeError, r"\(from, to\)", lambda: solve(avoid_arcs=[{1, 0}])),
    (TypeError, "True or False", lambda: solve(allow_revisits="no")),
    (TypeError, "is a node", lambda: Network.from_arrays([0, 1], [1, (0, 1)], [1, 1]).solve(0, 1, via_nodes=(0, 1))),
    (KeyError, "`exclude`", lambda: batch(exclude="the north quay")),
    (KeyError, "`shut`", lambda: batch(shut=[(0, 1)])),
    (KeyError, "`wait_in_words`", lambda: batch(wait_in_words="ten minutes")),
    (KeyError, "`maxWait`.*index", lambda: batch(["maxWait"], maxWait=5)),
    (ValueError, "`allow_revisits`.*all rows", lambda: batch(allow_revisits=True)),
    (ValueError, "same twice", lambda: batch(avoid=1, avoid_nodes=2)),
    (ValueError, "`wait` is limited twice", lambda: batch(wait=5, limits={"wait": 9})),
    (TypeError, "row 0.*mask", lambda: batch(avoid_nodes=True)),
    (ValueError, "another order", lambda: price([0, 1, 2, 3], of_graph())),
    (TypeError, "`duals`.*not a set", lambda: price({0, 1, 2, 3})),
    (ValueError, "label 0 twice", lambda: price(pd.Series([1, 2], [0, 0]))),
    (KeyError, r"no edge \(0, 1\)", lambda: price(arc_duals={(0, 1): 2})),
    (ValueError, "two values", lambda: price({}, of_multigraph("cost"), arc_duals={(0, 1, 0): 2, (1, 0, 0): 3})),
    (TypeError, "a cut.*mapping", lambda: price(cuts=[({1: 0.5, 2: 0.25}, 1)])),
    (ValueError, "minus the cut's dual", lambda: price(cuts=[([1, 2], -0.01)])),
    (ValueError, "cannot be negative", lambda: price([0, 2e-8, 0, 0], cuts=[([1, 2], -1e-8)])),
]


@pytest.mark.parametrize(("exception", "message", "call"), REFUSED, ids=[each[1] for each in REFUSED])
def test_what_can_mean_two_things_is_refused(exception, message, call):
    with pytest.raises(exception, match=message):
        call()
