//! `Index::save` on a network that `rcsp-io` has read.

use std::fs;

use rcsp_io::{Dataset, Input, Options};
use rcsp_solvers::{Index, RcspSolver};

#[test]
fn saving_an_index_spares_the_tables_of_its_network() {
    let folder = tempfile::tempdir().unwrap();
    let tables = [
        ("arcs.csv", "source,target,cost\na,b,1\nb,c,2\n"),
        ("nodes.csv", "node,cost\nb,1\n"),
        ("turns.csv", "from,via,to,cost\na,b,c,1\n"),
    ];
    let [arcs, nodes, turns] = tables.map(|(name, text)| {
        fs::write(folder.path().join(name), text).unwrap();
        Input::path(folder.path().join(name))
    });
    let mut dataset = Dataset::read(&[arcs], &Options::new()).unwrap();
    dataset.read_nodes(&nodes, &Options::new()).unwrap();
    dataset.read_turns(&turns, &Options::new()).unwrap();
    let instance = dataset.select(None, &[]).unwrap().build::<i64>().unwrap();
    let index = Index::new().prepare(instance.network(), &[]).unwrap();

    for (name, text) in tables {
        let file = folder.path().join(".").join(name);
        let refusal = Index::save(&index, &file).unwrap_err().to_string();
        assert!(refusal.contains("is an input too"), "{refusal}");
        assert_eq!(fs::read_to_string(file).unwrap(), text);
    }
    Index::save(&index, folder.path().join("index.rcsp")).unwrap();
}
