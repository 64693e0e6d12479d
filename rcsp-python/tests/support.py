"""Seeded graphs, and their answers by brute force."""

import itertools
import random
from pathlib import Path

import networkx as nx

import rcsp

ROOT = Path(__file__).parents[2]
KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
NODES = [1, "1", (0, 1), frozenset([2]), " a", "a", -7.5]


def random_graph(seed, kind, value=lambda draw: draw.randint(0, 9)):
    draw = random.Random(seed)
    graph = kind()
    graph.add_nodes_from(draw.sample(NODES, draw.randint(3, len(NODES))))
    for _ in range(draw.randint(3, 16)):
        ends = draw.choices(list(graph), k=2)
        key = {"key": draw.choice(["x", "y", 3])} if graph.is_multigraph() else {}
        graph.add_edge(*ends, **key, **{name: value(draw) for name in ("price", "delay", "risk")})
    return graph, draw


def total(graph, edges, name):
    # Not `sum`, which from Python 3.12 on makes up for rounding.
    return [*itertools.accumulate((graph.edges[edge][name] for edge in edges), initial=0)][-1]


def feasible(graph, source, target, limits=()):
    """The edges of each simple path within the limits."""
    paths = nx.all_simple_edge_paths(graph, source, target)
    return [path for path in paths if all(total(graph, path, name) <= limits[name] for name in limits)]


def check(graph, solution, paths):
    """The solution must be the cheapest of these paths."""
    assert solution.status == ("optimal" if paths else "infeasible")
    if paths:
        assert solution.edges in paths
        assert solution.nodes == [solution.source, *(edge[1] for edge in solution.edges)]
        assert solution.cost == total(graph, solution.edges, "price") == min(total(graph, p, "price") for p in paths)
        assert solution.totals == {name: total(graph, solution.edges, name) for name in ("delay", "risk")}
    else:
        assert (solution.cost, solution.nodes, solution.edges, solution.totals) == (None, [], [], {})


def network_of(graph, **options):
    return rcsp.Network.from_networkx(graph, "price", ["delay", "risk"], **options)


def europe():
    return rcsp.Network.read(ROOT / "data/europe.csv", "price")


def grid(side):
    draw, graph = random.Random(1), nx.grid_2d_graph(side, side).to_directed()
    for _, _, values in graph.edges(data=True):
        values.update({name: draw.randint(1, 99) for name in ("price", "delay", "risk")})
    return graph


def endless():
    """Paths through 70 nodes that cost what they use, and an odd limit on even amounts that no bound can use."""
    draw, graph = random.Random(1), nx.complete_graph(70, nx.DiGraph)
    for _, _, values in graph.edges(data=True):
        amount = 2 * draw.randint(10**8, 10**9)
        values.update(price=-amount, delay=amount, risk=0)
    return network_of(graph), {"delay": 30 * 10**9 + 1}
