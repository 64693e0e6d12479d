//! Writes the frame.

use std::io::{self, BufWriter, Write};

use borsh::BorshSerialize;
use crc32fast::Hasher;

use crate::{BUFFER_BYTES, MAGIC, VERSION};

/// It must be given each [`Section`](crate::Section) in turn.
pub struct Writer<'a>(&'a mut dyn Write);

impl<'a> Writer<'a> {
    pub fn new(output: &'a mut dyn Write) -> io::Result<Self> {
        let mut writer = Self(output);
        writer.checked(&(MAGIC, VERSION))?;
        Ok(writer)
    }

    /// `()` makes an empty section.
    pub fn section(&mut self, contents: &impl BorshSerialize) -> io::Result<()> {
        self.checked(&(borsh::object_length(contents)? as u64))?;
        self.checked(contents)
    }

    /// Writes `contents` and their checksum.
    fn checked(&mut self, contents: &impl BorshSerialize) -> io::Result<()> {
        let mut buffer = BufWriter::with_capacity(BUFFER_BYTES, Summed(self.0, Hasher::new()));
        contents.serialize(&mut buffer)?;
        let Summed(output, sum) = buffer.into_inner()?;
        output.write_all(&sum.finalize().to_le_bytes())
    }
}

struct Summed<'a>(&'a mut dyn Write, Hasher);

impl Write for Summed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.0.write(bytes)?;
        self.1.update(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
