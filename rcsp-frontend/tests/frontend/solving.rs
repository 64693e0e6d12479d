//! Single requests and batches.

use std::sync::atomic::Ordering;

use rcsp_frontend::{Error, Goal, NetworkSolver, Remedy};
use rcsp_io::Precision;

use crate::support::{ask, cost, network, request, solver, task};

#[test]
fn a_prepared_solver_outlives_what_made_it_in_each_type_of_number() {
    fn kept(toll: &str) -> NetworkSolver {
        let table = format!("source,target,cost,use\ns,t,1,9\ns,a,{toll},1\na,t,0.5,1.5\n");
        let mut solver = solver(&network(&table, &["use"]), "index", &[]);
        solver.prepare().unwrap();
        solver
    }

    for (toll, precision, total) in [
        ("2", Precision::I64, "2.5"),
        (
            "90000000000000000000",
            Precision::I128,
            "90000000000000000000.5",
        ),
        ("1e-50", Precision::F64, "0.5"),
    ] {
        let solver = kept(toll);
        assert_eq!(solver.network().selection().precision(), precision);
        let elsewhere = std::thread::spawn(move || {
            let request = request(solver.network().dataset(), &[("use", "2.5")]);
            ask(&solver, &request, &task(Goal::Cheapest), |answer| {
                let path = answer.first_path().unwrap();
                format!(
                    "{} {:?} {:?}",
                    path.cost,
                    path.totals,
                    Vec::from_iter(path.arcs())
                )
            })
        });
        assert_eq!(
            elsewhere.join().unwrap().unwrap(),
            [format!(r#"{total} [("use", 2.5)] [1, 2]"#)]
        );
    }
}

/// Arc `n` costs `n` and is closed by the resource `rn`, so the cost is the first that is unbounded.
#[test]
fn each_request_of_a_batch_has_its_own_closed_arcs_however_many_sets_there_are() {
    const NAMES: [&str; 4] = ["r0", "r1", "r2", "r3"];
    let table = "source,target,cost,r0,r1,r2,r3\n\
        s,t,0,inf,1,1,1\ns,t,1,1,inf,1,1\ns,t,2,1,1,inf,1\ns,t,3,1,1,1,inf\ns,t,4,1,1,1,1\n";
    let network = network(table, &NAMES);
    let bounding = |set: u32| {
        let most = |bit: usize| if set >> bit & 1 == 1 { "5" } else { "inf" };
        request(
            network.dataset(),
            &[0, 1, 2, 3].map(|bit| (NAMES[bit], most(bit))),
        )
    };
    let requests = Vec::from_iter((0..48).map(bounding));
    let expected =
        Vec::from_iter((0..48u32).map(|set| Some((set % 16).trailing_ones().to_string())));
    for (name, expects) in [
        ("auto", &requests[..]),
        ("index", &requests),
        ("index", &[]),
    ] {
        let (mut solver, task) = (solver(&network, name, expects), task(Goal::Cheapest));
        solver.prepare().unwrap();
        let costs = solver.batch(requests.len(), 2, &task, |position| {
            let mut found = None;
            let answered = solver.answer(&requests[position], &task, |answer| {
                found = cost(answer);
                Ok::<_, Error>(())
            });
            answered.map(|()| found).unwrap()
        });
        assert_eq!(costs, expected);
    }
}

#[test]
fn a_cancelled_batch_begins_nothing_more() {
    let solver = solver(&network("source,target\ns,t\n", &[]), "auto", &[]);
    let task = task(Goal::Cheapest);
    let begun = solver.batch(9, 1, &task, |position| {
        task.budget.cancel.store(position == 2, Ordering::Relaxed);
        position
    });
    assert_eq!(begun, [0, 1, 2]);
}

#[test]
fn a_refusal_names_the_place_and_only_a_remedy_that_works() {
    let network = network("source,target,cost,use\ns,t,1,1\nt,s,1,-2\n", &["use"]);
    let request = request(network.dataset(), &[("use", "5")]);
    for (name, allows_revisits, remedy) in [
        ("revtree", false, Some(Remedy::Auto)),
        ("revtree", true, None),
        ("auto", true, Some(Remedy::NoRevisits)),
    ] {
        let mut task = task(Goal::Cheapest);
        task.allows_revisits = allows_revisits;
        let Err(Error::Refused(refusal)) = ask(&solver(&network, name, &[]), &request, &task, cost)
        else {
            panic!("{name} did not refuse");
        };
        assert_eq!(refusal.remedy, remedy);
        let start = format!("arcs.csv, line 3: `use` is negative here, and the solver `{name}` ");
        assert!(refusal.to_string().starts_with(&start), "{refusal}");
    }
}
