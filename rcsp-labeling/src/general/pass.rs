//! The model for one pass of label setting over the general graph.

use rcsp_core::search::AnswerSize;
use rcsp_kernel::NONE;
use rcsp_kernel::bounds::reduced_graph::Direction;
use rcsp_kernel::weights::encoding::Encoded;

use crate::answers::k_cheapest::Finds;
use crate::auxiliary::graph::{Adjacency, Graph};
use crate::custom::States;
use crate::elementary::bucket_filter::BucketFilter;
use crate::elementary::completion_bounds::CompletionBounds;
use crate::elementary::duplicates::Duplicates;
use crate::elementary::ng_memory::{NgMemory, Visited};
use crate::label_setting::{Key, Labels, Model, Visit};
use crate::soundness::{Order, Plan, Rigour};

pub(super) struct Pass<'a, 's, N> {
    pub(super) graph: &'a Graph<N>,
    pub(super) plan: &'a Plan<N>,
    pub(super) direction: Direction,
    pub(super) rigour: Rigour,
    pub(super) adjacency: &'a Adjacency,
    pub(super) upper_bounds: &'a [N],
    /// The most that each column may hold at the end.
    pub(super) last_row: Vec<N>,
    pub(super) join: Option<&'a CompletionBounds<N>>,
    pub(super) sieve: Option<BucketFilter>,
    pub(super) twins: Option<Duplicates<N>>,
    pub(super) memory: &'a mut NgMemory,
    pub(super) finds: &'a mut Finds<N>,
    pub(super) states: Option<&'a mut (dyn States + 's)>,
    pub(super) report: Report<N>,
    pub(super) own: Own<N>,
}

/// What a pass tells besides its finds.
pub(super) struct Report<N> {
    /// Walks that were cut off at a cycle. They may have dominated a needed label, so a pass that
    /// has any proves nothing.
    pub(super) cut: Vec<Vec<u32>>,

    /// In the order of cost, the highest key before any walk was cut off.
    pub(super) reached: N,
    pub(super) unbounded: bool,
}

/// The pass's own data on labels.
pub(super) struct Own<N> {
    words: usize,
    masks: Vec<u64>,
    depths: Vec<u32>,
    /// For each node, the first label that was settled there, or `NONE`.
    first_settled: Vec<u32>,
    cut_bytes: usize,
    front_size: AnswerSize,
    /// One label is enough to dominate another.
    alone: bool,
    /// The open label and its visits.
    label: u32,
    visited: Visited,
    cutoff: N,
    most: Vec<N>,
}

impl<N: Encoded> Own<N> {
    pub(super) fn new(graph: &Graph<N>, memory: &NgMemory, alone: bool) -> Self {
        Self {
            words: memory.words(),
            masks: vec![0; memory.words()],
            depths: vec![0],
            first_settled: vec![NONE; graph.nodes as usize],
            cut_bytes: 0,
            front_size: AnswerSize::default(),
            alone,
            label: 0,
            visited: Visited::new(graph.nodes),
            cutoff: N::MAX,
            most: vec![N::MAX; graph.rules.len()],
        }
    }

    #[inline]
    fn mask(&self, label: u32) -> &[u64] {
        &self.masks[label as usize * self.words..][..self.words]
    }
}

impl<N: Encoded> Pass<'_, '_, N> {
    fn goal(&self) -> u32 {
        if self.direction == Direction::Forward {
            self.graph.sink
        } else {
            self.graph.start
        }
    }

    fn may_end(&self, labels: &Labels<N>, label: u32) -> bool {
        let within = labels
            .row(label)
            .iter()
            .zip(&self.last_row)
            .all(|(value, most)| value <= most);
        within
            && self
                .states
                .as_ref()
                .is_none_or(|states| states.accepts(label))
    }

    /// Cuts off a label whose walk has been at its node before.
    fn is_cut(&mut self, labels: &Labels<N>, label: u32) -> bool {
        let node = labels.node(label);
        let first = &mut self.own.first_settled[node as usize];
        *first = label.min(*first);
        let first = *first;
        let earlier = labels
            .lineage(label)
            .skip(1)
            .take_while(|&older| older >= first);
        let deep = self.own.depths[label as usize] > self.plan.patience;
        // A cycle that uses nothing would be repeated until patience ends, so it is cut at once.
        let nothing_used_since = |older: u32| matches!(self.plan.order, Order::Column(column) if labels.row(older)[column] == labels.row(label)[column]);
        let cuts = self.rigour == Rigour::Exact && !self.plan.cycles_are_harmless;
        let Some(length) = earlier
            .take_while(|&older| cuts && (deep || nothing_used_since(older)))
            .position(|older| labels.node(older) == node)
        else {
            return false;
        };
        self.own.cut_bytes += 4 * length + 64;
        self.report.cut.push(
            labels
                .lineage(label)
                .take(length + 2)
                .map(|label| labels.node(label))
                .collect(),
        );
        true
    }

