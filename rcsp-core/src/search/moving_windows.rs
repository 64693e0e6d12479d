//! Windows that belong to one query. A battery becomes these when its amounts are shifted.

use crate::{Weight, Window};

/// At each node, the window from `earliest` to `latest`, less that node's potential.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct MovingWindows<'a, R> {
    pub resource: usize,
    pub potentials: &'a [R],
    pub earliest: R,
    pub latest: R,
}

impl<R: Weight> MovingWindows<'_, R> {
    pub fn at(&self, node: u32) -> Window<R> {
        let potential = self.potentials[node as usize];
        Window::from_ends(self.earliest.room(potential), self.latest.room(potential))
    }
}
