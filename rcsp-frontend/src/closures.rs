//! The closures that all requests of a run have. A network that is prepared without those arcs needs no
//! detours round them.

use rcsp_io::Request;
use rcsp_io::internal::{Effect, Rule, rules_mut, rules_of};

#[derive(Clone, Default)]
pub(crate) struct CommonClosures(Vec<Rule>);

impl CommonClosures {
    /// The thresholds that all `requests` have, and what their lists begin with.
    pub(crate) fn of(requests: &[Request]) -> Self {
        let first = requests
            .iter()
            .take(1)
            .flat_map(|request| rules_of(request).iter());
        let closures = first.filter(|rule| rule.effect() == Effect::Closes);
        let common = |rule: &Rule| requests.iter().try_fold(rule.clone(), shared_with);
        Self(closures.filter_map(common).collect())
    }

    pub(crate) fn are_all_in(&self, request: &Request) -> bool {
        self.0.iter().all(|rule| {
            let mut own = rules_of(request).of_kind(rule.kind);
            own.any(|own| own.bound() == rule.bound() && own.list().starts_with(rule.list()))
        })
    }

    /// `request` with these closures in place of its own; `None` if there are none.
    pub(crate) fn in_place_of(&self, request: &Request) -> Option<Request> {
        (!self.0.is_empty()).then(|| self.as_only_rules_of(request))
    }

    /// `request` with these closures, and of its own rules only those that bound totals.
    pub(crate) fn as_only_rules_of(&self, request: &Request) -> Request {
        let mut request = request.clone();
        let rules = rules_mut(&mut request);
        rules.remove(|rule| !rule.effect().bounds_total());
        rules.extend(self.0.iter().cloned());
        request
    }
}

/// As much of `rule` as `request` has too.
fn shared_with(rule: Rule, request: &Request) -> Option<Rule> {
    rules_of(request).of_kind(rule.kind).find_map(|own| {
        if *own == rule {
            return Some(own.clone());
        }
        let same = own.items().zip(rule.items()).take_while(|(a, b)| a == b);
        let list = Vec::from_iter(same.flat_map(|(item, _)| item).copied());
        (!list.is_empty()).then(|| rule.kind.on_list(list))
    })
}