    /// With revisits: if the label has just gone round a cycle that lowers its cost and nothing
    /// that restricts it, it can go round for ever, and its cost becomes minus infinity. A gain
    /// that is only rounding is taken back.
    fn pump(&self, labels: &mut Labels<N>, label: u32) {
        let (rules, row, node) = (&self.graph.rules, labels.row(label), labels.node(label));
        let same = |&older: &u32| {
            rules
                .iter()
                .zip(row)
                .zip(labels.row(older))
                .all(|((rule, now), then)| !rule.restricts || now == then)
        };
        let mut earlier = labels.lineage(label).skip(1).take_while(same).zip(1..);
        let lap =
            earlier.find(|&(older, _)| labels.node(older) == node && labels.row(older)[0] > row[0]);
        drop(earlier);
        if let Some((older, arcs)) = lap.filter(|_| row[0] != -N::MAX) {
            let cycle = labels
                .lineage(label)
                .take(arcs)
                .map(|label| labels.link(label).arc);
            labels.row_mut(label)[0] = if self.graph.is_negative_cycle(cycle) {
                -N::MAX
            } else {
                labels.row(older)[0]
            };
        }
    }

    fn refresh_cutoff(&mut self) {
        if let Finds::Cheapest(cheapest) = &self.finds {
            // Labels that will bound another pass must cover every path below the true cutoff.
            self.own.cutoff = if matches!(self.plan.order, Order::Cost(_)) {
                cheapest.pass_cutoff()
            } else {
                cheapest.cutoff()
            };
        }
    }

    /// Whether a label is beaten by what has been found. Only the order of cost can tell.
    fn is_beaten(&mut self, node: u32, row: &[N]) -> bool {
        let Order::Cost(to_go) = &self.plan.order else {
            return false;
        };
        to_go[node as usize] == N::MAX
            || match self.finds {
                Finds::Front(front) => front.covers(self.graph, node, row),
                _ => false,
            }
    }

    fn cost_key(&self, node: u32, cost: N) -> Option<N> {
        let Order::Cost(to_go) = &self.plan.order else {
            return None;
        };
        Some(
            self.graph.rules[0]
                .arithmetic
                .add(cost, to_go[node as usize]),
        )
    }
}

impl<N: Encoded> Model<N> for Pass<'_, '_, N> {
    fn open(&mut self, labels: &Labels<N>, label: u32, _: f64) -> Visit {
        let (node, row) = (labels.node(label), labels.row(label));
        self.refresh_cutoff();
        if self.is_beaten(node, row) {
            return Visit::Drop;
        }
        // In the order of cost the key is a lower bound on the final cost, and no later key is less.
        let key = self.cost_key(node, row[0]);
        if self.report.unbounded || key.is_some_and(|key| key >= self.own.cutoff) {
            return Visit::End;
        }
        if self.report.cut.is_empty() {
            self.report.reached = self.report.reached.max(key.unwrap_or(-N::MAX));
        }
        if self.is_cut(labels, label) {
            return Visit::Drop;
        }
        let ends_here = self.graph.sink == NONE
            && node != self.graph.source
            && node != self.graph.start
            && self.may_end(labels, label);
        match self.finds {
            Finds::Front(front) if node == self.graph.sink => {
                if front.arrive(label, row) || !self.plan.cheapest_first {
                    self.own
                        .front_size
                        .add(self.own.depths[label as usize] as usize);
                }
            }
            Finds::AllTargets(best)
                if ends_here
                    && (best[node as usize] == NONE
                        || row[0] < labels.row(best[node as usize])[0]) =>
            {
                best[node as usize] = label
            }
            _ => {}
        }
        let Own {
            visited,
            masks,
            words,
            ..
        } = &mut self.own;
        if self.rigour == Rigour::Heuristic {
            visited.fill(
                self.memory,
                labels.lineage(label).map(|label| labels.node(label)),
            );
        } else if *words > 0 {
            visited.recall(
                self.memory,
                node,
                &masks[label as usize * *words..][..*words],
            );
        }
        let mut arcs = self.adjacency.positions(node);
        if let Some(sieve) = &mut self.sieve {
            sieve.sift(row, arcs);
            arcs = 0..sieve.passed.len() as u32;
        }
        let needed = labels.count() as usize + arcs.len();
        if needed > self.own.depths.len() {
            self.own.depths.resize(needed + 64, 0);
            self.own.masks.resize((needed + 64) * self.own.words, 0);
        }
        self.own.label = label;
        Visit::Expand(arcs)
    }

