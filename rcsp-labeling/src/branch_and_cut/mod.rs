//! Branch and cut, for the cheapest elementary path on a small network.
//!
//! Labels know little of which nodes are still free. That matters most with many via nodes, with negative cycles that no
//! resource limits, and under a lower limit. There the linear `program` of a `flow` without `subtours` bounds far better.
//! The search is depth first. Each branch fixes a node or an arc, and the `simplex` method goes on from the last basis.

mod flow;
mod program;
mod simplex;
mod subtours;
#[cfg(test)]
mod tests;

use rcsp_kernel::proof::{Exact, Exhausted, Search};
use rcsp_kernel::weights::encoding::Encoded;

use self::program::Program;
use self::simplex::{Pivot, Simplex};
use crate::answers::k_cheapest::KCheapest;
use crate::auxiliary::graph::Graph;
use crate::auxiliary::margins::{MOST_MARGIN, as_bound, lowered, margin};
use crate::general::setup::Setup;

/// The most nodes times arcs. The tableau has about four times as many entries.
const LARGEST: usize = 1 << 21;
/// With more via nodes in any order, their legs bound too little. With more arcs for each node, pricing is faster.
const FEW_VIA_NODES: usize = 4;
const SPARSE: usize = 8;
/// The entries of the tableau for one step that a label has earned, and the steps that labels have to themselves at first.
const WORK_PER_STEP: i64 = 3000;
const FIRST_STEPS: i64 = 500;
/// A node of the search for cuts takes as long as this many entries.
const WORK_PER_NODE: u64 = 40;
/// A branch gets at most this many pivots and rounds of cuts for each row, before it is split as it stands.
const PIVOTS_PER_ROW: usize = 20;
/// A value within this of a whole number is not branched on.
const WHOLE: f64 = 1e-5;

/// The search, which is set up only once it has earned a turn.
#[derive(Default)]
pub(crate) struct BranchAndCut {
    tree: Option<Tree>,
    credit: i64,
}

impl Search for BranchAndCut {
    type Exactness = Exact;
}

impl BranchAndCut {
    pub(crate) fn pays<N: Encoded>(setup: &Setup<'_, N>) -> bool {
        let (graph, premises, arcs) = (setup.graph, &setup.premises, setup.adjacency.arcs.len());
        let is_hard = (!graph.via.in_order && graph.via.count() > FEW_VIA_NODES)
            || premises.rules.rewards_long_paths
            || (!premises.no_negative_cycle
                && !premises.acyclic
                && arcs <= SPARSE * graph.nodes as usize)
            || (!premises.no_negative_cycle && !premises.acyclic && !premises.allow_pricing());
        is_hard && arcs * graph.nodes as usize <= LARGEST && Self::is_sound(setup)
    }

    fn is_sound<N: Encoded>(setup: &Setup<'_, N>) -> bool {
        let graph = setup.graph;
        setup.premises.allow_branch_and_cut()
            && !graph.rules.iter().any(|rule| rule.windows)
            && (0..graph.rules.len()).all(|column| margin(graph, column) <= MOST_MARGIN)
    }

    /// Goes on for about as long as so many `steps` of a depth-first search take. Returns a proof once no branch is left.
    pub(crate) fn advance<N: Encoded>(
        &mut self,
        setup: &Setup<'_, N>,
        answer: &mut KCheapest<N>,
        steps: u64,
    ) -> Option<Exhausted<Exact>> {
        self.credit += steps as i64 * WORK_PER_STEP;
        while self.credit > FIRST_STEPS * WORK_PER_STEP {
            let tree = self.tree.get_or_insert_with(|| Tree::new(setup));
            if !tree.step(setup, answer) {
                return Some(Exhausted::by(self));
            }
            self.credit -= std::mem::take(&mut tree.simplex.work) as i64;
        }
        None
    }

    pub(crate) fn lower_bound<N: Encoded>(&self, graph: &Graph<N>) -> N {
        self.tree
            .as_ref()
            .map_or(-N::MAX, |tree| tree.cost_of(graph, tree.root_bound))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.tree.as_ref().map_or(0, |tree| tree.simplex.bytes())
    }
}

