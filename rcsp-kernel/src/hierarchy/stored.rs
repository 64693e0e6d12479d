//! A hierarchy as an index file holds it.
//!
//! A checksum has vouched for the bytes. What is checked here keeps even a forged file from causing a panic or
//! an endless unpacking.

use std::io::{self, Read, Write};
use std::ops::Range;

use borsh::{BorshDeserialize, BorshSerialize};
use rcsp_store::{read_array, require, write_array};

use super::layout::{Copies, Hierarchy, Layout};
use crate::NONE;
use crate::transform::end_only::NodeSplit;
use crate::weights::encoding::{Arithmetic, Encoded, I256, Rows, encode_float};
use crate::weights::scaling::Scaling;
use crate::with_rows;

impl BorshSerialize for Hierarchy {
    fn serialize<W: Write>(&self, writer: &mut W) -> io::Result<()> {
        if !self.patch.lists.is_empty() {
            return self.laid_out().serialize(writer);
        }
        let layout = &*self.layout;
        (self.core, &self.scalings, &layout.renumbered, &layout.first).serialize(writer)?;
        let without_copies = layout.parts.len() * (self.scalings.len() + 2);
        (&layout.data[..without_copies], &layout.parts).serialize(writer)?;
        match &layout.rows {
            Rows::I64(rows) => (false, rows).serialize(writer),
            Rows::I256(rows) => {
                true.serialize(writer)?;
                write_array(rows.iter().map(|value| value.to_le_bytes()), writer)
            }
        }
    }
}

impl BorshDeserialize for Hierarchy {
    /// No node is split, and none has a rule, until the hierarchy is given its network.
    fn deserialize_reader<R: Read>(reader: &mut R) -> io::Result<Self> {
        let (core, scalings): (u32, Vec<Scaling>) = BorshDeserialize::deserialize_reader(reader)?;
        let renumbered = read_array(reader, u32::from_le_bytes)?;
        let first = read_array(reader, u32::from_le_bytes)?;
        let data = read_array(reader, u32::from_le_bytes)?;
        let parts = read_array(reader, |bytes| {
            let both = u64::from_le_bytes(bytes);
            [both as u32, (both >> 32) as u32]
        })?;
        let rows = if bool::deserialize_reader(reader)? {
            Rows::I256(read_array(reader, I256::from_le_bytes)?)
        } else {
            Rows::I64(read_array(reader, i64::from_le_bytes)?)
        };
        let lists = Layout {
            renumbered,
            first,
            data,
            parts,
            rows,
            copies: Copies::default(),
        };
        let shape = (core as usize, &scalings[..]);
        require(
            has_its_sizes(&lists, shape),
            "its arrays do not fit together",
        )?;
        require(is_ordered(&lists, shape), "an arc is out of order")?;
        let has_weights = with_rows!(&lists.rows, rows => are_weights(rows, &lists, shape));
        require(has_weights, "a weight is out of range")?;
        let split = NodeSplit::none(lists.renumbered.len() as u32);
        Ok(Self::of_layout(lists, core, scalings, split))
    }
}

/// The size of the core, and the columns.
type Shape<'a> = (usize, &'a [Scaling]);

fn has_its_sizes(lists: &Layout, (core, scalings): Shape<'_>) -> bool {
    let (renumbered, first) = (&lists.renumbered, &lists.first);
    let (nodes, arcs) = (renumbered.len(), lists.parts.len());
    let values = with_rows!(&lists.rows, rows => rows.len());
    core <= nodes
        && arcs.max(nodes) < NONE as usize / 2
        && renumbered.iter().all(|&node| (node as usize) < nodes)
        && first.len() == 2 * nodes + 1
        && first.is_sorted()
        && (first[0], first[2 * nodes] as usize) == (0, arcs)
        && first[nodes] == first[nodes + core]
        && !scalings.is_empty()
        && Some(lists.data.len()) == arcs.checked_mul(scalings.len() + 2)
        && (values == arcs * scalings.len()
            || (values == 0 && scalings.iter().all(Scaling::is_identity)))
}

/// Whether each arc is listed at its lower end, and has its parts at a node that was contracted earlier.
fn is_ordered(lists: &Layout, (core, scalings): Shape<'_>) -> bool {
    let (nodes, first) = (lists.renumbered.len(), &lists.first);
    let arcs = |lists: Range<usize>| first[lists.start]..first[lists.end];
    let stride = scalings.len() + 2;
    (0..nodes).all(|node| {
        let earlier = core.max(node + 1);
        let (into, up) = (arcs(earlier..nodes), arcs(nodes + earlier..2 * nodes));
        let is_right = |arc: u32, own_end: usize| {
            let ends = &lists.data[arc as usize * stride..];
            let [before, after] = lists.parts[arc as usize];
            let has_its_parts = (after == NONE) | (into.contains(&before) & up.contains(&after));
            (ends[own_end] == node as u32)
                & (ends[1 - own_end] < core.max(node) as u32)
                & has_its_parts
        };
        arcs(node..node + 1).all(|arc| is_right(arc, 1))
            && arcs(nodes + node..nodes + node + 1).all(|arc| is_right(arc, 0))
    })
}

/// Whether the true weights are numbers that are not negative, and the scaled ones match them. Without shortcuts, only
/// the scaled weight of a float includes the amount of the arc's head; see [`node_rules`](super::node_rules).
fn are_weights<N: Encoded>(rows: &[N], lists: &Layout, (core, scalings): Shape<'_>) -> bool {
    let has_no_shortcuts = core == lists.renumbered.len();
    let is_weight = |((&value, &scaled), scaling): ((&N, &u32), &Scaling)| {
        let is_float = scaling.arithmetic() != Arithmetic::Integer;
        let own = scaling.scaled_arc(value);
        let is_number = !is_float || value <= encode_float(f64::INFINITY);
        value >= N::ZERO
            && is_number
            && (own == scaled || (is_float && has_no_shortcuts && own < scaled))
    };
    let mut arcs = rows
        .chunks_exact(scalings.len())
        .zip(lists.data.chunks_exact(scalings.len() + 2));
    arcs.all(|(row, arc)| row.iter().zip(&arc[2..]).zip(scalings).all(is_weight))
}
