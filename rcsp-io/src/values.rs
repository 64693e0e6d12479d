//! A column's numbers, in the narrowest storage that keeps them exact.

use crate::Number;
use crate::number::shifted;
use crate::scalar::{Scalar, Unit};

/// No number that is read has more decimals.
const MOST_SCALE: u32 = 1 << 23;

/// One number for each arc, all scaled by one power of ten.
///
/// A number with more digits rewrites the storage. Each rewrite that changes a value widens the
/// type or adds one of at most 38 digits, so filling a column takes linear time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Values {
    store: Store,
    scale: u32,
    /// The largest magnitude that room has been made for, scaled.
    largest: i128,
    /// The value of every arc past the stored ones.
    filler: Number,
}

#[derive(Clone, Debug)]
pub(crate) enum Store {
    Narrow(Vec<i32>),
    Medium(Vec<i64>),
    Wide(Vec<i128>),
    Float(Vec<f64>),
}

impl Default for Store {
    fn default() -> Self {
        Self::Narrow(Vec::new())
    }
}

impl Store {
    fn integer(&self, position: usize) -> Option<i128> {
        match self {
            Self::Narrow(values) => values.get(position).map(|&value| value.into()),
            Self::Medium(values) => values.get(position).map(|&value| value.into()),
            Self::Wide(values) => values.get(position).copied(),
            Self::Float(_) => None,
        }
    }

    fn integers(&self) -> impl Iterator<Item = i128> {
        (0..).map_while(|position| self.integer(position))
    }

    fn holds(&self, magnitude: i128) -> bool {
        match self {
            Self::Narrow(_) => magnitude <= i32::MAX.into(),
            Self::Medium(_) => magnitude <= i64::MAX.into(),
            Self::Wide(_) | Self::Float(_) => true,
        }
    }
}

impl Values {
    /// The same value on every arc, in no memory.
    pub(crate) fn constant(value: i64) -> Self {
        Self {
            largest: value.unsigned_abs().into(),
            filler: value.into(),
            ..Self::default()
        }
    }

    /// Takes over `store`, whose integers are scaled by ten to the `scale`. `None` for floats that are not finite, and
    /// for what [`push`](Self::push) would have turned into floats.
    pub(crate) fn refilled(self, store: Store, scale: u32) -> Option<Self> {
        let largest = match &store {
            Store::Narrow(values) => values
                .iter()
                .map(|value| value.unsigned_abs())
                .max()
                .map(u128::from),
            Store::Float(values) if !values.iter().all(|value| value.is_finite()) => return None,
            Store::Float(_) => return Some(Self { store, ..self }),
            _ => store.integers().map(i128::unsigned_abs).max(),
        };
        let largest = i128::try_from(largest.unwrap_or(0))
            .ok()?
            .max(shifted(self.largest, scale)?);
        (scale <= MOST_SCALE).then_some(Self {
            store,
            scale,
            largest,
            ..self
        })
    }

    pub(crate) fn store(&self) -> &Store {
        &self.store
    }

    /// The number of stored values.
    pub(crate) fn len(&self) -> usize {
        match &self.store {
            Store::Narrow(values) => values.len(),
            Store::Medium(values) => values.len(),
            Store::Wide(values) => values.len(),
            Store::Float(values) => values.len(),
        }
    }

    pub(crate) fn push(&mut self, number: Number) {
        let scaled = self.make_room(number).unwrap_or_default();
        match &mut self.store {
            Store::Narrow(values) => values.push(scaled as i32),
            Store::Medium(values) => values.push(scaled as i64),
            Store::Wide(values) => values.push(scaled),
            Store::Float(values) => values.push(number.to_f64()),
        }
    }

    /// Stores the value of the arcs past the stored ones, up to so many `arcs`.
    pub(crate) fn store_up_to(&mut self, arcs: usize) {
        (self.len()..arcs).for_each(|_| self.push(self.filler));
    }

    /// Replaces a stored value.
    pub(crate) fn set(&mut self, position: usize, number: Number) {
        let scaled = self.make_room(number).unwrap_or_default();
        match &mut self.store {
            Store::Narrow(values) => values[position] = scaled as i32,
            Store::Medium(values) => values[position] = scaled as i64,
            Store::Wide(values) => values[position] = scaled,
            Store::Float(values) => values[position] = number.to_f64(),
        }
    }

    /// Keeps room for the stored values alone.
    pub(crate) fn forget_room(&mut self) {
        let (store, scale) = (std::mem::take(&mut self.store), self.scale);
        *self = Self::default()
            .refilled(store, scale)
            .expect("the values were stored");
    }

    /// Widens the scale and the storage until `number` fits, and returns it scaled; or turns to
    /// floats and returns `None`.
    pub(crate) fn make_room(&mut self, number: Number) -> Option<i128> {
        if self.unit() == Unit::Float {
            return None;
        }
        let scale = self.scale.max(number.decimals());
        let places = scale - self.scale;
        let Some((scaled, largest)) = number.scaled(scale).zip(shifted(self.largest, places))
        else {
            self.turn_to_floats();
            return None;
        };
        (self.scale, self.largest) = (scale, largest.max(scaled.abs()));
        if places > 0 || !self.store.holds(self.largest) {
            let integers = self
                .store
                .integers()
                .filter_map(|value| shifted(value, places));
            self.store = if self.largest <= i32::MAX.into() {
                Store::Narrow(integers.map(|value| value as i32).collect())
            } else if self.largest <= i64::MAX.into() {
                Store::Medium(integers.map(|value| value as i64).collect())
            } else {
                Store::Wide(integers.collect())
            };
        }
        Some(scaled)
    }

    pub(crate) fn turn_to_floats(&mut self) {
        if let Unit::Scaled(scale) = self.unit() {
            let float = |integer| Number::new(integer, -(scale as i32)).to_f64();
            self.store = Store::Float(self.store.integers().map(float).collect());
        }
    }

    pub(crate) fn unit(&self) -> Unit {
        match self.store {
            Store::Float(_) => Unit::Float,
            _ => Unit::Scaled(self.scale),
        }
    }

    /// The largest magnitude, scaled.
    pub(crate) fn largest(&self) -> i128 {
        self.largest
    }

    /// The value of an arc, in this column's unit.
    pub(crate) fn get<W: Scalar>(&self, position: usize) -> W {
        match (&self.store, self.store.integer(position)) {
            (_, Some(integer)) => W::from_integer(integer),
            (Store::Float(values), _) if position < values.len() => W::round_down(values[position]),
            _ => self.unit().floor(self.filler),
        }
    }

    /// The sum over some arcs, which is exact unless they are floats; `None` where it would overflow.
    pub(crate) fn sum(&self, mut positions: impl Iterator<Item = usize>) -> Option<Number> {
        if let Store::Float(values) = &self.store {
            let sum = positions.try_fold(0.0, |sum, position| Some(sum + values.get(position)?))?;
            return Some(Number::from_f64(sum));
        }
        let add = |sum: i128, position| sum.checked_add(self.store.integer(position)?);
        Some(self.unit().number(positions.try_fold(0, add)?))
    }

    pub(crate) fn number(&self, position: usize) -> Number {
        match self.unit() {
            Unit::Float => Unit::Float.number(self.get::<f64>(position)),
            unit => unit.number(self.get::<i128>(position)),
        }
    }
}
