import math

import pandas as pd
import pytest
from support import europe, grid, network_of

import rcsp

QUERIES = pd.DataFrame(
    {"id": [7, 8, 9, 10], "source": ["Lisbon", "Lisboa", "Lisbon", "Lisbon"], "target": "Helsinki"}, index=list("wxyx")
).assign(delay=[40, 40, 1, math.nan])


@pytest.mark.parametrize("asked", [europe(), europe().prepare()])
def test_each_row_gets_its_answer_or_its_error(asked):
    answers = asked.solve_batch(QUERIES)
    assert answers[["id", "source", "target"]].equals(QUERIES.drop(columns="delay"))
    assert list(answers["status"]) == ["optimal", "error", "infeasible", "error"]
    assert list(answers["error"].str.contains("Lisboa|NaN", na=False)) == [False, True, False, True]
    solution = asked.solve("Lisbon", "Helsinki", limits={"delay": 40})
    assert list(answers.loc["w", ["cost", "delay", "nodes", "edges"]]) == [112, 39, solution.nodes, solution.edges]
    assert list(answers["cost"].isna()) == [False, True, True, True]
    assert answers.dtypes.equals(asked.solve_batch(QUERIES.iloc[:0]).dtypes)
    with pytest.raises(KeyError, match=r"row 'x'.*Lisboa"):
        asked.solve_batch(QUERIES, errors="raise")


def test_costs_stay_exact_beside_a_row_without_one():
    for cost in (2**55 + 1, 2**100 + 1):
        network = rcsp.Network.from_arrays([0], [1], [cost], {"status": [1]})
        answers = network.solve_batch(pd.DataFrame({"source": [0, 1], "target": [1, 0]}))
        assert (int(answers["cost"][0]), answers["total_status"][0]) == (cost, 1)


def test_totals_stay_exact_beside_an_infinite_one():
    for amount in (3, 2**55 + 1):
        network = rcsp.Network.from_arrays([0, 1], [1, 0], [1, 1], {"risk": [amount, math.inf]})
        queries = pd.DataFrame({"source": [0, 1], "target": [1, 0]})
        assert network.solve_batch(queries)["risk"].tolist() == [amount, math.inf]
        assert network.solve_batch(queries).dtypes.equals(network.solve_batch(queries[:1]).dtypes)


def test_rules_in_rows(tmp_path):
    network = rcsp.Network.from_arrays([1, 2, 1, 3, 1], [2, 4, 3, 4, 4], [1, 1, 2, 2, 9], {"risk": [5, 5, 3, 3, 1]})
    table = pd.DataFrame({"source": 1, "target": 4, "avoid_nodes": [None, 2, "2|3", None, None]})
    table = table.assign(via_nodes=[None, None, None, 3, None], risk_each_at_most=[None, None, None, None, 1])
    table.to_csv(tmp_path / "queries.csv", index=False)
    for asked in (network, network.prepare(index=True)):
        assert list(asked.solve_batch(table)["cost"]) == [2, 4, 9, 4, 9]
        assert [solution.cost for solution in asked.solve_batch(tmp_path / "queries.csv")] == [2, 4, 9, 4, 9]
        lists = table[["source", "target"]].assign(avoid_nodes=[[], [2], (2, 3), "[2, 3]", ""])
        assert list(asked.solve_batch(lists)["cost"]) == [2, 4, 9, 9, 2]
        assert list(asked.solve_batch(lists, avoid_nodes=[3])["cost"]) == [2, 9, 9, 9, 2]
        assert [[path.cost for path in paths] for paths in asked.solve_batch(lists[:2], k=2)["paths"]] == [
            [2, 4],
            [4, 9],
        ]
        assert list(asked.solve_batch(lists[:2], pareto="risk")["paths"].map(len)) == [3, 2]


def test_one_bad_cell_does_not_spoil_a_column_of_text():
    table = pd.DataFrame({"source": ["0", "0", "x"], "target": 1, "risk": ["2.5", "high", "3"]})
    answers = rcsp.Network.from_arrays([0], [1], [1], {"risk": [2]}).solve_batch(table)
    assert list(answers["status"]) == ["optimal", "error", "error"]


def test_a_column_that_means_nothing_is_not_passed_over_in_silence():
    with pytest.raises(KeyError, match="did you mean `delay`"):
        europe().solve_batch(QUERIES.rename(columns={"delay": "dealy"}))
    with pytest.raises(KeyError, match="`not_by`"):
        europe().solve_batch(QUERIES.assign(not_by="Paris"))
    with pytest.raises(ValueError, match="limited twice"):
        europe().solve_batch(QUERIES, limits={"delay": 3})


def test_totals_only():
    whole = europe().solve("Lisbon", "Milan")
    for found in (
        europe().solve_to_all("Lisbon", totals_only=True)["Milan"],
        europe().solve_matrix(["Lisbon"], ["Milan"], totals_only=True)["Lisbon"]["Milan"],
    ):
        assert (found.cost, found.totals, found.nodes, found.edges) == (whole.cost, whole.totals, [], [])


def test_progress(capsys):
    graph, told = grid(8), []
    rows = [{"source": (0, 0), "target": node, "delay": 400} for node in graph]
    answers = network_of(graph).solve_batch(rows, progress=lambda *counts: told.append(counts))
    assert told[-1] == (64, 64)
    assert network_of(graph).solve_batch(rows, threads=1, progress=True) == answers
    assert capsys.readouterr().err.endswith("\rsolving: 64 of 64\n")


def test_a_range_map_and_a_matrix_of_costs():
    network = rcsp.Network.from_arrays([0, 0, 1, 2, 4], [1, 1, 2, 3, 0], [1, 4, 1, 1, 1], {"use": [5, 1, 2, 9, 1]})
    for asked in (network, network.prepare()):
        assert asked.reachable(0, limits={"use": 5}) == {0: 0, 1: 1, 2: 5}
        assert asked.reachable(0, limits={"cost": 2}) == {0: 0, 1: 1, 2: 2}
        costs = asked.cost_matrix([0, 1], [0, 2, 3], limits={"use": 5})
        assert costs.tolist() == [[0, 5, math.inf], [math.inf, 1, math.inf]]
        assert asked.cost_matrix([], [0, 1]).shape == (0, 2)


def test_a_matrix_shows_a_cost_that_falls_without_end():
    network = rcsp.Network.from_arrays([0, 1], [1, 0], [-1, -1], {"use": [0, 0]})
    assert network.cost_matrix([0], [1], allow_revisits=True).tolist() == [[-math.inf]]
    assert network.reachable(0, allow_revisits=True)[1] == -math.inf
