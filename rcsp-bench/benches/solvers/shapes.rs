//! The shapes of problem beside one plain path: lists, windows, negative weights, rules, hubs, floats and a matrix.

use criterion::Criterion;
use rcsp_bench::internal::{Family, Shape};
use rcsp_bench::{Generated, Grid, RandomQueries};
use rcsp_core::petgraph::graph::{EdgeReference, NodeIndex};
use rcsp_core::petgraph::visit::EdgeRef;
use rcsp_core::{Ids, Network, NetworkBuilder, Query, Weight, Window};
use rcsp_solvers::{Auto, Index};

use crate::group::Group;
use crate::{Fallible, Graph, Queries, random_queries, resource_names};

const SIDE: u32 = 60;

/// For the ends of each query, the front against all resources; and the 100 cheapest paths within its limits.
pub(crate) fn lists<W: Weight>(
    group: &mut Group<'_>,
    network: &Network<Ids, W>,
    queries: &Queries<W>,
) {
    let (names, auto) = (resource_names(network), Auto::new());
    let mut pairs = Vec::from_iter(
        queries
            .iter()
            .filter_map(|query| Some(Query::new(query.source(), query.target()?))),
    );
    pairs.dedup();
    group.row(("front", &auto), network, &pairs, |prepared, query| {
        prepared.pareto_front(query, &names)
    });
    group.row(
        ("front-index", &Index::new()),
        network,
        &pairs,
        |prepared, query| prepared.pareto_front(query, &names),
    );
    group.row(
        ("front-1-percent", &auto),
        network,
        &pairs,
        |prepared, query| prepared.pareto_front_within(query, &names, 0.01),
    );
    group.row(("ranked", &auto), network, queries, |prepared, query| {
        prepared.k_cheapest(query, 100)
    });
}

fn one_path<W: Weight>(
    group: &mut Group<'_>,
    name: &'static str,
    network: &Network<Ids, W>,
    queries: &Queries<W>,
) {
    group.row((name, &Auto::new()), network, queries, |prepared, query| {
        prepared.solve(query)
    });
}

/// The grid with the cost and the amount that `weight(edge, the grid's own)` gives.
fn reweighted<'a, W: Weight>(
    grid: &'a Generated,
    weight: &'a impl Fn(EdgeReference<'_, ()>, i64) -> W,
) -> NetworkBuilder<'a, &'a Graph, W> {
    let column = |column: usize| {
        move |edge: EdgeReference<'_, ()>| {
            weight(edge, grid.weights(edge.id()).nth(column).unwrap_or(0))
        }
    };
    Network::builder(grid.graph(), column(0)).resource("r1", column(1))
}

fn rules(
    group: &mut Group<'_>,
    grid: &Generated,
    hills: &Network<Ids, i64>,
    queries: &Queries<i64>,
) -> Fallible {
    let with = |queries: &Queries<i64>, rule: &dyn Fn(Query<NodeIndex, i64>) -> _| {
        queries.iter().cloned().map(rule).collect()
    };
    let (plain, closed) = (
        grid.network(),
        (0..SIDE * SIDE).step_by(47).map(NodeIndex::from),
    );
    one_path(
        group,
        "closed",
        &plain,
        &with(queries, &|query| {
            closed.clone().fold(query, Query::avoid_node)
        }),
    );
    one_path(
        group,
        "battery",
        hills,
        &with(&random_queries(hills)?, &|query| query.battery("r1", 1500)),
    );
    let middle = NodeIndex::from(SIDE * (SIDE + 1) / 2);
    one_path(
        group,
        "via",
        &plain,
        &with(queries, &|query| query.via(middle).allow_revisits()),
    );
    let turn = |from: NodeIndex, via: NodeIndex, to: NodeIndex| {
        let is_straight = from.index() + to.index() == 2 * via.index();
        (from != to).then_some(if is_straight { 0 } else { 10 })
    };
    one_path(
        group,
        "turns",
        &reweighted(grid, &|_, own| own).turn_cost(turn).build()?,
        queries,
    );
    Ok(())
}

