//! The figures that the paper gives.

/// A row of the paper's tables. Times are in seconds, for 1000 queries.
pub(super) struct Published {
    pub(super) name: &'static str,
    pub(super) nodes: u32,
    pub(super) arcs: u32,
    pub(super) feasible: usize,
    pub(super) cplex: f64,
    pub(super) revtree: f64,
}

#[rustfmt::skip]
pub(super) const PUBLISHED: [Published; 3] = [
    Published { name: "G1", nodes: 500, arcs: 3_923, feasible: 910, cplex: 428.265, revtree: 2.69 },
    Published { name: "G2", nodes: 1_000, arcs: 16_345, feasible: 967, cplex: 1_607.58, revtree: 47.524 },
    Published { name: "G3", nodes: 1_500, arcs: 36_655, feasible: 676, cplex: 7_571.22, revtree: 94.217 },
];

impl Published {
    pub(super) fn row(&self) -> [String; 8] {
        [
            format!("{} paper", self.name),
            self.nodes.to_string(),
            self.arcs.to_string(),
            self.feasible.to_string(),
            0.to_string(),
            self.cplex.to_string(),
            self.revtree.to_string(),
            format!("{:.0}", self.cplex / self.revtree),
        ]
    }
}
