//! Saves an index and loads it. docs/index.md describes the format.
//!
//! The description says what the index was built for, and every release reads it. The search structures are read only
//! by a release with the same layout; any other builds them again.

mod error;
mod fingerprint;

use std::any::Any;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use borsh::{BorshDeserialize, BorshSerialize};
use rcsp_core::internal::{NetworkExt, PreparedExt, prepare_with};
use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::Preprocessed;
use rcsp_core::{Network, Prepared, RcspSolver, Weight};
use rcsp_kernel::driver::{Driver, with_windows};
use rcsp_kernel::method::Method;
use rcsp_kernel::prepared_graph::PreparedGraph;
use rcsp_kernel::relaxation::Origin;
use rcsp_kernel::stored_graph::StoredGraph;
use rcsp_labeling::internal::LabelSetting;
use rcsp_lagrange::internal::{CloseGap, Fastest};
use rcsp_store::{Contents, Reader, Section, Writer, output, require};

pub use self::error::IndexFileError;
use self::fingerprint::{fingerprints, of_arrays};
use crate::Index;
use crate::bounds::CoreHierarchy;
use crate::control::Control;
use crate::method::IndexMethod;

/// The version of the search structures. It must rise with any change to what they hold or mean. That includes the
/// shift of negative values and the scaling of weights.
const LAYOUT: u32 = 1;

#[derive(BorshSerialize, BorshDeserialize)]
struct Description {
    /// The resources that were named to `prepare`, and those with windows.
    resources: Vec<String>,
    fingerprints: Vec<u64>,
}

impl Description {
    fn read(reader: &mut Contents<'_>) -> io::Result<Self> {
        let description = Self::deserialize_reader(reader)?;
        let is_whole = description.fingerprints.len() == 2 + description.resources.len();
        require(is_whole, "it lacks a fingerprint")?;
        Ok(description)
    }

    /// Refuses any other network. `resources` are its indices for those of the description.
    fn check<G: GraphBase, C: Weight, R: Weight>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<(), IndexFileError> {
        let (flat, own) = (network.flat(), fingerprints(network, resources));
        let mut windowed = with_windows(flat, &[]).into_iter();
        let has_new_windows = windowed.find(|resource| !resources.contains(resource));
        let first_difference = own.iter().zip(&self.fingerprints).position(|(a, b)| a != b);
        let other = match (first_difference, has_new_windows) {
            (None, None) => return Ok(()),
            (Some(0), _) => return Err(IndexFileError::OtherNetwork),
            (Some(1), _) => flat.costs().name(),
            (Some(at), _) => flat.resources()[resources[at - 2]].name(),
            (None, Some(resource)) => flat.resources()[resource].name(),
        };
        let name = other.to_owned();
        Err(IndexFileError::OtherValues { name })
    }
}

struct Structures {
    /// The hash of the arrays that they were made of.
    arrays: u64,
    graph: Box<StoredGraph>,
    core: Option<CoreHierarchy>,
}

impl Structures {
    /// Reads the structures, unless they have another layout.
    fn read(reader: &mut Contents<'_>) -> io::Result<Option<Self>> {
        if u32::deserialize_reader(reader)? != LAYOUT {
            return Ok(None);
        }
        let (arrays, graph): (_, StoredGraph) = BorshDeserialize::deserialize_reader(reader)?;
        let core = CoreHierarchy::read(reader, &graph.hierarchy)?;
        Ok(Some(Self {
            arrays,
            graph: Box::new(graph),
            core,
        }))
    }
}

/// An index that has been read, and not yet given its network. It is for rcsp's own front ends.
pub struct StoredIndex {
    description: Description,
    structures: Option<Structures>,
}

impl StoredIndex {
    /// Writes the sections that follow the network's. What `Auto`, `Labeling` or `Lagrange` has prepared is written as an
    /// index with fewer shortcuts and no bounds, which answers as that solver does.
    pub fn write<G: GraphBase, C: Weight, R: Weight>(
        index: &Prepared<'_, G, C, R>,
        file: &mut Writer<'_>,
    ) -> Result<(), IndexFileError> {
        let (searched, named) = index.searched();
        let (graph, core) = structures(index.preprocessed()).ok_or(IndexFileError::NotAnIndex)?;
        let flat = index.network().flat();
        let resources = with_windows(flat, named);
        let name = |&resource: &usize| flat.resources()[resource].name().to_owned();
        file.section(&Description {
            resources: resources.iter().map(name).collect(),
            fingerprints: fingerprints(index.network(), &resources),
        })?;
        let core = core.as_deref();
        Ok(match graph {
            Some(graph) => {
                file.section(&(LAYOUT, of_arrays(searched.flat(), &resources), graph, core))
            }
            None => file.section(&()),
        }?)
    }

    /// Reads a whole index file, and skips the network in it.
    pub fn read(input: &mut dyn Read) -> Result<Self, IndexFileError> {
        let mut read = || {
            let mut file = Reader::new(input)?;
            file.skip(Section::Network)?;
            let description = file.section(Section::Description, Description::read)?;
            let structures = file.section(Section::Structures, Structures::read)?;
            let is_empty = || rcsp_store::Error::Damaged("description", "it is empty".to_owned());
            Ok(Self {
                description: description.ok_or_else(is_empty)?,
                structures: structures.flatten(),
            })
        };
        read().map_err(IndexFileError::of_frame)
    }

    /// The names of the resources, in their order.
    pub fn resources(&self) -> &[String] {
        &self.description.resources
    }

