//! The network's section: a [`Section`] and, from version 2 of the format, a [`Sequel`].
//!
//! Files depend on the order of these fields and variants. Nodes and arcs go by their positions, from 0.

use std::io::{self, Read, Write};

use borsh::{BorshDeserialize, BorshSerialize};
use rcsp_store::read_array;

use crate::ErrorKind;

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Section {
    /// The columns that the index is for.
    pub(super) cost: String,
    pub(super) resources: Vec<String>,
    /// Every node once, in an order that keeps neighbours together.
    pub(super) node_order: Array<u32, 4>,
    pub(super) network: Network,
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Sequel {
    pub(super) ways: Option<Ways>,
    pub(super) allows_floats: bool,
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Ways {
    /// For each row, 1 if it leads forward plus 2 if it leads back.
    pub(super) leads: Vec<u8>,
    /// The columns for the two ways, and whether a negative number in them means that there is no such way.
    pub(super) pairs: Vec<(u32, u32, bool)>,
    pub(super) undirected: bool,
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Network {
    pub(super) names: Names,
    /// Each with its rank, and its node unless several share it.
    pub(super) aliases: Vec<(String, u64, Option<u32>)>,
    /// The tail and the head of each arc.
    pub(super) ends: Ends,
    /// The arcs that also lead backward.
    pub(super) two_way: Array<u32, 4>,
    pub(super) zones: Vec<u32>,
    pub(super) columns: Vec<Column>,
    /// Only in version 1: the two columns of a pgRouting table, and whether it is undirected.
    pub(super) reverse_cost: Option<(u32, u32, bool)>,
    /// The three nodes of each, and whether it is forbidden.
    pub(super) turns: Option<Vec<([u32; 3], bool)>>,
    pub(super) query: Option<Query>,
    /// Whether a decimal point was seen, where the first decimal comma is, and the first point in doubt.
    pub(super) marks: (bool, Option<Place>, Option<Fault>),
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) enum Names {
    /// So many, from 1.
    Numbered(u32),
    Listed(Vec<String>),
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Column {
    pub(super) name: String,
    pub(super) role: Role,
    /// Integers are the numbers times ten to this power.
    pub(super) scale: u32,
    /// On the first arcs. Any others have zero, or one in `hops`.
    pub(super) values: Values,
    /// The arcs that hold `inf` instead.
    pub(super) infinite: Vec<u32>,
    /// By node: the amounts, and the two ends of the windows.
    pub(super) at_nodes: [Vec<(u32, Number)>; 3],
    /// For every turn or for none.
    pub(super) at_turns: Vec<Number>,
    pub(super) fault: Option<Fault>,
    /// What becomes its fault beside a decimal comma.
    pub(super) doubt: Option<Fault>,
    pub(super) first_negative: Option<Place>,
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) enum Role {
    Weight,
    Identifier,
    Text(bool),
    Empty,
    Hops,
    NotOnArcs(Fault),
    DescribesNodes(Place),
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) enum Values {
    I32(Array<i32, 4>),
    I64(Array<i64, 8>),
    I128(Vec<i128>),
    F64(Vec<f64>),
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Query {
    pub(super) source: u32,
    /// `None` for a tour.
    pub(super) target: Option<u32>,
    pub(super) limits: Vec<(String, Number)>,
    pub(super) lower_limits: Vec<(String, Number)>,
    pub(super) place: Option<Place>,
}

/// The digits, the power of ten or none for an infinity, and whether further digits were cut off.
pub(super) type Number = (i128, Option<i32>, bool);
/// A file and a line of it.
pub(super) type Place = (String, Option<u64>);
/// A position among the `KINDS`, and a message.
pub(super) type Fault = (u8, String, Option<Place>);

/// The first stands in for any that is not listed.
pub(super) const KINDS: [ErrorKind; 7] = [
    ErrorKind::Malformed,
    ErrorKind::NotANumber,
    ErrorKind::AmbiguousNumber,
    ErrorKind::UnknownColumn,
    ErrorKind::Duplicate,
    ErrorKind::Truncated,
    ErrorKind::NodeAmounts,
];

/// A `Vec` whose items have `SIZE` bytes, and are read in blocks.
pub(super) struct Array<T, const SIZE: usize>(pub(super) Vec<T>);
pub(super) type Ends = Array<[u32; 2], 8>;

impl<T: BorshSerialize, const SIZE: usize> BorshSerialize for Array<T, SIZE> {
    fn serialize<W: Write>(&self, writer: &mut W) -> io::Result<()> {
        self.0.serialize(writer)
    }
}

impl<T: BorshDeserialize + Default, const SIZE: usize> BorshDeserialize for Array<T, SIZE> {
    fn deserialize_reader<R: Read>(reader: &mut R) -> io::Result<Self> {
        read_array(reader, |bytes: [u8; SIZE]| {
            T::deserialize(&mut &bytes[..]).unwrap_or_default()
        })
        .map(Self)
    }
}
