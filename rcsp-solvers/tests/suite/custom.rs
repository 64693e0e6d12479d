//! A custom resource with each built-in feature and each kind of answer, against enumeration.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::{EdgeIndex, NodeIndex};
use rcsp_solvers::{CustomResource, Ids, Labeling, Network, Query, RcspSolver, Step, Window};

use crate::support::{Arc, builder, graph, rng};

/// Holds up to 6, and must end with at least 1.
#[derive(Clone)]
struct Battery<'a> {
    uses: &'a [i64],
    compares: bool,
}

impl CustomResource<Ids> for Battery<'_> {
    type State = i64;

    fn start(&self, _: NodeIndex) -> Option<i64> {
        Some(4)
    }

    fn extend(&self, charge: &i64, step: Step<Ids>) -> Option<i64> {
        self.after(*charge, step.edge())
    }

    fn dominates(&self, a: &i64, b: &i64) -> bool {
        self.compares && a >= b
    }

    fn accepts(&self, charge: &i64) -> bool {
        *charge >= 1
    }
}

impl Battery<'_> {
    fn after(&self, charge: i64, edge: EdgeIndex) -> Option<i64> {
        Some((charge - self.uses[edge.index()]).min(6)).filter(|&charge| charge >= 0)
    }

    /// The cost and amount of every walk of up to six edges that the query and the battery allow.
    fn paths(
        &self,
        network: &Network<Ids, i64>,
        arcs: &[Arc],
        query: &Query<NodeIndex, i64>,
    ) -> Vec<(i64, i64)> {
        let (mut open, mut found) = (vec![(vec![query.source()], Vec::new(), 4)], Vec::new());
        while let Some((nodes, edges, charge)) = open.pop() {
            found.extend(
                network
                    .verify(query, &nodes, &edges)
                    .ok()
                    .filter(|_| charge >= 1)
                    .map(|path| (path.cost(), path.total("a").unwrap())),
            );
            for (edge, arc) in arcs
                .iter()
                .enumerate()
                .filter(|(_, arc)| nodes.last() == Some(&arc.0.into()) && edges.len() < 6)
            {
                let longer = |charge| {
                    (
                        [&nodes[..], &[arc.1.into()]].concat(),
                        [&edges[..], &[EdgeIndex::new(edge)]].concat(),
                        charge,
                    )
                };
                open.extend(self.after(charge, EdgeIndex::new(edge)).map(longer));
            }
        }
        found.sort_unstable();
        found
    }
}

#[test]
fn a_battery_matches_enumeration() {
    for seed in 0..900 {
        let mut rng = rng(seed);
        let [
            negative_costs,
            negative_amounts,
            lower,
            windows,
            on_nodes,
            end_only,
            tour,
            revisits,
        ] = [3, 4, 4, 4, 4, 4, 4, 6].map(|odds| rng.random_ratio(1, odds));
        let mut draw = |low: i64, high: i64| rng.random_range(low..high);
        let [cheapest, least] = if revisits {
            [0, 2]
        } else {
            [
                -4 * i64::from(negative_costs),
                -2 * i64::from(negative_amounts),
            ]
        };
        let arcs: Vec<Arc> = (0..14)
            .map(|_| {
                (
                    draw(0, 6) as u32,
                    draw(0, 6) as u32,
                    vec![draw(cheapest, 8), draw(least, 5)],
                )
            })
            .collect();
        let uses: Vec<i64> = arcs.iter().map(|_| draw(-3, 5)).collect();
        let at_nodes: Vec<[i64; 3]> = (0..6)
            .map(|_| [draw(0, 2), draw(0, 5), draw(4, 16)])
            .collect();

        let graph = graph(6, &arcs);
        let network = builder(&graph, &arcs)
            .node_amount("a", |node| {
                if on_nodes {
                    at_nodes[node.index()][0]
                } else {
                    0
                }
            })
            .window("a", |node| {
                if windows {
                    Window::new(at_nodes[node.index()][1], at_nodes[node.index()][2])
                } else {
                    Window::default()
                }
            })
            .end_only(|node| end_only && node.index() % 3 == 0)
            .build()
            .unwrap();
        let restrict = |query: Query<_, i64>| {
            let query = query
                .limit("a", 12)
                .at_least("a", if lower { 6 } else { -99 });
            if revisits {
                query.allow_revisits()
            } else {
                query
            }
        };
        let query = restrict(if tour {
            Query::tour(0.into())
        } else {
            Query::new(0.into(), 5.into())
        });
        let battery = Battery {
            uses: &uses,
            compares: seed % 4 > 0,
        };
        let paths = battery.paths(&network, &arcs, &query);
        let solver = Labeling::new().with_resource(battery);

        let best = paths.first().map(|path| path.0);
        assert_eq!(
            solver
                .prepare(&network, &["a"])
                .unwrap()
                .searcher()
                .solve(&query)
                .unwrap()
                .cost(),
            best,
            "seed {seed}"
        );
        let cheapest = solver.k_cheapest(&network, &query, 3).unwrap();
        assert!(
            cheapest
                .paths()
                .iter()
                .map(|path| path.cost())
                .eq(paths.iter().take(3).map(|path| path.0)),
            "seed {seed}"
        );
        let mut points = paths.clone();
        points.dedup_by(|later, kept| later.1 >= kept.1);
        let front = solver.pareto_front(&network, &query, &["a"]).unwrap();
        assert!(
            front
                .paths()
                .iter()
                .map(|path| (path.cost(), path.total("a").unwrap()))
                .eq(points),
            "seed {seed}"
        );
        if !tour {
            let all = solver
                .solve_to_all(&network, &restrict(Query::to_all(0.into())))
                .unwrap();
            assert_eq!(all.solution(5.into()).unwrap().cost(), best, "seed {seed}");
        }
    }
}
