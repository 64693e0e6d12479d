//! The closures that all requests of a run have. A network that is prepared without those arcs needs no
//! detours round them.

use rcsp_io::{Request, Rules};

#[derive(Clone, Default)]
pub(crate) struct CommonClosures(Rules);

impl CommonClosures {
    /// What the lists of all `requests` begin with.
    pub(crate) fn of(requests: &[Request]) -> Self {
        fn common<T: Clone + PartialEq>(requests: &[Request], list: fn(&Rules) -> &[T]) -> Vec<T> {
            let lists = requests.iter().map(|request| list(request.rules()));
            let shared =
                lists.reduce(|a, b| &a[..a.iter().zip(b).take_while(|(a, b)| a == b).count()]);
            shared.unwrap_or_default().to_vec()
        }
        Self(Rules {
            avoid_nodes: common(requests, |rules| &rules.avoid_nodes),
            avoid_arcs: common(requests, |rules| &rules.avoid_arcs),
            each_at_least: common(requests, |rules| &rules.each_at_least),
            each_at_most: common(requests, |rules| &rules.each_at_most),
            ..Rules::default()
        })
    }

    pub(crate) fn are_all_in(&self, request: &Request) -> bool {
        let (common, own) = (&self.0, request.rules());
        own.avoid_nodes.starts_with(&common.avoid_nodes)
            && own.avoid_arcs.starts_with(&common.avoid_arcs)
            && own.each_at_least.starts_with(&common.each_at_least)
            && own.each_at_most.starts_with(&common.each_at_most)
    }

    /// `request` with these closures in place of its own; `None` if there are none.
    pub(crate) fn in_place_of(&self, request: &Request) -> Option<Request> {
        (self.0 != Rules::default()).then(|| self.as_only_rules_of(request))
    }

    /// `request` with these closures, and of its own rules only the batteries.
    pub(crate) fn as_only_rules_of(&self, request: &Request) -> Request {
        let mut request = request.clone();
        let batteries = std::mem::take(&mut request.rules_mut().batteries);
        *request.rules_mut() = Rules {
            batteries,
            ..self.0.clone()
        };
        request
    }
}
