//! The core's hierarchy as an index file holds it.

use std::array::from_fn;
use std::io::{self, Read, Write};

use borsh::{BorshDeserialize, BorshSerialize};
use rcsp_kernel::graph::direction::Direction::{Backward, Forward};
use rcsp_kernel::hierarchy::layout::Hierarchy;
use rcsp_store::{read_array, require};

use super::{CoreHierarchy, FAR, LANES, Lengths, Multipliers};

impl BorshSerialize for CoreHierarchy {
    fn serialize<W: Write>(&self, writer: &mut W) -> io::Result<()> {
        // The multipliers are powers, whose last digits may differ between platforms.
        (self.multipliers.on_cost, self.multipliers.on_amount).serialize(writer)?;
        (
            &self.ranks,
            &self.first,
            &self.upper_ends,
            self.lengths.len() as u32,
        )
            .serialize(writer)?;
        self.lengths
            .iter()
            .try_for_each(|own| own.0.serialize(writer))
    }
}

impl CoreHierarchy {
    /// Reads the core's hierarchy if the file has one. Its checks keep even a forged file from causing a panic.
    pub(crate) fn read(reader: &mut impl Read, hierarchy: &Hierarchy) -> io::Result<Option<Self>> {
        if !bool::deserialize_reader(reader)? {
            return Ok(None);
        }
        let (on_cost, on_amount) = BorshDeserialize::deserialize_reader(reader)?;
        let lengths = |bytes: [u8; 4 * LANES]| {
            let words = bytes.as_chunks().0;
            Lengths(from_fn(|lane| i32::from_le_bytes(words[lane])))
        };
        let core = Self {
            multipliers: Multipliers { on_cost, on_amount },
            ranks: read_array(reader, u32::from_le_bytes)?,
            first: read_array(reader, u32::from_le_bytes)?,
            upper_ends: read_array(reader, u32::from_le_bytes)?,
            lengths: read_array(reader, lengths)?,
        };
        require(core.suits(hierarchy), "its bounds do not fit")?;
        Ok(Some(core))
    }

    fn suits(&self, hierarchy: &Hierarchy) -> bool {
        let (nodes, Multipliers { on_cost, on_amount }) = (hierarchy.core, &self.multipliers);
        let leads_up = |rank, side| {
            self.arcs(rank, side)
                .all(|(upper, _)| rank < upper && upper < nodes)
        };
        let is_length = |length: &i32| (0..=FAR).contains(length);
        let (lists, arcs) = (2 * self.ranks.len(), self.lengths.len());
        hierarchy.scalings.len() <= 2
            && !on_cost[..LANES - 1].contains(&0)
            && on_cost
                .iter()
                .chain(on_amount)
                .all(|&own| own <= FAR as u32)
            && self.ranks.len() == nodes as usize
            && self.ranks.iter().all(|&rank| rank < nodes)
            && self.first.len() == lists + 1
            && self.first.is_sorted()
            && self.first[lists] as usize == arcs
            && self.upper_ends.len() == arcs
            && (0..nodes).all(|rank| leads_up(rank, Forward) && leads_up(rank, Backward))
            && self.lengths.iter().all(|own| own.0.iter().all(is_length))
    }
}
