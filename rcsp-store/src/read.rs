//! Reads the frame, and hands out nothing whose checksum is wrong.

use std::io::{self, BufRead, BufReader, Read};

use borsh::BorshDeserialize;
use crc32fast::Hasher;

use crate::{BUFFER_BYTES, Error, MAGIC, Section, VERSION, require};

/// Whether a file with this start is an index, or one that was cut short or has a wrong byte there.
pub fn is_index(start: &[u8]) -> bool {
    let wrong = start
        .iter()
        .zip(MAGIC)
        .filter(|&(&byte, right)| byte != right)
        .count();
    !start.is_empty() && wrong <= usize::from(start.len() >= MAGIC.len())
}

/// It must be asked for each [`Section`] in turn.
pub struct Reader<'a>(&'a mut dyn Read, u32);

impl<'a> Reader<'a> {
    pub fn new(input: &'a mut dyn Read) -> Result<Self, Error> {
        let mut header = Vec::new();
        input
            .take((MAGIC.len() + 8) as u64)
            .read_to_end(&mut header)?;
        if !is_index(&header) {
            return Err(Error::NotAnIndex);
        }
        let (_, version): ([u8; 8], u32) = checked(
            &mut &header[..],
            "header",
            MAGIC.len() as u64 + 4,
            BorshDeserialize::deserialize_reader,
        )?;
        match version {
            1..=VERSION => Ok(Self(input, version)),
            0 => Err(Error::Damaged("header", "there is no version 0".to_owned())),
            newer => Err(Error::Newer(newer)),
        }
    }

    /// The version of the file's format.
    pub fn version(&self) -> u32 {
        self.1
    }

    /// `None` if the section is empty. `decode` must survive any bytes, and may leave some unread.
    pub fn section<T>(
        &mut self,
        section: Section,
        decode: impl FnOnce(&mut Contents<'_>) -> io::Result<T>,
    ) -> Result<Option<T>, Error> {
        let length = checked(self.0, section.name(), 8, u64::deserialize_reader)?;
        let contents = checked(self.0, section.name(), length, |reader| {
            (length > 0).then(|| decode(reader)).transpose()
        })?;
        if section == Section::Structures && self.0.take(1).read_to_end(&mut Vec::new())? > 0 {
            return Err(Error::Damaged(
                "end",
                "more bytes follow the last checksum".to_owned(),
            ));
        }
        Ok(contents)
    }

    /// Only compares the section's checksum.
    pub fn skip(&mut self, section: Section) -> Result<(), Error> {
        self.section(section, |_| Ok(())).map(drop)
    }
}

pub type Contents<'a> = BufReader<Summed<'a>>;

/// Reads `length` bytes and their checksum. What is wrong with those explains any failure of `decode`.
fn checked<'a, T>(
    input: &'a mut dyn Read,
    part: &'static str,
    length: u64,
    decode: impl FnOnce(&mut Contents<'a>) -> io::Result<T>,
) -> Result<T, Error> {
    let summed = Summed {
        input: input.take(length),
        sum: Hasher::new(),
        failure: None,
    };
    let mut contents = BufReader::with_capacity(length.min(BUFFER_BYTES as u64) as usize, summed);
    let decoded = decode(&mut contents);
    while let count @ 1.. = contents.fill_buf()?.len() {
        contents.consume(count);
    }
    let Summed {
        input,
        sum,
        failure,
    } = contents.into_inner();
    failure.map_or(Ok(()), Err)?;
    let mut stored = Vec::new();
    input.into_inner().take(4).read_to_end(&mut stored)?;
    if stored.len() < 4 {
        return Err(Error::Truncated(part));
    }
    let is_whole = require(
        stored == sum.finalize().to_le_bytes(),
        "the checksum is wrong",
    );
    is_whole
        .and(decoded)
        .map_err(|cause| Error::Damaged(part, cause.to_string()))
}

/// An error of the input ends it, and is kept apart from those of the decoder.
pub struct Summed<'a> {
    input: io::Take<&'a mut dyn Read>,
    sum: Hasher,
    failure: Option<io::Error>,
}

impl Read for Summed<'_> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        while self.failure.is_none() {
            match self.input.read(target) {
                Ok(count) => {
                    self.sum.update(&target[..count]);
                    return Ok(count);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.failure = Some(error),
            }
        }
        Ok(0)
    }
}
