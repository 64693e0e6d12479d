//! Text from a file made safe to show. rcsp's own crates share this; it is not public API.

use std::borrow::Cow;

/// Whether the character could steer a terminal, reorder a line or break XML.
fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The text with such characters spelled out as Rust would, as in `\n` and `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    printable_as(text, |c| c.escape_default().to_string())
}

/// The text with what `escape` gives in place of each such character.
pub fn printable_as(text: &str, escape: impl Fn(char) -> String) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let spell = |c| {
        if is_unprintable(c) {
            escape(c)
        } else {
            c.into()
        }
    };
    text.chars().map(spell).collect()
}
