//! The conditions under which each pruning rule of the general search is sound.
//!
//! [`Premises`] describes a problem, and each of its methods states one pruning rule's conditions in those terms
//! alone. A rule of the problem comes in through the [`Facts`] that its file in the kernel states. A pruning rule's
//! own file has the argument; whether a sound rule also pays is decided where it is used.

use rcsp_kernel::rules::column::ColumnRule;
use rcsp_kernel::rules::facts::{Cycles, Facts};
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};

use crate::auxiliary::graph::Graph;

pub(crate) struct Premises {
    pub(crate) revisits: bool,
    pub(crate) acyclic: bool,
    /// What the problem's rules say of themselves.
    pub(crate) rules: Facts,
    pub(crate) custom_resource: bool,
    pub(crate) cost_windows: bool,
    pub(crate) negative_costs: bool,
    pub(crate) negative_amounts: bool,
    /// The answer is an ng-route, and so may have some cycles.
    pub(crate) ng_routes: bool,
    /// The number of columns, the cost included.
    pub(crate) columns: usize,
    /// The cheapest path to one target is wanted, or several of the cheapest.
    pub(crate) cheapest: bool,
    /// Float costs must be below a threshold. That holds to the last digit, which keys do not.
    pub(crate) float_threshold: bool,
    /// A potential for the cost has been found, and [`keys_keep_order`].
    pub(crate) no_negative_cycle: bool,
    /// Labels leave the queue by cost plus that potential.
    pub(crate) in_cost_order: bool,
    /// Labels leave the queue by a resource that only grows.
    pub(crate) in_resource_order: bool,
}

impl Premises {
    /// Dominance may leave the cost out: a label settled earlier at the same node is no dearer.
    /// Waiting and a custom resource only raise a key, so they keep that order.
    pub(crate) fn may_skip_cost(&self) -> bool {
        self.in_cost_order && !self.float_threshold
    }

    /// A front or a tree of paths has no cycle that must be forbidden: cycles are
    /// allowed, or there are none, or a walk with one is dominated by its own beginning.
    pub(crate) fn cycles_are_harmless(&self) -> bool {
        self.revisits
            || self.acyclic
            || (self.only_via_cycles_pay() && self.rules.cycles == Cycles::NeverPay)
    }

    /// A pass ends without cutting cycles off. A walk can gain by touching each via node only once.
    pub(crate) fn passes_end(&self) -> bool {
        self.cycles_are_harmless() || self.only_via_cycles_pay()
    }

    /// A cycle leaves a label no better in any column, unless it touches a via node. Where the last digit
    /// of the cost counts, one of no cost may lower it by rounding.
    fn only_via_cycles_pay(&self) -> bool {
        self.no_negative_cycle
            && !(self.float_threshold && self.negative_costs)
            && !self.negative_amounts
            && self.rules.cycles < Cycles::MayPay
    }

    /// A pass must watch for a cycle that lowers the cost for ever. A cost that has windows comes here
    /// with revisits only if it is a battery's total.
    pub(crate) fn may_be_unbounded(&self) -> bool {
        self.revisits && self.negative_costs && !self.cost_windows && !self.in_cost_order
    }

    /// Pricing's rounded graph bounds every true path. That needs a cost that is a sum from either end, and a known
    /// limit on a path's length. What the graph leaves out only forbids paths or makes them dearer.
    pub(crate) fn allow_pricing(&self) -> bool {
        self.in_resource_order && !self.cost_windows && !self.revisits
    }

    /// The problem may have rules that the search on the rounded graph never learns.
    pub(crate) fn exceed_rounded_graph(&self) -> bool {
        self.rules.is_more_than_sums
    }

    /// One label is enough to drop another, and their costs, one amount and their ng-memories are
    /// all there is to compare. The bucket filter's dominance rests on this.
    pub(crate) fn two_values_decide(&self, dominators_needed: usize) -> bool {
        dominators_needed == 1 && self.columns == 2 && !self.custom_resource
    }

    /// The linear program holds every path that can be the answer, at no more than its cost. Waiting only raises a
    /// total, and the rules that the program lacks are checked on each of its paths.
    pub(crate) fn allow_branch_and_cut(&self) -> bool {
        self.depth_first_proves() && !self.custom_resource
    }

    /// A depth-first search over the elementary paths meets every path that can be the answer.
    pub(crate) fn depth_first_proves(&self) -> bool {
        self.cheapest && !self.revisits && !self.ng_routes
    }
}

/// Whether `cost + to_go` orders labels as their costs do, and shows that no cycle is negative.
///
/// A float sum loses what is small beside its terms, and `to_go` may hold a huge negative cost from
/// a way that no feasible path can take. But along any path the keys rise from that of the start to
/// the path's cost. If the first is not negative, no key is larger in size than that cost, and so
/// they round no worse than the path's own sum. With revisits, even that is too much: a cycle that
/// gains less can be repeated.
pub(crate) fn keys_keep_order<N: Encoded>(graph: &Graph<N>, to_go: &[N]) -> bool {
    let (cost, rest) = (&graph.rules[0], to_go[graph.start as usize]);
    cost.arithmetic == Arithmetic::Integer
        || cost.monotone
        || rest == N::MAX
        || (!graph.revisits && cost.arithmetic.add(graph.first_row[0], rest) >= N::ZERO)
}

/// Whether a backward tree bounds the final total of a column. The margin for the order of
/// float additions is a share of the total, which holds only if no terms cancel.
pub(crate) fn tree_bounds_column<N>(rule: &ColumnRule<N>) -> bool {
    rule.monotone || rule.arithmetic == Arithmetic::Integer
}
