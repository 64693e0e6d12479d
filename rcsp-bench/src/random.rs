//! Random numbers that depend on the seed alone.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// What numbers are drawn for. Each use has a stream of its own, so that one seed can serve them
/// all, and so that changing the weights leaves the graph as it was.
#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Shape,
    Queries,
    Limits,
    Ranks,
    /// The cost is column 0.
    Column(usize),
}

/// ChaCha's output is fixed, but the distributions of `rand` may change with its version and
/// features, which would change every seeded network. Hence these few of our own.
pub(crate) struct Random(ChaCha8Rng);

impl Random {
    pub(crate) fn new(seed: u64, stream: Stream) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(match stream {
            Stream::Shape => 0,
            Stream::Queries => 1,
            Stream::Limits => 2,
            Stream::Ranks => 3,
            Stream::Column(column) => 16 + column as u64,
        });
        Self(rng)
    }

    /// Uniform in `0..bound`, with a bias below 2^-32.
    pub(crate) fn below(&mut self, bound: u32) -> u32 {
        ((u128::from(self.0.next_u64()) * u128::from(bound)) >> 64) as u32
    }

    /// Two different numbers below `bound`, which is at least 2.
    pub(crate) fn pair(&mut self, bound: u32) -> (u32, u32) {
        let (first, second) = (self.below(bound), self.below(bound - 1));
        (first, second + u32::from(second >= first))
    }

    /// Uniform in `low..high`.
    pub(crate) fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * ((self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64)
    }
}
