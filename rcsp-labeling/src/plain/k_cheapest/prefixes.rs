//! Every undominated way from the source to each node, as far as it can end within the upper bounds.

use rcsp_core::Stop;
use rcsp_core::internal::group;
use rcsp_kernel::proof::{Exact, Search};
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::encoding::Encoded;

use crate::label_setting::{Model, Visit, set_labels};
use crate::labels::{Key, Labels};
use crate::plain::model::{PlainModel, Pruning};

pub(super) struct Prefixes<N> {
    width: usize,
    /// Where each node's rows start. They are in the order of cost.
    first: Vec<u32>,
    rows: Vec<N>,
    /// Each row's label. A way's beginning has a lower one than the way.
    ids: Vec<u32>,
}

impl<N: Encoded> Prefixes<N> {
    pub(super) fn search(
        pruning: &mut Pruning<'_>,
        state: &mut QueryState<'_>,
        labels: &mut Labels<N>,
    ) -> Result<Self, Stop> {
        let (graph, width, mut meter) = (pruning.graph, state.width(), state.meter.clone());
        let plain = PlainModel::start(pruning, graph.source, state, labels, u32::MAX);
        let mut model = AllLabels {
            plain,
            settled: Vec::new(),
        };
        let ended = set_labels(labels, &mut model, &mut meter);
        let settled = model.settled;
        state.meter.counters = meter.counters;
        ended?;
        let (first, settled) = group(graph.node_count() as usize, settled.into_iter(), |label| {
            labels.node(label) as usize
        });
        let rows = settled.iter().flat_map(|&label| labels.row(label));
        let rows = rows.copied().collect();
        Ok(Self {
            width,
            first,
            rows,
            ids: settled,
        })
    }

    /// The cost and the id of the cheapest way to `node` that leaves room for a `suffix`, in the form of
    /// [`Extension::backward`](rcsp_kernel::extension::Extension::backward).
    #[inline]
    pub(super) fn cheapest(&self, node: u32, suffix: &[N]) -> Option<(N, u32)> {
        let [start, end] = [node, node + 1].map(|node| self.first[node as usize] as usize);
        let rows = &self.rows[start * self.width..end * self.width];
        let fits = |row: &[N]| {
            let mut resources = row.iter().zip(suffix).skip(1);
            resources.all(|(&used, &room)| used <= -room)
        };
        let position = match suffix {
            // With one resource, each dearer way uses less.
            &[_, room] => rows
                .as_chunks()
                .0
                .partition_point(|&[_, used]| used > -room),
            _ => rows.chunks_exact(self.width).position(fits)?,
        };
        Some((
            *rows.get(position * self.width)?,
            self.ids[start + position],
        ))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.rows[..]) + size_of_val(&self.ids[..])
    }
}

/// The plain model, with the target as a node like any other, and a list of the settled labels.
struct AllLabels<'p, 'a, 'q, N> {
    plain: PlainModel<'p, 'a, 'q, N>,
    settled: Vec<u32>,
}

impl<N> Search for AllLabels<'_, '_, '_, N> {
    type Exactness = Exact;
}

impl<N: Encoded> Model<N> for AllLabels<'_, '_, '_, N> {
    #[inline]
    fn open(&mut self, labels: &Labels<N>, label: u32, key: f64) -> Visit {
        let visit = self.plain.open(labels, label, key);
        self.settled
            .extend(matches!(visit, Visit::Extend(_)).then_some(label));
        visit
    }

    #[inline]
    fn extend(&mut self, position: u32, from: &[N], new: u32, to: &mut [N]) -> Option<(u32, u32)> {
        self.plain.extend(position, from, new, to)
    }

    #[inline]
    fn arrive(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>> {
        Some(self.plain.key_of(labels, label))
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.settled[..])
    }
}
