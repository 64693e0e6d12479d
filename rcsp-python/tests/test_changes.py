"""Edges by their names: listing them, avoiding them and giving them new values."""

import math
import pickle
import random
from decimal import Decimal
from pathlib import Path
from typing import Any

import networkx as nx
import pandas as pd
import pytest

import rcsp

#: Edges 1 and 2 are parallel.
TABLE = pd.DataFrame(
    [("a", "b", 1, 4), ("b", "c", 1, 4), ("b", "c", 3, 1), ("a", "c", 9, 1)],
    list("wxyz"),
    ["source", "target", "cost", "time"],
)


def table() -> rcsp.Network:
    return rcsp.Network.from_pandas(TABLE, resources="time")


def askers(network: rcsp.Network) -> list[rcsp.Network | rcsp.Prepared]:
    return [network, network.prepare(), network.prepare(index=True)]


def test_edges_are_listed_and_avoided_as_paths_name_them() -> None:
    graph = nx.from_pandas_edgelist(TABLE, edge_attr=True, create_using=nx.MultiGraph)
    arrays = rcsp.Network.from_arrays(TABLE["source"], TABLE["target"], TABLE["cost"], directed=False)
    for network, edges in [
        (rcsp.Network.from_pandas(TABLE, directed=False), list("wxyz")),
        (arrays, [0, 1, 2, 3]),
        (rcsp.Network.from_networkx(graph, "cost"), list(graph.edges)),
        (rcsp.Network.from_networkx(graph, lambda u, v, data: data["cost"] * (1 + (u > v))), list(graph.edges)),
    ]:
        assert list(network.edges) == edges
        for asker in askers(network):
            cheapest = asker.solve("c", "a").edges[0]
            assert asker.solve("a", "c", avoid_edges=[cheapest]).cost == 4
            assert asker.solve("c", "a", avoid_edges=network.edges).status == "infeasible"
            assert asker.updated(network.cost, {cheapest: 0}).solve("a", "c").cost == 1


def test_a_query_table_avoids_edges(tmp_path: Path) -> None:
    cells = [None, "x", "x|y", ["x", "y"], "['w', 'z']"]
    answers = table().solve_batch([{"source": "a", "target": "c", "avoid_edges": cell} for cell in cells])
    assert [answer.cost for answer in answers] == [2, 4, 9, 9, None]
    (tmp_path / "queries.csv").write_text("source,target,avoid_edges\na,c,1|2\na,c,\n")
    assert [answer.edges for answer in table().solve_batch(tmp_path / "queries.csv")] == [["z"], ["w", "x"]]
    numbered = rcsp.Network.from_pandas(TABLE.reset_index(drop=True))
    queries = pd.DataFrame({"source": "a", "target": "c", "avoid_edges": [1.0, "1|2", None]})
    assert list(numbered.solve_batch(queries)["cost"]) == [4, 9, 2]


def test_an_avoided_edge_is_blamed_by_its_name() -> None:
    found = table().solve("a", "b", avoid_edges=["w", "z"], explain=True)
    assert found.reasons == ["there is a path without avoiding the edge 'w'"]


def test_bad_edges_and_values_are_refused() -> None:
    twice = rcsp.Network.from_pandas(TABLE.set_axis(list("wxxz")))
    pairs = rcsp.Network.from_networkx(nx.path_graph(3), None)
    for error, message, call in [
        (KeyError, "no edge 'v'", lambda: table().solve("a", "c", avoid_edges=["v"])),
        (TypeError, "takes a list", lambda: table().solve("a", "c", avoid_edges="x")),
        (TypeError, r"give \[\(0, 1\)\]", lambda: pairs.solve(0, 2, avoid_edges=(0, 1))),
        (ValueError, "several rows", lambda: twice.solve("a", "c", avoid_edges=["x"])),
        (KeyError, "no edge 1", lambda: table().updated("cost", {1: 1})),
        (KeyError, "no column `toll`", lambda: table().updated("toll", {"x": 1})),
        (ValueError, "edge 'x': `cost` is NaN", lambda: table().prepare().updated("cost", {"x": math.nan})),
        (ValueError, "-inf", lambda: table().updated("cost", {"x": -math.inf})),
        (ValueError, "38 digits", lambda: table().updated("cost", {"x": Decimal("1e-40")})),
        (ValueError, "is 1 on every arc", lambda: table().updated("hops", {"x": 2})),
        (ValueError, "two values", lambda: pairs.updated("hops", {(0, 1): 2, (1, 0): 3})),
        (TypeError, "mapping", lambda: table().updated("cost", [1, 2, 3, 4])),
    ]:
        with pytest.raises(error, match=message):
            call()


