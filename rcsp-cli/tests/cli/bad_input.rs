//! Bad input ends in status 2 and one message with the place and the cause.

use crate::support::{ARCS, Sandbox};

#[test]
fn bad_arguments() {
    let sandbox = Sandbox::new().with("queries.csv", "source,target,delay\ns,t,5\n");
    for (arguments, parts) in [
        (
            "arcs.csv --from s --to T",
            &["--to", "`T`", "did you mean `t`?"][..],
        ),
        (
            "arcs.csv --from s --to t --limit dealy=4",
            &["did you mean `delay`?"],
        ),
        (
            "arcs.csv --from s --to t --cost prize",
            &["did you mean `price`?"],
        ),
        (
            "arcs.csv --from s --to t --limit delay=NaN",
            &["`NaN` is not a number"],
        ),
        (
            "arcs.csv --from s --to t --limit delay=1,5",
            &["decimal point"],
        ),
        ("arcs.csv --from s --to t --limit delay", &["COLUMN=VALUE"]),
        (
            "arcs.csv --from s --to t --limit delay=4 --limit Delay=5",
            &["limited twice"],
        ),
        (
            "arcs.csv --queries queries.csv --limit delay=4",
            &["limited twice"],
        ),
        ("arcs.csv --from s --to t --time-limit -1", &["seconds"]),
        ("arcs.csv --from s --to t --memory-limit 500", &["unit"]),
        (
            "arcs.csv --from s --to t --encoding klingon",
            &["`klingon`"],
        ),
        (
            "arcs.csv --from s --to t --solver larac --index",
            &["--index goes with"],
        ),
        (
            "arcs.csv --from s --to t --solver revtree --without simd",
            &["no technique"],
        ),
        (
            "arcs.csv --from s --to t --solver revtree --paths 2",
            &["does not support", "--solver auto"],
        ),
        ("arcs.csv --from s --to-all --index", &["--to-all"]),
        ("arcs.csv --from s --to t --epsilon 0.1", &["--pareto"]),
        (
            "arcs.csv --from s --to t --pareto hops --epsilon -1",
            &["not negative"],
        ),
        ("arcs.csv --from s", &["--from needs --to"]),
        ("arcs.csv", &["--from and --to"]),
        ("- --queries -", &["only one input"]),
        ("absent.csv --from s --to t", &["absent.csv", "cannot read"]),
    ] {
        sandbox
            .run(&format!("solve {arguments}"))
            .assert_refused(parts);
    }
}

#[test]
fn a_limit_written_another_way_is_shown_the_right_one() {
    let sandbox = Sandbox::new();
    for (written, advice) in [
        (
            "--limit delay<=40",
            "write --limit delay=40, which means at most 40",
        ),
        ("--limit delay<40", "write --limit delay=40"),
        ("--limit delay=<40", "write --limit delay=40"),
        ("--limit delay≤40", "write --limit delay=40"),
        ("--limit delay>=-4", "write --at-least delay=-4"),
        ("--at-least delay>4", "write --at-least delay=4"),
        ("--at-least delay==4", "write --at-least delay=4"),
        ("--at-least delay:4", "write --at-least delay=4"),
        ("--limit delay=4,price=9", "a flag of its own"),
    ] {
        for command in ["solve", "compare"] {
            let run = sandbox.run(&format!("{command} arcs.csv --from s --to t {written}"));
            run.assert_refused(&[advice]);
        }
    }
    let odd = sandbox.with("arcs.csv", ARCS.replace("delay", "delay<"));
    let run = odd.run("solve arcs.csv --from s --to t --limit delay<=6 --output json");
    assert_eq!(run.json()[0]["cost"], 7);
}

#[test]
fn a_count_is_told_its_range() {
    for (arguments, range) in [
        ("solve arcs.csv --paths 0", "at least 1"),
        ("solve arcs.csv --paths -2", "at least 1"),
        ("solve arcs.csv --paths 99999999999999999999", "at most"),
        ("solve arcs.csv --threads 0", "from 1 to 1024"),
        ("compare --repeats 0", "at least 1"),
        ("compare --random 1000001", "from 1 to 1000000"),
        ("compare --repeats 4000000000000", "too large"),
    ] {
        Sandbox::new().run(arguments).assert_refused(&[range]);
    }
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let sandbox = Sandbox::new();
    let front = "solve arcs.csv --from s --to t --pareto delay --quiet";
    for (arguments, warning) in [
        (
            format!("{front} --plot x.PNG"),
            "x.PNG will hold SVG, not PNG; name it x.svg",
        ),
        (format!("{front} --output-file x.csv"), "add --output csv"),
        (
            format!("{front} --plot x.svg --output csv --output-file x.out"),
            "",
        ),
        (
            "compare arcs.csv --random 1 --report x.pdf".to_owned(),
            "will hold HTML",
        ),
        (
            "generate grid --width 2 --output-file x.csv.gz".to_owned(),
            "not GZ",
        ),
    ] {
        let run = sandbox.run(&arguments);
        assert!(run.stderr.contains(warning), "{}", run.stderr);
        assert_eq!(
            (run.status, run.stderr.is_empty()),
            (Some(0), warning.is_empty())
        );
    }
}

