//! Labels for the moulds of a lot's specimens that are cast and not yet tested.

use super::report::print_context;
use crate::{
    error::Result,
    model::{Group, Lang, Lot, Party, Text, time},
    report::{self, MouldLabel, Printed},
    rules::outlook::{self, Waiting},
    workflow::snapshot::Snapshot,
};

/// With the web app's address as `origin`, a code leads to its group's form. Without, it holds only the specimen's name.
pub fn labels(snapshot: &Snapshot, lot: &Lot, origin: Option<&str>, lang: Lang) -> Result<Printed> {
    let assessment = snapshot.assess_lot(lot)?;
    let mut labels = Vec::new();
    for waiting in outlook::waiting(lot, &assessment, |group| group.lot == lot.id) {
        let groups = assessment.groups.iter().chain(assessment.spot_groups.iter()).map(|valued| &valued.group);
        for group in groups.filter(|group| group.id == waiting.group) {
            labels.extend((1..=group.specimens.len()).map(|nth| label(group, &waiting, nth, origin)));
        }
    }
    if labels.is_empty() {
        return Err(t!("parties.no_moulds", lot = lot.id).into());
    }
    report::mould_labels(&print_context(snapshot, lang)?, &lot.id, &labels)
}

fn label(group: &Group, waiting: &Waiting, nth: usize, origin: Option<&str>) -> MouldLabel {
    let name = format!("{} ({nth}/{})", group.id, group.specimens.len());
    let code = match origin {
        Some(origin) => {
            let fields = [("id", group.lot.as_str()), ("group", &group.id)];
            let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
            format!("{}/scan?{query}", origin.trim_end_matches('/'))
        }
        None => format!("{} {name}", group.lot),
    };

    let party = (group.party == Party::Supervisor).then(|| t!("parties.spot_check"));
    let mut lines = vec![
        Text::list([group.lot.as_str()].into_iter().chain(group.batch.as_deref())),
        Text::list([Text::of(group.test), Text::of(group.purpose)].into_iter().chain(party)),
    ];
    lines.extend(waiting.cast_at.map(|at| t!("finding.cast_at", at = time::brief(at))));
    lines.push(waiting.due.clone());
    lines.extend(group.witness.as_ref().map(|witness| t!("parties.witnessed_by", witness)));
    MouldLabel { name, code, lines }
}
