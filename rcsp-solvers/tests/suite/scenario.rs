//! Seeded networks with hills, windows, node amounts and zones, and the textbook answers on them.

use std::collections::VecDeque;

use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{
    Auto, Ids, Index, Labeling, Network, Path, Prepared, Query, RcspSolver, Technique, Weight,
    Window,
};

use crate::support::{Arc, NAMES, builder, fronts, graph, no_worse, rng, town};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Twists {
    /// By column: each arc also has the climb between two random heights.
    pub(crate) hills: [bool; 2],
    /// On the first resource.
    pub(crate) windows: bool,
    pub(crate) node_amounts: bool,
    pub(crate) zones: bool,
}

impl Twists {
    /// Each seed from 0 to 7 gives another mixture.
    pub(crate) fn of(seed: u64) -> Self {
        let hills = [
            [false, false],
            [true, false],
            [false, false],
            [true, true],
            [false, false],
            [true, false],
            [false, true],
            [false, false],
        ];
        let at = seed as usize % 8;
        Self {
            hills: hills[at],
            windows: [2, 5, 7].contains(&at),
            node_amounts: at >= 3,
            zones: at % 3 == 1,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Scenario<W: Weight> {
    pub(crate) network: Network<Ids, W>,
    pub(crate) names: &'static [&'static str],
    leaving: Vec<Vec<Arc<W>>>,
    /// By node, for the first resource.
    windows: Vec<Window<W>>,
    amounts: Vec<W>,
    zones: Vec<bool>,
}

impl<W: Weight> Scenario<W> {
    /// `most` is about the greatest weight, and `convert` turns whole numbers into weights.
    pub(crate) fn new(
        seed: u64,
        nodes: u32,
        arcs: Vec<Arc>,
        most: i64,
        twists: Twists,
        convert: fn(i64) -> W,
    ) -> Self {
        let mut rng = rng(seed);
        let mut draw = |share: u32, most: i64| {
            Vec::from_iter((0..nodes).map(|_| {
                rng.random_ratio(1, share)
                    .then(|| rng.random_range(0..most))
            }))
        };
        let (heights, horizon) = (draw(1, 3 * most), most * i64::from(nodes.isqrt()));
        let shifted = |(tail, head, weights): Arc| {
            let climb = heights[head as usize].unwrap() - heights[tail as usize].unwrap();
            let weight = |(column, weight)| {
                convert(if twists.hills.get(column) == Some(&true) {
                    weight + climb
                } else {
                    weight
                })
            };
            (
                tail,
                head,
                weights.into_iter().enumerate().map(weight).collect(),
            )
        };
        let arcs: Vec<Arc<W>> = arcs.into_iter().map(shifted).collect();
        let end = |end: Option<i64>| end.filter(|_| twists.windows).map(convert);
        let ends = draw(8, horizon / 2).into_iter().zip(draw(8, horizon));
        let windows = Vec::from_iter(
            ends.map(|(earliest, latest)| Window::from_ends(end(earliest), end(latest))),
        );
        let amounts = Vec::from_iter(
            draw(3, most)
                .into_iter()
                .map(|amount| convert(amount.filter(|_| twists.node_amounts).unwrap_or(0))),
        );
        let zones = Vec::from_iter(
            draw(15, 1)
                .into_iter()
                .map(|zone| zone.is_some() && twists.zones),
        );
        let network = builder(&graph(nodes, &arcs), &arcs)
            .window(NAMES[0], |node| windows[node.index()])
            .node_amount(NAMES[0], |node| amounts[node.index()])
            .end_only(|node| zones[node.index()])
            .build()
            .unwrap();
        let (names, mut leaving) = (
            &NAMES[..arcs[0].2.len() - 1],
            vec![Vec::new(); nodes as usize],
        );
        arcs.into_iter()
            .for_each(|arc| leaving[arc.0 as usize].push(arc));
        Self {
            network,
            names,
            leaving,
            windows,
            amounts,
            zones,
        }
    }

    /// On a [`town`], with the twists of its seed.
    pub(crate) fn town(
        seed: u64,
        side: u32,
        resources: usize,
        most: i64,
        convert: fn(i64) -> W,
    ) -> Self {
        let arcs = town(seed, side, resources, most);
        Self::new(seed, side * side, arcs, most, Twists::of(seed), convert)
    }

    /// The exact solvers, prepared in several ways.
    pub(crate) fn prepared(&self, seed: u64) -> Vec<Prepared<'static, Ids, W>> {
        let off = Technique::ALL[seed as usize / 2 % Technique::ALL.len()];
        let solvers: [&dyn RcspSolver<Ids, W>; 3] =
            [&Auto::new(), &Index::new(), &Labeling::new().without(off)];
        // An index of a large network would take the tests too long.
        let solvers = solvers
            .into_iter()
            .filter(|solver| solver.name() != "index" || self.leaving.len() < 1000);
        solvers
            .map(|solver| solver.prepare(&self.network, self.names).unwrap())
            .collect()
    }

    pub(crate) fn query(&self, source: u32, target: u32, limits: &[W]) -> Query<NodeIndex, W> {
        let limits = self.names.iter().zip(limits);
        limits.fold(
            Query::new(source.into(), target.into()),
            |query, (&name, &limit)| query.limit(name, limit),
        )
    }

    fn serve(&self, node: u32, mut totals: Vec<W>) -> Option<Vec<W>> {
        let window = self.windows[node as usize];
        let start = window
            .earliest()
            .filter(|&earliest| earliest > totals[1])
            .unwrap_or(totals[1]);
        totals[1] = start + self.amounts[node as usize];
        window
            .latest()
            .is_none_or(|latest| start <= latest)
            .then_some(totals)
    }

    fn start(&self, source: u32) -> Option<Vec<W>> {
        self.serve(source, vec![W::zero(); 1 + self.names.len()])
    }

    fn extensions(&self, source: u32, node: u32, totals: &[W]) -> Vec<(u32, Vec<W>)> {
        let arcs = self.leaving[node as usize]
            .iter()
            .filter(|arc| arc.1 != source && (node == source || !self.zones[node as usize]));
        let sums = |arc: &Arc<W>| totals.iter().zip(&arc.2).map(|(&a, &b)| a + b).collect();
        arcs.filter_map(|arc| Some((arc.1, self.serve(arc.1, sums(arc))?)))
            .collect()
    }

    /// The nodes and the totals of every path that repeats no node, cheapest first.
    pub(crate) fn routes(&self, source: u32, target: u32) -> Vec<(Vec<u32>, Vec<W>)> {
        let mut open = Vec::from_iter(self.start(source).map(|totals| (vec![source], totals)));
        let mut routes = Vec::new();
        while let Some((nodes, totals)) = open.pop() {
            let node = nodes[nodes.len() - 1];
            if node == target {
                routes.push((nodes, totals));
                continue;
            }
            let ways = self.extensions(source, node, &totals).into_iter();
            let new = ways.filter(|(head, _)| !nodes.contains(head));
            open.extend(new.map(|(head, totals)| ([&nodes[..], &[head]].concat(), totals)));
        }
        routes.sort_by(|a, b| a.1.partial_cmp(&b.1).unwrap());
        routes
    }

    /// Their totals alone.
    pub(crate) fn all_paths(&self, source: u32, target: u32) -> Vec<Vec<W>> {
        self.routes(source, target)
            .into_iter()
            .map(|route| route.1)
            .collect()
    }

    /// Keeps the textbook answers off some arcs. The network stays as it is.
    pub(crate) fn close(&mut self, is_closed: impl Fn(u32, u32) -> bool) {
        for arcs in &mut self.leaving {
            arcs.retain(|arc| !is_closed(arc.0, arc.1));
        }
    }

    /// The costs of the paths within `limits` that repeat no node and cost less than `below`, cheapest first.
    pub(crate) fn costs_below(&self, [source, target]: [u32; 2], below: W, limits: &[W]) -> Vec<W> {
        // The sums of the arcs alone, from each node on, show which partial paths are of no use.
        let reversed = self
            .leaving
            .iter()
            .flatten()
            .map(|arc| (arc.1, arc.0, arc.2.clone()));
        let to_go = fronts(self.leaving.len() as u32, &Vec::from_iter(reversed), target);
        let mut costs = Vec::new();
        let mut open = Vec::from_iter(self.start(source).map(|totals| (vec![source], totals)));
        while let Some((nodes, totals)) = open.pop() {
            let node = nodes[nodes.len() - 1];
            let fits = |rest: &Vec<W>| {
                let sums = Vec::from_iter(totals.iter().zip(rest).map(|(&a, &b)| a + b));
                sums[0] < below && no_worse(&sums[1..], limits)
            };
            if !to_go[node as usize].iter().any(fits) {
                continue;
            }
            if node == target {
                costs.push(totals[0]);
                continue;
            }
            let ways = self.extensions(source, node, &totals).into_iter();
            let new = ways.filter(|(head, _)| !nodes.contains(head));
            open.extend(new.map(|(head, totals)| ([&nodes[..], &[head]].concat(), totals)));
        }
        costs.sort_by(|a, b| a.partial_cmp(b).unwrap());
        costs
    }

    /// Every undominated total from `source` to each node, cheapest first, by plain label correcting.
    pub(crate) fn fronts(&self, source: u32) -> Vec<Vec<Vec<W>>> {
        let mut fronts = vec![Vec::<Vec<W>>::new(); self.leaving.len()];
        let mut open = VecDeque::from_iter(self.start(source).map(|totals| (source, totals)));
        while let Some((node, totals)) = open.pop_front() {
            let front = &mut fronts[node as usize];
            if !front.iter().any(|old| no_worse(old, &totals)) {
                front.retain(|old| !no_worse(&totals, old));
                open.extend(self.extensions(source, node, &totals));
                front.push(totals);
            }
        }
        fronts
            .iter_mut()
            .for_each(|front| front.sort_by(|a, b| a.partial_cmp(b).unwrap()));
        fronts
    }
}

/// The cost of a path, and then its totals.
pub(crate) fn point<W: Weight>(path: &Path<Ids, W>) -> Vec<W> {
    [path.cost()]
        .into_iter()
        .chain(path.totals().map(|(_, total)| total))
        .collect()
}

/// Whether two costs of small weights differ by no more than rounding.
pub(crate) fn is_close<W: Weight>(a: W, b: W) -> bool {
    a == b || (a.approx() - b.approx()).abs() < 2000.0 * W::EPSILON
}

/// The costs of those `points` that are within `limits`.
pub(crate) fn costs_within<W: Weight>(points: &[Vec<W>], limits: &[W]) -> impl Iterator<Item = W> {
    points
        .iter()
        .filter(|point| no_worse(&point[1..], limits))
        .map(|point| point[0])
}

pub(crate) fn same_costs<W: Weight>(
    found: impl IntoIterator<Item = W>,
    expected: impl IntoIterator<Item = W>,
) -> Result<(), String> {
    let (found, expected) = (Vec::from_iter(found), Vec::from_iter(expected));
    let same =
        found.len() == expected.len() && found.iter().zip(&expected).all(|(&a, &b)| is_close(a, b));
    same.then_some(())
        .ok_or_else(|| format!("{found:?}, not {expected:?}"))
}
