//! Decides, from the shape of a problem, how its passes are run.

use rcsp_core::Stop;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};

use crate::auxiliary::bounds::Trees;
use crate::auxiliary::graph::Graph;

/// The most arcs that a walk may have before it is checked for cycles.
pub(crate) const PATIENCE: u32 = 100;

/// The order in which labels leave the queue.
pub(crate) enum Order<N> {
    /// A*: by cost plus the least cost to go. Possible when no cycle has negative cost.
    Cost(Vec<N>),
    /// By a column that only grows.
    Column(usize),
    /// By the number of arcs.
    Depth,
}

/// Passes that are not exact only look for good paths, to lower the cutoff.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rigour {
    /// The first label at a node keeps all others out.
    Greedy,
    /// Labels remember every visit, but dominate each other regardless.
    Heuristic,
    Exact,
}

/// What stays the same from one pass to the next.
pub(crate) struct Plan<N> {
    pub(crate) order: Order<N>,
    /// Labels at a node leave the queue cheapest first, up to the rounding of their own paths.
    pub(crate) cheapest_first: bool,
    /// Walks with more arcs than this are checked for cycles as they grow, which keeps a pass finite.
    pub(crate) patience: u32,
    /// The ordering column, if passes alternate in direction.
    pub(crate) alternates: Option<usize>,
    /// A walk with a cycle is always dominated by its own beginning, or is allowed.
    pub(crate) cycles_are_harmless: bool,
}

impl<N: Encoded> Plan<N> {
    /// `custom` tells whether there is a custom resource, and `may_alternate` whether the kind of
    /// answer can be found backward too.
    pub(crate) fn new(
        graph: &Graph<N>,
        trees: &mut Trees<'_, N>,
        custom: bool,
        may_alternate: bool,
    ) -> Result<Self, Stop> {
        let rules = &graph.rules;
        let grows = |&column: &usize| {
            rules[column].restricts
                && rules[column].monotone
                && !rules[column].negated
                && rules[column].typical > 0.0
        };
        let mut to_go = trees.least_to_go(0)?;
        let keys_keep_order = to_go
            .as_ref()
            .is_some_and(|to_go| keys_keep_order(graph, to_go));
        if to_go.is_some() && !keys_keep_order {
            to_go = trees.least_cost_rounded_down()?;
        }
        let order = match to_go {
            Some(to_go) => Order::Cost(to_go),
            None => (1..rules.len())
                .filter(grows)
                .min_by_key(|&column| !rules[column].windows)
                .map_or(Order::Depth, Order::Column),
        };

        let only_limits = !custom && !rules[0].windows && rules.iter().all(|rule| !rule.negated);
        let monotone = rules[1..].iter().all(|rule| rule.monotone);
        let cycles_never_pay = keys_keep_order && only_limits && monotone;
        let cycles_are_free = graph.revisits || trees.is_acyclic();
        let patience = match order {
            _ if cycles_are_free || cycles_never_pay => u32::MAX,
            // Nothing is known to limit the number of walks, so each cycle is cut off at once.
            _ if custom => 0,
            Order::Cost(_) if !monotone => 0,
            Order::Depth => 0,
            _ => PATIENCE.min(graph.nodes),
        };
        let alternates = match order {
            Order::Column(column) if may_alternate && only_limits && !graph.revisits => {
                Some(column)
            }
            _ => None,
        };
        Ok(Self {
            order,
            cheapest_first: keys_keep_order && !rules[0].windows,
            patience,
            alternates,
            cycles_are_harmless: cycles_are_free || cycles_never_pay,
        })
    }
}

/// Whether `cost + to_go` orders labels as their costs do, and shows that no cycle is negative.
///
/// A float sum loses what is small beside its terms, and `to_go` may hold a huge negative cost from
/// a way that no feasible path can take. But along any path the keys rise from that of the start to
/// the path's cost. If the first is not negative, no key is larger in size than that cost, and so
/// they round no worse than the path's own sum. With revisits, even that is too much: a cycle that
/// gains less can be repeated.
fn keys_keep_order<N: Encoded>(graph: &Graph<N>, to_go: &[N]) -> bool {
    let cost = &graph.rules[0];
    let first = graph.first_row.as_ref().map_or(N::ZERO, |row| row[0]);
    let rest = to_go[graph.start as usize];
    cost.arithmetic == Arithmetic::Integer
        || cost.monotone
        || rest == N::MAX
        || (!graph.revisits && cost.arithmetic.add(first, rest) >= N::ZERO)
}
