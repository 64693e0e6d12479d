//! A priority queue for searches whose keys mostly grow.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// The number of buckets in the ring. A larger ring sends fewer long arcs to the heap, and takes
/// longer to allocate and to scan.
const BUCKETS: usize = 4096;
/// The number of buckets that one typical step spans. More leave fewer entries to sort in each, and shorten the ring's
/// reach, which is 32 steps.
const BUCKETS_PER_STEP: f64 = 128.0;
const END: u32 = u32::MAX;

#[derive(Clone, Debug)]
struct Entry<T> {
    key: f64,
    item: T,
}

impl<T: PartialOrd> Ord for Entry<T> {
    /// Reversed, for the standard library's max-heap.
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).unwrap_or(Ordering::Equal)
    }
}

#[expect(
    clippy::non_canonical_partial_ord_impl,
    reason = "items are only `PartialOrd`"
)]
impl<T: PartialOrd> PartialOrd for Entry<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (other.key, &other.item).partial_cmp(&(self.key, &self.item))
    }

    #[inline]
    fn le(&self, other: &Self) -> bool {
        if self.key == other.key {
            other.item <= self.item
        } else {
            other.key < self.key
        }
    }
}

impl<T: PartialOrd> PartialEq for Entry<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: PartialOrd> Eq for Entry<T> {}

/// Pops items by least key, and among equal keys by least item.
///
/// The order is exact for any keys but NaN. It is a ring of buckets with a heap for the current
/// one, so push and pop take constant time while keys stay a few steps above the last one popped,
/// and logarithmic time otherwise. A weight too precise for an `f64` goes into the item, with its
/// [`approx`](crate::Weight::approx) as the key.
#[derive(Clone, Debug)]
pub struct Queue<T> {
    /// Entries in or below the cursor's bucket.
    near: BinaryHeap<Entry<T>>,
    /// Entries that were beyond the ring when they were pushed.
    far: BinaryHeap<Entry<T>>,
    /// The ring's linked lists, and a list of free slots.
    slots: Vec<(Entry<T>, u32)>,
    free: u32,
    first: Box<[u32; BUCKETS]>,
    occupied: [u64; BUCKETS / 64],
    in_ring: usize,
    cursor: i64,
    scale: f64,
}

impl<T: Clone + PartialOrd> Queue<T> {
    /// An empty queue. `step` is a typical difference between a pushed key and the last one
    /// popped, such as an arc's length; it affects speed only.
    pub fn new(step: f64) -> Self {
        let mut queue = Self {
            near: BinaryHeap::new(),
            far: BinaryHeap::new(),
            slots: Vec::new(),
            free: END,
            first: Box::new([END; BUCKETS]),
            occupied: [0; BUCKETS / 64],
            in_ring: 0,
            cursor: 0,
            scale: 1.0,
        };
        queue.reset(step);
        queue
    }

    /// Empties the queue for another search, and keeps its memory.
    pub fn reset(&mut self, step: f64) {
        self.near.clear();
        self.far.clear();
        self.slots.clear();
        self.free = END;
        if self.in_ring > 0 {
            self.occupied.fill(0);
        }
        self.in_ring = 0;
        self.cursor = i64::MIN;
        self.scale = Some(BUCKETS_PER_STEP / step)
            .filter(|scale| scale.is_normal())
            .map_or(1.0, f64::abs);
    }

    /// The bytes that the entries take.
    pub fn bytes(&self) -> usize {
        (self.near.len() + self.far.len() + self.slots.len()) * size_of::<(Entry<T>, u32)>()
    }

    #[inline]
    fn bucket(&self, key: f64) -> i64 {
        (key * self.scale) as i64
    }

    /// Adds an item.
    #[inline(always)]
    pub fn push(&mut self, key: f64, item: T) {
        let (bucket, entry) = (self.bucket(key), Entry { key, item });
        if bucket <= self.cursor {
            return self.near.push(entry);
        }
        if bucket.abs_diff(self.cursor) >= BUCKETS as u64 {
            return self.far.push(entry);
        }
        let bucket = bucket as usize % BUCKETS;
        let (word, bit) = (&mut self.occupied[bucket / 64], 1 << (bucket % 64));
        let next = if *word & bit == 0 {
            END
        } else {
            self.first[bucket]
        };
        *word |= bit;
        self.in_ring += 1;
        self.first[bucket] = match self.slots.get_mut(self.free as usize) {
            Some(slot) => {
                std::mem::replace(&mut self.free, std::mem::replace(slot, (entry, next)).1)
            }
            None => {
                self.slots.push((entry, next));
                self.slots.len() as u32 - 1
            }
        };
    }

    /// Removes the least item, and returns it with its key.
    #[inline]
    pub fn pop(&mut self) -> Option<(f64, T)> {
        let entry = if self.near.is_empty() {
            self.advance()
        } else {
            self.near.pop()
        };
        entry.map(|entry| (entry.key, entry.item))
    }

    /// Moves the cursor to the next bucket that has entries, and pops the least of them.
    #[inline]
    fn advance(&mut self) -> Option<Entry<T>> {
        let far = self.far.peek().map(|entry| self.bucket(entry.key));
        match self
            .next_in_ring()
            .filter(|&next| far.is_none_or(|far| next <= far))
        {
            Some(next) => {
                self.cursor = next;
                let bucket = next as usize % BUCKETS;
                self.occupied[bucket / 64] &= !(1 << (bucket % 64));
                let mut at = self.first[bucket];
                while let Some((entry, link)) = self.slots.get_mut(at as usize) {
                    at = std::mem::replace(link, std::mem::replace(&mut self.free, at));
                    self.in_ring -= 1;
                    if at == END && self.near.is_empty() && far != Some(next) {
                        return Some(entry.clone());
                    }
                    self.near.push(entry.clone());
                }
            }
            None => self.cursor = far?,
        }
        while self
            .far
            .peek()
            .is_some_and(|entry| self.bucket(entry.key) == self.cursor)
        {
            self.near.extend(self.far.pop());
        }
        self.near.pop()
    }

    #[inline]
    fn next_in_ring(&self) -> Option<i64> {
        if self.in_ring == 0 {
            return None;
        }
        let mut next = self.cursor + 1;
        loop {
            let bucket = next as usize % BUCKETS;
            match self.occupied[bucket / 64] >> (bucket % 64) {
                0 => next += 64 - (bucket % 64) as i64,
                bits => return Some(next + i64::from(bits.trailing_zeros())),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;

    use ordered_float::OrderedFloat;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn pops_in_the_order_of_a_heap() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(2);
        let mut queue = Queue::new(1.0);
        for step in [0.0, 1e-300, 0.01, 1.0, 30.0, 1e9, f64::INFINITY, f64::NAN] {
            queue.reset(step);
            let (mut heap, mut last) = (BinaryHeap::new(), -50.0);
            for _ in 0..20_000 {
                if rng.random_bool(0.52) {
                    let jump = [1.0, 1.0, 0.01, 100.0, 1e30][rng.random_range(0..5)];
                    let key = last + f64::from(rng.random_range(-2..40)) * jump;
                    let item = rng.random_range(0..4);
                    queue.push(key, item);
                    heap.push(Reverse((OrderedFloat(key), item)));
                } else {
                    let popped = queue.pop();
                    assert_eq!(popped, heap.pop().map(|Reverse((key, item))| (key.0, item)));
                    last = popped.map_or(last, |(key, _)| key.clamp(-1e6, 1e6));
                }
            }
        }
    }
}
