import math
from decimal import Decimal

import networkx as nx
import pytest
from support import KINDS, check, feasible, network_of, random_graph, total

import rcsp

VALUES = {
    "integers": lambda draw: draw.randint(0, 9),
    "signed": lambda draw: draw.randint(-4, 9),
    "huge": lambda draw: 2**70 + draw.randint(0, 9),
    "floats": lambda draw: draw.randint(0, 9) / 10,
    "whole floats": lambda draw: float(draw.randint(0, 9)),
    "decimals": lambda draw: Decimal(draw.randint(0, 9)) / 10,
    "closed": lambda draw: math.inf if draw.random() < 0.15 else draw.randint(0, 9),
}


def cases(kind, values="integers", count=40):
    for seed in range(count):
        graph, draw = random_graph(seed, kind, VALUES[values])
        source, target = draw.sample(list(graph), 2)
        # The totals of some path are the limits at which rounding matters.
        near = draw.choice([*feasible(graph, source, target), []])
        limits = {name: total(graph, near, name) for name in draw.sample(["delay", "risk"], draw.randint(0, 2))}
        paths = [path for path in feasible(graph, source, target, limits) if total(graph, path, "price") < math.inf]
        yield graph, draw, (source, target), limits, paths


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("values", VALUES)
def test_the_cheapest_path(kind, values):
    for graph, draw, ends, limits, paths in cases(kind, values):
        network = network_of(graph)
        for asked in (network, network.prepare(index=draw.random() < 0.5)):
            check(graph, asked.solve(*ends, limits=limits), paths)
            check(graph, asked.solve_batch([{"source": ends[0], "target": ends[1], **limits}])[0], paths)
            check(graph, asked.solve_matrix(graph, graph, limits=limits)[ends[0]][ends[1]], paths)
            check(graph, asked.solve_to_all(ends[0], limits=limits)[ends[1]], paths)


@pytest.mark.parametrize("kind", KINDS)
def test_shortest_path(kind):
    for graph, _, ends, limits, paths in cases(kind):
        if paths:
            path = rcsp.shortest_path(graph, *ends, weight="price", limits=limits)
            assert path.edges in paths
            assert path == [ends[0], *(edge[1] for edge in path.edges)]
            assert path.cost == min(total(graph, other, "price") for other in paths)
        else:
            with pytest.raises(nx.NetworkXNoPath):
                rcsp.shortest_path(graph, *ends, weight="price", limits=limits)


@pytest.mark.parametrize("solver", ["labeling", "lagrange", "larac", "revtree", "index", "auto:no-landmarks"])
def test_each_solver(solver):
    for graph, _, ends, _, _ in cases(nx.MultiDiGraph):
        network, paths = network_of(graph), feasible(graph, *ends, {"delay": 9})
        for asked in (network, network.prepare(solver=solver)):
            solution = asked.solve(*ends, limits={"delay": 9}, solver=solver)
            assert solution.solver == solver.partition(":")[0]
            if solution.status == "feasible" and solver in ("larac", "revtree"):
                assert solution.edges in paths
                assert solution.lower_bound <= min(total(graph, path, "price") for path in paths)
            else:
                check(graph, solution, paths)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("values", ["integers", "closed"])
def test_lists(kind, values):
    for graph, _, ends, limits, paths in cases(kind, values):
        costs = sorted(total(graph, path, "price") for path in paths)
        points = {(total(graph, path, "price"), total(graph, path, "delay")) for path in paths}
        front = [a for a in points if a[1] < math.inf and not any(b != a and b <= a and b[1] <= a[1] for b in points)]
        for asked in (network_of(graph), network_of(graph).prepare()):
            assert [path.cost for path in asked.k_cheapest(*ends, 3, limits=limits)] == costs[:3]
            below = asked.k_cheapest(*ends, below=12, limits=limits)
            assert [path.cost for path in below] == [cost for cost in costs if cost < 12]
            found = asked.pareto_front(*ends, "delay", limits=limits)
            assert [(path.cost, path.totals["delay"]) for path in found] == sorted(front)


