//! A generated network, as a graph, for the solvers, or as CSV.

use std::{fmt, io};

use rcsp_core::petgraph::graph::{DiGraph, EdgeIndex};
use rcsp_core::petgraph::visit::EdgeRef;
use rcsp_core::{Ids, Network};

/// A network made by [`Waxman`](crate::Waxman) or [`Grid`](crate::Grid). It displays as a description of how it was made.
///
/// Weights are integers, and positive in those two. The resources are named `r1`, `r2` and so on.
#[derive(Clone, Debug)]
pub struct Generated {
    graph: DiGraph<(), ()>,
    /// The costs, then each resource's amounts, by edge index.
    columns: Vec<Vec<i64>>,
    description: String,
}

impl Generated {
    pub(super) fn new(
        nodes: u32,
        ends: &[(u32, u32)],
        columns: Vec<Vec<i64>>,
        description: String,
    ) -> Self {
        let mut graph = DiGraph::with_capacity(nodes as usize, ends.len());
        for _ in 0..nodes {
            graph.add_node(());
        }
        graph.extend_with_edges(ends);
        Self {
            graph,
            columns,
            description,
        }
    }

    /// The nodes and arcs.
    pub fn graph(&self) -> &DiGraph<(), ()> {
        &self.graph
    }

    /// An arc's cost, followed by its amount of each resource.
    ///
    /// # Panics
    /// If the graph has no such edge.
    pub fn weights(&self, edge: EdgeIndex) -> impl Iterator<Item = i64> {
        self.columns.iter().map(move |column| column[edge.index()])
    }

    /// The network that solvers take.
    pub fn network(&self) -> Network<Ids, i64> {
        let mut builder = Network::builder(&self.graph, |e| self.columns[0][e.id().index()]);
        for (name, amounts) in self.resource_names().zip(&self.columns[1..]) {
            builder = builder.resource(name, |e| amounts[e.id().index()]);
        }
        builder
            .build()
            .expect("integers, distinct names and a checked size are always valid")
    }

    /// Writes an arc table with the columns `source`, `target`, `cost`, `r1` and so on. Nodes are
    /// named by their index.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_csv(&self, out: impl io::Write) -> io::Result<()> {
        use io::Write;

        let mut out = io::BufWriter::new(out);
        let names: String = self.resource_names().map(|r| format!(",{r}")).collect();
        writeln!(out, "source,target,cost{names}")?;
        for edge in self.graph.edge_references() {
            write!(out, "{},{}", edge.source().index(), edge.target().index())?;
            self.weights(edge.id())
                .try_for_each(|weight| write!(out, ",{weight}"))?;
            writeln!(out)?;
        }
        out.flush()
    }

    fn resource_names(&self) -> impl Iterator<Item = String> {
        (1..self.columns.len()).map(|number| format!("r{number}"))
    }
}

impl fmt::Display for Generated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.description)
    }
}
