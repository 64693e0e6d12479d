//! Admits requests on a backbone that changes after each, in several ways, against label setting by hand.
//!
//! The backbone is generated, unless the arguments name a file, its cost and its delay.

mod by_hand;
mod workload;

use std::error::Error;

use rcsp_bench::Waxman;
use rcsp_io::{Dataset, Input, Options};
use rcsp_solvers::{Ids, Network, Weight};

use self::workload::{Way, race};

fn arcs<W: Weight>(network: &Network<Ids, W>) -> Vec<(u32, u32, [f64; 2])> {
    let flat = network.flat();
    let weights = |arc| [flat.costs(), &flat.resources()[0]].map(|own| own.arc(arc).approx());
    Vec::from_iter(
        flat.arcs()
            .map(|arc| (flat.tail(arc), flat.head(arc), weights(arc))),
    )
}

fn main() -> Result<(), Box<dyn Error>> {
    let arcs = match &Vec::from_iter(std::env::args().skip(1))[..] {
        [] => arcs(
            &Waxman::new(300, 2000)
                .lambda(0.1, 1.0)
                .generate()?
                .network(),
        ),
        [file, cost, delay] => {
            let dataset = Dataset::read(&[Input::path(file)], &Options::new())?;
            arcs(
                dataset
                    .select(Some(cost), &[delay.as_str()])?
                    .build::<f64>()?
                    .network(),
            )
        }
        _ => return Err("give a file and the names of its cost and its delay, or nothing".into()),
    };
    for way in Way::ALL {
        let [ours, by_hand] = race(way, &arcs)?;
        let ratio = ours.div_duration_f64(by_hand);
        println!("{way:?}: {ours:.1?} against {by_hand:.1?} by hand, or {ratio:.2} times as long");
    }
    Ok(())
}