struct Tree {
    program: Program,
    simplex: Simplex,
    /// What a path costs beyond the objective.
    first_cost: f64,
    /// The tail and the head of each column's arc.
    ends: Vec<[u32; 2]>,
    /// The number of rows that are no cuts, and the number at which the slack cuts are next dropped.
    rows: [usize; 2],
    /// The variables that have been fixed, oldest first.
    fixed: Vec<usize>,
    /// The branches that are left: how many of those stay fixed, and one more variable with its value.
    branches: Vec<(usize, usize, f64)>,
    /// The pivots that this branch has had.
    pivots: usize,
    is_root: bool,
    root_bound: f64,
}

impl Tree {
    fn new<N: Encoded>(setup: &Setup<'_, N>) -> Self {
        let (program, first_cost) = flow::program(setup);
        let arcs = setup.adjacency.arcs.iter();
        Self {
            simplex: Simplex::new(&program),
            first_cost,
            ends: arcs
                .map(|&(arc, _)| setup.graph.ends[arc as usize])
                .collect(),
            rows: [program.rows.len(), 2 * program.rows.len()],
            fixed: Vec::new(),
            branches: Vec::new(),
            pivots: 0,
            is_root: true,
            root_bound: f64::NEG_INFINITY,
            program,
        }
    }

    /// The least that a path costs whose objective is at least `bound`.
    fn cost_of<N: Encoded>(&self, graph: &Graph<N>, bound: f64) -> N {
        as_bound(
            graph.rules[0].arithmetic,
            lowered(bound + self.first_cost, 4.0 * f64::EPSILON),
        )
    }

    /// Makes one pivot, adds cuts or branches. Tells whether any branch is left.
    fn step<N: Encoded>(&mut self, setup: &Setup<'_, N>, answer: &mut KCheapest<N>) -> bool {
        self.pivots += 1;
        let is_in_time = self.pivots <= PIVOTS_PER_ROW * self.program.rows.len();
        match self.simplex.pivot(&self.program) {
            Pivot::Made if is_in_time => return true,
            Pivot::Infeasible(ray) => {
                let negated = Vec::from_iter(ray.iter().map(|own| -own));
                if [ray, negated]
                    .iter()
                    .any(|ray| self.program.bound(ray, false).0 > 0.0)
                {
                    return self.backtrack();
                }
            }
            _ => {}
        }
        let (graph, (bound, reduced)) = (
            setup.graph,
            self.program.bound(&self.simplex.multipliers(), true),
        );
        if self.is_root && bound > self.root_bound {
            self.root_bound = bound;
        }
        self.offer_solution(setup, answer);
        if self.cost_of(graph, bound) >= answer.cutoff() {
            return self.backtrack();
        }
        if is_in_time && self.add_cuts(graph) {
            return true;
        }
        // The bound has counted each of these columns at zero, and would rise by as much with it at one.
        for (column, &cost) in reduced.iter().enumerate().filter(|own| *own.1 > 0.0) {
            let raised = bound + cost - 2.0 * f64::EPSILON * (bound.abs() + cost);
            if self.is_free(column) && self.cost_of(graph, raised) >= answer.cutoff() {
                self.fix(column, 0.0);
            }
        }
        let fractional = self.most_fractional(graph.nodes);
        let Some(variable) = fractional.or_else(|| self.after_fixed_beginning(setup, answer))
        else {
            return self.backtrack();
        };
        self.is_root = false;
        self.branches
            .extend([0.0, 1.0].map(|value| (self.fixed.len(), variable, value)));
        self.backtrack()
    }

    fn is_free(&self, variable: usize) -> bool {
        self.program.bounds[variable] == [0.0, 1.0]
    }

    fn fix(&mut self, variable: usize, value: f64) {
        self.program.bounds[variable] = [value; 2];
        self.fixed.push(variable);
    }

    /// Goes on to the next branch, if there is one.
    fn backtrack(&mut self) -> bool {
        let Some((kept, variable, value)) = self.branches.pop() else {
            return false;
        };
        for variable in self.fixed.drain(kept..) {
            self.program.bounds[variable] = [0.0, 1.0];
        }
        self.fix(variable, value);
        self.simplex.follow_bounds(&self.program);
        self.pivots = 0;
        true
    }

