//! An index file with its network: writing one, and taking its index for a run.

use std::io::{self, Read, Write};
use std::sync::Arc;

use rcsp_core::{Ids, Prepared};
use rcsp_index::internal::StoredIndex;
use rcsp_index::{Index, IndexFileError};
use rcsp_io::internal::{IndexFile, index_file, write_network};
use rcsp_io::{Dataset, Instance, Scalar};
use rcsp_store::Writer;

use crate::columns::{Columns, is_same_column};
use crate::error::Error;
use crate::network::NamedNetwork;
use crate::scalar::with_instance;

/// Builds the index for the network's cost and resources, and writes the two.
pub fn write_index<E: From<Error> + From<io::Error>>(
    network: &NamedNetwork,
    index: &Index,
    output: &mut dyn Write,
) -> Result<(), E> {
    let selection = network.selection();
    with_instance!(network.instance(), instance => {
        let resources = Vec::from_iter(selection.resources());
        let prepared = rcsp_core::RcspSolver::prepare(index, instance.network(), &resources).map_err(Error::from)?;
        Ok(write_prepared(instance, &prepared, Some(network.dataset()), output)?)
    })
}

/// The file has a `network` if one is given: the instance's dataset, perhaps with other names.
pub(crate) fn write_prepared<W: Scalar>(
    instance: &Instance<'_, W>,
    prepared: &Prepared<'_, Ids, W>,
    network: Option<&Dataset>,
    output: &mut dyn Write,
) -> io::Result<()> {
    let mut file = Writer::new(output)?;
    match network {
        Some(dataset) => write_network(instance, dataset, &mut file)?,
        None => file.section(&())?,
    }
    StoredIndex::write(prepared, &mut file).map_err(|error| match error {
        IndexFileError::Io(error) => error,
        other => io::Error::other(other),
    })
}

/// The resources of the dataset's index, in its order and as they are `asked` for. `None` unless it has an index for this `cost` and
/// all of those.
pub fn indexed_resources<'a>(
    dataset: &'a Dataset,
    cost: Option<&str>,
    asked: &[&'a str],
) -> Option<Vec<&'a str>> {
    let (file, is_same) = (index_file(dataset)?, |a: &str, b: &str| {
        is_same_column(dataset, a, b)
    });
    let as_asked = |own: &'a String| {
        asked
            .iter()
            .copied()
            .find(|name| is_same(name, own))
            .unwrap_or(own)
    };
    let resources = Vec::from_iter(file.resources().iter().map(as_asked));
    let is_indexed = |name: &&str| resources.iter().any(|own| is_same(name, own));
    (cost.is_none_or(|cost| is_same(cost, file.cost())) && asked.iter().all(is_indexed))
        .then_some(resources)
}

/// An index that has been read, for [`NetworkSolver::load`](crate::NetworkSolver::load).
pub struct ReadIndex(pub(crate) StoredIndex);

impl ReadIndex {
    /// Reads the file that messages call `name`.
    pub fn read(name: &str, file: io::Result<impl Read>) -> Result<Self, Error> {
        let stored = file
            .map_err(IndexFileError::from)
            .and_then(|mut bytes| StoredIndex::read(&mut bytes));
        stored
            .map(Self)
            .map_err(|cause| Error::IndexFile(format!("{name}: {cause}")))
    }

    /// Those that it was built for, in their order.
    pub fn resources(&self) -> &[String] {
        self.0.resources()
    }
}

/// What has come of a stored index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loaded {
    AsStored,
    /// Another release has laid it out, so it was built again.
    Rebuilt,
    /// The run's network is not the file's: it has other tables, directions or closed arcs.
    OtherNetwork,
}

impl NamedNetwork {
    /// [`new`](Self::new), while another thread of rayon's current pool reads the dataset's index, if it has one.
    pub fn with_index(
        dataset: &Arc<Dataset>,
        columns: Columns,
    ) -> Result<(Self, Option<ReadIndex>), Error> {
        let read = |file: &IndexFile| ReadIndex::read(file.name(), file.open());
        let (network, index) = rayon::join(
            || Self::new(Arc::clone(dataset), columns),
            || index_file(dataset).map(read),
        );
        Ok((network?, index.transpose()?))
    }
}
