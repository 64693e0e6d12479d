//! Why an index could not be saved or loaded.

use std::io;

/// Why an index could not be [saved](crate::Index::save) or [loaded](crate::Index::load).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum IndexFileError {
    /// The file could not be read or written.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file is no index, or is truncated or damaged. The message says where.
    #[error("{0}")]
    Damaged(String),
    /// The file has a format that only a later release reads.
    #[error("{0}")]
    Newer(String),
    /// The index was built for other nodes, edges or turns, or for other bans.
    #[error("the index was built for another network")]
    OtherNetwork,
    /// The network has other costs than the index was built for, or other amounts or windows of a resource.
    #[error("the index was built for other values of `{name}`")]
    #[non_exhaustive]
    OtherValues {
        /// `cost`, or the name of the resource.
        name: String,
    },
    /// What was to be saved was not prepared by an [`Index`](crate::Index).
    #[error("only what `Index` has prepared can be saved")]
    NotAnIndex,
    /// The network lacks a resource of the index, or the index had to be built again and that was cancelled.
    #[error(transparent)]
    Prepare(#[from] rcsp_core::Error),
}

impl IndexFileError {
    pub(super) fn of_frame(error: rcsp_store::Error) -> Self {
        match error {
            rcsp_store::Error::Io(error) => Self::Io(error),
            rcsp_store::Error::Newer(_) => Self::Newer(error.to_string()),
            _ => Self::Damaged(error.to_string()),
        }
    }
}
