//! Draws a network and a query on it.

use petgraph::graph::NodeIndex;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::numbers::{Numbers, pick, sum};
use super::paths::feasible_paths;
use crate::conformance::instance::{Instance, Values};
use crate::internal::WalkExt;
use crate::search::Problem;
use crate::{Feature, Ids, Network, Query, Weight, Window};

/// Which problems a test wants.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The number of problems for each pair of weight types.
    pub count: u64,
    /// Each problem has all of these features.
    pub always: &'static [Feature],
    /// Each problem has about a third of these features.
    pub sometimes: &'static [Feature],
    /// Negative values come from node potentials, so that only rounding makes a cycle negative.
    pub is_shifted: bool,
}

impl Shape {
    pub const DEFAULT: Self = Self {
        count: 600,
        always: &[],
        sometimes: &[
            Feature::SeveralResources,
            Feature::NodeAmounts,
            Feature::EndOnlyNodes,
            Feature::Windows,
        ],
        is_shifted: false,
    };
}

/// The features that a [`Shape`] can ask for.
pub(super) const FEATURES: &[Feature] = &[
    Feature::SeveralResources,
    Feature::EndOnlyNodes,
    Feature::NodeAmounts,
    Feature::NegativeCosts,
    Feature::NegativeAmounts,
    Feature::Windows,
    Feature::LowerLimits,
    Feature::Tours,
    Feature::Closures,
    Feature::ViaNodes,
    Feature::Battery,
];

impl<W: Weight> Values<W> {
    /// Draws one column. The first node is the source, and the last the target unless the query is a tour.
    fn draw(
        (nodes, arcs): (usize, &[(usize, usize)]),
        [is_signed, is_shifted, at_nodes, has_windows]: [bool; 4],
        rng: &mut ChaCha8Rng,
    ) -> Self {
        let numbers = Numbers::new::<W>(is_signed && !is_shifted, rng);
        let mut positive = numbers;
        positive.is_signed = false;
        // Now and then no path can avoid a huge weight.
        let costly_node = rng.random_ratio(1, 6).then(|| pick(&[0, nodes - 1], rng));
        let potentials = Vec::from_iter((0..nodes).map(|_| match is_signed && is_shifted {
            true => positive.ordinary::<W>(rng).approx() * 2.0,
            false => 0.0,
        }));
        let on_arc = |&(tail, head): &(usize, usize)| {
            let is_costly = costly_node.is_some_and(|node| node == tail || node == head);
            let own = if is_costly {
                positive.huge(rng)
            } else {
                numbers.any(rng)
            };
            sum(own, W::round_down(potentials[head] - potentials[tail]))
        };
        let arcs = arcs.iter().map(on_arc).collect();
        let at_node = |node| match at_nodes {
            true if node == 0 && rng.random_ratio(1, 4) => numbers.huge(rng),
            true => numbers.any(rng),
            false => W::zero(),
        };
        let amounts = (0..nodes).map(at_node).collect();
        let window = |node| {
            let mut after = |start: W, terms: usize| {
                (0..terms).fold(start, |total, _| sum(total, positive.ordinary(rng)))
            };
            let earliest = after(W::zero(), node % 4);
            let latest = after(earliest, 2 + node);
            let [opens, closes] = [(); 2].map(|()| has_windows && rng.random_ratio(1, 3));
            Window::from_ends(opens.then_some(earliest), closes.then_some(latest))
        };
        Self {
            arcs,
            nodes: amounts,
            windows: (0..nodes).map(window).collect(),
            ..Self::default()
        }
    }
}

pub(super) fn problem<C: Weight, R: Weight>(
    shape: Shape,
    rng: &mut ChaCha8Rng,
) -> (Network<Ids, C, R>, Query<NodeIndex, R>) {
    let some = Vec::from_iter(shape.sometimes.iter().filter(|_| rng.random_ratio(1, 3)));
    let has = |feature| shape.always.contains(&feature) || some.contains(&&feature);
    let nodes = rng.random_range(5..=8);
    let mut arcs = Vec::from_iter((1..nodes).map(|head| (head - 1, head)));
    for _ in 0..rng.random_range(2 * nodes..3 * nodes) {
        arcs.push((rng.random_range(0..nodes), rng.random_range(0..nodes)));
    }
    let (size, at_nodes) = ((nodes, &arcs[..]), has(Feature::NodeAmounts));
    let kind = |is_signed, has_windows| [is_signed, shape.is_shifted, at_nodes, has_windows];
    let costs = Values::draw(size, kind(has(Feature::NegativeCosts), false), rng);
    // The first resource may have windows, and the last one negative amounts.
    let last = usize::from(has(Feature::SeveralResources));
    let resources = Vec::from_iter((0..=last).map(|at| {
        let is_signed = at == last && (has(Feature::NegativeAmounts) || has(Feature::Battery));
        Values::draw(size, kind(is_signed, at == 0 && has(Feature::Windows)), rng)
    }));
    let end_only = has(Feature::EndOnlyNodes).then(|| rng.random_range(0..nodes));
    let instance = Instance {
        end_only: (0..nodes).map(|node| Some(node) == end_only).collect(),
        arcs,
        costs,
        resources,
        ..Instance::default()
    };
    let network = instance.network().expect("the weights are finite");
    let query = query(&network, &instance.names(), has, rng);
    (network, query)
}

/// Draws a query whose limits lie exactly on the totals of some path.
fn query<C: Weight, R: Weight>(
    network: &Network<Ids, C, R>,
    names: &[String],
    has: impl Fn(Feature) -> bool,
    rng: &mut ChaCha8Rng,
) -> Query<NodeIndex, R> {
    let nodes = network.flat().node_count();
    let mut query = match has(Feature::Tours) {
        true => Query::tour(0.into()),
        false => Query::new(0.into(), (nodes - 1).into()),
    };
    let any_node = |rng: &mut ChaCha8Rng| NodeIndex::from(rng.random_range(0..nodes));
    if has(Feature::ViaNodes) {
        query = (0..rng.random_range(1..4)).fold(query, |query, _| query.via(any_node(rng)));
        query.rules.in_order = rng.random_ratio(1, 3);
    }
    if has(Feature::Closures) {
        query = (0..6).fold(query, |query, _| {
            query.avoid_arc(any_node(rng), any_node(rng))
        });
    }
    let problem = Problem::new(network, &query).expect("the query is valid");
    let paths = feasible_paths(&problem);
    if paths.is_empty() {
        return query;
    }
    // Costlier paths tend to be the ones that a limit makes optimal.
    let path = &paths[rng.random_range(paths.len() / 2..paths.len())];
    let (_, totals) = problem.totals(&path.arcs, &[]).expect("it is feasible");
    for (at, (name, total)) in names.iter().zip(totals).enumerate() {
        let total = total.unwrap_or(R::max_value());
        if at == names.len() - 1 && has(Feature::Battery) {
            let column = &network.flat().resources()[at];
            let amounts = path.arcs.iter().map(|&arc| column.arc(arc));
            let missing = amounts.scan(R::zero(), |missing, amount| {
                *missing = greater(sum(*missing, amount), R::zero());
                Some(*missing)
            });
            query = query.battery(name, missing.fold(R::zero(), greater));
        } else if at == names.len() - 1 && has(Feature::LowerLimits) {
            query = query.at_least(name, total);
        } else {
            query = query.limit(name, total);
        }
    }
    query
}

fn greater<W: Weight>(a: W, b: W) -> W {
    if a < b { b } else { a }
}