@pytest.mark.parametrize("kind", KINDS)
def test_rules_one_after_another_on_one_network(kind):
    for graph, draw, ends, limits, paths in cases(kind, count=25):
        node, arc = draw.choice([node for node in graph if node not in ends]), draw.choice(list(graph.edges))[:2]
        rules = [
            ({"avoid_nodes": [node]}, lambda path, node=node: all(node != edge[1] for edge in path)),
            ({"via_nodes": [node]}, lambda path, node=node: any(node == edge[1] for edge in path)),
            ({"avoid_arcs": [arc]}, lambda path, arc=arc: all(arc != edge[:2] for edge in path)),
            ({"each_at_most": {"risk": 6}}, lambda path, g=graph: all(g.edges[edge]["risk"] <= 6 for edge in path)),
            ({"each_at_most": {"risk": 8}}, lambda path, g=graph: all(g.edges[edge]["risk"] <= 8 for edge in path)),
            ({"each_at_least": {"delay": 2}}, lambda path, g=graph: all(g.edges[edge]["delay"] >= 2 for edge in path)),
            ({"at_least": {"risk": 8}}, lambda path, g=graph: total(g, path, "risk") >= 8),
            ({"battery": {"risk": 9}}, lambda path, g=graph: total(g, path, "risk") <= 9),
            ({}, lambda path: True),
        ]
        for asked in (network_of(graph), network_of(graph).prepare(index=True)):
            for options, holds in rules:
                check(graph, asked.solve(*ends, limits=limits, **options), list(filter(holds, paths)))
            either = feasible(graph, ends[0], [ends[1], node], limits)
            check(graph, asked.solve(ends[0], {ends[1], node}, limits=limits), either)


def test_pricing():
    for graph, draw, _, _, _ in cases(nx.DiGraph, "decimals", count=60):
        depot, network = next(iter(graph)), network_of(graph)
        pricer, limits = rcsp.Pricer(network, depot, tour=True, limits={"delay": 2}), {"delay": 2}
        tours = [
            [*p, (last, depot)] for last in graph.pred[depot] if last != depot for p in feasible(graph, depot, last)
        ]
        tours = [tour for tour in tours if total(graph, tour, "delay") <= limits["delay"]]
        for _ in range(3):
            duals = {node: draw.uniform(-0.5, 1) for node in graph}
            on_arcs = {edge: draw.uniform(-0.1, 0.1) for edge in graph.edges}
            cuts = [(list(graph)[1:4], 0.3)] * draw.randint(0, 1)
            given = {"arc_duals": list(on_arcs.values()), "cuts": cuts}
            reduced = {
                tuple(tour): float(total(graph, tour, "price"))
                - sum(duals[edge[1]] + on_arcs[edge] for edge in tour)
                + sum(penalty * (sum(edge[1] in nodes for edge in tour) // 2) for nodes, penalty in cuts)
                for tour in tours
            }
            cheapest = pricer.cheapest([duals[node] for node in network.nodes], **given)
            assert cheapest.cost == (pytest.approx(min(reduced.values())) if tours else None)
            columns = pricer.columns(duals, below=-0.01, **given)
            assert (columns.status == "infeasible") == all(cost >= -0.01 for cost in reduced.values())
            for column in columns:
                assert column.cost == pytest.approx(reduced[tuple(column.edges)])
                assert column.cost < -0.01
                assert columns.lower_bound is None or columns.lower_bound <= cheapest.cost + 1e-9
                assert column.totals["price"] == total(graph, column.edges, "price")


@pytest.mark.parametrize("stops", [16, 17])
def test_with_turns_a_path_may_pass_one_of_many_stops_twice(stops):
    end, spur = stops + 1, stops + 2
    tails, heads = [*range(end), 2, spur], [*range(1, end + 1), spur, 2]
    network = rcsp.Network.from_arrays(tails, heads, [1] * len(tails), turns={"cost": {(0, 1, 2): 1}})
    solution = network.solve(0, end, via_nodes=[*range(1, stops), spur])
    assert (solution.status, solution.cost) == ("optimal", end + 3)
