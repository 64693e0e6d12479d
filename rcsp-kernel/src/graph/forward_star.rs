//! Arcs grouped by node, together with their scaled weights.

use std::ops::Range;

use rcsp_core::internal::group;

use super::prefetch::prefetch;

/// The arcs of each node in one direction, each stored whole in one place.
pub struct ForwardStar {
    first: Vec<u32>,
    /// For each arc: its other end, its id in the hierarchy, and its scaled weight in each column.
    data: Vec<u32>,
    /// For each arc, the node among whose arcs it is.
    owners: Vec<u32>,
    stride: usize,
}

pub struct ForwardStarArc<'a> {
    pub other: u32,
    pub id: u32,
    pub scaled: &'a [u32],
}

impl ForwardStar {
    pub(crate) fn with_capacity(width: usize, nodes: usize) -> Self {
        let mut first = Vec::with_capacity(nodes + 1);
        first.push(0);
        Self {
            first,
            data: Vec::with_capacity(4 * nodes * (width + 2)),
            owners: Vec::with_capacity(4 * nodes),
            stride: width + 2,
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, other: u32, id: u32, scaled: impl Iterator<Item = u32>) {
        self.data.extend([other, id]);
        self.data.extend(scaled);
        self.owners.push(self.first.len() as u32 - 1);
    }

    pub(crate) fn close_node(&mut self) {
        self.first.push(self.owners.len() as u32);
    }

    #[inline]
    pub fn positions(&self, node: u32) -> Range<u32> {
        self.first[node as usize]..self.first[node as usize + 1]
    }

    /// Starts to load the arcs of a node that will be scanned soon.
    #[inline]
    pub(crate) fn prefetch(&self, node: u32) {
        prefetch(&self.data, self.first[node as usize] as usize * self.stride);
    }

    /// The other end, the id and the scaled weights of each arc at these `positions`.
    #[inline]
    pub(crate) fn data(&self, positions: Range<u32>) -> &[u32] {
        &self.data[positions.start as usize * self.stride..positions.end as usize * self.stride]
    }

    #[inline]
    pub fn arc(&self, position: u32) -> ForwardStarArc<'_> {
        let data = &self.data[position as usize * self.stride..][..self.stride];
        ForwardStarArc {
            other: data[0],
            id: data[1],
            scaled: &data[2..],
        }
    }

    /// The node among whose arcs `position` is.
    #[inline]
    pub fn owner(&self, position: u32) -> u32 {
        self.owners[position as usize]
    }

    pub(crate) fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    /// An arc's typical scaled weight in each column.
    pub(crate) fn typical(&self) -> Vec<f64> {
        let of_column =
            |column| typical(self.owners.len(), |at| self.arc(at as u32).scaled[column]);
        (0..self.stride - 2).map(of_column).collect()
    }

    /// The arcs of `node`.
    #[inline]
    pub(crate) fn arcs(&self, node: u32) -> impl Iterator<Item = ForwardStarArc<'_>> {
        self.positions(node).map(|position| self.arc(position))
    }

    /// The arcs for which `keeps(owner, arc)` holds.
    pub(crate) fn filtered(&self, mut keeps: impl FnMut(u32, &ForwardStarArc<'_>) -> bool) -> Self {
        let mut star = Self::with_capacity(self.stride - 2, self.node_count());
        for node in 0..self.node_count() as u32 {
            for arc in self.arcs(node).filter(|arc| keeps(node, arc)) {
                star.push(arc.other, arc.id, arc.scaled.iter().copied());
            }
            star.close_node();
        }
        star
    }

    pub(crate) fn reversed(&self) -> Self {
        let other = |position: u32| self.arc(position).other;
        let all = 0..self.owners.len() as u32;
        let (first, positions) = group(self.node_count(), all, |at| other(at) as usize);
        let mut data = vec![0; self.data.len()];
        for (row, &position) in data.chunks_exact_mut(self.stride).zip(&positions) {
            let old = &self.data[position as usize * self.stride..];
            row.iter_mut().zip(old).for_each(|(new, &old)| *new = old);
            row[0] = self.owner(position);
        }
        Self {
            first,
            data,
            owners: positions.into_iter().map(other).collect(),
            stride: self.stride,
        }
    }
}

/// The mean of a sample of about 60. It only sizes buckets, so a larger one would gain nothing.
pub(crate) fn typical(count: usize, value: impl Fn(usize) -> u32) -> f64 {
    let sample = (0..count).step_by(count / 61 + 1).map(value);
    let count = sample.len().max(1) as f64;
    sample.map(f64::from).sum::<f64>() / count
}
