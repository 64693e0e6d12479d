//! Lowers a table of distances until no arc is shorter than the table says.

use rcsp_core::search::Queue;

use crate::graph::direction::Direction;
use crate::hierarchy::layout::Hierarchy;

/// Distances are capped here. That keeps the triangle inequality, and differences within 32 bits.
pub(crate) const UNREACHED: i32 = (1 << 30) - 1;

/// Gives each node of `seeds` its distance if that is lower, and passes each gain on along the hierarchy's
/// [arcs](Hierarchy::arcs) in `direction`. No `length` may be above [`UNREACHED`], and `step` is a typical one.
pub(crate) fn propagate(
    (hierarchy, direction, length): (&Hierarchy, Direction, impl Fn(&[u32]) -> i32),
    step: f64,
    seeds: impl Iterator<Item = (u32, i32)>,
    distances: &mut [i32],
) {
    let mut queue = Queue::new(step);
    let offer = |distances: &mut [i32], queue: &mut Queue<_>, (node, distance): (u32, i32)| {
        if distance < distances[node as usize] {
            distances[node as usize] = distance;
            queue.push(distance.into(), node);
            hierarchy.prefetch(node, direction);
        }
    };
    seeds.for_each(|seed| offer(distances, &mut queue, seed));
    while let Some((key, node)) = queue.pop() {
        let distance = distances[node as usize];
        if key == f64::from(distance) {
            for arc in hierarchy
                .arcs(node, direction)
                .map(|arc| hierarchy.arc(arc))
            {
                let next = (arc.far_end(direction), distance + length(arc.scaled));
                offer(distances, &mut queue, next);
            }
        }
    }
}