    #[inline]
    fn extend(&mut self, position: u32, from: &[N], new: u32, to: &mut [N]) -> Option<(u32, u32)> {
        let (graph, own) = (self.graph, &mut self.own);
        let (position, partners) = self.sieve.as_ref().map_or((position, u32::MAX), |sieve| {
            sieve.passed[position as usize]
        });
        let (arc, node) = self.adjacency.arcs[position as usize];
        let upper_bounds = &self.upper_bounds[node as usize * to.len()..][..to.len()];
        let forward = self.direction == Direction::Forward;
        for column in 1..to.len() {
            let value = if forward {
                graph.forward(column, from[column], arc)
            } else {
                graph.backward(column, from[column], arc)
            };
            to[column] = value.filter(|&value| value <= upper_bounds[column])?;
        }
        to[0] = match from[0] {
            endless if endless == -N::MAX => endless,
            cost if forward => graph.forward(0, cost, arc)?,
            cost => graph.prepend(0, cost, arc),
        };
        if self.join.is_some() {
            own.most[0] = if own.cutoff == N::MAX {
                N::MAX.previous()
            } else {
                graph.rules[0].arithmetic.room(own.cutoff.previous(), to[0])
            };
            own.most
                .iter_mut()
                .zip(&*to)
                .skip(1)
                .for_each(|(most, &value)| *most = -value);
        }
        if own.visited.contains(node) {
            return None;
        }
        own.visited.carry_to(
            self.memory,
            node,
            &mut own.masks[new as usize * own.words..][..own.words],
        );
        let mask = own.mask(new).first().copied().unwrap_or(0);
        // Every arrival at the goal is kept, since each may teach another cycle.
        let twins = self.twins.as_mut().filter(|_| node < graph.start);
        if twins.is_some_and(|twins| twins.beat(node, mask, to[0], to[1])) {
            return None;
        }
        if self
            .join
            .is_some_and(|join| !join.fits(node, &own.most, mask, partners))
        {
            return None;
        }
        if self
            .states
            .as_mut()
            .is_some_and(|states| !states.extend(own.label, graph.origin[arc as usize], new))
        {
            return None;
        }
        own.depths[new as usize] = own.depths[own.label as usize] + 1;

        Some((node, arc))
    }

    #[inline]
    fn place(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>> {
        let node = labels.node(label);
        if node == self.goal() {
            if !self.may_end(labels, label) {
                return None;
            }
            self.report.unbounded |= labels.row(label)[0] == -N::MAX;
            if let Finds::Cheapest(cheapest) = self.finds {
                let before = self
                    .graph
                    .first_row
                    .as_ref()
                    .filter(|_| self.direction == Direction::Backward)
                    .map_or(N::ZERO, |row| row[0]);
                if !self.report.unbounded
                    && self.graph.rules[0]
                        .arithmetic
                        .add(labels.row(label)[0], before)
                        < cheapest.cutoff()
                {
                    let mut arcs = labels.arcs(label);
                    if self.direction == Direction::Backward {
                        arcs.reverse();
                    }
                    cheapest.arrive(self.graph, self.memory, arcs);
                    self.refresh_cutoff();
                }
                return None;
            }
        }
        if self.graph.revisits && !self.plan.cheapest_first && !self.graph.rules[0].monotone {
            self.pump(labels, label);
        }

        let (row, rules) = (labels.row(label), &self.graph.rules);
        // A label that remembers nothing dominates by its row alone, and does so from the queue
        // already: it will be settled or dominated in its turn.
        let dominates_all = self.own.alone
            && row.len() == 2
            && (self.rigour != Rigour::Exact || self.own.mask(label).iter().all(|&word| word == 0));
        if let Some(sieve) = self.sieve.as_mut().filter(|_| dominates_all) {
            sieve.bar_behind(node, row);
        }
        if self.is_beaten(node, row) {
            return None;
        }
        Some(match (self.cost_key(node, row[0]), &self.plan.order) {
            (Some(key), _) if key >= self.own.cutoff => return None,
            (Some(key), _) => Key {
                approx: rules[0].arithmetic.approx(key),
                exact: key,
                tie: row[usize::from(row.len() > 1 && rules[0].rounding(1) == 0.0)],
            },
            (None, &Order::Column(column)) => Key {
                approx: rules[column].arithmetic.approx(row[column]),
                exact: row[column],
                tie: row[0],
            },
            (None, _) => Key {
                approx: self.own.depths[label as usize].into(),
                exact: N::ZERO,
                tie: row[0],
            },
        })
    }

    #[inline]
    fn signature(&self, label: u32) -> u64 {
        if self.rigour != Rigour::Exact {
            0
        } else {
            self.own.mask(label).first().copied().unwrap_or(0)
        }
    }

    #[inline]
    fn confirms(&self, settled: u32, label: u32) -> bool {
        let remembers_less = || {
            self.own
                .mask(settled)
                .iter()
                .zip(self.own.mask(label))
                .all(|(old, new)| old & !new == 0)
        };
        (self.own.words < 2 || self.rigour != Rigour::Exact || remembers_less())
            && self
                .states
                .as_ref()
                .is_none_or(|states| states.dominates(settled, label))
    }

    fn answer_size(&self) -> AnswerSize {
        match &self.finds {
            Finds::Cheapest(cheapest) => cheapest.size,
            _ => self.own.front_size,
        }
    }

    fn bytes(&self) -> usize {
        let found = if let Finds::Cheapest(cheapest) = &self.finds {
            cheapest.bytes
        } else {
            0
        };
        let per_label = size_of_val(&self.own.masks[..])
            + size_of_val(&self.own.depths[..])
            + self.states.as_ref().map_or(0, |states| states.bytes());
        found
            + per_label
            + self.own.cut_bytes
            + self.memory.bytes()
            + self.join.map_or(0, CompletionBounds::bytes)
    }
}
