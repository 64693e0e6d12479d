//! Label setting without bounds, as a user of petgraph would write it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rcsp_solvers::petgraph::visit::{EdgeRef, NodeIndexable};

use crate::workload::{Backbone, Request, Route};

/// `Settled` holds what the labels that have left the queue have used at one node.
pub(crate) fn route<S: Settled>(links: &Backbone, request: &Request) -> Route {
    let mut settled = vec![S::default(); links.node_bound()];
    let mut labels = vec![(request.ends[0], [0.0; 2], None)];
    let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
    while let Some(Reverse((price, _, label))) = queue.pop() {
        let (node, used, _) = labels[label];
        if settled[node.index()].dominates(used) {
            continue;
        }
        settled[node.index()].add(used);
        if node == request.ends[1] {
            let steps = std::iter::successors(labels[label].2, |&(parent, _): &(usize, _)| {
                labels[parent].2
            });
            return Some((price, steps.map(|(_, edge)| edge).collect()));
        }
        for edge in links.edges(node) {
            let (link, next) = (edge.weight(), edge.target());
            let used = [used[0] + link.delay, used[1] + 1.0];
            let fits = link.free >= request.bandwidth
                && used[0] <= request.delay
                && used[1] <= request.hops;
            if fits && !settled[next.index()].dominates(used) {
                queue.push(Reverse((
                    price + link.price,
                    used[0].to_bits(),
                    labels.len(),
                )));
                labels.push((next, used, Some((label, edge.id()))));
            }
        }
    }
    None
}

pub(crate) trait Settled: Clone + Default {
    fn dominates(&self, used: [f64; 2]) -> bool;
    fn add(&mut self, used: [f64; 2]);
}

/// With one limit, the least delay is enough.
impl Settled for Option<f64> {
    fn dominates(&self, used: [f64; 2]) -> bool {
        self.is_some_and(|delay| delay <= used[0])
    }

    fn add(&mut self, used: [f64; 2]) {
        *self = Some(used[0]);
    }
}

impl Settled for Vec<[f64; 2]> {
    fn dominates(&self, used: [f64; 2]) -> bool {
        self.iter()
            .any(|old| old[0] <= used[0] && old[1] <= used[1])
    }

    fn add(&mut self, used: [f64; 2]) {
        self.push(used);
    }
}
