//! A reader that stops before what is made of its bytes can fill the memory.

use std::io::{self, Read};

use crate::limits;

/// It looks again once it has read this share of what it must leave free. A compressed byte can become twenty in
/// memory, so looking less often could come too late.
const SHARE: usize = 128;

pub(crate) struct Sparing<R> {
    reader: R,
    spare_bytes: usize,
    /// The bytes read since the last look.
    unchecked: usize,
}

impl<R> Sparing<R> {
    pub(crate) fn new(reader: R, spare_bytes: usize) -> Self {
        Self {
            reader,
            spare_bytes,
            unchecked: 0,
        }
    }
}

impl<R: Read> Read for Sparing<R> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        if self.unchecked > self.spare_bytes / SHARE {
            limits::require_room(self.spare_bytes, "the rest of the file")
                .map_err(|error| io::Error::new(io::ErrorKind::OutOfMemory, error))?;
            self.unchecked = 0;
        }
        let count = self.reader.read(target)?;
        self.unchecked += count;
        Ok(count)
    }
}
