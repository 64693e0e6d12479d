//! Where results go: a stream, or a file that is replaced only by a complete one.

mod destination;
mod drafts;
mod ending;
mod ordered;
mod writer;

pub(crate) use self::destination::Destination;
pub(crate) use self::drafts::keep_finished_answers;
#[cfg(unix)]
pub(crate) use self::drafts::remove_drafts;
pub(crate) use self::ending::Content;
pub(crate) use self::ordered::Ordered;
pub(crate) use self::writer::Output;
