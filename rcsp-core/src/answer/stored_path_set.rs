//! How a [`PathSet`] is serialized.
//!
//! A compact format may store fields by position, where one more would make sets that are already
//! stored unreadable. So the lower bound is written only in human-readable formats, and only if it
//! is not the first path's cost by proof.

use petgraph::visit::GraphBase;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Counters, Path, PathSet, Status, Stop};

#[derive(Serialize, Deserialize)]
#[serde(rename = "PathSet")]
struct Compact<P> {
    status: Status,
    paths: P,
    stop: Stop,
    counters: Counters,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "PathSet")]
struct Readable<P, C> {
    status: Status,
    paths: P,
    stop: Stop,
    counters: Counters,
    #[serde(default = "Option::default", skip_serializing_if = "Option::is_none")]
    lower_bound: Option<C>,
}

impl<G: GraphBase, C: Serialize, R> Serialize for PathSet<G, C, R>
where
    Path<G, C, R>: Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (status, paths, stop, counters) = (self.status, &self.paths, self.stop, self.counters);
        if serializer.is_human_readable() {
            let lower_bound = self.lower_bound.as_ref();
            Readable {
                status,
                paths,
                stop,
                counters,
                lower_bound,
            }
            .serialize(serializer)
        } else {
            Compact {
                status,
                paths,
                stop,
                counters,
            }
            .serialize(serializer)
        }
    }
}

impl<'de, G: GraphBase, C: Deserialize<'de>, R> Deserialize<'de> for PathSet<G, C, R>
where
    Path<G, C, R>: Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            let Readable {
                status,
                paths,
                stop,
                counters,
                lower_bound,
            } = Readable::deserialize(deserializer)?;
            Ok(Self {
                status,
                paths,
                stop,
                counters,
                lower_bound,
            })
        } else {
            let Compact {
                status,
                paths,
                stop,
                counters,
            } = Compact::deserialize(deserializer)?;
            Ok(Self {
                status,
                paths,
                stop,
                counters,
                lower_bound: None,
            })
        }
    }
}
