//! From inputs to a dataset, and to the queries on it.

use petgraph::graph::NodeIndex;

use crate::column::{Column, HOPS};
use crate::table::Queries;
use crate::text::Text;
use crate::{Dataset, DecimalMark, Error, Input, Location, Options, Request, format, table, text};

impl Dataset {
    /// Reads a network from one input, or from DIMACS inputs with one weight each.
    ///
    /// # Errors
    /// An input cannot be read, breaks the rules of its format, or is past the
    /// [`limits`](crate::limits). A cell that is not a number is an error only when its column is used.
    pub fn read(inputs: &[Input], options: &Options) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let mut dataset = format::read(inputs, options, &mut warnings)?;
        dataset.warnings = warnings;
        dataset.files = inputs.iter().filter_map(Input::real_path).collect();
        if let (Some(DecimalMark::Comma), [first, ..]) = (options.decimal_mark, inputs) {
            dataset
                .marks
                .comma
                .get_or_insert(Location::whole(first.name()));
        }
        dataset.allows_floats |= options.allows_floats;
        dataset.complete(options.undirected);
        Ok(dataset)
    }

    /// The last steps for arcs from any source: no loop leads back, and there is a column `hops`.
    pub(crate) fn complete(&mut self, is_undirected: bool) {
        if is_undirected {
            self.make_undirected();
        }
        (self.two_way).retain(|&arc| self.ends[arc as usize][0] != self.ends[arc as usize][1]);
        if self.find_column(HOPS).is_none() {
            self.columns.push(Column::hops());
        }
    }

    /// Reads a node table: `node` and any of `COLUMN`, `COLUMN_earliest` and `COLUMN_latest`.
    ///
    /// An empty cell sets nothing. A column that the arcs lack is zero on every arc, and is an error
    /// in [`select`](Self::select) unless it is selected or only describes the nodes, as coordinates do.
    ///
    /// # Errors
    /// As for [`read`](Self::read); also for an unknown or repeated node, and a window that is
    /// empty or on an unknown column. The dataset is then unchanged.
    pub fn read_nodes(&mut self, input: &Input, options: &Options) -> Result<(), Error> {
        self.read_beside(input, options, |text, dataset| {
            table::read_nodes(text, options, dataset)
        })?;
        self.files.extend(input.real_path());
        Ok(())
    }

    /// Reads a turn table: `from`, `via`, `to`, and any columns of amounts.
    ///
    /// `inf` in any column forbids the turn, an empty cell is zero, and a turn that is not listed is free.
    /// Even with no rows, paths may then repeat nodes; see
    /// [`turn_cost`](rcsp_core::NetworkBuilder::turn_cost). A column that the arcs lack is as in a node table.
    ///
    /// # Errors
    /// As for [`read`](Self::read); also for an unknown node, a turn that is repeated or that no two
    /// arcs form, an amount of -1 or a table without amounts, and a second table. The dataset is then unchanged.
    pub fn read_turns(&mut self, input: &Input, options: &Options) -> Result<(), Error> {
        self.read_beside(input, options, |text, dataset| {
            table::read_turns(text, options, dataset)
        })?;
        self.files.extend(input.real_path());
        Ok(())
    }

    /// Reads a query table: `source`, `target`, an optional `id`, columns of limits, and any of
    /// `avoid_nodes`, `avoid_edges`, `via_nodes`, `COLUMN_each_at_least` and `COLUMN_each_at_most`. Each request keeps
    /// the file's [own limits](Self::with_own_limits) on other columns.
    ///
    /// # Errors
    /// As for [`read`](Self::read); also for an unknown node, an empty limit, and a column of
    /// numbers that names no column of the network.
    pub fn read_queries(
        &mut self,
        input: &Input,
        options: &Options,
    ) -> Result<Vec<Request>, Error> {
        let queries = open_queries(self, input, options)?;
        (0..queries.len())
            .map(|row| Ok(self.with_own_limits(queries.request(row, self)?)))
            .collect()
    }

    /// Reads a further input that refers to this dataset, and keeps its warnings if that succeeds.
    fn read_beside<T>(
        &mut self,
        input: &Input,
        options: &Options,
        read: impl FnOnce(&mut Text, &mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut warnings = Vec::new();
        let result = text::read(input, options, &mut warnings, |text| read(text, self))?;
        self.warnings.append(&mut warnings);
        Ok(result)
    }
}

/// [`Dataset::read_queries`], for a table that may be too long to hold as requests.
pub fn open_queries(
    dataset: &mut Dataset,
    input: &Input,
    options: &Options,
) -> Result<Queries, Error> {
    dataset.read_beside(input, options, |text, dataset| {
        Queries::read(text, options, dataset)
    })
}

/// Reads a list of nodes: one name on each line, or the column `node` of a table.
///
/// # Errors
/// As for [`Dataset::read`]; also for an unknown node.
pub fn read_node_list(
    dataset: &mut Dataset,
    input: &Input,
    options: &Options,
) -> Result<Vec<NodeIndex>, Error> {
    dataset.read_beside(input, options, |text, dataset| {
        table::read_node_list(text, dataset)
    })
}
