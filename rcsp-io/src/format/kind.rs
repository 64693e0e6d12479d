//! The names of the formats.

use std::fmt;

/// A format of network files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A table of arcs with a header: `source`, `target` and weights.
    Csv,
    /// The `.gr` files of the 9th DIMACS Implementation Challenge; the columns are `w1`, `w2`, ...
    Dimacs,
    /// Beasley and Christofides' format in the OR-Library; the columns are `cost`, `r1`, ...
    OrLibrary,
    /// The `_net.tntp` files of Transportation Networks for Research.
    Tntp,
    /// GraphML; the columns are its edge attributes.
    GraphMl,
    /// The `.sppcc` pricing problems of SPPRCLIB; the columns are `cost` and `demand`.
    Spprclib,
    /// TSPLIB, CVRPLIB, VRPLIB and OPLib; the columns are `cost` and any of `demand`, `time` and `distance`.
    Tsplib,
    /// Rows of `source target w1 w2 ...` without a header, or as Python prints them.
    EdgeList,
    /// The file of `rcsp index`, with the columns of the network that it was made from.
    Index,
    /// Solomon's vehicle routing problems with time windows; the columns are `cost`, `demand` and `time`.
    Solomon,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Csv => "CSV",
            Self::Dimacs => "DIMACS",
            Self::OrLibrary => "OR-Library",
            Self::Tntp => "TNTP",
            Self::GraphMl => "GraphML",
            Self::Spprclib => "SPPRCLIB",
            Self::Tsplib => "TSPLIB",
            Self::EdgeList => "edge list",
            Self::Solomon => "Solomon",
            Self::Index => "rcsp index",
        })
    }
}
