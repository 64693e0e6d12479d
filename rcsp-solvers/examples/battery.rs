//! A custom resource: the quickest drive for an electric car whose battery recharges up to a cap.
//!
//! A sum cannot express this. The charge must stay at or above zero all the way, and energy
//! gained beyond the battery's capacity is lost. `Query::battery` does just this, and faster; start
//! from here for a battery with further rules.
//!
//!     cargo run --example battery

use rcsp_solvers::petgraph::graph::{DiGraph, NodeIndex};
use rcsp_solvers::{CustomResource, Error, Labeling, Network, Query, RcspSolver, Step};

struct Town {
    name: &'static str,
    /// The kWh that a stop here adds.
    charger: i32,
}

struct Road {
    minutes: u32,
    /// The kWh used; negative downhill.
    energy: i32,
}

type Map = DiGraph<Town, Road>;

#[derive(Clone)]
struct Battery<'a> {
    map: &'a Map,
    capacity: i32,
}

impl CustomResource<Map> for Battery<'_> {
    /// The charge on leaving a town.
    type State = i32;

    fn start(&self, _: NodeIndex) -> Option<i32> {
        Some(self.capacity)
    }

    fn extend(&self, charge: &i32, step: Step<Map>) -> Option<i32> {
        let on_arrival = charge - self.map[step.edge()].energy;
        (on_arrival >= 0).then(|| {
            self.capacity
                .min(on_arrival + self.map[step.target()].charger)
        })
    }

    /// More charge never hurts.
    fn dominates(&self, a: &i32, b: &i32) -> bool {
        a >= b
    }
}

/// The towns on the quickest way from the coast to the lake, if the battery allows one.
fn drive(capacity: i32) -> Result<Option<Vec<&'static str>>, Error> {
    let mut map = Map::new();
    let towns = [
        ("Coast", 0),
        ("Pass", 0),
        ("Market", 30),
        ("Valley", 0),
        ("Lake", 0),
    ];
    let [coast, pass, market, valley, lake] =
        towns.map(|(name, charger)| map.add_node(Town { name, charger }));
    let roads = [
        (coast, pass, 50, 45),
        (pass, lake, 30, -15),
        (coast, market, 45, 20),
        (market, pass, 25, 30),
        (market, valley, 40, 12),
        (valley, lake, 45, 12),
    ];
    for (from, to, minutes, energy) in roads {
        map.add_edge(from, to, Road { minutes, energy });
    }

    let network: Network<_, u32> = Network::builder(&map, |road| road.weight().minutes).build()?;
    let solver = Labeling::new().with_resource(Battery {
        map: &map,
        capacity,
    });
    let solution = solver.solve(&network, &Query::new(coast, lake))?;
    Ok(solution
        .path()
        .map(|path| path.nodes().iter().map(|&town| map[town].name).collect()))
}

fn main() -> Result<(), Error> {
    for capacity in [50, 35, 25, 20] {
        println!(
            "{capacity} kWh: {}",
            drive(capacity)?.map_or("no way".to_owned(), |towns| towns.join(" - "))
        );
    }
    Ok(())
}

#[test]
fn a_smaller_battery_takes_a_longer_way() {
    assert_eq!(drive(50).unwrap().unwrap(), ["Coast", "Pass", "Lake"]);
    assert_eq!(
        drive(35).unwrap().unwrap(),
        ["Coast", "Market", "Pass", "Lake"]
    );
    assert_eq!(
        drive(25).unwrap().unwrap(),
        ["Coast", "Market", "Valley", "Lake"]
    );
    assert_eq!(drive(20).unwrap(), None);
}
