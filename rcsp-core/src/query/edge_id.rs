//! Edge ids without their type, so that a query's type depends on its nodes alone.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};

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

impl<N, Ix: IndexType> EdgeId<N> for adj::EdgeIndex<Ix> {
    fn erased(self) -> AnyEdge<N> {
        AnyEdge::Index(numbers(self))
    }
}

impl<N, E: EdgeId<N>> EdgeId<N> for &E {
    fn erased(self) -> AnyEdge<N> {
        (*self).erased()
    }
}

impl<N: Copy + Hash> AnyEdge<N> {
    /// The id of a network's arc from `tail` to `head`, whose type is known only to a hasher.
    pub(crate) fn of<E: Hash>(id: E, (tail, head): (N, N)) -> Self {
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        if typeid::of::<E>() != typeid::of::<(N, N)>() {
            Self::Index(numbers(id))
        } else if hasher.hash_one(id) == hasher.hash_one((tail, head)) {
            Self::Ends(tail, head)
        } else {
            // A reversed graph keeps the ids of its edges.
            Self::Ends(head, tail)
        }
    }
}

/// The integer that an id gives a hasher. If it gives two, as that of an `adj::List` does, each has half the bits.
fn numbers(id: impl Hash) -> u64 {
    struct Halves(u64);

    impl Hasher for Halves {
        fn write(&mut self, bytes: &[u8]) {
            let append = |high: u64, &low: &u8| high << 8 | u64::from(low);
            let number = match cfg!(target_endian = "little") {
                true => bytes.iter().rfold(0, append),
                false => bytes.iter().fold(0, append),
            };
            self.0 = self.0 << 32 | number;
        }

        fn finish(&self) -> u64 {
            self.0
        }
    }

    let mut halves = Halves(0);
    id.hash(&mut halves);
    halves.finish()
}
