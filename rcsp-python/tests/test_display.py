import html

import networkx as nx
import pandas as pd
import pytest
from support import europe

import rcsp

HOSTILE = "<script>&\"'"


def hostile():
    graph = nx.MultiDiGraph()
    for price, delay in [(1, 5), (4, 2)]:
        graph.add_edge(HOSTILE, "b", **{HOSTILE + "price": price, HOSTILE: delay})
    return rcsp.Network.from_networkx(graph, HOSTILE + "price", [HOSTILE])


def test_names_are_escaped():
    network = hostile()
    front = network.pareto_front(HOSTILE, "b")
    solutions = [network.solve(HOSTILE, "b", limits={HOSTILE: limit}, explain=True) for limit in (9, 0)]
    for page in [answer._repr_html_() for answer in (front, *solutions)]:
        assert "<script" not in page
        assert html.escape(HOSTILE) in page
    assert front._repr_html_().startswith("<svg")
    assert front._repr_html_().count("<tr>") == 3
    comparison = network.compare([{"source": HOSTILE, "target": "b", HOSTILE: 3}])
    assert "<script" not in comparison.html
    assert comparison._repr_html_().count("<") == 2


def test_text():
    solution = europe().solve("Lisbon", "Madrid")
    assert repr(solution) == "<Solution Lisbon to Madrid: optimal, price 12, delay 6, path Lisbon > Madrid>"
    assert repr(europe().k_cheapest("Lisbon", "Milan", 2)) == "<PathSet Lisbon to Milan: optimal, 2 paths>"


def test_a_comparison():
    network = europe()
    comparison = network.compare(solvers=["auto", "revtree", "baseline"], random=10, seed=3)
    runs = pd.DataFrame(comparison.runs)
    assert (len(runs), comparison.contradictions) == (30, [])
    for run in runs[runs["solver"] == "auto"].itertuples():
        assert network.solve(run.source, run.target, limits={"delay": run.limit_delay}).cost == run.cost
    assert "revtree" in str(comparison)
    assert {plot[:4] for plot in comparison.plots.values()} == {"<svg"}
    with pytest.raises(TypeError, match="limits needs queries"):
        network.compare(limits={"delay": 3})
