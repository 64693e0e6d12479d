//! What can be wrong with a network, a query or a path.

use std::fmt;

use crate::Feature;

/// Why a network could not be built or a query could not be answered.
///
/// A query that has no feasible path is not an error: see [`Status`](crate::Status).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A cost, amount or limit is NaN, or a cost or amount is infinite.
    #[error("{name} is not a finite number {place}")]
    #[non_exhaustive]
    NotFinite {
        /// `cost`, or the name of the resource.
        name: String,
        /// Where the value came from.
        place: Place,
    },
    /// Two resources were given the same name.
    #[error("there are two resources named `{name}`")]
    #[non_exhaustive]
    DuplicateResource {
        /// The repeated name.
        name: String,
    },
    /// The network has no resource of that name.
    #[error("there is no resource named `{name}`{}", hint(.nearest))]
    #[non_exhaustive]
    UnknownResource {
        /// The name that was asked for.
        name: String,
        /// The most similar name that the network has.
        nearest: Option<String>,
    },
    /// An attribute was named where a total is needed.
    #[error("`{name}` is an attribute and has no total; use a threshold, or add it as a resource")]
    #[non_exhaustive]
    NotSummed {
        /// The attribute.
        name: String,
    },
    /// A node is not in the network.
    #[error("the {role} is not in the network")]
    #[non_exhaustive]
    UnknownNode {
        /// `source`, `target`, `via node`, `node to avoid` or `node`.
        role: &'static str,
    },
    /// An edge is not in the network.
    #[error("the edge is not in the network")]
    UnknownEdge,
    /// The network knows an edge's id, but with other ends.
    #[error(
        "the edge has other ends in the network, where its id is {place}; \
        build the network again after adding or removing edges"
    )]
    #[non_exhaustive]
    OtherEnds {
        /// The edge that has this id in the network.
        place: Place,
    },
    /// A new value has no equal in the type of its column.
    #[error("{value} does not fit the number type of {name} exactly, {place}")]
    #[non_exhaustive]
    Inexact {
        /// `cost`, or the name of the resource.
        name: String,
        /// The value, as text.
        value: String,
        /// The edge.
        place: Place,
    },
    /// The graph has more nodes or arcs than 32-bit indices can number.
    #[error("the graph has more than 2^31 nodes or arcs")]
    TooLarge,
    /// The network has more turns than can be held. Each pair of an edge into a node and one out
    /// of it is a turn.
    #[error("the network has more than 2^27 turns, most of them {place}")]
    #[non_exhaustive]
    TooManyTurns {
        /// The node with the most turns.
        place: Place,
    },
    /// The network's turns do not fit under a cap on the process's memory.
    #[error("there is not enough memory for the network's {turns} turns, most of them {place}")]
    #[non_exhaustive]
    NoRoomForTurns {
        /// The number of turns.
        turns: u64,
        /// The node with the most turns.
        place: Place,
    },
    /// A battery's capacity is below zero.
    #[error("the capacity of the battery `{name}` is negative")]
    #[non_exhaustive]
    NegativeCapacity {
        /// The resource.
        name: String,
    },
    /// The query does not suit the method that it was passed to.
    #[error("{reason}")]
    #[non_exhaustive]
    InvalidQuery {
        /// What is wrong, and what to do instead.
        reason: &'static str,
    },
    /// The query limits a resource, or asks for a front against one, that was not named to `prepare`.
    #[error("the query uses `{name}`, which was not named to `prepare`")]
    #[non_exhaustive]
    NotPrepared {
        /// The resource.
        name: String,
    },
    /// The problem has a feature that the solver cannot handle.
    #[error("the solver `{solver}` does not support {feature}{}", together(.together_with))]
    #[non_exhaustive]
    Unsupported {
        /// The solver's name.
        solver: String,
        /// The first feature that it lacks.
        feature: Feature,
        /// Set if the solver lacks the feature only in combination with this.
        together_with: Option<&'static str>,
    },
    /// A custom resource added a cost that cannot be used.
    #[error("a custom resource adds {cost:?} to the cost {place}, but {reason}")]
    #[non_exhaustive]
    InvalidAddedCost {
        /// The cost that it added.
        cost: f64,
        /// The edge.
        place: Place,
        /// Why that cost cannot be used.
        reason: &'static str,
    },
    /// A total of the answer does not fit its type: its cost, a bounded resource or an axis of the front.
    #[error("the path's total {name} does not fit its number type")]
    #[non_exhaustive]
    Overflow {
        /// `cost`, or the name of the resource.
        name: String,
    },
    /// A path breaks a rule of the query. From `solve`, this is a fault of the solver.
    #[error("invalid path: {0}")]
    InvalidPath(Violation),
    /// The flag that cancels a solver's preprocessing was set.
    #[error("preparing was cancelled")]
    Cancelled,
    /// A search ran into a limit of its budget, where only a whole answer would do.
    #[error("the search was stopped before it had the whole answer")]
    Stopped(crate::Stop),
    /// A solver failed for a reason of its own, such as an error in a library that it calls.
    #[error("the solver failed: {0}")]
    Solver(String),
}

