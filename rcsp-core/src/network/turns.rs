//! What each turn costs and uses. A turn is a pair of arcs, of which the second leaves the head of the first.

use derive_where::derive_where;
use fixedbitset::FixedBitSet;
use petgraph::visit::GraphBase;

use super::column::Column;
use super::flat::{FlatNetwork, Topology};
use super::id_table::IdTable;
use crate::internal::memory::has_room;
use crate::weight::is_finite;
use crate::{Error, Place, Weight};

/// The most turns that a network may have. Each takes tens of bytes, and a node of degree *d* has *d*² of them.
const MAX_TURNS: u64 = 1 << 27;
/// The bytes that a turn takes while the line graph is built, apart from its cost and amounts.
const BYTES_PER_TURN: usize = 24;

type Getter<'a, N, T> = Box<dyn FnMut(N, N, N) -> T + 'a>;

/// The caller's closures for the costs and amounts of turns.
#[derive_where(Default)]
pub(super) struct TurnSources<'a, N, C, R> {
    pub(super) cost: Option<Getter<'a, N, Option<C>>>,
    pub(super) amounts: Vec<(String, Getter<'a, N, R>)>,
}

/// One column's values by turn.
#[derive(Default)]
pub(crate) struct TurnValues<W> {
    /// Each turn's value. Empty if all are zero.
    values: Vec<W>,
    pub(crate) has_negatives: bool,
}

impl<W: Weight> TurnValues<W> {
    pub(super) fn are_all_zero(&self) -> bool {
        self.values.is_empty()
    }

    pub(crate) fn at(&self, turn: usize) -> W {
        self.values.get(turn).copied().unwrap_or_default()
    }
}

pub(crate) struct Turns<C, R> {
    /// For each arc, what to add to the next arc to get the number of their turn.
    offsets: Vec<u32>,
    forbidden: FixedBitSet,
    pub(crate) costs: TurnValues<C>,
    /// The turns' amounts of each resource.
    pub(crate) amounts: Vec<TurnValues<R>>,
}

impl<C: Weight, R: Weight> Turns<C, R> {
    /// Calls the caller's closures for each turn. `None` if there are no such closures.
    pub(super) fn read<G: GraphBase>(
        sources: TurnSources<'_, G::NodeId, C, R>,
        flat: &FlatNetwork<C, R>,
        ids: &IdTable<G>,
    ) -> Result<Option<Self>, Error> {
        if sources.cost.is_none() && sources.amounts.is_empty() {
            return Ok(None);
        }
        // A column has a value on the line graph, and one here if the caller gives its turns any.
        let amounts = flat.resources().len() + sources.amounts.len();
        let bytes_per_turn = BYTES_PER_TURN + 2 * size_of::<C>() + amounts * size_of::<R>();
        let topology = &*flat.topology;
        let (offsets, count) = number_turns(topology, ids, bytes_per_turn)?;
        let mut forbidden = FixedBitSet::with_capacity(count);
        let mut cost = sources
            .cost
            .unwrap_or_else(|| Box::new(|_, _, _| Some(C::zero())));
        let costs = read_values(flat.costs(), topology, ids, |turn, [from, via, to]| {
            let cost = cost(from, via, to);
            forbidden.set(turn, cost.is_none());
            cost.unwrap_or_default()
        })?;
        let mut amounts = Vec::from_iter(flat.resources().iter().map(|_| TurnValues::default()));
        for (name, mut amount) in sources.amounts {
            let resource = flat.summed_index(&name)?;
            let if_allowed = |turn, [from, via, to]: [_; 3]| match forbidden.contains(turn) {
                true => R::zero(),
                false => amount(from, via, to),
            };
            amounts[resource] =
                read_values(&flat.resources()[resource], topology, ids, if_allowed)?;
        }
        Ok(Some(Self {
            offsets,
            forbidden,
            costs,
            amounts,
        }))
    }

    /// How many turns are allowed.
    pub(super) fn allowed(&self) -> usize {
        self.forbidden.count_zeroes(..)
    }

    /// The number of the turn from `arc` onto `next`, which leaves its head. `None` if that is forbidden.
    pub(crate) fn between(&self, arc: u32, next: u32) -> Option<usize> {
        let turn = self.offsets[arc as usize].wrapping_add(next) as usize;
        (!self.forbidden.contains(turn)).then_some(turn)
    }
}

/// Numbers the turns. Returns [`Turns::offsets`] and the number of turns.
fn number_turns<G: GraphBase>(
    topology: &Topology,
    ids: &IdTable<G>,
    bytes_per_turn: usize,
) -> Result<(Vec<u32>, usize), Error> {
    let (mut offsets, mut count) = (Vec::with_capacity(topology.head.len()), 0);
    for &head in &topology.head {
        let next = topology.out_range(head);
        offsets.push((count as u32).wrapping_sub(next.start));
        count += next.len() as u64;
    }
    if count > MAX_TURNS || !has_room((count as usize).saturating_mul(bytes_per_turn)) {
        let turns_at = |&node: &u32| {
            topology.arcs_into(node).len() as u64 * topology.out_range(node).len() as u64
        };
        let busiest = (0..ids.nodes.len() as u32)
            .max_by_key(turns_at)
            .unwrap_or(0);
        let place = ids.node_place(busiest as usize);
        return Err(match count {
            turns @ ..=MAX_TURNS => Error::NoRoomForTurns { turns, place },
            _ => Error::TooManyTurns { place },
        });
    }
    Ok((offsets, count as usize))
}

fn read_values<G: GraphBase, W: Weight>(
    column: &Column<W>,
    topology: &Topology,
    ids: &IdTable<G>,
    mut value: impl FnMut(usize, [G::NodeId; 3]) -> W,
) -> Result<TurnValues<W>, Error> {
    let mut values = Vec::new();
    for (&from, &via) in topology.tail.iter().zip(&topology.head) {
        for next in topology.out_range(via) {
            let nodes = [from, via, topology.head[next as usize]].map(|node| node as usize);
            let value = value(values.len(), nodes.map(|node| ids.nodes[node]));
            if !is_finite(value) {
                let [from, via, to] = nodes.map(|node| ids.positions[node] as usize);
                return Err(Error::not_finite(column.name(), Place::Turn(from, via, to)));
            }
            values.push(value);
        }
    }
    if values.iter().all(W::is_zero) {
        values.clear();
    }
    values.shrink_to_fit();
    Ok(TurnValues {
        has_negatives: values.iter().any(|&value| value < W::zero()),
        values,
    })
}
