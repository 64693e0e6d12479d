//! What the XML parser leaves to its caller: attributes, entities and errors.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart};

use crate::Error;
use crate::error::quote;

pub(super) fn attribute<'a>(
    tag: &'a BytesStart<'_>,
    name: &str,
) -> Result<Option<Cow<'a, str>>, Error> {
    let found = tag
        .try_get_attribute(name)
        .map_err(|error| bad_xml(error.into()))?;
    let value = found.map(|found| found.normalized_value(XmlVersion::Implicit1_0));
    value.transpose().map_err(bad_xml)
}

pub(super) fn required<'a>(tag: &'a BytesStart<'_>, name: &str) -> Result<Cow<'a, str>, Error> {
    let missing = || {
        format!(
            "<{}> lacks its `{name}` attribute",
            tag.local_name().as_ref()
        )
    };
    attribute(tag, name)?.ok_or_else(|| Error::malformed(missing()))
}

pub(super) fn neither(name: &str, value: &str, choices: &str) -> Error {
    Error::malformed(format!(
        "{name} is {}, which is neither {choices}",
        quote(value)
    ))
}

/// Entities that a document defines for itself are refused: they can expand without bound.
pub(super) fn resolve(entity: &BytesRef<'_>) -> Result<String, Error> {
    let character = entity.resolve_char_ref().map_err(bad_xml)?;
    (character.map(String::from))
        .or_else(|| resolve_predefined_entity(entity).map(String::from))
        .ok_or_else(|| {
            Error::malformed(format!(
                "the entity {} is not one of XML's own",
                quote(entity)
            ))
        })
}

pub(super) fn bad_xml(error: quick_xml::Error) -> Error {
    if let quick_xml::Error::Io(error) = &error
        && let Some(ours) = error
            .get_ref()
            .and_then(|inner| inner.downcast_ref::<Error>())
    {
        return ours.clone();
    }
    let cause: String = error
        .to_string()
        .chars()
        .filter(|c| !c.is_control())
        .take(200)
        .collect();
    Error::malformed(format!("bad XML: {cause}"))
}