    /// Tells whether any cut was broken. Dropping the slack ones starts a new tableau, which also clears its noise.
    fn add_cuts<N>(&mut self, graph: &Graph<N>) -> bool {
        let (mut nodes, program) = (0, &mut self.program);
        let cuts = subtours::broken_cuts(
            [graph.start, graph.nodes],
            &self.ends,
            &self.simplex.values,
            &mut nodes,
        );
        let is_broken = !cuts.is_empty();
        if is_broken && program.rows.len() > self.rows[1] {
            let old = program.rows.split_off(self.rows[0]).into_iter();
            let old = old.zip(self.simplex.multipliers().split_off(self.rows[0]));
            program.bounds.truncate(self.ends.len() + self.rows[0]);
            for (cut, _) in old.filter(|own| own.1 != 0.0) {
                program.add_row(cut, [0.0, graph.nodes.into()]);
            }
            (self.simplex, self.rows[1]) =
                (Simplex::new(program), program.rows.len() + self.rows[0]);
        }
        for cut in cuts {
            self.simplex.add_row(&cut);
            program.add_row(cut, [0.0, graph.nodes.into()]);
        }
        self.simplex.work += WORK_PER_NODE * nodes;
        is_broken
    }

    /// The variable that is furthest from a whole number: of the nodes, or else of the arcs.
    fn most_fractional(&self, nodes: u32) -> Option<usize> {
        let (arcs, distance) = (self.ends.len(), |at: usize| {
            0.5 - (self.simplex.values[at] - 0.5).abs()
        });
        [arcs..arcs + nodes as usize, 0..arcs]
            .into_iter()
            .find_map(|variables| {
                let fractional = variables.filter(|&at| self.is_free(at) && distance(at) > WHOLE);
                fractional.max_by(|&a, &b| distance(a).total_cmp(&distance(b)))
            })
    }

    /// Follows from the start each node's arc for which `takes` holds, for as long as that repeats no node. Offers the
    /// path if it comes to the sink. Otherwise returns the node at which no arc is taken, if it is feasible so far.
    fn follow<N: Encoded>(
        &self,
        setup: &Setup<'_, N>,
        answer: &mut KCheapest<N>,
        takes: impl Fn(usize) -> bool,
    ) -> Option<u32> {
        let (graph, mut arcs) = (setup.graph, Vec::new());
        let (mut node, mut seen) = (graph.start, vec![false; graph.nodes as usize]);
        let (mut row, mut next) = (graph.first_row.clone(), graph.first_row.clone());
        while node != graph.sink {
            let Some(position) = setup
                .adjacency
                .positions(node)
                .find(|&at| takes(at as usize))
            else {
                return Some(node);
            };
            let arc;
            (arc, node) = setup.adjacency.arcs[position as usize];
            setup
                .extend(&row, arc, node, &mut next)
                .filter(|()| !std::mem::replace(&mut seen[node as usize], true))?;
            std::mem::swap(&mut row, &mut next);
            arcs.push(arc);
        }
        if graph.is_within_limits(&row) {
            answer.offer_path(row[0], arcs);
        }
        None
    }

    fn offer_solution<N: Encoded>(&self, setup: &Setup<'_, N>, answer: &mut KCheapest<N>) {
        self.follow(setup, answer, |arc| self.simplex.values[arc] > 0.5);
    }

    /// The arc to branch on where the program cannot tell more. Every path of this branch begins with the fixed arcs from
    /// the start. So the branch is done if those make a whole path, break a rule, or lead to no free arc.
    fn after_fixed_beginning<N: Encoded>(
        &self,
        setup: &Setup<'_, N>,
        answer: &mut KCheapest<N>,
    ) -> Option<usize> {
        let node = self.follow(setup, answer, |arc| self.program.bounds[arc][0] == 1.0)?;
        let free = setup
            .adjacency
            .positions(node)
            .map(|at| at as usize)
            .filter(|&at| self.is_free(at));
        free.max_by(|&a, &b| self.simplex.values[a].total_cmp(&self.simplex.values[b]))
    }
}