impl Error {
    /// The error with which a solver refuses a problem.
    pub fn unsupported(solver: &str, feature: Feature) -> Self {
        Self::Unsupported {
            solver: solver.to_owned(),
            feature,
            together_with: None,
        }
    }

    /// The error with which a solver refuses a supported feature in combination with `other`.
    pub fn unsupported_together(solver: &str, feature: Feature, other: &'static str) -> Self {
        Self::Unsupported {
            solver: solver.to_owned(),
            feature,
            together_with: Some(other),
        }
    }

    /// The error for a query that does not suit the method it was passed to.
    pub fn invalid_query(reason: &'static str) -> Self {
        Self::InvalidQuery { reason }
    }

    pub(crate) fn not_summed(name: &str) -> Self {
        let name = name.to_owned();
        Self::NotSummed { name }
    }

    pub(crate) fn overflow(name: &str) -> Self {
        let name = name.to_owned();
        Self::Overflow { name }
    }

    pub(crate) fn not_finite(name: &str, place: Place) -> Self {
        Self::NotFinite {
            name: name.to_owned(),
            place,
        }
    }
}

fn together(other: &Option<&str>) -> String {
    other.map_or_else(String::new, |other| format!(" together with {other}"))
}

fn hint(nearest: &Option<String>) -> String {
    let hint = |name| format!("; did you mean `{name}`?");
    nearest.as_ref().map_or_else(String::new, hint)
}

/// Where a bad number came from.
///
/// Nodes are counted from 0 in the order in which the graph lists them. In a `Graph` that is the
/// node's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// An edge from the first node to the second.
    Edge(usize, usize),
    /// A node's cost, amount or window.
    Node(usize),
    /// A limit or a threshold of the query.
    Query,
    /// The turn through these three nodes.
    Turn(usize, usize, usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edge(tail, head) => write!(f, "on the edge from node {tail} to node {head}"),
            Self::Node(node) => write!(f, "at node {node}"),
            Self::Turn(from, via, to) => write!(
                f,
                "on the turn from node {from} through node {via} to node {to}"
            ),
            Self::Query => f.write_str("in the query"),
        }
    }
}

/// The rule that a path breaks. Positions count the path's nodes or edges from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The path does not lead from the source to the target, or a tour visits no other node.
    #[error("it does not lead where the query asks")]
    WrongEnds,
    /// The edge at this position is missing, banned, or does not join its two nodes.
    #[error("edge {0} is missing, is banned or does not continue the path")]
    BrokenAt(usize),
    /// A node repeats, and revisits are not allowed.
    #[error("a node repeats")]
    RepeatsNode,
    /// The path passes through the node at this position, which may only be an end.
    #[error("it passes through its node {0}, which may only be an end")]
    CrossesEndOnly(usize),
    /// This resource's total is past its window at the node at this position.
    #[error("`{0}` misses the window at its node {1}")]
    Late(String, usize),
    /// This resource's total is above its limit.
    #[error("`{0}` is above its limit")]
    AboveLimit(String),
    /// This resource's total is below its lower limit.
    #[error("`{0}` is below its lower limit")]
    BelowLimit(String),
    /// A custom resource forbids one of its steps, or does not accept its end.
    #[error("a custom resource forbids it")]
    Custom,
    /// The node at this position is one to avoid.
    #[error("its node {0} is to be avoided")]
    AvoidedNode(usize),
    /// The edge at this position is one to avoid.
    #[error("its edge {0} is to be avoided")]
    AvoidedArc(usize),
    /// This resource's amount on the edge at this position is beyond a threshold.
    #[error("`{0}` on its edge {1} is beyond the threshold")]
    BeyondThreshold(String, usize),
    /// The path misses a via node, or touches them out of order.
    #[error("it misses a via node, or takes them out of order")]
    MissesVia,
    /// The turn at the node at this position is forbidden.
    #[error("it makes a forbidden turn at its node {0}")]
    ForbiddenTurn(usize),
    /// An edge is taken twice in one direction, on a network with turns and without revisits.
    #[error("it takes an edge twice in one direction")]
    RepeatsArc,
    /// This battery runs out on the way to the node at this position, or there.
    #[error("the battery `{0}` runs out by its node {1}")]
    RunsOut(String, usize),
}

impl From<Violation> for Error {
    fn from(violation: Violation) -> Self {
        Self::InvalidPath(violation)
    }
}
