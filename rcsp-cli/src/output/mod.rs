//! Where results go: a stream, or a file that is replaced only by a complete one.

mod destination;
mod ending;
mod ordered;
mod place;
mod writer;

pub(crate) use self::destination::Destination;
pub(crate) use self::ending::Content;
pub(crate) use self::ordered::Ordered;
pub(crate) use self::writer::Output;
