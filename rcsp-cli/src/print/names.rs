//! Lists of nodes and of arcs, which are nearly all of a large output.

use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use petgraph::graph::NodeIndex;
use rcsp_frontend::Path;
use rcsp_io::Dataset;

use super::style::Style;

/// Writes the names of nodes in one style. Once as many have been asked for as there are nodes,
/// it spells them all and from then on only copies.
pub(super) struct NodeNames<'a> {
    dataset: &'a Dataset,
    style: Style,
    asked: AtomicUsize,
    spelled: OnceLock<Spelled>,
}

/// Each name with the separator before it.
struct Spelled {
    text: Vec<u8>,
    /// One for each node, and one for the end.
    starts: Vec<usize>,
}

impl<'a> NodeNames<'a> {
    pub(super) fn new(dataset: &'a Dataset, style: Style) -> Self {
        Self {
            dataset,
            style,
            asked: AtomicUsize::new(0),
            spelled: OnceLock::new(),
        }
    }

    pub(super) fn write(&self, nodes: &[NodeIndex], out: &mut impl Write) -> io::Result<()> {
        let spelled = self.spelled.get().or_else(|| {
            let asked = self.asked.fetch_add(nodes.len(), Ordering::Relaxed);
            (asked > self.dataset.node_count())
                .then(|| self.spelled.get_or_init(|| self.spell_all()))
        });
        let (mut skipped, mut one) = (self.separator().len(), Vec::new());
        for &node in nodes {
            let name = match spelled {
                Some(Spelled { text, starts }) => {
                    &text[starts[node.index()]..starts[node.index() + 1]]
                }
                None => {
                    one.clear();
                    self.spell(node, &mut one);
                    &one
                }
            };
            out.write_all(&name[std::mem::take(&mut skipped)..])?;
        }
        Ok(())
    }

    fn separator(&self) -> &'static [u8] {
        if self.style == Style::Json {
            b","
        } else {
            b" > "
        }
    }

    fn spell(&self, node: NodeIndex, text: &mut Vec<u8>) {
        text.extend(self.separator());
        text.extend(self.style.spell(&self.dataset.node_name(node)).as_bytes());
    }

    fn spell_all(&self) -> Spelled {
        let (mut text, mut starts) = (Vec::new(), vec![0]);
        for node in 0..self.dataset.node_count() {
            self.spell(NodeIndex::new(node), &mut text);
            starts.push(text.len());
        }
        Spelled { text, starts }
    }
}

/// The positions of a path's arcs, with `separator` between them.
pub(super) fn write_arcs(path: &Path<'_>, separator: u8, out: &mut impl Write) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    for (count, arc) in path.arcs().enumerate() {
        if count > 0 {
            out.write_all(&[separator])?;
        }
        out.write_all(digits.format(arc).as_bytes())?;
    }
    Ok(())
}
