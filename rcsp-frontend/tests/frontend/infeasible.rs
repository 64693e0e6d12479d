//! Why there is no path.

use std::time::Duration;

use rcsp_frontend::{Goal, Reason};

use crate::support::{ask, network, request, solver, task};

fn needs(resource: &str, least: &str) -> Reason {
    Reason::Needs {
        resource: resource.to_owned(),
        least: least.parse().unwrap(),
    }
}

#[test]
fn only_the_arcs_that_are_open_to_the_request_count() {
    for (rows, expected) in [
        (
            "s,t,inf,1,1\ns,t,1,7,3\n",
            vec![needs("a", "7"), needs("b", "3")],
        ),
        (
            "s,t,1,inf,1\ns,t,1,inf,3\n",
            vec![needs("a", "inf"), needs("b", "1")],
        ),
        (
            "s,t,1,inf,1\ns,t,1,2,inf\n",
            vec![needs("a", "2"), needs("b", "1"), Reason::LimitsTogether],
        ),
        ("s,t,inf,1,1\nt,s,1,inf,1\n", vec![Reason::Unreachable]),
    ] {
        let network = network(&format!("source,target,cost,a,b\n{rows}"), &["a", "b"]);
        let request = request(network.dataset(), &[("a", "5"), ("b", "5")]);
        let reasons = ask(
            &solver(&network, "auto", &[]),
            &request,
            &task(Goal::Cheapest),
            |answer| answer.reasons.clone(),
        );
        assert_eq!(reasons.unwrap(), [expected], "{rows}");
    }
}

/// From a node to itself a list is empty without a search, so the answer needs no time.
#[test]
fn explaining_gets_no_time_of_its_own() {
    let network = network("source,target,cost,a\ns,t,1,1\n", &["a"]);
    let home = rcsp_io::Request::new(0.into(), 0.into()).limit("a", (-1).into());
    for (time, expected) in [
        (None, vec![needs("a", "0")]),
        (Some(Duration::ZERO), vec![]),
    ] {
        let mut task = task(Goal::KCheapest { k: 1, below: None });
        task.budget.time = time;
        let found = ask(&solver(&network, "auto", &[]), &home, &task, |answer| {
            (answer.status, answer.reasons.clone())
        });
        assert_eq!(found.unwrap(), [(rcsp_core::Status::Infeasible, expected)]);
    }
}
