//! Requests that reserve bandwidth on a backbone, and the ways to route them.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rcsp_solvers::petgraph::algo::dijkstra;
use rcsp_solvers::petgraph::prelude::{EdgeIndex, NodeIndex, StableDiGraph};
use rcsp_solvers::petgraph::visit::EdgeFiltered;
use rcsp_solvers::{Auto, Edge, Error, Ids, Network, NetworkBuilder, Path, Query, RcspSolver};

use crate::by_hand;

const REQUESTS: u32 = 10_000;
/// A request ends once so many later ones have been admitted.
const HELD: usize = 1500;

pub(crate) struct Link {
    pub(crate) price: u32,
    pub(crate) delay: f64,
    pub(crate) free: u32,
}

pub(crate) type Backbone = StableDiGraph<(), Link>;
pub(crate) type Route = Option<(u32, Vec<EdgeIndex>)>;

pub(crate) struct Request {
    pub(crate) ends: [NodeIndex; 2],
    pub(crate) bandwidth: u32,
    pub(crate) delay: f64,
    /// Infinite if only the delay is limited.
    pub(crate) hops: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Way {
    OneCall,
    Built,
    Rebuilt,
    Updated,
    UpdatedWithTwoLimits,
}

impl Way {
    pub(crate) const ALL: [Self; 5] = [
        Self::OneCall,
        Self::Built,
        Self::Rebuilt,
        Self::Updated,
        Self::UpdatedWithTwoLimits,
    ];
}

fn builder(links: &Backbone) -> NetworkBuilder<'_, &Backbone, u32, f64> {
    Network::builder(links, |e| e.weight().price)
        .resource("delay", |e| e.weight().delay)
        .resource("hops", |_| 1.0)
        .attribute("free", |e| e.weight().free.into())
}

fn route(
    way: Way,
    links: &Backbone,
    kept: &mut Network<Ids, u32, f64>,
    request: &Request,
) -> Result<Route, Error> {
    let [source, target] = request.ends;
    let to_route = |path: Path<Ids, u32, f64>| (path.cost(), path.edges().to_vec());
    match way {
        Way::OneCall => {
            let open = &EdgeFiltered::from_fn(links, |e| e.weight().free >= request.bandwidth);
            let path = rcsp_solvers::constrained_shortest_path(
                open,
                source,
                target,
                |e| e.weight().price,
                |e| e.weight().delay,
                request.delay,
            )?;
            return Ok(path.map(to_route));
        }
        Way::Built => *kept = builder(links).build()?,
        Way::Rebuilt => builder(links).rebuild(kept)?,
        Way::Updated | Way::UpdatedWithTwoLimits => {}
    }
    let mut query = Query::new(source, target).limit("delay", request.delay);
    if request.hops.is_finite() {
        query = query.limit("hops", request.hops);
    }
    let query = query.each_at_least("free", request.bandwidth.into());
    Ok(Auto::new().solve(kept, &query)?.into_path().map(to_route))
}

/// The mean time of a request in this way, with its updates, and by hand. Both must find the same price.
pub(crate) fn race(way: Way, arcs: &[(u32, u32, [f64; 2])]) -> Result<[Duration; 2], Error> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut links = Backbone::from_edges(arcs.iter().map(|&(tail, head, [cost, delay])| {
        let price = (cost * rng.random_range(0.5..1.5)) as u32;
        let (delay, free) = (
            delay * rng.random_range(1.0..1.2),
            2500 << (2 * rng.random_range(0..3)),
        );
        (tail, head, Link { price, delay, free })
    }));
    let mut kept = builder(&links).build()?;
    let (mut times, mut held) = ([Duration::ZERO; 2], VecDeque::new());
    for turn in 0..REQUESTS as usize {
        let ends = [(); 2].map(|()| NodeIndex::new(rng.random_range(0..links.node_count())));
        let mut above_least = |length: fn(&Link) -> f64| {
            let least = dijkstra(&links, ends[0], Some(ends[1]), |e| length(e.weight()));
            least.get(&ends[1]).unwrap_or(&1.0) * rng.random_range(1.0..1.5)
        };
        let has_two = way == Way::UpdatedWithTwoLimits;
        let hops = if has_two {
            above_least(|_| 1.0).ceil()
        } else {
            f64::INFINITY
        };
        let delay = above_least(|link| link.delay);
        let request = Request {
            ends,
            bandwidth: rng.random_range(20..400),
            delay,
            hops,
        };
        let mut routes = [None, None];
        for side in [turn % 2, 1 - turn % 2] {
            let clock = Instant::now();
            routes[side] = match side {
                0 => route(way, &links, &mut kept, &request)?,
                _ if has_two => by_hand::route::<Vec<_>>(&links, &request),
                _ => by_hand::route::<Option<_>>(&links, &request),
            };
            times[side] += clock.elapsed();
        }
        let [ours, theirs] = routes.map(Option::unzip);
        assert_eq!(ours.0, theirs.0, "request {turn}");

        held.extend(theirs.1.map(|edges| (edges, request.bandwidth)));
        let taken = held.back().filter(|_| ours.0.is_some()).cloned();
        let released = (held.len() > HELD).then(|| held.pop_front()).flatten();
        for (sign, (edges, bandwidth)) in [(-1, taken), (1, released)]
            .into_iter()
            .filter_map(|(sign, own)| Some((sign, own?)))
        {
            for &edge in &edges {
                links[edge].free = links[edge]
                    .free
                    .saturating_add_signed(sign * bandwidth as i32);
            }
            if matches!(way, Way::Updated | Way::UpdatedWithTwoLimits) {
                let clock = Instant::now();
                for id in edges {
                    let edge = Edge::new(id, links.edge_endpoints(id).expect("no link is removed"));
                    kept.set_edge_amount(edge, "free", links[id].free.into())?;
                }
                times[0] += clock.elapsed();
            }
        }
    }
    Ok(times.map(|time| time / REQUESTS))
}
