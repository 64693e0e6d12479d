//! The ends of the arcs in a file that names its nodes nowhere else, so that a slip would make a new node.

use std::collections::HashMap;

use crate::error::quote;
use crate::names::{NameList, Names, asked_value};
use crate::spelling::folded;
use crate::vocabulary::is_missing;
use crate::{Column, Dataset, Error, ErrorKind, Format, Location, Options, limits};

#[derive(Default)]
pub(crate) struct Ends {
    pub(crate) names: NameList,
    /// The line on which each node first stands.
    lines: Vec<u64>,
    pub(crate) arcs: Vec<[u32; 2]>,
}

impl Ends {
    pub(crate) fn push(&mut self, [tail, head]: [&str; 2], line: u64) -> Result<(), Error> {
        self.arcs
            .push([self.names.intern(tail)?, self.names.intern(head)?]);
        self.lines.resize(self.names.len(), line);
        limits::check(self.arcs.len(), limits::ARCS, "arcs").map(drop)
    }

    pub(crate) fn into_dataset(
        mut self,
        format: Format,
        columns: Vec<Column>,
        file: &Location,
        options: &Options,
    ) -> Result<Dataset, Error> {
        if !options.exact_names {
            let twins = self.twins(file)?;
            self.merge(&twins)?;
        }
        Ok(Dataset::new(
            format,
            Names::Listed(self.names),
            self.arcs,
            columns,
        ))
    }

    /// For each node that is one integer written in two ways, the spelling that stands for it. pandas, NumPy and R turn
    /// single columns of integers into floats.
    ///
    /// # Errors
    /// A name looks like a missing value, or like another name.
    fn twins(&self, file: &Location) -> Result<HashMap<u32, u32>, Error> {
        let (mut respelled, mut twins) = (HashMap::new(), HashMap::new());
        let refuse = |node: u32, message: String| {
            Err(Error::new(ErrorKind::NodeName, message)
                .at(file.on_line(self.lines[node as usize])))
        };
        let is_digits = |name: &str| name.bytes().all(|byte| byte.is_ascii_digit());
        let is_plain = |name: &str| is_digits(name) && (name == "0" || !name.starts_with('0'));
        let others = || {
            (0..)
                .zip(self.names.iter())
                .filter(|(_, name)| !is_plain(name))
        };
        let is_alone = others().nth(1).is_none();
        for (node, name) in others() {
            // The one name among numbers is under more suspicion.
            let is_gap =
                || !name.contains(char::is_alphanumeric) || is_missing(&name.to_uppercase());
            if is_missing(name) || is_alone && is_gap() {
                return refuse(
                    node,
                    format!("{} may be a missing value, and no node", quote(name)),
                );
            }
            let value = asked_value(name);
            let padded = || name.parse().ok().filter(|_| is_digits(name));
            let plain = value
                .or_else(padded)
                .map_or_else(|| folded(name), |value| value.to_string());
            if plain == name {
                continue;
            }
            let twin = self.names.get(&plain);
            let twin = twin.unwrap_or_else(|| *respelled.entry(plain).or_insert(node));
            if twin != node && value.is_some() {
                twins.insert(node, twin);
            } else if twin != node {
                let other = quote(self.names.name(twin as usize).unwrap_or_default());
                return refuse(
                    node.max(twin),
                    format!("{other} and {} may be one node", quote(name)),
                );
            }
        }
        Ok(twins)
    }

    fn merge(&mut self, twins: &HashMap<u32, u32>) -> Result<(), Error> {
        if twins.is_empty() {
            return Ok(());
        }
        let mut merged = NameList::default();
        for end in self.arcs.as_flattened_mut() {
            let node = *twins.get(end).unwrap_or(end);
            *end = merged.intern(self.names.name(node as usize).unwrap_or_default())?;
        }
        self.names = merged;
        Ok(())
    }
}
