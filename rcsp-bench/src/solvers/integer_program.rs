//! The problem as an integer program, solved by HiGHS.

use std::collections::HashMap;
use std::time::Instant;

use highs::{Col, HighsModelStatus, HighsSolutionStatus, RowProblem, Sense, SolvedModel};
use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Column, Outcome, Problem};
use rcsp_core::{Error, Features, Network, RcspSolver, Stop, Violation, Weight};

/// The greatest coefficient. HiGHS takes a variable within 1e-6 of a whole number as whole, which
/// then moves a term by well under half a unit.
const MOST_UNITS: f64 = (1 << 18) as f64;

/// An integer program on HiGHS: a 0-1 variable for each arc, a flow equation for each node and an
/// inequality for each limit, solved on one thread with no gap allowed.
///
/// HiGHS computes in floating point, with tolerances, so it is only ever given whole numbers up to
/// 2^18. Other weights are scaled and rounded down, which relaxes the problem, and so:
///
/// - *Infeasible* and the lower bound hold for any weights.
/// - Each path is checked exactly. One that breaks a limit is cut off, and HiGHS runs again.
/// - *Optimal* needs a bound that reaches the path's cost. Integer costs up to 2^18 give one; float
///   costs and greater ones usually end as *feasible*, with a bound just below the cost.
///
/// HiGHS keeps the time limit itself. The cancel flag is seen only between its runs, and the
/// memory limit covers only the model. It reports no work counters.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Highs;

impl Highs {
    /// The solver.
    pub fn new() -> Self {
        Self
    }

    /// [`RcspSolver::name`], for which no types need be known.
    pub fn name(&self) -> &'static str {
        "highs"
    }

    /// [`RcspSolver::supports`], likewise.
    pub fn supports(&self) -> Features {
        super::features::SUPPORTED
    }
}

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for Highs {
    fn name(&self) -> &str {
        self.name()
    }

    fn supports(&self) -> Features {
        self.supports()
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        let Some(mut program) = Program::new(problem) else {
            return Ok(Outcome::infeasible());
        };
        let (budget, mut bound) = (problem.budget(), C::zero());
        loop {
            if let Err(stop) = budget.check(program.bytes) {
                return Ok(Outcome::stopped(stop, None).with_lower_bound(bound));
            }
            let solved = program.solve(budget.deadline())?;
            let stop = match solved.status() {
                HighsModelStatus::Optimal => None,
                HighsModelStatus::ReachedTimeLimit => Some(Stop::TimeLimit),
                HighsModelStatus::ReachedMemoryLimit => Some(Stop::MemoryLimit),
                // Every variable is bounded, so the program cannot be unbounded.
                HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => {
                    return Ok(Outcome::infeasible());
                }
                other => return Err(failed(other)),
            };
            let dual_bound = solved
                .double_info_value(c"mip_dual_bound")
                .map_err(failed)?;
            let least_units = (dual_bound - 0.5).ceil().max(0.0);
            bound = program.costs.at_least(least_units);
            // `bound` stops at the type's maximum, so only units can prove a path that overflows.
            let reaches_bound = |arcs: &[u32]| {
                let costs = problem.network().costs();
                let units = arcs.iter().map(|&arc| program.costs.of(costs.arc(arc)));
                program.costs.are_exact() && units.sum::<f64>() <= least_units
            };
            let path = program.path(problem, &solved);
            let outcome = match (
                path.as_deref().map(|arcs| problem.check_path(arcs)),
                path,
                stop,
            ) {
                (Some(Err(Error::InvalidPath(Violation::AboveLimit(_)))), Some(arcs), _) => {
                    program.cut_off(&arcs);
                    continue;
                }
                (Some(Ok(cost)), Some(arcs), _) if cost <= bound => Outcome::optimal(arcs),
                (_, Some(arcs), _) if reaches_bound(&arcs) => Outcome::optimal(arcs),
                (_, path, Some(stop)) => Outcome::stopped(stop, path),
                (_, Some(arcs), None) => Outcome::feasible(arcs),
                (_, None, None) => return Err(failed("a solution that holds no path")),
            };
            return Ok(outcome.with_lower_bound(bound));
        }
    }
}

fn failed(cause: impl std::fmt::Debug) -> Error {
    Error::Solver(format!("HiGHS ended with {cause:?}"))
}

/// How one column's weights become whole numbers of at most [`MOST_UNITS`].
struct Units {
    /// A power of two, so that scaling rounds nothing.
    scale: f64,
    /// The relative error of a path's total, in its own type and as an `f64`.
    rounding: f64,
}

impl Units {
    fn new<W: Weight>(column: &Column<W>, arcs: &[u32], nodes: u32) -> Self {
        let most = arcs
            .iter()
            .map(|&arc| column.arc(arc).approx())
            .fold(0.0, f64::max);
        if W::EPSILON == 0.0 && most <= MOST_UNITS {
            return Self {
                scale: 1.0,
                rounding: 0.0,
            };
        }
        Self {
            scale: 2f64.powi((MOST_UNITS / most).log2().floor().min(1000.0) as i32),
            rounding: (W::EPSILON * f64::from(nodes) + 4.0 * f64::EPSILON).min(1.0),
        }
    }

