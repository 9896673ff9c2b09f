//! Why a lot that was accepted does not pass today: the rules have changed, or the record has, or both.

use super::check::Finding;
use crate::{
    model::{Acceptance, Text},
    rules::pack::Registry,
};

/// At least one of the two has changed.
#[derive(Clone, Debug)]
pub struct Overturn {
    /// Today's packs with their versions, if they would not have passed the record that the acceptor saw.
    pub by_rules: Option<String>,
    /// True if its pool, a delivery, a member or an instrument has turned against it since.
    pub by_record: bool,
}

impl Overturn {
    /// Where the rules are those that it was accepted by.
    pub const BY_RECORD: Overturn = Overturn { by_rules: None, by_record: true };

    /// Both sets of findings are by today's rules: `then` on the record that the acceptor saw, `now` on today's.
    pub fn between(then: &[Finding], now: &[Finding], registry: &Registry) -> Overturn {
        let mut overturn = Overturn { by_rules: None, by_record: false };
        for finding in now.iter().filter(|finding| finding.is_unmet()) {
            let earlier = then.iter().find(|earlier| earlier.rule.id == finding.rule.id && earlier.is_unmet());
            if earlier.is_some() {
                overturn.by_rules.get_or_insert_with(|| registry.versions());
            }
            overturn.by_record |= earlier.is_none_or(|earlier| has_worsened(earlier, finding));
        }
        overturn
    }

    /// Who accepted the lot and when, and what has changed.
    pub(super) fn describe(&self, acceptance: &Acceptance) -> Text {
        let by = &acceptance.made.by;
        let at = acceptance.made.at;
        let then = &acceptance.packs;
        match &self.by_rules {
            None => t!("finding.overturned", by, at),
            Some(now) if self.by_record => t!("finding.overturned_by_both", by, at, then, now),
            Some(now) => t!("finding.overturned_by_rules", by, at, then, now),
        }
    }

    /// For the head of a page, and the dossier's contents.
    pub fn stamp(&self) -> Text {
        if self.by_record { t!("report.stamp_overturned") } else { t!("report.stamp_rules_changed") }
    }
}

fn has_worsened(then: &Finding, now: &Finding) -> bool {
    now.status > then.status || now.gaps() > then.gaps() || now.faults().latest > then.faults().latest
}
