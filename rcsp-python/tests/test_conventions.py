"""A table says where its rows lead, in a DataFrame as in a file."""

import io
import pickle

import pandas as pd
import pytest
from support import ROOT

import rcsp

SAMPLES = ROOT / "rcsp-io/tests/read/samples"

# From a to b and back, and from b to c and back.
TABLES = [
    ("source,target,cost,reverse_cost\na,b,1,2.5\nb,c,-1,3\n", "cost", {}, [1, 2.5, None, 3]),
    ("source,target,km,cost,reverse_cost\na,b,7,1,-1\nb,c,8,-1,3\n", "km", {}, [7, None, None, 8]),
    ("a_node,b_node,direction,time_ab,time_ba\na,b,0,1,2\nb,c,-1,,3\n", "time_ab", {}, [1, 2, None, 3]),
    ("link_id,from_node_id,to_node_id,directed,length\n1,a,b,False,1\n2,b,c,,2\n", "length", {}, [1, 1, 2, None]),
    ("u,v,highway,oneway,length\na,b,path,,1\nb,c,path,-1,2\n", "length", {}, [1, 1, None, 2]),
    ("source,target,Type,weight\na,b,Undirected,1\nb,c,Directed,2\n", "weight", {}, [1, 1, 2, None]),
    ("source,target,cost,reverse_cost\na,b,4,2\nb,c,-1,3\n", "cost", {"directed": False}, [2, 2, 3, 3]),
    ("source,target,cost,reverse_cost\na,b,4,2\nb,c,-1,3\n", "cost", {"ordinary_table": True}, [4, None, -1, None]),
    (
        "source,target,km,km_back,dir\na,b,1,2,0\nb,c,,3,2\n",
        "km",
        {"back_column": {"km": "km_back"}, "backward_only": {"dir": [2, 3]}},
        [1, 2, None, 3],
    ),
    ("source,target,km,blocked\na,b,1,True\nb,c,2,False\n", "km", {"closed": {"blocked": True}}, [None, None, 2, None]),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("text", "cost", "arguments", "expected"), TABLES)
def test_a_frame_and_a_file_lead_the_same_ways(tmp_path, text, cost, arguments, expected):
    (tmp_path / "arcs.csv").write_text(text)
    frame = pd.read_csv(io.StringIO(text))
    source, target = (name for name in frame if frame[name][0] in ("a", "b"))
    networks = [rcsp.Network.read(tmp_path / "arcs.csv", cost, **arguments)]
    for table in (frame, frame.convert_dtypes(), frame.set_index([source, target])):
        networks.append(rcsp.Network.from_pandas(table, cost, source=source, target=target, **arguments))
    for network in [*networks, pickle.loads(pickle.dumps(networks[1]))]:
        assert [network.solve(*ends).cost for ends in ("ab", "ba", "bc", "cb")] == expected


def test_a_way_back_has_its_rows_label_and_only_the_totals_asked_for():
    arcs = pd.read_csv(SAMPLES / "ways.csv", index_col="gid")
    back = rcsp.Network.from_pandas(arcs, "length_m", "cost_s").solve("b", "a", limits={"cost_s": 12})
    assert (back.edges, back.totals) == ([1], {"cost_s": 11.5})
    assert rcsp.Network.from_pandas(arcs, "length_m").solve("b", "a").totals == {}


def test_an_unexplained_column_is_refused_unless_it_is_a_weight():
    arcs = pd.DataFrame({"source": "a", "target": "b", "cost": 1, "closed": [0, 1]}, index=["old", "new"])
    with pytest.raises(ValueError, match=r"row 'new'.*`closed`.*closed=.*ordinary_table=True"):
        rcsp.Network.from_pandas(arcs)
    assert rcsp.Network.from_pandas(arcs, resources="closed").solve("a", "b", at_least={"closed": 1}).edges == ["new"]
    with pytest.raises(TypeError, match="`forwards`"):
        rcsp.Network.from_pandas(arcs, forwards={"closed": 0})


def test_a_limit_on_a_default_cost_needs_the_cost_named(tmp_path):
    file = tmp_path / "arcs.csv"
    file.write_text("from,to,minutes,fare\na,b,1,9\na,b,5,2\n")
    network = rcsp.Network.read(file)
    assert network.solve("a", "b", limits={"fare": 3}).cost == 5
    for ask in (
        lambda: network.solve("a", "b", limits={"minutes": 6}),
        lambda: rcsp.Network.read(file, None, "minutes"),
    ):
        with pytest.raises(ValueError, match="cost="):
            ask()
    assert rcsp.Network.read(file, "minutes").solve("a", "b", limits={"minutes": 6}).cost == 1


def test_solomons_file_prices_within_its_capacity():
    network = rcsp.Network.read(SAMPLES / "bakery.txt", rounding="tenths")
    assert network.solve().cost == 2.8
    best = rcsp.Pricer(network, 0, tour=True).cheapest([0, 20, 20, 20])
    assert (sorted(best.nodes[1:-1]), best.cost) == ([1, 3], pytest.approx(-30))


def test_an_old_pickle_that_used_reverse_cost_as_a_resource_still_does():
    """It is `Network.read("ways.csv", "cost", "reverse_cost")`, which then read the table as an ordinary one."""
    network = pickle.loads((ROOT / "rcsp-python/tests/reverse-cost-version-1.pickle").read_bytes())
    assert network.solve("a", "c", limits={"reverse_cost": 0}).totals["reverse_cost"] == -0.001
