//! The settled labels of each node, in the form that tests dominance fastest.

use rcsp_kernel::weights::encoding::{Encoded, no_worse};

use super::blocks::{Blocks, Instructions};

/// A search that took more gives its memory back, so that it does not add to the next one's. A
/// lower limit would make more searches allocate anew.
const MOST_BYTES_KEPT: usize = 1 << 26;

/// When settled labels dominate a new one.
#[derive(Clone, Copy, Default)]
pub struct Dominance {
    /// How many leading values are not compared. The first need not be, if labels at a node are
    /// settled in its order.
    pub skipped: usize,
    /// A label is dropped only if this many more than one settled label dominate it. That serves the k cheapest
    /// paths: with k stand-ins that are no worse, the label's completions cannot be needed among the k best.
    pub spare: usize,
    /// Labels have signatures or need confirming, so each must be kept as itself.
    pub individual: bool,
    pub simd: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Form {
    /// There is one value to compare, so only its least is kept.
    #[default]
    Least,
    /// There are two, so a staircase is kept, rising in the first and falling in the second.
    Stairs,
    /// All labels are kept, and scanned.
    Scan,
}

#[derive(Default)]
pub(crate) struct SettledLabels<N> {
    form: Form,
    skipped: usize,
    spare: usize,
    instructions: Instructions,
    least: Vec<N>,
    stairs: Vec<Vec<(N, N)>>,
    blocks: Vec<Blocks>,
    /// The true rows behind `blocks`, where 64 bits do not hold them.
    exact: Vec<Vec<N>>,
    touched: Vec<u32>,
    bytes: usize,
}

impl<N: Encoded> SettledLabels<N> {
    pub(crate) fn reset(&mut self, nodes: u32, width: usize, dominance: Dominance) {
        if self.bytes > MOST_BYTES_KEPT {
            *self = Self::default();
        }
        for node in self.touched.drain(..).map(|node| node as usize) {
            match self.form {
                Form::Least => self.least[node] = N::MAX,
                Form::Stairs => self.stairs[node].clear(),
                Form::Scan => {
                    self.blocks[node].clear();
                    self.exact.get_mut(node).into_iter().for_each(Vec::clear);
                }
            }
        }
        (self.skipped, self.spare, self.bytes) = (dominance.skipped, dominance.spare, 0);
        self.form = match width - self.skipped {
            _ if dominance.individual || dominance.spare > 0 => Form::Scan,
            0 | 1 => Form::Least,
            2 => Form::Stairs,
            _ => Form::Scan,
        };
        self.instructions = Instructions::choose(dominance.simd);
        self.make_room(nodes);
    }

