//! The kinds of rule, and the table of what the front ends know about each.

/// What a rule asks of a path. An explanation blames rules in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RuleKind {
    Limit,
    AtLeast,
    AvoidNodes,
    AvoidArcs,
    AvoidEdges,
    InOrder,
    Via,
    EachAtLeast,
    EachAtMost,
    Battery,
}

/// What the user gives with a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Nothing.
    Switch,
    Nodes,
    /// Pairs of nodes. A pair that no arc joins gets a warning.
    Arcs,
    /// Positions among the input's arcs.
    Edges,
    /// A column and an upper bound.
    AtMost,
    /// A column and a lower bound.
    AtLeast,
    /// A column and a number that is not negative.
    Capacity,
}

/// What a rule does to a problem. This decides which network serves it, and how it is explained.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It bounds a column's sum.
    Limits,
    /// It bounds a column's total, which is then no sum, since it never falls below zero. The `remark` is a
    /// [`phrase`](RuleSpec::phrase) that says so beside the total.
    Clamps { remark: &'static str },
    /// It closes arcs, so a network can be prepared without them. A column of such a rule is compared, not summed.
    Closes,
    /// It rules out paths in any other way.
    Narrows,
}

#[derive(Debug)]
pub struct RuleSpec {
    pub kind: RuleKind,
    pub form: Form,
    pub effect: Effect,
    /// The keyword in Python.
    pub option: &'static str,
    /// The flag on the command line, and its help.
    pub flag: &'static str,
    pub help: &'static str,
    /// Its names in a query table's header, between spaces. For a rule on a column they follow `COLUMN_`.
    pub headers: &'static str,
    /// The rule in words, with `{nodes}`, or `{column}` and `{number}`, for its value.
    pub phrase: &'static str,
}

/// A row for each [`RuleKind`], in the order of `--help`.
pub static RULES: &[RuleSpec] = &[
    RuleSpec {
        kind: RuleKind::Limit,
        form: Form::AtMost,
        effect: Effect::Limits,
        option: "limits",
        flag: "--limit",
        help: "The most that the path may use of a column; may repeat",
        headers: "",
        phrase: "limit {number}",
    },
    RuleSpec {
        kind: RuleKind::AtLeast,
        form: Form::AtLeast,
        effect: Effect::Limits,
        option: "at_least",
        flag: "--at-least",
        help: "The least that the path must use of a column; may repeat",
        headers: "",
        phrase: "lower limit {number}",
    },
    RuleSpec {
        kind: RuleKind::AvoidNodes,
        form: Form::Nodes,
        effect: Effect::Closes,
        option: "avoid_nodes",
        flag: "--avoid",
        help: "Do not touch NODE",
        headers: "avoid_nodes avoid_node avoid",
        phrase: "avoiding {nodes}",
    },
    RuleSpec {
        kind: RuleKind::AvoidArcs,
        form: Form::Arcs,
        effect: Effect::Closes,
        option: "avoid_arcs",
        flag: "--avoid-arc",
        help: "Take no arc from the one node to the other",
        headers: "",
        phrase: "avoiding {nodes}",
    },
    RuleSpec {
        kind: RuleKind::AvoidEdges,
        form: Form::Edges,
        effect: Effect::Closes,
        option: "avoid_edges",
        flag: "--avoid-edge",
        help: "Do not take the arc at POSITION in the input, from 0, in either direction",
        headers: "avoid_edges avoid_edge",
        phrase: "avoiding {nodes}",
    },
    RuleSpec {
        kind: RuleKind::Via,
        form: Form::Nodes,
        effect: Effect::Narrows,
        option: "via_nodes",
        flag: "--via",
        help: "Touch NODE on the way",
        headers: "via_nodes via_node via",
        phrase: "going via {nodes}",
    },
    RuleSpec {
        kind: RuleKind::InOrder,
        form: Form::Switch,
        effect: Effect::Narrows,
        option: "in_order",
        flag: "--in-order",
        help: "Touch the via nodes in the order given",
        headers: "",
        phrase: "keeping the order of the via nodes",
    },
    RuleSpec {
        kind: RuleKind::EachAtLeast,
        form: Form::AtLeast,
        effect: Effect::Closes,
        option: "each_at_least",
        flag: "--each-at-least",
        help: "Take only arcs whose own value of a column is at least this, as for a bandwidth",
        headers: "each_at_least",
        phrase: "needing {column} of at least {number} on each arc",
    },
    RuleSpec {
        kind: RuleKind::EachAtMost,
        form: Form::AtMost,
        effect: Effect::Closes,
        option: "each_at_most",
        flag: "--each-at-most",
        help: "Take only arcs whose own value of a column is at most this, as for a slope",
        headers: "each_at_most",
        phrase: "needing {column} of at most {number} on each arc",
    },
    RuleSpec {
        kind: RuleKind::Battery,
        form: Form::Capacity,
        effect: Effect::Clamps {
            remark: "missing from a battery of {number}",
        },
        option: "battery",
        flag: "--battery",
        help: "Draw a column from a battery that starts full and must never run out; negative amounts charge it",
        headers: "",
        phrase: "the capacity of {number} on the battery {column}",
    },
];

impl RuleKind {
    pub fn spec(self) -> &'static RuleSpec {
        let spec = RULES.iter().find(|spec| spec.kind == self);
        spec.expect("each kind of rule has a row")
    }
}

impl Form {
    pub fn is_on_column(self) -> bool {
        matches!(self, Self::AtMost | Self::AtLeast | Self::Capacity)
    }
}

impl Effect {
    /// Whether the rule's column must be a resource. A request has at most one such rule of each kind on a column.
    pub fn bounds_total(self) -> bool {
        matches!(self, Self::Limits | Self::Clamps { .. })
    }

    pub fn clamps(self) -> bool {
        matches!(self, Self::Clamps { .. })
    }
}
