//! Edge ids without their type, so that a query's type depends on its nodes alone.

use std::hash::{Hash, Hasher};

use petgraph::adj;
use petgraph::graph::{EdgeIndex, IndexType};

/// The id of an edge in one of petgraph's graph types, whose nodes have ids of type `N`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the id of an edge",
    note = "pass ids as `path.edges()` or `edge.id()` give them"
)]
pub trait EdgeId<N>: Copy {
    #[doc(hidden)]
    fn erased(self) -> AnyEdge<N>;
}

/// An edge's id, whatever its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[allow(unreachable_pub, reason = "a hidden method returns it")]
pub enum AnyEdge<N> {
    Index(u64),
    Ends(N, N),
}

impl<N, Ix: IndexType> EdgeId<N> for EdgeIndex<Ix> {
    fn erased(self) -> AnyEdge<N> {
        self.index().erased()
    }
}

impl<N> EdgeId<N> for usize {
    fn erased(self) -> AnyEdge<N> {
        AnyEdge::Index(self as u64)
    }
}

impl<N: Copy> EdgeId<N> for (N, N) {
    fn erased(self) -> AnyEdge<N> {
        AnyEdge::Ends(self.0, self.1)
    }
}

/// Such an id shows its two numbers, a node and a position among its successors, only to a hasher.
impl<N, Ix: IndexType> EdgeId<N> for adj::EdgeIndex<Ix> {
    fn erased(self) -> AnyEdge<N> {
        struct Halves(u64);

        impl Hasher for Halves {
            fn write(&mut self, bytes: &[u8]) {
                let mut bytes = bytes.to_vec();
                if cfg!(target_endian = "little") {
                    bytes.reverse();
                }
                let number = (bytes.into_iter()).fold(0, |high, low| high << 8 | u64::from(low));
                self.0 = self.0 << 32 | number;
            }

            fn finish(&self) -> u64 {
                self.0
            }
        }

        let mut halves = Halves(0);
        self.hash(&mut halves);
        AnyEdge::Index(halves.finish())
    }
}

impl<N, E: EdgeId<N>> EdgeId<N> for &E {
    fn erased(self) -> AnyEdge<N> {
        (*self).erased()
    }
}

impl<N: Copy> AnyEdge<N> {
    /// One of a network's ids, unless its graph is none of petgraph's. Nothing says that such an id is an
    /// [`EdgeId`], or that it can be hashed, so this goes by its type.
    pub(crate) fn of<E>(edge: &E) -> Option<Self> {
        fn indexed<Ix: IndexType, N, E>(edge: &E) -> Option<AnyEdge<N>> {
            erased_as::<EdgeIndex<Ix>, N, E>(edge)
                .or_else(|| erased_as::<adj::EdgeIndex<Ix>, N, E>(edge))
        }
        (indexed::<u32, N, E>(edge).or_else(|| indexed::<usize, N, E>(edge)))
            .or_else(|| indexed::<u16, N, E>(edge).or_else(|| indexed::<u8, N, E>(edge)))
            .or_else(|| erased_as::<usize, N, E>(edge))
            .or_else(|| erased_as::<(N, N), N, E>(edge))
    }
}

#[allow(unsafe_code)]
fn erased_as<T: EdgeId<N>, N, E>(edge: &E) -> Option<AnyEdge<N>> {
    // SAFETY: `T` and `E` differ at most in lifetimes. Only `(N, N)` can have any, and the result is kept
    // in the network alone, whose type has those of both `N` and `E`.
    let same = || unsafe { *std::ptr::from_ref(edge).cast::<T>() };
    (typeid::of::<T>() == typeid::of::<E>()).then(|| same().erased())
}
