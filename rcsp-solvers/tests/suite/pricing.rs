//! Dense networks full of negative cycles, where passes alternate and bound each other.

use rand::RngExt;
use rcsp_solvers::{Auto, Query, RcspSolver, Status, Technique, Weight, Window};

use crate::support::{Arc, builder, graph, network, rng};

const NODES: u32 = 10;

fn pairs(nodes: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..nodes)
        .flat_map(move |u| (0..nodes).map(move |v| (u, v)))
        .filter(|(u, v)| u != v)
}

/// The costs of all tours from node 0, by trying every order.
fn tours<W: Weight>(
    arcs: &[Arc<W>],
    windows: &[(W, W)],
    capacity: W,
    path: &mut Vec<u32>,
    [cost, load, time]: [W; 3],
    found: &mut Vec<f64>,
) {
    for (_, head, weights) in arcs
        .iter()
        .filter(|arc| Some(&arc.0) == path.last())
        .collect::<Vec<_>>()
    {
        let (earliest, latest) = windows[*head as usize];
        let time = if time + weights[2] < earliest {
            earliest
        } else {
            time + weights[2]
        };
        let totals = [cost + weights[0], load + weights[1], time];
        if totals[1] > capacity || time > latest {
            continue;
        }
        if *head == 0 {
            found.push(totals[0].approx());
        } else if !path.contains(head) {
            path.push(*head);
            tours(arcs, windows, capacity, path, totals, found);
            path.pop();
        }
    }
}

fn agree<W: Weight>(seed: u64, convert: impl Fn(i64) -> W) {
    let mut rng = rng(seed);
    let (timed, unit) = (seed.is_multiple_of(3), [1, 1, 977][rng.random_range(0..3)]);
    let mut draw = |below: i64| rng.random_range(0..below);
    let sites: Vec<[i64; 4]> = (0..NODES)
        .map(|_| [draw(30), draw(30), draw(40), draw(9 * unit)])
        .collect();

    let arc = |(u, v): (u32, u32)| {
        let ([x, y, ..], [to_x, to_y, prize, demand]) = (sites[u as usize], sites[v as usize]);
        let length = (x - to_x).abs() + (y - to_y).abs();
        (
            u,
            v,
            [length - prize, demand, length + 1].map(&convert).to_vec(),
        )
    };
    let arcs: Vec<Arc<W>> = pairs(NODES).map(arc).collect();
    let window = |node| {
        if timed && node > 0 {
            (draw(60), 50 + draw(60))
        } else {
            (0, 999)
        }
    };
    let windows: Vec<(W, W)> = (0..NODES)
        .map(window)
        .map(|(earliest, latest)| (convert(earliest), convert(latest)))
        .collect();
    let capacity = convert((12 + draw(10)) * unit);
    let mut costs = Vec::new();
    tours(
        &arcs,
        &windows,
        capacity,
        &mut vec![0],
        [W::zero(); 3],
        &mut costs,
    );
    costs.sort_by(f64::total_cmp);

    let graph = graph(NODES, &arcs);
    let window = |(earliest, latest)| {
        if timed {
            Window::new(earliest, latest)
        } else {
            Window::default()
        }
    };
    let network = builder(&graph, &arcs)
        .window("b", |node| window(windows[node.index()]))
        .build()
        .unwrap();
    let query = Query::tour(0.into()).limit("a", capacity);
    // Local search would hide a pass that loses the optimum.
    let passes_alone = Auto::new().without(Technique::Completion);
    for (solver, k) in [
        (passes_alone.clone(), 1),
        (passes_alone, 7),
        (Auto::new(), 3),
        (Auto::new().without(Technique::Bidirectional), 2),
    ] {
        let found = solver.k_cheapest(&network, &query, k).unwrap();
        assert_eq!(found.paths().len(), k.min(costs.len()), "seed {seed}");
        for (path, cost) in found.paths().iter().zip(&costs) {
            assert!(
                (path.cost().approx() - cost).abs() < 1e-4,
                "seed {seed}, k {k}: {path}, not {cost}"
            );
        }
    }
}

#[test]
fn the_cheapest_tours_match_enumeration() {
    for seed in 0..60 {
        agree(seed, |value| value);
        agree(seed + 100, |value| value as f64 * 0.1);
        agree(seed + 200, |value| {
            ordered_float::OrderedFloat(value as f32 * 0.1)
        });
    }
}

