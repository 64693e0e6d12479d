//! How a [`Query`] is serialized.
//!
//! Version 1 has eight fields, and is still what a query without rules is written as. Version 2
//! adds `rules`. A compact format may store fields by position, so there a reader must be told
//! that more follows: the first eight say "a tour without a target", which no query is, and the
//! true values come last, in `ends`. Version 3 adds `more_rules` in the same way: `ends` says that
//! again, and the true values are in `last_ends`.

use std::fmt;
use std::marker::PhantomData;
use std::time::Duration;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Query;
use super::rules::{MoreRules, QueryRules};

const FIELDS: &[&str] = &[
    "source",
    "target",
    "tour",
    "limits",
    "lower_limits",
    "revisits",
    "time_limit",
    "memory_limit",
    "rules",
    "ends",
    "more_rules",
    "last_ends",
];

#[derive(Serialize, Deserialize)]
#[serde(rename = "Query", deny_unknown_fields)]
struct Stored<N, L: Default, X, Y> {
    source: N,
    target: Option<N>,
    #[serde(default)]
    tour: bool,
    #[serde(default)]
    limits: L,
    #[serde(default)]
    lower_limits: L,
    #[serde(default)]
    revisits: bool,
    time_limit: Option<Duration>,
    memory_limit: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rules: Option<X>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ends: Option<(Option<N>, bool)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    more_rules: Option<Y>,
    #[serde(skip_serializing_if = "Option::is_none")]
    last_ends: Option<(Option<N>, bool)>,
}

type Owned<N, R> = Stored<N, Vec<(String, R)>, QueryRules<N, R>, MoreRules<N>>;

impl<N: Serialize, R: Serialize> Serialize for Query<N, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rules = (!self.rules.is_empty()).then_some(&self.rules);
        let (own, marker) = ((self.target.as_ref(), self.tour), (None, true));
        let more_rules = (!self.rules.more.is_empty()).then_some(&self.rules.more);
        let is_marked = rules.is_some() && !serializer.is_human_readable();
        let is_marked_twice = is_marked && more_rules.is_some();
        let (target, tour) = if is_marked { marker } else { own };
        Stored {
            source: &self.source,
            target,
            tour,
            limits: &self.limits[..],
            lower_limits: &self.lower_limits[..],
            revisits: self.revisits,
            time_limit: self.time_limit,
            memory_limit: self.memory_limit,
            rules,
            ends: is_marked.then_some(if is_marked_twice { marker } else { own }),
            more_rules,
            last_ends: is_marked_twice.then_some(own),
        }
        .serialize(serializer)
    }
}

impl<'de, N: Deserialize<'de>, R: Deserialize<'de>> Deserialize<'de> for Query<N, R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored =
            deserializer.deserialize_struct("Query", FIELDS, EitherVersion(PhantomData))?;
        let ends = stored.last_ends.or(stored.ends);
        let (target, tour) = ends.unwrap_or((stored.target, stored.tour));
        Ok(Self {
            source: stored.source,
            target,
            tour,
            limits: stored.limits,
            lower_limits: stored.lower_limits,
            revisits: stored.revisits,
            rules: QueryRules {
                more: stored.more_rules.unwrap_or_default(),
                ..stored.rules.unwrap_or_default()
            },
            time_limit: stored.time_limit,
            memory_limit: stored.memory_limit,
            cancel: None,
        })
    }
}

struct EitherVersion<N, R>(PhantomData<(N, R)>);

impl<'de, N: Deserialize<'de>, R: Deserialize<'de>> Visitor<'de> for EitherVersion<N, R> {
    type Value = Owned<N, R>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a query")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        Stored::deserialize(MapAccessDeserializer::new(map))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        let mut stored = Stored {
            source: next(&mut seq, "source")?,
            target: next(&mut seq, "target")?,
            tour: next(&mut seq, "tour")?,
            limits: next(&mut seq, "limits")?,
            lower_limits: next(&mut seq, "lower_limits")?,
            revisits: next(&mut seq, "revisits")?,
            time_limit: next(&mut seq, "time_limit")?,
            memory_limit: next(&mut seq, "memory_limit")?,
            rules: None,
            ends: None,
            more_rules: None,
            last_ends: None,
        };
        if stored.tour && stored.target.is_none() {
            (stored.rules, stored.ends) = (next(&mut seq, "rules")?, next(&mut seq, "ends")?);
        }
        if matches!(stored.ends, Some((None, true))) {
            stored.more_rules = next(&mut seq, "more_rules")?;
            stored.last_ends = next(&mut seq, "last_ends")?;
        }
        Ok(stored)
    }
}

fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(
    seq: &mut A,
    field: &'static str,
) -> Result<T, A::Error> {
    seq.next_element()?
        .ok_or_else(|| A::Error::missing_field(field))
}
