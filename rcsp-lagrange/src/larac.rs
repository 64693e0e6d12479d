//! LARAC.

use crate::dual::Proposal;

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
            multipliers: vec![price],
            ceiling: cheap[0] as f64 + price * (cheap[1] - limit) as f64,
            is_on_box: false,
        }
    });
    let free = Proposal {
        multipliers: vec![0.0],
        ceiling: cheapest_within as f64,
        is_on_box: false,
    };
    proposals
        .chain([free])
        .min_by(|a, b| a.ceiling.total_cmp(&b.ceiling))
}
