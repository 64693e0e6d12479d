//! An input as a stream of UTF-8 lines. Every reader gets its text from here.

mod binary;
mod decode;

use std::io::{self, BufRead, Read};

use self::decode::Decoder;
use crate::input::Bytes;
use crate::{Error, ErrorKind, Input, Location, Options, limits};

/// Formats and encodings are judged by the first chunks. Larger ones would show more of a file,
/// and fit the processor's cache less well.
const CHUNK_BYTES: usize = 1 << 16;

/// Decompressed and decoded text, in which every line ends in a bare `\n`.
pub(crate) struct Text {
    bytes: Bytes,
    decoder: Decoder,
    /// Bytes that wait to be decoded.
    raw: Vec<u8>,
    buffer: String,
    /// How much of `buffer` has been handed out.
    used: usize,
    /// Line ends in all that has been handed out.
    lines: u64,
    ended: bool,
    after_carriage_return: bool,
    /// The bytes since the last line end.
    run: usize,
    /// In XML, which needs no line ends, the bytes handed out for the current event.
    event_bytes: Option<usize>,
    /// Whether `buffer` keeps what has been handed out, to go back to it.
    keeps_all: bool,
    /// An error in getting the text, which a second reader must meet too.
    failure: Option<Error>,
    file: Location,
    warnings: Vec<Error>,
}

/// Runs `parse` on the text of `input`. An error without a location gets the line last read.
pub(crate) fn read<T>(
    input: &Input,
    options: &Options,
    warnings: &mut Vec<Error>,
    parse: impl FnOnce(&mut Text) -> Result<T, Error>,
) -> Result<T, Error> {
    read_opened(Opened::new(input)?, options, warnings, parse)
}

/// An input whose first bytes have been read.
pub(crate) struct Opened {
    pub(crate) start: Vec<u8>,
    pub(crate) rest: Bytes,
    pub(crate) file: Location,
}

impl Opened {
    pub(crate) fn new(input: &Input) -> Result<Self, Error> {
        let (file, mut start) = (Location::whole(input.name()), Vec::new());
        let rest = input
            .open()
            .and_then(|mut rest| rest.append(CHUNK_BYTES, &mut start).map(|_| rest));
        Ok(Self {
            start,
            rest: rest.map_err(|error| error.at(file.clone()))?,
            file,
        })
    }
}

/// [`read`], for an input that is open already.
pub(crate) fn read_opened<T>(
    opened: Opened,
    options: &Options,
    warnings: &mut Vec<Error>,
    parse: impl FnOnce(&mut Text) -> Result<T, Error>,
) -> Result<T, Error> {
    let file = opened.file.clone();
    let mut text = Text::open(opened, options).map_err(|error| error.at(file))?;
    let parsed = parse(&mut text).map_err(|error| error.at(text.location()))?;
    warnings.append(&mut text.warnings);
    Ok(parsed)
}

impl Text {
    fn open(
        Opened {
            start: raw,
            rest: bytes,
            file,
        }: Opened,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut text = Self {
            decoder: Decoder::new(&raw, options.encoding)?,
            bytes,
            raw,
            buffer: String::new(),
            used: 0,
            lines: 0,
            ended: false,
            after_carriage_return: false,
            run: 0,
            event_bytes: None,
            keeps_all: false,
            failure: None,
            file,
            warnings: Vec::new(),
        };
        text.refill()?;
        if text.ended && text.buffer.trim().is_empty() {
            return Err(Error::new(ErrorKind::Truncated, "the file is empty"));
        }
        Ok(text)
    }

    /// The start of the text, before any of it is read.
    pub(crate) fn start(&self) -> &str {
        &self.buffer
    }