/// A complete network of customers in three clusters, and each one's demand.
fn clustered(nodes: u32, seed: u64) -> (Vec<Arc>, Vec<i64>) {
    let mut rng = rng(seed);
    let mut draw = |below: i64| rng.random_range(0..below);
    let mut site = |node: u32| {
        [
            i64::from(node % 3) * 40 + draw(15),
            draw(15),
            draw(25),
            draw(6) * i64::from(node.min(1)),
        ]
    };
    let sites: Vec<[i64; 4]> = (0..nodes).map(&mut site).collect();
    let arc = |(u, v): (u32, u32)| {
        let ([x, y, ..], [to_x, to_y, prize, demand]) = (sites[u as usize], sites[v as usize]);
        (
            u,
            v,
            vec![(x - to_x).abs() + (y - to_y).abs() - prize, demand],
        )
    };
    (
        pairs(nodes).map(arc).collect(),
        sites.iter().map(|site| site[3]).collect(),
    )
}

/// The cheapest tour from node 0, by trying every set of customers.
fn cheapest_tour(arcs: &[Arc], demands: &[i64], capacity: i64) -> Option<i64> {
    let (nodes, mut best) = (demands.len(), None);
    let mut least = vec![vec![None; nodes]; 1 << nodes];
    least[1][0] = Some(0);
    for set in (1..1 << nodes).step_by(2) {
        let load = (0..nodes).map(|node| demands[node] * (set >> node & 1) as i64);
        if load.sum::<i64>() > capacity {
            continue;
        }
        for (tail, head, weights) in arcs {
            let Some(cost) = least[set][*tail as usize].map(|cost: i64| cost + weights[0]) else {
                continue;
            };
            let slot = match *head as usize {
                0 => &mut best,
                head if set >> head & 1 == 0 => &mut least[set | 1 << head][head],
                _ => continue,
            };
            *slot = Some(slot.map_or(cost, |old| old.min(cost)));
        }
    }
    best
}

/// Small demands make many duplicate labels, and cycles that use nothing.
#[test]
fn tours_through_clusters_match_every_set_of_customers() {
    for seed in 0..60 {
        let ((arcs, demands), capacity) = (clustered(13, seed), 10 + seed as i64 % 12);
        let (network, expected) = (network(13, &arcs), cheapest_tour(&arcs, &demands, capacity));
        let query = Query::tour(0.into()).limit("a", capacity);
        // Without good paths from elsewhere, the exact passes must find the optimum themselves.
        for solver in [Auto::new(), Auto::new().without(Technique::Completion)] {
            let solution = solver.solve(&network, &query).unwrap();
            assert_eq!(
                (solution.status(), solution.cost()),
                (Status::Optimal, expected),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn local_search_leaves_a_better_path_when_a_limit_strikes() {
    let total = |solver: Auto| -> i64 {
        let cost = |seed| {
            let query = Query::tour(0.into()).limit("a", 70).memory_limit(2 << 20);
            let solution = solver
                .solve(&network(45, &clustered(45, seed).0), &query)
                .unwrap();
            solution.cost().unwrap()
        };
        (0..3).map(cost).sum()
    };
    assert!(total(Auto::new()) < total(Auto::new().without(Technique::Completion)));
}

#[test]
fn a_total_past_the_last_window_stays_late_in_single_precision() {
    let arcs = [(0, 1, vec![1.0f32, 9.0]), (1, 2, vec![1.0, 0.0])];
    let graph = graph(3, &arcs);
    let closes = |node: usize| (node == 2).then_some(3.0);
    let network = builder(&graph, &arcs)
        .window("a", |node| Window::from_ends(None, closes(node.index())))
        .build()
        .unwrap();
    // Going to all targets, node 1 is a target itself, so no bound rules the label out there.
    let all = Auto::new()
        .solve_to_all(&network, &Query::to_all(0.into()))
        .unwrap();
    assert_eq!(all.solution(2.into()).unwrap().status(), Status::Infeasible);
}

#[test]
fn demands_on_nodes_take_the_same_search_as_demands_on_arcs() {
    let demand = |node: u32| i64::from(node % 5 + node.min(1));
    let work = |on_nodes: bool| {
        let arc = |(u, v): (u32, u32)| {
            (
                u,
                v,
                vec![
                    i64::from((u * 7 + v * 3) % 11) - 8,
                    if on_nodes { 0 } else { demand(v) },
                ],
            )
        };
        let arcs: Vec<Arc> = pairs(12).map(arc).collect();
        let graph = graph(12, &arcs);
        let at_node = |node: usize| if on_nodes { demand(node as u32) } else { 0 };
        let network = builder(&graph, &arcs)
            .node_amount("a", |node| at_node(node.index()))
            .build()
            .unwrap();
        let solution = Auto::new()
            .solve(&network, &Query::tour(0.into()).limit("a", 15))
            .unwrap();
        (solution.cost(), solution.counters())
    };
    assert_eq!(work(true), work(false));
}
