//! Vehicle routing's formats: a complete graph of sites, a depot, and limits on one vehicle's tour.

mod distance;
mod matrix;
pub(super) mod solomon;
pub(super) mod tsplib;

use self::distance::{Metric, Point};
use crate::column::NodeField;
use crate::names::Names;
use crate::values::{Store, Values};
use crate::{Column, Dataset, Error, ErrorKind, Format, Location, Number, Request, limits};

/// Numbers at nodes, each with its node and its line.
type AtNodes = Vec<(u32, Number, u64)>;

/// What a file says beside the distances.
#[derive(Default)]
struct Sites {
    /// What a visit adds to the cost.
    costs: AtNodes,
    /// Whether travel is free, as in orienteering.
    pays_only_at_nodes: bool,
    /// Whether the distances are floats by design.
    is_unrounded: bool,
    demands: AtNodes,
    service_times: AtNodes,
    earliest: AtNodes,
    latest: AtNodes,
    capacity: Option<Number>,
    /// The most that a tour's distances and service times add up to.
    longest: Option<Number>,
    /// Where the file's own tour starts, if it has one.
    depot: Option<u32>,
}

impl Sites {
    fn add_window(
        &mut self,
        node: u32,
        [earliest, latest]: [Number; 2],
        line: u64,
    ) -> Result<(), Error> {
        if earliest > latest {
            let message = format!("this window closes at {latest}, before it opens at {earliest}");
            return Err(Error::malformed(message));
        }
        self.earliest.push((node, earliest, line));
        self.latest.push((node, latest, line));
        Ok(())
    }

    /// `distances` are those between every two nodes, row by row.
    fn into_dataset(
        self,
        format: Format,
        names: Names,
        distances: Column,
        file: &Location,
    ) -> Dataset {
        let has_time = !(self.service_times.is_empty() && self.latest.is_empty());
        let copy = |name: &str| {
            let mut column = distances.clone();
            column.rename(name);
            column
        };
        let with = |mut column: Column, fields: &[(NodeField, &AtNodes)]| {
            for &(field, numbers) in fields {
                for &(node, number, line) in numbers {
                    column.set_at_node(node, field, number, (file, line));
                }
            }
            column
        };
        let service = (NodeField::Amount, &self.service_times);
        let windows = [
            (NodeField::Earliest, &self.earliest),
            (NodeField::Latest, &self.latest),
        ];
        let others = [
            (!self.demands.is_empty())
                .then(|| with(Column::new("demand"), &[(NodeField::Amount, &self.demands)])),
            has_time.then(|| with(copy("time"), &[service, windows[0], windows[1]])),
            self.longest.map(|_| with(copy("distance"), &[service])),
        ];
        let cost = if self.pays_only_at_nodes {
            Column::new("cost")
        } else {
            distances
        };
        let cost = with(cost, &[(NodeField::Amount, &self.costs)]);
        let columns = [cost].into_iter().chain(others.into_iter().flatten());

        let nodes = names.len() as u32;
        let mut ends = Vec::with_capacity(names.len() * names.len().saturating_sub(1));
        ends.extend(arcs(nodes));
        let mut dataset = Dataset::new(format, names, ends, columns.collect());
        dataset.allows_floats = self.is_unrounded;
        let limits = [("demand", self.capacity), ("distance", self.longest)];
        let limits = (limits.into_iter()).filter_map(|(name, most)| Some((name.to_owned(), most?)));
        dataset.request =
            (self.depot).map(|depot| Request::tour(depot.into()).with_limits(limits.collect()));
        dataset
    }
}

/// Every two different nodes, row by row.
fn arcs(nodes: u32) -> impl Iterator<Item = [u32; 2]> {
    let row = move |tail| {
        (0..nodes)
            .filter(move |&head| head != tail)
            .map(move |head| [tail, head])
    };
    (0..nodes).flat_map(row)
}

fn check_point_count(count: usize) -> Result<usize, Error> {
    limits::check(
        count,
        limits::POINTS,
        "nodes for a complete graph on coordinates",
    )
}

/// Each arc has two ends, and a distance that up to three columns hold.
fn require_room_for_arcs(nodes: usize) -> Result<(), Error> {
    let arcs = nodes.saturating_mul(nodes.saturating_sub(1));
    let bytes = arcs.saturating_mul(size_of::<[u64; 4]>());
    limits::require_room(bytes, &format!("the {arcs} arcs between {nodes} nodes"))
}

/// The column of the distances between `points`.
fn distances(points: &[Point], metric: Metric) -> Result<Column, Error> {
    require_room_for_arcs(points.len())?;
    let unit = 10f64.powi(metric.decimals as i32);
    let lengths = arcs(points.len() as u32)
        .map(|ends| ends.map(|node| points[node as usize]))
        .map(|[from, to]| (metric.length)(from, to) * unit);
    let too_far = || Error::new(ErrorKind::TooLarge, "the coordinates are too far apart");
    let mut column = Column::new("cost");
    match metric.round {
        Some(round) => {
            for length in lengths.map(round) {
                let units = (length < i64::MAX as f64)
                    .then_some(length as i64)
                    .ok_or_else(too_far)?;
                (column.arcs).push(Number::new(units.into(), -(metric.decimals as i32)));
            }
        }
        None => {
            let floats = Values::default().refilled(Store::Float(lengths.collect()), 0);
            column.arcs = floats.ok_or_else(too_far)?;
        }
    }
    Ok(column)
}
