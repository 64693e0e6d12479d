"""Times the package beside cspy, the command line and its own compiled part. docs/performance.md has the figures."""

import argparse
import math
import random
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

import rcsp


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def alternate(rounds: int, *runs: Callable[[], float]) -> list[float]:
    """The median of each run's seconds, taken in turn."""
    return [statistics.median(times) for times in zip(*([run() for run in runs] for _ in range(rounds)), strict=True)]


def read_orlib(file: Path) -> tuple["nx.DiGraph[Any]", dict[str, int]]:
    """A graph that suits both libraries, and its limits. These files have no lower limits or amounts at nodes."""
    nodes, _, count, *rest = map(int, file.read_text().split())
    limits = {f"r{number}": limit for number, limit in enumerate(rest[count : 2 * count])}
    graph: nx.DiGraph[Any] = nx.DiGraph(n_res=count)
    names = {1: "Source", nodes: "Sink"}
    for tail, head, cost, *amounts in np.reshape(rest[count * (nodes + 2) :], (-1, count + 3)).tolist():
        if head != 1 and tail != nodes:
            values = dict(zip(limits, amounts, strict=True), weight=cost, res_cost=np.array(amounts, float))
            graph.add_edge(names.get(tail, tail), names.get(head, head), **values)
    return graph, limits


def orlib(files: list[Path]) -> None:
    import cspy

    rows = []
    for file in files:
        graph, limits = read_orlib(file)
        convert = partial(rcsp.Network.from_networkx, graph, "weight", limits)
        solve = partial(rcsp.Network.solve, source="Source", target="Sink", limits=limits)
        for _ in range(3):
            start = time.perf_counter()
            network = convert()
            converted = time.perf_counter()
            cost = solve(network).cost
            solved = time.perf_counter()
            # The first search has also laid the arcs out, as cspy's constructor does. It leaves nothing else behind.
            searching = timed(partial(solve, network))
            begun = time.perf_counter()
            theirs = cspy.BiDirectional(graph, list(map(float, limits.values())), [0.0] * len(limits))
            running = timed(theirs.run)
            their_cost = theirs.total_cost if (theirs.path or [None])[-1] == "Sink" else None
            times = solved - start, time.perf_counter() - begun, searching, running, solved - converted
            rows.append((file.name, *times, their_cost == cost))
    best = pd.DataFrame(rows, columns=["file", "whole", "cspy whole", "search", "cspy search", "first", "agree"])
    best = best.groupby("file").min()
    print(best, f"first search: {best['first'].mean() * 1e3:.2f} ms", sep="\n")
    for part in ("whole", "search"):
        ours, peers = best[part], best[f"cspy {part}"]
        ratio = peers.sum() / ours.sum()
        print(f"{part}: {ours.mean() * 1e3:.2f} ms, cspy {peers.mean() * 1e3:.0f} ms, {ratio:.0f} times")
        print(f"  geometric mean of the ratios: {statistics.geometric_mean(peers / ours):.0f}")


def overhead() -> None:
    draw, graph = random.Random(1), nx.gnm_random_graph(10, 30, 1, directed=True)
    for _, _, values in graph.edges(data=True):
        values.update(price=draw.randint(1, 99), delay=draw.randint(1, 99))
    prepared = rcsp.Network.from_networkx(graph, "price", "delay").prepare()
    pairs = [(source, target) for source in graph for target in graph if source != target] * 300
    rounds = []
    for _ in range(9):
        start = time.perf_counter()
        in_rust = sum(prepared.solve(source, target, limits={"delay": 120}).seconds for source, target in pairs)
        rounds.append(((time.perf_counter() - start) / len(pairs) * 1e6, in_rust / len(pairs) * 1e6))
    whole, in_rust = statistics.median_low(rounds)
    print(f"ten nodes: {whole:.1f} µs, of which {in_rust:.1f} in Rust's solve and {whole - in_rust:.1f} above")