@pytest.mark.parametrize("seed", range(20))
def test_an_updated_network_answers_as_a_new_one(seed: int) -> None:
    draw = random.Random(seed)
    ends = [[*range(8), *(draw.randrange(8) for _ in range(14))] for _ in range(2)]
    columns: dict[str, list[Any]] = {name: [draw.randint(1, 9) for _ in ends[0]] for name in ("cost", "time", "load")}

    def new() -> rcsp.Network:
        resources = {"time": columns["time"], "load": columns["load"]}
        return rcsp.Network.from_arrays(*ends, columns["cost"], resources, directed=seed % 2 == 0, decimals=seed > 15)

    def answers(asker: rcsp.Network | rcsp.Prepared) -> list[object]:
        rules: list[Any] = [{}, {"limits": {"time": 12}}, {"each_at_least": {"load": 3}, "limits": {"time": 15}}]
        found = [asker.solve(0, target, **rule) for rule in rules for target in range(8)]
        return [(each.status, each.cost) for each in found]

    history = [(askers(new()), answers(new()))]
    for _ in range(4):
        column, number = draw.choice(list(columns)), draw.choice([0, 2, 30, math.inf, math.inf, -1, 0.25, 2**60])
        # Floats cannot be mixed with integers that they would round.
        if {number, *columns[column]} >= {0.25, 2**60}:
            continue
        values = dict.fromkeys(draw.sample(range(22), 5), number)
        columns[column] = [values.get(edge, value) for edge, value in enumerate(columns[column])]
        history.append(([asker.updated(column, values) for asker in history[-1][0]], answers(new())))
        for each, wanted in history:
            assert [answers(asker) for asker in each] == [wanted] * 3
    last, wanted = history[-1]
    assert [answers(asker) for asker in pickle.loads(pickle.dumps(last))] == [wanted] * 3


def test_new_values_are_added_as_the_source_s_would_be(tmp_path: Path) -> None:
    TABLE.to_csv(tmp_path / "arcs.csv", index=False)
    arrays = [TABLE[name] for name in ("source", "target", "cost")]
    for network, wanted in [
        (rcsp.Network.from_arrays(*arrays), 0.1 + 0.2),
        (pickle.loads(pickle.dumps(rcsp.Network.from_arrays(*arrays, decimals=True))), Decimal("0.3")),
        (rcsp.Network.read(tmp_path / "arcs.csv"), 0.3),
    ]:
        assert network.prepare().updated("cost", {0: 0.1, 1: 0.2}).solve("a", "c").cost == wanted
    beside_floats = rcsp.Network.from_arrays([0], [1], [0.5], {"time": [1]}).updated("time", {0: 2**60 + 1})
    assert beside_floats.solve(0, 1, limits={"time": 2**60}).status == "infeasible"


def test_a_row_keeps_its_ways() -> None:
    rows = pd.DataFrame({"source": [0, 1], "target": [1, 2], "cost": [1, 1], "reverse_cost": [2, -1]})
    network = rcsp.Network.from_pandas(rows).prepare().updated("cost", {0: 5, 1: 7})
    for each in (network, pickle.loads(pickle.dumps(network))):
        assert [each.solve(*ends).cost for ends in [(0, 2), (1, 0), (2, 1)]] == [12, 5, None]
    with pytest.raises(ValueError, match="negative"):
        network.updated("cost", {0: -1})


def test_an_updated_index_is_saved_and_a_saved_one_is_updated(tmp_path: Path) -> None:
    table().prepare(index=True).updated("cost", {"x": math.inf}).save(tmp_path / "index.rcsp")
    network = rcsp.Network.read(tmp_path / "index.rcsp")
    assert network.solve("a", "c").cost == 4
    assert [asker.updated("cost", {1: 2}).solve("a", "c").cost for asker in askers(network)] == [3] * 3


def test_the_cost_is_limited_without_being_prepared() -> None:
    for asker in [*askers(table()), table().prepare(solver="larac")]:
        found = asker.solve("a", "c", limits={"time": 5, "cost": 4})
        assert (found.edges, found.totals) == (["w", "y"], {"cost": 4, "time": 5})
        found = asker.solve("a", "c", limits={"cost": 1.5}, explain=True)
        assert found.status == "infeasible"
        assert "cost: every path needs at least 2 (limit 1.5)" in found.reasons
    matrix = table().prepare().solve_matrix(["a"], ["b", "c"], limits={"cost": 1}, totals_only=True)
    assert [found.totals for found in matrix["a"].values()] == [{"cost": 1, "time": 4}, {}]


def test_an_attribute_has_no_total(tmp_path: Path) -> None:
    TABLE.to_csv(tmp_path / "arcs.csv", index=False)
    graph = nx.from_pandas_edgelist(TABLE, edge_attr=True, create_using=nx.MultiDiGraph)
    for made in [
        rcsp.Network.from_pandas(TABLE, attributes="time"),
        rcsp.Network.from_networkx(graph, "cost", attributes=["time"]),
        rcsp.Network.from_arrays(TABLE["source"], TABLE["target"], TABLE["cost"], attributes={"time": TABLE["time"]}),
        rcsp.Network.read(tmp_path / "arcs.csv", attributes="time"),
    ]:
        network = pickle.loads(pickle.dumps(made))
        assert (network.resources, network.attributes) == ((), ("time",))
        with pytest.raises(ValueError, match="`time` is an attribute"):
            network.compare(resources="time")
        for asker in askers(network):
            assert asker.solve("a", "c").totals == {}
            assert asker.solve("a", "c", each_at_most={"time": 1}).cost == 9
            faster = asker.updated("time", {network.edges[0]: 0.5})
            assert faster.solve("a", "c", each_at_most={"time": 1}).cost == 4
            with pytest.raises(ValueError, match="`time` is an attribute"):
                asker.solve("a", "c", limits={"time": 5})
    with pytest.raises(ValueError, match="`time` is summed"):
        rcsp.Network.from_pandas(TABLE, resources="time", attributes="time")