    /// Makes sure that there are so many `nodes`.
    pub(crate) fn make_room(&mut self, nodes: u32) {
        let nodes = nodes as usize;
        match self.form {
            Form::Least => self.least.resize(nodes.max(self.least.len()), N::MAX),
            Form::Stairs => self
                .stairs
                .resize_with(nodes.max(self.stairs.len()), Vec::new),
            Form::Scan => {
                self.blocks
                    .resize_with(nodes.max(self.blocks.len()), Blocks::default);
                self.exact
                    .resize_with(if N::IS_64_BITS { 0 } else { self.blocks.len() }, Vec::new);
            }
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Whether the labels settled at `node` dominate one with this row and signature.
    #[inline]
    pub(crate) fn dominate(
        &self,
        node: u32,
        row: &[N],
        signature: u64,
        confirm: impl Fn(u32) -> bool,
    ) -> bool {
        let (node, row) = (node as usize, &row[self.skipped..]);
        match self.form {
            Form::Least => self.least[node] <= row.first().copied().unwrap_or(N::ZERO),
            Form::Stairs => {
                let stairs = &self.stairs[node];
                let left = stairs.partition_point(|step| step.0 <= row[0]);
                left > 0 && stairs[left - 1].1 <= row[1]
            }
            Form::Scan => {
                let (blocks, mut spare) = (&self.blocks[node], self.spare);
                blocks.len() > spare
                    && blocks.any(self.instructions, row, !signature, blocks.len(), |at| {
                        let holds =
                            N::IS_64_BITS || no_worse(&self.exact[node][at * row.len()..], row);
                        holds
                            && confirm(blocks.id(at))
                            && spare.checked_sub(1).map(|fewer| spare = fewer).is_none()
                    })
            }
        }
    }

    /// Settles a label that is not dominated.
    #[inline]
    pub(crate) fn insert(&mut self, node: u32, row: &[N], label: u32, signature: u64) {
        let (at, row) = (node as usize, &row[self.skipped..]);
        let was_empty = match self.form {
            Form::Least => {
                std::mem::replace(&mut self.least[at], row.first().copied().unwrap_or(N::ZERO))
                    == N::MAX
            }
            Form::Stairs => {
                let was_empty = self.stairs[at].is_empty();
                self.bytes += add_step(&mut self.stairs[at], (row[0], row[1]));
                was_empty
            }
            Form::Scan => {
                self.bytes += self.blocks[at].push(row, label, signature);
                if !N::IS_64_BITS {
                    self.exact[at].extend_from_slice(row);
                    self.bytes += 2 * size_of_val(row);
                }
                self.blocks[at].len() == 1
            }
        };
        if was_empty {
            self.touched.push(node);
        }
    }

    /// How many labels a test at `node` may have to scan.
    pub(crate) fn scanned(&self, node: u32) -> usize {
        match self.form {
            Form::Scan => self.settled(node).len(),
            _ => 0,
        }
    }

    /// The labels settled at `node`, in order. Only for [`Dominance::individual`] labels.
    #[inline]
    pub(crate) fn settled(&self, node: u32) -> &Blocks {
        &self.blocks[node as usize]
    }

    /// Whether one of the first `count` labels at `node` may have values within `most`, and has no
    /// `forbidden` bit. Only for [`Dominance::individual`] labels.
    #[inline]
    pub(crate) fn may_match(&self, node: u32, most: &[N], forbidden: u64, count: usize) -> bool {
        self.settled(node)
            .any(self.instructions, most, forbidden, count, |_| true)
    }
}

/// Adds a step in place of those that it covers. Returns the bytes that this took, spare capacity included.
#[inline]
fn add_step<N: Encoded>(stairs: &mut Vec<(N, N)>, step: (N, N)) -> usize {
    let start = stairs.partition_point(|old| old.0 < step.0);
    let is_covered = |old: &&(N, N)| old.1 >= step.1;
    let covered = stairs[start..].iter().take_while(is_covered).count();
    if covered == 0 {
        stairs.insert(start, step);
        return 2 * size_of_val(&step);
    }
    stairs[start] = step;
    stairs.drain(start + 1..start + covered);
    0
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rcsp_kernel::weights::encoding::I256;

    use super::*;

    fn agrees_with_a_simple_list<N: Encoded>(offset: N) {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(5);
        let mut settled = SettledLabels::<N>::default();
        for round in 0..240 {
            let (width, individual) = (1 + round % 6, round % 5 == 0);
            let dominance = Dominance {
                skipped: rng.random_range(0..2),
                spare: round % 7 / 5,
                individual,
                simd: rng.random(),
            };
            settled.reset(2, width, dominance);
            let (mut list, skipped) = (Vec::<(Vec<N>, u64)>::new(), dominance.skipped);
            for label in 0..300 {
                let row: Vec<N> = (0..width)
                    .map(|_| offset.plus(N::from_i64(rng.random_range(-20..20))))
                    .collect();
                let signature = if individual {
                    rng.random::<u64>() & rng.random::<u64>() & 0xf00000000000000f
                } else {
                    0
                };
                let beats = |old: &&(Vec<N>, u64)| {
                    no_worse(&old.0[skipped..], &row[skipped..]) && old.1 & !signature == 0
                };
                let dominated = list.iter().filter(beats).count() > dominance.spare;
                assert_eq!(settled.dominate(1, &row, signature, |_| true), dominated);
                if !dominated {
                    settled.insert(1, &row, label, signature);
                    list.push((row, signature));
                }
            }
        }
    }

    #[test]
    fn every_form_agrees_with_a_simple_list_with_and_without_vector_instructions() {
        agrees_with_a_simple_list(0i64);
        agrees_with_a_simple_list(I256::ONE << 100);
    }
}
