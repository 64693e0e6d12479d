//! Draws an instance's rules other than limits.

use super::values::{Draw, Style};
use crate::conformance::instance::{Instance, Turn};
use crate::search::Goal;
use crate::{Feature, Weight};

impl<C: Weight, R: Weight> Instance<C, R> {
    /// Draws the `wanted` rules. `styles` has the style of the costs, and then that of each resource.
    pub(super) fn draw_rules(&mut self, wanted: &[Feature], styles: &[Style], draw: Draw<'_>) {
        let (has, nodes) = (|feature| wanted.contains(&feature), self.end_only.len());
        let some_nodes =
            |count: usize, draw: Draw<'_>| Vec::from_iter((0..count).map(|_| draw(nodes)));
        let has_target = self.goal != Some(Goal::AllTargets);
        if has(Feature::Turns) {
            self.draw_turns(styles, draw);
        }
        if has(Feature::SeveralEnds) && has_target && !self.tour {
            self.rules.other_sources = some_nodes(draw(3), draw);
            self.rules.other_targets = some_nodes(draw(3), draw);
        }
        if has(Feature::ViaNodes) && has_target {
            if draw(6) == 0 {
                self.target = self.source;
            }
            self.draw_via(draw);
        }
        if has(Feature::Closures) {
            self.rules.avoid_nodes = some_nodes(usize::from(draw(3) == 0), draw);
            for _ in 0..1 + draw(2) {
                let arc = self.arc_that_matters(draw);
                match draw(2) {
                    0 => self.rules.avoid_arcs.push(self.arcs[arc]),
                    _ => self.rules.avoid_edges.push(arc),
                }
            }
        }
        let thresholds = if has(Feature::Thresholds) {
            1 + draw(2)
        } else {
            0
        };
        for _ in 0..thresholds {
            let (resource, is_least) = (draw(self.resources.len()), draw(2) == 0);
            // The most lenient of three arcs' values, so that paths are left.
            let values = (0..3).map(|_| self.resources[resource].arcs[draw(self.arcs.len())]);
            let value = values.reduce(|a, b| if (b < a) == is_least { b } else { a });
            let list = if is_least {
                &mut self.rules.each_at_least
            } else {
                &mut self.rules.each_at_most
            };
            list.extend(value.map(|value| (resource, value)));
        }
    }

    fn draw_turns(&mut self, styles: &[Style], draw: Draw<'_>) {
        self.rules.turns = Some(Vec::new());
        for &(from, via) in &self.arcs {
            for &(_, to) in self.arcs.iter().filter(|arc| arc.0 == via) {
                if self.rules.turn([from, via, to]).is_some() || draw(3) == 0 {
                    continue;
                }
                let cost = (draw(4) > 0).then(|| styles[0].value(draw));
                let amount = |style: &Style| {
                    if draw(2) == 0 {
                        style.value(draw)
                    } else {
                        R::zero()
                    }
                };
                let amounts = styles[1..].iter().map(amount).collect();
                self.rules.turns.get_or_insert_default().push(Turn {
                    nodes: [from, via, to],
                    cost,
                    amounts,
                });
            }
        }
    }

    /// Draws via nodes, most of which are on one feasible path.
    fn draw_via(&mut self, draw: Draw<'_>) {
        let paths = self.feasible_paths();
        let path = paths.get(draw(paths.len().max(1)));
        let arcs = path.map_or(&[][..], |path| &path.arcs);
        for _ in 0..1 + draw(3) {
            let arc = arcs.get(draw(arcs.len() + 1));
            let node = arc.map_or_else(|| draw(self.end_only.len()), |&arc| self.arcs[arc].1);
            self.rules.via.push(node);
        }
        self.rules.in_order = draw(2) == 0;
    }

    /// Draws an arc, which is usually on the cheapest path.
    fn arc_that_matters(&self, draw: Draw<'_>) -> usize {
        let paths = self.feasible_paths();
        let to_target = paths.iter().filter(|path| self.is_target(path.end));
        let cheapest = to_target.reduce(|a, b| if b.cost < a.cost { b } else { a });
        let arc = cheapest.and_then(|path| path.arcs.get(draw(path.arcs.len() + 1)));
        arc.copied().unwrap_or_else(|| draw(self.arcs.len()))
    }
}
