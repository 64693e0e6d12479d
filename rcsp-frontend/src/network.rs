//! A network that owns its names.

use std::sync::Arc;

use rcsp_io::{Dataset, Request, Selection};
use self_cell::self_cell;

use crate::columns::Columns;
use crate::error::Error;
use crate::scalar::{AnyInstance, Change, with_instance};

self_cell!(
    struct Built {
        owner: Arc<Dataset>,
        #[covariant]
        dependent: AnyInstance,
    }
);

/// A network together with the dataset that names its nodes and scales its numbers. Clones share it.
#[derive(Clone)]
pub struct NamedNetwork {
    built: Arc<Built>,
    columns: Columns,
}

impl NamedNetwork {
    /// Builds the network that lacks every arc which any of the columns closes.
    pub fn new(dataset: Arc<Dataset>, columns: Columns) -> Result<Self, Error> {
        Self::build(dataset, columns, None)
    }

    /// Builds the network of other columns of the same dataset, with the arcs open to `request`.
    pub(crate) fn sibling(&self, columns: Columns, request: &Request) -> Result<Self, Error> {
        Self::build(
            Arc::clone(self.built.borrow_owner()),
            columns,
            Some(request),
        )
    }

    /// The network of the same columns with the arcs open to `request`, which may be this one.
    pub(crate) fn for_request(&self, request: &Request) -> Result<Self, Error> {
        let selection = self.selection();
        if selection.for_request(request).resources().len() == selection.resources().len() {
            return Ok(self.clone());
        }
        self.sibling(self.columns.clone(), request)
    }

    fn build(
        dataset: Arc<Dataset>,
        columns: Columns,
        request: Option<&Request>,
    ) -> Result<Self, Error> {
        let built = Built::try_new(dataset, |dataset| {
            let selection = columns.select(dataset)?;
            let opened = request.map(|request| selection.for_request(request));
            AnyInstance::new(&opened.unwrap_or(selection))
        })?;
        Ok(Self {
            built: Arc::new(built),
            columns,
        })
    }

    /// The network of the same columns after a `change`. This one must lack every arc which any of them closes.
    pub(crate) fn updated(&self, change: &Change) -> Result<Self, Error> {
        let built = Built::try_new(Arc::clone(&change.dataset), |dataset| {
            self.instance()
                .updated(&self.columns.select(dataset)?, change)
        })?;
        Ok(Self {
            built: Arc::new(built),
            columns: self.columns.clone(),
        })
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.built, &other.built)
    }

    pub fn dataset(&self) -> &Dataset {
        self.built.borrow_owner()
    }

    pub fn selection(&self) -> &Selection<'_> {
        with_instance!(self.instance(), instance => instance.selection())
    }

    pub(crate) fn columns(&self) -> &Columns {
        &self.columns
    }

    pub(crate) fn instance(&self) -> &AnyInstance<'_> {
        self.built.borrow_dependent()
    }
}