fn on_grid(criterion: &mut Criterion) -> Fallible {
    let grid = Grid::new(SIDE, SIDE).generate()?;
    let (plain, mut group) = (grid.network(), Group::new(criterion, "shapes"));
    let queries = random_queries(&plain)?;
    one_path(&mut group, "plain", &plain, &queries);
    lists(&mut group, &plain, &queries);

    // One node in a hundred opens late, and one closes early.
    let window =
        |node: NodeIndex| match (node.index() * 37 % 100, node.index() as i64 * 7919 % 2000) {
            (0, moment) => Window::from_ends(Some(moment), None),
            (1, moment) => Window::from_ends(None, Some(moment)),
            _ => Window::default(),
        };
    one_path(
        &mut group,
        "windows",
        &reweighted(&grid, &|_, own| own)
            .window("r1", window)
            .build()?,
        &queries,
    );

    let height = |node: NodeIndex| (node.index() as i64 % 20 - 10).abs() * 40;
    let hills = reweighted(&grid, &|edge, own| {
        own + height(edge.target()) - height(edge.source())
    })
    .build()?;
    one_path(&mut group, "signed", &hills, &random_queries(&hills)?);

    rules(&mut group, &grid, &hills, &queries)?;

    // Each limit is a whole number of tenths, so the best path often meets it only up to rounding.
    let in_tenths = |query: &Query<NodeIndex, i64>| {
        let ends = Query::new(query.source(), query.target().unwrap_or(query.source()));
        query.limits().fold(ends, |query, (name, most)| {
            query.limit(name, most as f64 / 10.0)
        })
    };
    let floats = reweighted(&grid, &|_, own| own as f64 / 10.0).build()?;
    one_path(
        &mut group,
        "float-amounts",
        &floats,
        &queries.iter().map(in_tenths).collect(),
    );

    let ends = |first: u32| Vec::from_iter((first..SIDE * SIDE).step_by(89).map(NodeIndex::from));
    let (ends, limited) = ([[ends(0), ends(41)]], |query: Query<_, _>| {
        query.limit("r1", 1200)
    });
    group.row(
        ("matrix", &Auto::new()),
        &plain,
        &ends,
        |prepared, [sources, targets]| {
            prepared.solve_matrix(sources, targets, limited, |solution| solution.cost())
        },
    );
    group.row(
        ("matrix-by-pairs", &Auto::new()),
        &plain,
        &ends,
        |prepared, [sources, targets]| {
            let pairs = sources.iter().flat_map(|&source| {
                targets
                    .iter()
                    .map(move |&target| Query::new(source, target))
            });
            pairs
                .map(|query| Ok(prepared.solve(&limited(query))?.cost()))
                .collect::<Result<Vec<_>, _>>()
        },
    );
    group.finish();
    Ok(())
}

pub(crate) fn run(criterion: &mut Criterion) -> Fallible {
    on_grid(criterion)?;

    let (three_weights, mut group) = (
        Grid::new(20, 20).resources(2).generate()?.network(),
        Group::new(criterion, "three-weights"),
    );
    lists(&mut group, &three_weights, &random_queries(&three_weights)?);
    group.finish();

    for (name, shape, nodes, degree) in [
        ("acyclic", Shape::Acyclic, 3000, 25),
        ("hubs", Shape::Hubs, 100_000, 3),
    ] {
        let network = Family {
            shape,
            nodes,
            degree,
            resources: 1,
            seed: 1,
        }
        .generate()?
        .network();
        let cases = RandomQueries::new(10).draw(&network, &["r1"])?;
        let (queries, mut group) = (
            cases.iter().map(|case| case.query().clone()).collect(),
            Group::new(criterion, name),
        );
        group.prepared(&network, &queries);
        group.finish();
    }
    Ok(())
}