def batch(files: list[Path], queries: pd.DataFrame, command: str) -> None:
    def on_command_line(table: Path, index: bool) -> float:
        arguments = [command, "solve", *map(str, files), "--queries", str(table), "--output", "json"]
        ran = subprocess.run(arguments + ["--index"] * index, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        return float(re.findall(rb"queries in ([\d.]+) s", ran.stderr)[0])

    with tempfile.TemporaryDirectory() as folder:
        queries.to_csv(table := Path(folder, "queries.csv"), index=False)
        for index in (False, True):
            answer = partial(rcsp.Network.read(files).prepare(index=index).solve_batch, queries)
            ours, theirs = alternate(5, partial(timed, answer), partial(on_command_line, table, index))
            print(f"batch, index={index}: {ours:.3f} s, command line {theirs:.3f} s, ratio {ours / theirs:.2f}")


def table(files: list[Path]) -> None:
    def arcs_of(file: Path) -> pd.DataFrame:
        lines = pd.read_csv(file, sep="\0", header=None)[0]
        return lines[lines.str.startswith("a")].str.split(expand=True).iloc[:, 1:].astype(int)

    arcs = arcs_of(files[0]).set_axis(["source", "target", "cost"], axis=1).assign(time=arcs_of(files[1])[3])
    named = arcs.assign(source="n" + arcs["source"].astype(str), target="n" + arcs["target"].astype(str))
    tables = {"integers": arcs, "named nodes": named, "floats": arcs.assign(cost=arcs["cost"] * math.pi)}
    with tempfile.TemporaryDirectory() as folder:
        for name, rows in tables.items():
            rows.to_csv(file := Path(folder, "arcs.csv"), index=False)
            convert, read = partial(rcsp.Network.from_pandas, rows, "cost", "time"), partial(rcsp.Network.read, file)
            ours, theirs = alternate(5, partial(timed, convert), partial(timed, read))
            print(f"table of {name}: {ours:.3f} s, as CSV {theirs:.3f} s")


def cluster(files: list[Path], queries: pd.DataFrame) -> None:
    import dask.dataframe as dd
    from distributed import Client

    import rcsp.dask

    prepared = rcsp.Network.read(files).prepare()

    def batch(seed: int) -> None:
        # Dask would hand back the answers to a table that it has just seen.
        rows = queries.sample(frac=1, random_state=seed, ignore_index=True)
        rcsp.dask.solve_batch(prepared, dd.from_pandas(rows, npartitions=40)).compute()

    def on(workers: int) -> list[float]:
        with Client(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
            client.run(exec, "import rcsp.dask")
            return [timed(partial(batch, seed)) for seed in (1, 2)]

    one, two = np.median([[on(1), on(2)] for _ in range(5)], axis=0)
    for name, slow, fast in zip(("first", "second"), one, two, strict=True):
        print(f"{name} batch: one worker {slow:.2f} s, two {fast:.2f} s, ratio {slow / fast:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", choices=["orlib", "overhead", "batch", "table", "cluster"])
    parser.add_argument("files", nargs="*", type=Path, help="OR-Library files, or two DIMACS files")
    parser.add_argument("--queries", type=Path, help="a query table, which is repeated to 2,000 rows")
    parser.add_argument("--command", default="rcsp", help="the command line's binary")
    given = parser.parse_args()

    def queries() -> pd.DataFrame:
        rows = pd.read_csv(given.queries)
        return rows.iloc[np.arange(2000) % len(rows)].reset_index(drop=True)

    works: dict[str, Callable[[], None]] = {
        "orlib": lambda: orlib(given.files),
        "overhead": overhead,
        "batch": lambda: batch(given.files, queries(), given.command),
        "table": lambda: table(given.files),
        "cluster": lambda: cluster(given.files, queries()),
    }
    works[given.work]()


if __name__ == "__main__":
    main()