#[test]
fn bad_tables() {
    const HUGE: &str = "100000000000000000000000000000000000000";
    for (rows, parts) in [
        ("s,t,1,NaN\n", &["arcs.csv, line 2", "`NaN`"][..]),
        ("s,t,1,1\nt,s,,1\n", &["line 3", "is empty", "--cost"]),
        ("s,t,1,\"1,234\"\n", &["line 2", "`1,234`", "--decimal"]),
        ("s,t,1,1\nt,s,1", &["line 3", "this row has 3"]),
        (
            "s,t,1,1\nt,s,1,-2\n",
            &["line 3", "`delay` is negative", "negative amounts"],
        ),
        (
            "s,t,1,1\nt,s,-2,1\n",
            &[
                "line 3",
                "`price` is negative",
                "negative costs",
                "a negative cycle",
            ],
        ),
        (&format!("s,a,{HUGE},1\na,t,{HUGE},1\n"), &["overflows"]),
    ] {
        let sandbox = Sandbox::new().with("arcs.csv", format!("source,target,price,delay\n{rows}"));
        let run = sandbox.run("solve arcs.csv --from s --to t --limit delay=5 --solver revtree");
        run.assert_refused(parts);
        assert_eq!((run.stdout.as_str(), run.stderr.lines().count()), ("", 1));
    }
}

#[test]
fn auto_is_not_told_to_use_auto() {
    let sandbox = Sandbox::new().with("arcs.csv", "source,target,cost,use\ns,t,1,1\nt,s,1,-2\n");
    let run = sandbox.run("solve arcs.csv --from s --to t --limit use=5 --allow-revisits");
    run.assert_refused(&["line 3", "`auto` does not", "leave out --allow-revisits"]);
    assert!(!run.stderr.contains("--solver"));
}

#[test]
fn the_flag_in_a_message_settles_it() {
    let sandbox = Sandbox::new().with("arcs.csv", "here;there;cost\ns;t;1,234\n");
    let mut arguments = "solve arcs.csv --from s --to t --output json".to_owned();
    for flags in [
        "--source-column here --target-column there",
        "--decimal comma",
    ] {
        sandbox
            .run(&arguments)
            .assert_refused(&[flags.split(' ').next().unwrap()]);
        arguments = format!("{arguments} {flags}");
    }
    assert_eq!(sandbox.run(&arguments).json()[0]["cost"], 1.234);
}

#[test]
fn a_failed_run_leaves_the_output_file_whole() {
    let sandbox = Sandbox::new()
        .with("arcs.csv", "source,target,cost\ns,a,1e38\na,t,1e38\n")
        .with("queries.csv", "source,target\ns,a\ns,t\n")
        .with("out.txt", "old");
    let run = sandbox.run("solve arcs.csv --queries queries.csv --output-file out.txt");
    run.assert_refused(&["queries.csv, line 3", "overflows"]);
    assert_eq!(sandbox.read("out.txt"), "old");
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 3);
}

#[test]
fn no_output_overwrites_an_input() {
    let sandbox = Sandbox::new();
    std::fs::hard_link(sandbox.path("arcs.csv"), sandbox.path("alias.csv")).unwrap();
    for flags in [
        "--output-file ./arcs.csv",
        "--output-file alias.csv",
        "--pareto delay --plot arcs.csv",
    ] {
        sandbox
            .run(&format!("solve arcs.csv --from s --to t {flags}"))
            .assert_refused(&["is an input too"]);
    }
    let same = "solve arcs.csv --from s --to t --pareto delay --plot out --output-file ./out";
    sandbox.run(same).assert_refused(&["two different files"]);
    assert_eq!(sandbox.read("arcs.csv"), ARCS);
}