    /// Puts the index on `network`, in which its resources go by these `names`, and refuses any network but its own.
    /// Also tells whether the index had to be built again.
    pub fn on<'a, G: GraphBase, C: Weight, R: Weight>(
        self,
        solver: &Index,
        network: &Network<G, C, R>,
        names: &[&str],
    ) -> Result<(Prepared<'a, G, C, R>, bool), IndexFileError> {
        let indices = names.iter().map(|name| network.flat().resource_index(name));
        let in_order = indices.collect::<Result<Vec<_>, _>>()?;
        if in_order.len() != self.resources().len() {
            return Err(IndexFileError::OtherNetwork);
        }
        let mut is_rebuilt = false;
        let prepared =
            prepare_with::<_, _, _, IndexFileError>(solver, network, names, |searched, named| {
                let (flat, resources) = (searched.flat(), with_windows(searched.flat(), named));
                let fits = |stored: &Structures| {
                    resources == in_order && stored.arrays == of_arrays(flat, &resources)
                };
                if let Some(Structures { graph, core, .. }) = self.structures.filter(fits) {
                    let origin = Origin::Stored(graph);
                    let driver = solver.driver(core).prepare_from(flat, named, origin);
                    if driver.graph().is_some() {
                        return Ok(Box::new(driver) as Box<dyn Preprocessed<G, C, R>>);
                    }
                }
                self.description.check(network, &in_order)?;
                let built = solver.preprocess(searched, named)?;
                is_rebuilt = own_driver(&*built).is_some_and(|driver| driver.graph().is_some());
                Ok(built)
            })?;
        Ok((prepared, is_rebuilt))
    }
}

fn own_driver<G: GraphBase, C: Weight, R: Weight>(
    preprocessed: &dyn Preprocessed<G, C, R>,
) -> Option<&Driver<IndexMethod, R>> {
    preprocessed.as_any()?.downcast_ref()
}

fn structures<G: GraphBase, C: Weight, R: Weight>(
    preprocessed: &dyn Preprocessed<G, C, R>,
) -> Option<(Option<&PreparedGraph>, Option<Arc<CoreHierarchy>>)> {
    fn graph_of<M: Method, R: Weight>(any: &dyn Any) -> Option<Option<&PreparedGraph>> {
        any.downcast_ref().map(Driver::<M, R>::graph)
    }
    if let Some(driver) = own_driver(preprocessed) {
        let core = match driver.graph() {
            Some(PreparedGraph { hierarchy, .. }) if driver.method.has_lost_core => {
                CoreHierarchy::build(hierarchy, &Control::new(None, None, hierarchy.nodes))
                    .map(Arc::new)
            }
            _ => driver.method.core.clone(),
        };
        return Some((driver.graph(), core));
    }
    let any = preprocessed.as_any()?;
    let graph = graph_of::<Fastest, R>(any)
        .or_else(|| graph_of::<LabelSetting, R>(any))
        .or_else(|| graph_of::<CloseGap, R>(any))?;
    Some((graph, None))
}

impl fmt::Debug for StoredIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StoredIndex")
            .field("resources", &self.resources())
            .finish_non_exhaustive()
    }
}

impl Index {
    /// Writes what an `Index` has prepared to a file, which is replaced only once the new one is whole. It keeps
    /// its mode, owner, group and access list. Links are followed, and a pipe or a device is written to directly.
    ///
    /// The file opens in every later release and on any platform. It does not hold the network, which
    /// [`load`](Self::load) must be given again.
    ///
    /// ```
    /// use rcsp_core::petgraph::graph::UnGraph;
    /// use rcsp_core::{Network, Query, RcspSolver};
    /// use rcsp_index::{Index, IndexFileError};
    ///
    /// let graph = UnGraph::<(), u32>::from_edges([(0, 1, 4), (1, 2, 4), (0, 2, 9)]);
    /// let network = Network::builder(&graph, |e| *e.weight()).resource("hops", |_| 1).build()?;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("roads.rcsp");
    /// Index::save(&Index::new().prepare(&network, &["hops"])?, &path)?;
    ///
    /// let index = Index::new().load(&network, &path)?;
    /// assert_eq!(index.solve(&Query::new(0.into(), 2.into()).limit("hops", 1))?.cost(), Some(9));
    ///
    /// let dearer = Network::builder(&graph, |e| e.weight() + 1).resource("hops", |_| 1).build()?;
    /// assert!(matches!(Index::new().load(&dearer, &path), Err(IndexFileError::OtherValues { .. })));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The file cannot be written or is one that `rcsp-io` read the network from, or another solver has prepared `index`.
    pub fn save<G: GraphBase, C: Weight, R: Weight>(
        index: &Prepared<'_, G, C, R>,
        path: impl AsRef<Path>,
    ) -> Result<(), IndexFileError> {
        own_driver(index.preprocessed()).ok_or(IndexFileError::NotAnIndex)?;
        output::save(path.as_ref(), index.network().files(), |output| {
            let mut file = Writer::new(output)?;
            file.section(&())?;
            StoredIndex::write(index, &mut file)
        })
    }

    /// Reads an index in place of [`prepare`](RcspSolver::prepare), for the resources that were named to that.
    ///
    /// `network` must have the same nodes in the same order, the same edges and bans, and the same costs, amounts and
    /// windows. Its other resources do not count. If this release lays an index out in another way than the
    /// one that wrote the file, or the edges come in another order, the index is built again.
    ///
    /// # Errors
    /// The file cannot be read, is damaged or is of a later format, or it was built for another network.
    pub fn load<'a, G: GraphBase, C: Weight, R: Weight>(
        &self,
        network: &Network<G, C, R>,
        path: impl AsRef<Path>,
    ) -> Result<Prepared<'a, G, C, R>, IndexFileError> {
        let stored = StoredIndex::read(&mut File::open(path)?)?;
        let names = stored.resources().to_vec();
        let names = Vec::from_iter(names.iter().map(String::as_str));
        Ok(stored.on(self, network, &names)?.0)
    }
}
