//! Solves the root LP of vehicle routing with time windows by column generation.
//!
//!     cargo run --release --example column_generation -- [--cuts] [SOLOMON_FILE]
//!
//! The `master` chooses routes that cover every customer, and `pricing` looks for better ones. With
//! `--cuts`, subset-row cuts then raise the bound.

mod master;
mod pricing;
mod simplex;
mod solomon;

use std::error::Error;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use master::Master;
use pricing::Pricing;
use solomon::Instance;

/// More rounds of cuts raise the bound further, and each makes pricing slower.
const CUT_ROUNDS: usize = 4;
const CUTS_A_ROUND: usize = 20;
/// How far pricing goes towards the master's dual values, and by what that is multiplied after a round.
/// Further makes each round harder, and less far makes for more of them.
const FIRST_SHARE: f64 = 0.1;
const LEAST_SHARE: f64 = 0.02;
const AFTER_PROOF: f64 = 2.0;
const AFTER_COLUMNS: f64 = 0.95;

struct ColumnGeneration {
    master: Master,
    pricing: Pricing,
    /// The best dual values that are known to leave no column.
    feasible: Vec<f64>,
    rounds: usize,
    in_master: Duration,
    in_pricing: Duration,
}

impl ColumnGeneration {
    fn new(instance: &Instance) -> Result<Self, Box<dyn Error>> {
        let sites = instance.sites.len();
        // No route is shorter than the shortest ways into its customers.
        let way_in = |to| {
            (0..sites)
                .filter(|&from| from != to)
                .map(|from| instance.tenths(from, to))
                .min()
        };
        Ok(Self {
            master: Master::new(sites - 1, 1.0 + instance.sites[0].due as f64 / 10.0),
            pricing: Pricing::new(instance)?,
            feasible: (1..sites)
                .filter_map(way_in)
                .map(|tenths| tenths as f64 / 10.0)
                .collect(),
            rounds: 0,
            in_master: Duration::ZERO,
            in_pricing: Duration::ZERO,
        })
    }

    /// Adds columns until there are none, and returns the bound.
    ///
    /// The master's dual values swing wildly, so pricing looks at a point between them and the feasible
    /// ones: Ben-Ameur and Neto's in-out separation. A column there is one for the master too. If there
    /// is none, the point is feasible and the bound rises.
    fn run(&mut self) -> Result<f64, Box<dyn Error>> {
        let mut share = FIRST_SHARE;
        loop {
            let start = Instant::now();
            let duals = self.master.solve()?;
            self.in_master += start.elapsed();
            self.feasible.resize(duals.len(), 0.0);
            let gap = self.master.value(&duals) - self.master.value(&self.feasible);
            if gap < 1e-6 {
                return Ok(self.master.value(&self.feasible));
            }
            let between = |(safe, dual): (&f64, &f64)| safe + share * (dual - safe);
            let prices = Vec::from_iter(self.feasible.iter().zip(&duals).map(between));

            let start = Instant::now();
            let routes = self.pricing.routes(&prices, &self.master.cuts)?;
            self.in_pricing += start.elapsed();
            self.rounds += 1;
            if routes.is_empty() {
                self.feasible = prices;
                share = (share * AFTER_PROOF).min(1.0);
            } else {
                share = (share * AFTER_COLUMNS).max(LEAST_SHARE);
            }
            routes.into_iter().for_each(|route| self.master.add(route));
        }
    }
}

fn root_bound(instance: &Instance, adds_cuts: bool) -> Result<f64, Box<dyn Error>> {
    let mut generation = ColumnGeneration::new(instance)?;
    let mut bound = generation.run()?;
    if let Some(customer) = generation.master.unserved() {
        return Err(format!("no route can serve customer {}", customer + 1).into());
    }
    for _ in 0..if adds_cuts { CUT_ROUNDS } else { 0 } {
        eprintln!("with {} cuts: {bound:.3}", generation.master.cuts.len());
        if !generation.master.add_cuts(CUTS_A_ROUND) {
            break;
        }
        bound = generation.run()?;
    }
    let ColumnGeneration {
        rounds,
        in_master,
        in_pricing,
        ..
    } = generation;
    eprintln!(
        "{rounds} rounds: pricing {:.2} s, master {:.2} s",
        in_pricing.as_secs_f64(),
        in_master.as_secs_f64()
    );
    Ok(bound)
}

fn run() -> Result<f64, Box<dyn Error>> {
    let (flags, files): (Vec<_>, Vec<_>) = std::env::args()
        .skip(1)
        .partition(|argument| argument == "--cuts");
    let instance = match &files[..] {
        [] => Instance::generate(50),
        [file] => {
            let text = std::fs::read_to_string(file).map_err(|error| format!("{file}: {error}"))?;
            Instance::parse(&text).map_err(|error| format!("{file}: {error}"))?
        }
        _ => return Err("the arguments are [--cuts] [SOLOMON_FILE]".into()),
    };
    root_bound(&instance, !flags.is_empty())
}

fn main() -> ExitCode {
    match run() {
        Ok(bound) => println!("root LP bound: {bound:.3}"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;

    /// All are 10 from the depot in one place, and a vehicle takes two.
    const THREE: &str = "TINY\nNUMBER CAPACITY\n3 2\n0 0 0 0 0 99 0\n1 10 0 1 0 99 1\n2 10 0 1 0 99 1\n3 10 0 1 0 99 1\n";

    #[test]
    fn half_of_three_routes_serves_three_customers_until_a_cut_forbids_it() {
        for (adds_cuts, bound) in [(false, 30.0), (true, 40.0)] {
            assert!(
                (root_bound(&Instance::parse(THREE).unwrap(), adds_cuts).unwrap() - bound).abs()
                    < 1e-3
            );
        }
    }

    #[test]
    fn a_short_line_and_a_customer_out_of_reach_are_named() {
        assert!(
            Instance::parse(&THREE.replace("3 10 0 1 0 99 1", "3 10 0"))
                .is_err_and(|error| error.starts_with("line 7"))
        );
        let far = Instance::parse(&THREE.replace("2 10 0", "2 90 0")).unwrap();
        assert_eq!(
            root_bound(&far, false).unwrap_err().to_string(),
            "no route can serve customer 2"
        );
    }
}
