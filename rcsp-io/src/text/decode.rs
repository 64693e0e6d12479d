//! Turns bytes of any encoding into UTF-8.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, ErrorKind};

/// Decodes a stream chunk by chunk.
///
/// A file that does not say how it is encoded is judged at its first byte outside ASCII. Text in a
/// code page is hardly ever valid UTF-8, so that test tells the two apart.
pub(super) struct Decoder {
    /// `None` while everything has been ASCII.
    decoder: Option<encoding_rs::Decoder>,
    guessed: bool,
}

impl Decoder {
    pub(super) fn new(start: &[u8], asked: Option<&'static Encoding>) -> Result<Self, Error> {
        if let Some(what) = super::binary::describe(start) {
            return Err(Error::malformed(format!("this file is {what}")));
        }
        let encoding = (Encoding::for_bom(start).map(|(encoding, _)| encoding))
            .or(asked)
            .or_else(|| unmarked_utf16(start))
            .or_else(|| declared_in_xml(start));
        Ok(Self {
            decoder: encoding.map(Encoding::new_decoder_with_bom_removal),
            guessed: false,
        })
    }

    /// Whether the file is being read as Windows-1252 only because it is not UTF-8.
    pub(super) fn guessed(&self) -> bool {
        self.guessed
    }

    /// Appends the text of `bytes` to `text`; after an error, the text before the fault.
    pub(super) fn decode(
        &mut self,
        bytes: &[u8],
        last: bool,
        text: &mut String,
    ) -> Result<(), Error> {
        if self.decoder.is_none() {
            if bytes.is_ascii()
                && let Ok(ascii) = str::from_utf8(bytes)
            {
                text.push_str(ascii);
                return Ok(());
            }
            self.guessed = first_utf8_letter(bytes).is_none();
        } else if let Some(position) = self.guessed.then(|| first_utf8_letter(bytes)).flatten() {
            text.push_str(&String::from_utf8_lossy(&bytes[..position]));
            let message = "the text mixes UTF-8 with another encoding";
            return Err(Error::new(ErrorKind::Encoding, message));
        }
        let encoding = if self.guessed { WINDOWS_1252 } else { UTF_8 };
        let decoder =
            (self.decoder).get_or_insert_with(|| encoding.new_decoder_without_bom_handling());
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        text.reserve(room.unwrap_or_default());
        match decoder
            .decode_to_string_without_replacement(bytes, text, last)
            .0
        {
            DecoderResult::InputEmpty => Ok(()),
            _ => {
                let message = format!("the text is not valid {}", decoder.encoding().name());
                Err(Error::new(ErrorKind::Encoding, message))
            }
        }
    }
}

/// The position of the first valid UTF-8 sequence of more than one byte.
fn first_utf8_letter(bytes: &[u8]) -> Option<usize> {
    let mut start = 0;
    for chunk in bytes.utf8_chunks() {
        if let Some(offset) = chunk.valid().bytes().position(|byte| !byte.is_ascii()) {
            return Some(start + offset);
        }
        start += chunk.valid().len() + chunk.invalid().len();
    }
    None
}

fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn declared_in_xml(start: &[u8]) -> Option<&'static Encoding> {
    if !start.starts_with(b"<?xml") {
        return None;
    }
    let declaration = &start[..=memchr::memchr(b'>', start)?];
    match quick_xml::Reader::from_reader(declaration).read_event() {
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Ok(quick_xml::events::Event::Decl(declaration)) => {
            let label = declaration.encoding()?.ok()?;
            Encoding::for_label(label.as_bytes()).filter(|found| found.output_encoding() != UTF_8)
        }
        _ => None,
    }
}
