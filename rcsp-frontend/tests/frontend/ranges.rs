//! The ranges of columns and of limits.

use rcsp_frontend::{Least, column_range, limit_ranges};
use rcsp_io::Number;

use crate::support::{dataset, request};

#[test]
fn limits_range_from_the_thriftiest_path_to_the_cheapest() {
    let dataset =
        dataset("source,target,cost,reverse_cost,risk,road\nt,s,-1,2,inf,a\ns,t,5,-1,3,b\n");
    let inf: Number = "inf".parse().unwrap();
    let range = |name| column_range(&dataset, dataset.column(name).unwrap());
    assert_eq!(range("risk"), Some([3.into(), inf]));
    assert_eq!(range("road"), None);

    let selection = dataset.select(None, &[]).unwrap();
    let found = limit_ranges(&selection, &request(&dataset, &[])).unwrap();
    assert_eq!(found.cheapest, Least::Amount(2.into()));
    let ranges = found
        .ranges
        .iter()
        .map(|range| (range.column, range.least, range.on_cheapest));
    assert_eq!(
        Vec::from_iter(ranges),
        [
            ("risk", Some(3.into()), Some(inf)),
            ("hops", Some(1.into()), Some(1.into()))
        ]
    );
}
