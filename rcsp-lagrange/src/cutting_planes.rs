//! Proposes the next multipliers from the paths found so far.
//!
//! Each path is a plane above the dual function. The highest point under all the planes is the
//! next to try, and its height is the most that the bound can still reach. Nothing here has to be
//! accurate: a tree gives a true bound for any multipliers that are not negative.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

/// In ticks of cost, and ticks of cost a tick of each resource.
pub(crate) struct Proposal {
    pub(crate) prices: Vec<f64>,
    pub(crate) height: f64,
    /// The planes rise on beyond the box that the multipliers were kept in.
    pub(crate) at_the_edge: bool,
}

/// LARAC's step for one resource: the slope between a cheap path above the limit and a path within.
pub(crate) fn slope(paths: &[Vec<u64>], limit: u64) -> Option<Proposal> {
    let (within, above) = (
        paths.iter().filter(|path| path[1] <= limit),
        paths.iter().filter(|path| path[1] > limit),
    );
    let cheapest_within = within.clone().map(|path| path[0]).min()?;
    let pairs = above
        .filter(|path| path[0] < cheapest_within)
        .flat_map(|cheap| within.clone().map(move |feasible| (cheap, feasible)));
    let proposals = pairs.map(|(cheap, feasible)| {
        let price = (feasible[0] - cheap[0]) as f64 / (cheap[1] - feasible[1]) as f64;
        Proposal {
            prices: vec![price],
            height: cheap[0] as f64 + price * (cheap[1] - limit) as f64,
            at_the_edge: false,
        }
    });
    let free = Proposal {
        prices: vec![0.0],
        height: cheapest_within as f64,
        at_the_edge: false,
    };
    proposals
        .chain([free])
        .min_by(|a, b| a.height.total_cmp(&b.height))
}

/// Kelley's cutting planes for several resources. No multiplier may price its whole limit at more
/// than `reach` times the dearest path.
pub(crate) fn cutting_planes(paths: &[Vec<u64>], limits: &[u64], reach: f64) -> Option<Proposal> {
    let cost_unit = paths.iter().map(|path| path[0]).max()?.max(1) as f64;
    let units: Vec<f64> = limits.iter().map(|&limit| limit.max(1) as f64).collect();
    let mut program = Problem::new(OptimizationDirection::Maximize);
    let height = program.add_var(1.0, (0.0, f64::INFINITY));
    let prices: Vec<_> = limits
        .iter()
        .map(|_| program.add_var(0.0, (0.0, reach)))
        .collect();
    for path in paths {
        let excess = |at: usize| ((path[at + 1] as f64 - limits[at] as f64) / units[at]).min(1e3);
        let terms = prices
            .iter()
            .enumerate()
            .map(|(at, &price)| (price, -excess(at)))
            .filter(|term| term.1.abs() > 1e-7);
        program.add_constraint(
            terms.chain([(height, 1.0)]).collect::<Vec<_>>(),
            ComparisonOp::Le,
            path[0] as f64 / cost_unit,
        );
    }
    let solution = program.solve().ok()?.into_solution().ok()?;
    Some(Proposal {
        prices: prices
            .iter()
            .zip(&units)
            .map(|(&price, unit)| solution.var_value(price).max(0.0) * cost_unit / unit)
            .collect(),
        height: solution.objective() * cost_unit,
        at_the_edge: prices
            .iter()
            .any(|&price| solution.var_value(price) > 0.999 * reach),
    })
}
