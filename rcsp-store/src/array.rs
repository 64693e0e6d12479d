//! Long arrays of fixed-size items. The bytes are those of borsh's `Vec`, which takes one call an item.

use std::io::{self, Read, Write};

use borsh::{BorshDeserialize, BorshSerialize};

use crate::BUFFER_BYTES;

pub fn write_array<const SIZE: usize>(
    items: impl ExactSizeIterator<Item = [u8; SIZE]>,
    writer: &mut impl Write,
) -> io::Result<()> {
    u32::try_from(items.len())
        .map_err(io::Error::other)?
        .serialize(writer)?;
    items
        .into_iter()
        .try_for_each(|bytes| writer.write_all(&bytes))
}

/// Memory grows with the bytes that arrive, whatever length is claimed.
pub fn read_array<T, const SIZE: usize>(
    reader: &mut impl Read,
    decode: impl Fn([u8; SIZE]) -> T,
) -> io::Result<Vec<T>> {
    let count = u32::deserialize_reader(reader)? as usize;
    let (mut items, mut block) = (Vec::new(), vec![[0; SIZE]; count.min(BUFFER_BYTES / SIZE)]);
    while items.len() < count {
        block.truncate(count - items.len());
        reader.read_exact(block.as_flattened_mut())?;
        items.extend(block.iter().copied().map(&decode));
    }
    items.shrink_to_fit();
    Ok(items)
}
