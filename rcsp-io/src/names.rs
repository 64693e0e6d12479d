//! Node names, and the way from a name to a node's index.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

use string_interner::backend::StringBackend;
use string_interner::symbol::SymbolU32;
use string_interner::{StringInterner, Symbol};

use crate::error::quote;
use crate::notation::is_grouped;
use crate::spelling::{composed, suggest};
use crate::{Error, ErrorKind, Number, limits};

/// Names in the order of their first use, in one allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct NameList {
    names: StringInterner<StringBackend<SymbolU32>>,
    /// The names that are integers written as floats; `None` where several have one value.
    /// Made at the first look-up that needs it, when the list is complete.
    floats: OnceLock<HashMap<i128, Option<u32>>>,
}

impl NameList {
    /// The index of `name`, which is added if it is new.
    pub(crate) fn intern(&mut self, name: &str) -> Result<u32, Error> {
        let index = self.names.get_or_intern(composed(name)).to_usize();
        limits::check(index + 1, limits::NODES, "nodes")?;
        Ok(index as u32)
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn get(&self, name: &str) -> Option<u32> {
        Some(self.names.get(composed(name))?.to_usize() as u32)
    }

    pub(crate) fn name(&self, index: usize) -> Option<&str> {
        self.names.resolve(SymbolU32::try_from_usize(index)?)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).filter_map(|index| self.name(index))
    }

    /// The node that has this value, written as an integer or else as a float.
    fn by_value(&self, value: i128) -> Option<u32> {
        let index_floats = || {
            let mut floats = HashMap::new();
            for (node, name) in (0..).zip(self.iter()) {
                if let Some(value) = float_integer(name) {
                    let entry = floats.entry(value);
                    entry
                        .and_modify(|shared| *shared = None)
                        .or_insert(Some(node));
                }
            }
            floats
        };
        (self.get(&value.to_string()))
            .or_else(|| *self.floats.get_or_init(index_floats).get(&value)?)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Names {
    /// This many nodes, named by their numbers from 1.
    Numbered(usize),
    Listed(NameList),
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Numbered(count) => *count,
            Self::Listed(list) => list.len(),
        }
    }

    pub(crate) fn name(&self, index: usize) -> Option<Cow<'_, str>> {
        match self {
            Self::Numbered(count) => (index < *count).then(|| (index + 1).to_string().into()),
            Self::Listed(list) => list.name(index).map(Cow::from),
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        match self {
            Self::Numbered(count) => {
                let number = name.parse().ok().or_else(|| asked_value(name))?;
                (1..=*count as i128)
                    .contains(&number)
                    .then(|| number as u32 - 1)
            }
            Self::Listed(list) => list.get(name).or_else(|| {
                let digits = name
                    .strip_suffix(".0")
                    .filter(|digits| digits.parse::<u64>().is_ok());
                list.get(digits?)
            }),
        }
    }

    /// Finds `12` under `12.0` or `1.2e+01` and the reverse, since pandas, NumPy and R turn columns
    /// of integers into floats.
    pub(crate) fn find_by_value(&self, name: &str) -> Option<u32> {
        match self {
            Self::Numbered(_) => None,
            Self::Listed(list) => list.by_value(asked_value(name)?),
        }
    }

    pub(crate) fn unknown(&self, name: &str, aliases: &Aliases) -> Error {
        let hint = match self {
            _ if self.len() == 0 => "the network is empty".to_owned(),
            Self::Numbered(count) => format!("the nodes are numbered 1 to {count}"),
            Self::Listed(list) => suggest(name, "nodes", list.iter().chain(aliases.names.iter())),
        };
        let message = format!("there is no node {}; {hint}", quote(name));
        Error::new(ErrorKind::UnknownNode, message)
    }
}

/// The value of a name such as `12.0` or `1e+05`.
pub(crate) fn float_integer(name: &str) -> Option<i128> {
    // Without a point or a signed exponent, `12E3` is more likely a code.
    let is_float = name.contains('.') || name.contains("e+") || name.contains("E+");
    is_float.then(|| Number::parse(name)?.scaled(0)).flatten()
}

/// The integer that a name stands for beyond doubt: `007` may be a code, and `7.000` may be 7000.
pub(crate) fn asked_value(name: &str) -> Option<i128> {
    match name.parse::<i128>() {
        Ok(value) => (value.to_string() == name).then_some(value),
        Err(_) => float_integer(name).filter(|_| !is_grouped(name, '.')),
    }
}

/// Further names by which nodes can be asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Aliases {
    pub(crate) names: NameList,
    /// For each name, the least rank that it was given at, and its node there; `None` for several.
    pub(crate) claims: Vec<(usize, Option<u32>)>,
}

impl Aliases {
    /// Gives `node` an alias, unless another node has it at a lesser rank.
    pub(crate) fn add(&mut self, alias: &str, node: u32, rank: usize) -> Result<(), Error> {
        if alias.is_empty() {
            return Ok(());
        }
        match self.claims.get_mut(self.names.intern(alias)? as usize) {
            None => self.claims.push((rank, Some(node))),
            Some(claim) if rank < claim.0 => *claim = (rank, Some(node)),
            Some(claim) if rank == claim.0 && claim.1 != Some(node) => claim.1 = None,
            Some(_) => {}
        }
        Ok(())
    }

    /// The node with this alias, or an error if several share it.
    pub(crate) fn find(&self, alias: &str) -> Result<Option<u32>, Error> {
        let found = (self.names.get(alias)).or_else(|| self.names.by_value(asked_value(alias)?));
        let shared = || {
            let message = format!("several nodes have the label {}; use an id", quote(alias));
            Error::new(ErrorKind::UnknownNode, message)
        };
        found
            .map(|index| self.claims[index as usize].1.ok_or_else(shared))
            .transpose()
    }
}
