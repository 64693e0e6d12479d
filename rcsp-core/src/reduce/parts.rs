//! Splits the pairs of a query's sources and targets into sets that one search each can take.

use crate::search::Problem;
use crate::{Feature, Weight};

/// Every pair of one of the sources and one of the targets. Both lists are sorted, and not empty.
pub(super) struct Part {
    pub(super) sources: Vec<u32>,
    pub(super) targets: Vec<u32>,
}

impl Part {
    fn pair(source: u32, target: u32) -> Self {
        Self {
            sources: vec![source],
            targets: vec![target],
        }
    }

    pub(super) fn as_pair(&self) -> Option<(u32, u32)> {
        match (&self.sources[..], &self.targets[..]) {
            (&[source], &[target]) => Some((source, target)),
            _ => None,
        }
    }
}

/// Each pair of ends that are not avoided is in exactly one part. Up to `most_pairs` get a part each.
pub(super) fn parts<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    most_pairs: usize,
) -> Vec<Part> {
    let (rules, has) = (&problem.rules, |feature| {
        problem.features().contains(feature)
    });
    let open = |side: usize, first: u32| {
        let mut ends = if has(Feature::SeveralEnds) {
            rules.ends[side].clone()
        } else {
            vec![first]
        };
        ends.retain(|&node| !rules.avoids_node(node));
        ends
    };
    let (mut sources, targets) = (open(0, problem.source()), open(1, problem.target()));
    let pairs = sources.len().saturating_mul(targets.len());
    if pairs <= most_pairs {
        let mut order = Vec::from_iter(0..pairs);
        // Neighbours in the list are near each other. In a scattered order, few pairs beat all before them.
        order.sort_by_key(|pair| pair.reverse_bits());
        let pair = |at: usize| Part::pair(sources[at / targets.len()], targets[at % targets.len()]);
        return order.into_iter().map(pair).collect();
    }

    // Between joined ends, a path from a node to itself could go round a cycle, or pass through it.
    let may_return =
        has(Feature::Revisits) || has(Feature::Turns) || problem.network().arc_count() == 0;
    let is_alone = |node: &mut u32| {
        targets.binary_search(node).is_ok() && (may_return || problem.is_end_only(*node))
    };
    let mut parts = Vec::new();
    for node in sources.extract_if(.., is_alone) {
        let others = targets
            .iter()
            .copied()
            .filter(|&other| other != node)
            .collect();
        parts.extend([
            Part::pair(node, node),
            Part {
                sources: vec![node],
                targets: others,
            },
        ]);
    }
    parts.push(Part { sources, targets });
    let has_arcs = problem.network().arc_count() > 0;
    parts.retain(|part| {
        !part.sources.is_empty()
            && !part.targets.is_empty()
            && (has_arcs || part.as_pair().is_some())
    });
    parts
}