    /// Whether the units are the weights themselves.
    fn are_exact(&self) -> bool {
        self.rounding == 0.0
    }

    fn of<W: Weight>(&self, weight: W) -> f64 {
        (weight.approx() * self.scale).floor()
    }

    /// No path whose total is within `limit` has more units than this.
    fn at_most<W: Weight>(&self, limit: W) -> f64 {
        (limit.approx() * self.scale * (1.0 + 2.0 * self.rounding)).floor()
    }

    /// No path of this many units has a lower total than this.
    fn at_least<W: Weight>(&self, units: f64) -> W {
        W::round_down(units * (1.0 - self.rounding) / self.scale)
    }
}

struct Program {
    model: RowProblem,
    /// The arcs that a path may use, in ascending order, and their variables.
    arcs: Vec<u32>,
    variables: Vec<Col>,
    costs: Units,
    bytes: usize,
}

impl Program {
    /// `None` if there is plainly no path.
    fn new<C: Weight, R: Weight>(problem: &Problem<'_, C, R>) -> Option<Self> {
        let (network, limits) = (problem.network(), problem.limits());
        let (source, target, nodes) = (problem.source(), problem.target(), network.node_count());
        let usable = |&arc: &u32| {
            let (tail, head) = (network.tail(arc), network.head(arc));
            let forward = tail != head && head != source && tail != target;
            forward
                && (tail == source || !network.is_end_only(tail))
                && limits
                    .iter()
                    .all(|limit| limit.amounts().arc(arc) <= limit.value())
        };
        let arcs: Vec<u32> = network.arcs().filter(usable).collect();
        arcs.first()?;

        let mut model = RowProblem::new();
        let costs = Units::new(network.costs(), &arcs, nodes);
        let variable = |&arc| model.add_integer_column(costs.of(network.costs().arc(arc)), 0..=1);
        let variables: Vec<Col> = arcs.iter().map(variable).collect();
        let terms = || arcs.iter().copied().zip(variables.iter().copied());

        let mut flows = vec![Vec::new(); nodes as usize];
        for (arc, variable) in terms() {
            flows[network.tail(arc) as usize].push((variable, 1.0));
            flows[network.head(arc) as usize].push((variable, -1.0));
        }
        for (node, flow) in (0..).zip(flows) {
            let surplus = i32::from(node == source) - i32::from(node == target);
            model.add_row(surplus..=surplus, flow);
        }
        for limit in limits {
            let units = Units::new(limit.amounts(), &arcs, nodes);
            let most = units
                .at_most(limit.value())
                .min(MOST_UNITS * f64::from(nodes));
            let used =
                terms().map(|(arc, variable)| (variable, units.of(limit.amounts().arc(arc))));
            model.add_row(..=most, used.filter(|&(_, amount)| amount > 0.0));
        }
        Some(Self {
            bytes: arcs.len() * (2 + limits.len()) * size_of::<(Col, f64)>(),
            model,
            arcs,
            variables,
            costs,
        })
    }

    /// Forbids using all arcs of a path. No other path without repeated nodes does that.
    fn cut_off(&mut self, path: &[u32]) {
        let variable = |&arc| {
            (
                self.variables[self.arcs.partition_point(|&other| other < arc)],
                1.0,
            )
        };
        self.model
            .add_row(..=path.len() as f64 - 1.0, path.iter().map(variable));
        self.bytes += path.len() * size_of::<(Col, f64)>();
    }

    fn solve(&self, deadline: Option<Instant>) -> Result<SolvedModel, Error> {
        let mut model = self
            .model
            .clone()
            .try_optimise(Sense::Minimise)
            .map_err(failed)?;
        model.make_quiet();
        model.try_set_option("threads", 1).map_err(failed)?;
        model.try_set_option("mip_rel_gap", 0.0).map_err(failed)?;
        if let Some(deadline) = deadline {
            let left = deadline.saturating_duration_since(Instant::now());
            model
                .try_set_option("time_limit", left.as_secs_f64())
                .map_err(failed)?;
        }
        model.try_solve().map_err(failed)
    }

    /// A path within the chosen arcs, which may also form cycles.
    fn path<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        solved: &SolvedModel,
    ) -> Option<Vec<u32>> {
        if solved.primal_solution_status() != HighsSolutionStatus::Feasible {
            return None;
        }
        let (network, solution) = (problem.network(), solved.get_solution());
        let mut leaving: HashMap<u32, Vec<u32>> = HashMap::new();
        for (&arc, _) in self
            .arcs
            .iter()
            .zip(solution.columns())
            .filter(|(_, x)| **x > 0.5)
        {
            leaving.entry(network.tail(arc)).or_default().push(arc);
        }
        // Flow is conserved, so a walk that uses each arc once can only end at the target.
        let (mut path, mut at) = (Vec::new(), problem.source());
        while at != problem.target() {
            let arc = leaving.get_mut(&at)?.pop()?;
            path.push(arc);
            at = network.head(arc);
            if let Some(cycle) = path.iter().position(|&arc| network.tail(arc) == at) {
                path.truncate(cycle);
            }
        }
        Some(path)
    }
}