    /// Runs `parse` on text that is still unread, and goes back to the start if it fails.
    pub(crate) fn attempt<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.keeps_all = true;
        let parsed = parse(self).map_err(|error| error.at(self.location()));
        self.keeps_all = false;
        if parsed.is_err() {
            (self.used, self.lines) = (0, 0);
        }
        parsed
    }

    /// Applies the limit on line length to what the XML parser reads from here on instead.
    pub(crate) fn start_xml_event(&mut self) {
        self.event_bytes = Some(0);
    }

    pub(crate) fn check_xml_event(&self) -> Result<(), Error> {
        let what = "bytes in one XML tag, text or comment";
        limits::check(self.event_bytes.unwrap_or(0), limits::LINE_BYTES, what).map(drop)
    }

    pub(crate) fn file(&self) -> &Location {
        &self.file
    }

    /// The number of whole lines read, which is also the number of the last of them.
    pub(crate) fn line(&self) -> u64 {
        self.lines
    }

    pub(crate) fn location(&self) -> Location {
        self.file.on_line(self.lines.max(1))
    }

    pub(crate) fn warn(&mut self, warning: Error) {
        self.warnings.push(warning.at(self.file.clone()));
    }

    /// The next line's number, and the line with its `\n`.
    pub(crate) fn next_line(&mut self) -> Result<Option<(u64, &str)>, Error> {
        let mut searched = 0;
        loop {
            let unsearched = &self.buffer.as_bytes()[self.used + searched..];
            if let Some(offset) = memchr::memchr(b'\n', unsearched) {
                let start = self.used;
                self.used += searched + offset + 1;
                self.lines += 1;
                return Ok(Some((self.lines, &self.buffer[start..self.used])));
            }
            if self.ended {
                return Ok(None);
            }
            searched += unsearched.len();
            self.refill()?;
        }
    }

    /// The next line that `is_wanted`, which stays unread.
    pub(crate) fn peek_line(
        &mut self,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<Option<&str>, Error> {
        while let Some((_, line)) = self.next_line()? {
            if is_wanted(line) {
                let length = line.len();
                (self.used, self.lines) = (self.used - length, self.lines - 1);
                return Ok(Some(&self.buffer[self.used..self.used + length]));
            }
        }
        Ok(None)
    }

    /// Drops the text that has been read, and appends a chunk.
    fn refill(&mut self) -> Result<(), Error> {
        if !self.keeps_all {
            self.buffer.drain(..self.used);
            self.used = 0;
        }
        if self.failure.is_none() {
            self.failure = self.append_chunk().err();
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    fn append_chunk(&mut self) -> Result<(), Error> {
        let mut more = self.bytes.append(CHUNK_BYTES, &mut self.raw)?;
        // The decoder judges the encoding by a chunk, so the chunk must hold a whole letter.
        for _ in 0..4 {
            if more && !self.raw.last().is_some_and(u8::is_ascii) {
                more = self.bytes.append(1, &mut self.raw)?;
            }
        }
        let (old, had_guessed) = (self.buffer.len(), self.decoder.guessed());
        let decoded = self.decoder.decode(&self.raw, !more, &mut self.buffer);
        self.raw.clear();
        self.unify_line_ends(old);
        decoded.map_err(|error| error.at(self.location_of(self.buffer.len())))?;
        if self.decoder.guessed() && !had_guessed {
            let first = self.buffer.bytes().position(|byte| !byte.is_ascii());
            let warning = Error::new(ErrorKind::Encoding, "not UTF-8, so read as Windows-1252");
            self.warn(warning.at(self.location_of(first.unwrap_or(old))));
        }

        let fresh = &self.buffer.as_bytes()[old..];
        let longest = self.run + memchr::memchr(b'\n', fresh).unwrap_or(fresh.len());
        if self.event_bytes.is_none() {
            limits::check(longest, limits::LINE_BYTES, "bytes in one line")
                .map_err(|error| error.at(self.location_of(old)))?;
        }
        self.run = memchr::memrchr(b'\n', fresh).map_or(longest, |at| fresh.len() - at - 1);

        self.ended = !more;
        if self.ended && !self.buffer.is_empty() && !self.buffer.ends_with('\n') {
            self.buffer.push('\n');
        }
        Ok(())
    }

    /// Replaces `\r\n` and `\r` by `\n` in the text from `start` on.
    fn unify_line_ends(&mut self, start: usize) {
        let fresh = &self.buffer[start..];
        if !self.after_carriage_return && memchr::memchr(b'\r', fresh.as_bytes()).is_none() {
            return;
        }
        let rest = (fresh
            .strip_prefix('\n')
            .filter(|_| self.after_carriage_return))
        .unwrap_or(fresh);
        let unified = rest.replace("\r\n", "\n").replace('\r', "\n");
        self.after_carriage_return = fresh.ends_with('\r');
        self.buffer.replace_range(start.., &unified);
    }

    fn location_of(&self, position: usize) -> Location {
        let ahead = line_ends(&self.buffer.as_bytes()[self.used..position]);
        self.file.on_line(self.lines + ahead + 1)
    }
}

fn line_ends(bytes: &[u8]) -> u64 {
    // The XML parser consumes a few bytes at a time, too few to repay a call to `memchr`.
    bytes.iter().filter(|&&byte| byte == b'\n').count() as u64
}

impl Read for Text {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(target)?;
        self.consume(count);
        Ok(count)
    }
}

/// For the XML parser. The `io::Error`s wrap this crate's [`Error`].
impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.used == self.buffer.len() && !self.ended {
            self.check_xml_event().map_err(io::Error::other)?;
            self.refill().map_err(io::Error::other)?;
        }
        Ok(&self.buffer.as_bytes()[self.used..])
    }

    fn consume(&mut self, count: usize) {
        self.lines += line_ends(&self.buffer.as_bytes()[self.used..self.used + count]);
        self.used += count;
        self.event_bytes = self.event_bytes.map(|bytes| bytes + count);
    }
}
