//! An input as a stream of UTF-8 lines. Every reader gets its text from here.

use std::io::{self, BufRead, Cursor, Read};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::format::foreign;
use crate::input::{Bytes, append};
use crate::spelling::trim;
use crate::{Error, ErrorKind, Input, Location, Options, limits};

/// Formats are judged by the first chunk. A larger one would show more of a file, and fit the
/// processor's cache less well.
const CHUNK_BYTES: usize = 1 << 16;

/// Decompressed and decoded text, in which every line ends in a bare `\n`.
pub(crate) struct Text {
    decoded: Box<dyn Read>,
    /// The encoding that was asked for.
    encoding: Option<&'static Encoding>,
    /// The start of a letter that the last chunk cut in two.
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
        let rest = (input.open())
            .and_then(|mut rest| append(&mut rest, CHUNK_BYTES, &mut start).map(|_| rest));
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
    fn open(Opened { start, rest, file }: Opened, options: &Options) -> Result<Self, Error> {
        foreign::refuse_binary(&start)?;
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(options.encoding)
            .bom_override(true)
            .strip_bom(true)
            .utf8_passthru(options.encoding.is_none())
            .build(Cursor::new(start).chain(rest));
        let mut text = Self {
            decoded: Box::new(decoded),
            encoding: options.encoding,
            raw: Vec::new(),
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
        } else if (1..4).contains(&text.buffer.chars().take(4).filter(|&c| c == '\0').count()) {
            let message = "the text starts with zero bytes, as UTF-16 and UTF-32 do";
            return Err(Error::new(ErrorKind::Encoding, message));
        }
        Ok(text)
    }

    /// Makes the text start after so many lines.
    pub(crate) fn skip_lines(&mut self, count: u64) -> Result<(), Error> {
        for _ in 0..count {
            let missing = || Error::truncated(format_args!("it has no {count} lines to skip"));
            self.next_line()?.ok_or_else(missing)?;
        }
        if count > 0 && !self.ended {
            self.refill()?;
        }
        Ok(())
    }

    /// The whole lines of [`start`](Self::start) that are not blank, with their numbers and their `\n`.
    pub(crate) fn first_lines(&self) -> impl Iterator<Item = (u64, &str)> + Clone {
        let lines = (self.lines + 1..).zip(self.start().split_inclusive('\n'));
        lines.filter(|(_, line)| line.ends_with('\n') && !trim(line).is_empty())
    }

    /// The start of the text that is still unread.
    pub(crate) fn start(&self) -> &str {
        &self.buffer[self.used..]
    }

    /// Runs `parse` on text that is still unread, and goes back to where it was if it fails.
    pub(crate) fn attempt<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let before = (self.used, self.lines);
        self.keeps_all = true;
        let parsed = parse(self).map_err(|error| error.at(self.location()));
        self.keeps_all = false;
        if parsed.is_err() {
            (self.used, self.lines) = before;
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
        let more = append(&mut self.decoded, CHUNK_BYTES, &mut self.raw)?;
        let mut valid = str::from_utf8(&self.raw).unwrap_or_else(|_| {
            let first = self.raw.utf8_chunks().next();
            first.map_or("", |chunk| chunk.valid())
        });
        // The decoder puts this sign in place of bytes that are not of the encoding asked for.
        let replaced = (self.encoding).and_then(|_| valid.find(char::REPLACEMENT_CHARACTER));
        valid = &valid[..replaced.unwrap_or(valid.len())];
        // Up to three bytes may be the start of a letter that the next chunk completes.
        let is_faulty = self.raw.len() - valid.len() > if more { 3 } else { 0 };
        let old = self.buffer.len();
        self.buffer.push_str(valid);
        self.raw.drain(..valid.len());
        self.unify_line_ends(old);
        if is_faulty {
            let name = self.encoding.map_or("UTF-8", Encoding::name);
            let error = Error::new(ErrorKind::Encoding, format!("the text is not valid {name}"));
            return Err(error.at(self.location_of(self.buffer.len())));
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
