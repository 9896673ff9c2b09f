//! Where lots stand, a page of them at a time.

use crate::{
    error::Result,
    model::{Lot, Proceedings, Status, Text},
    rules::{Assessment, Finding, outlook},
    workflow::snapshot::{Snapshot, blockers},
};

/// How many lots are on a page.
pub const PAGE: i64 = 20;

/// Where one stage of a lot stands.
pub struct StageState {
    pub id: String,
    /// The worst status of its checks.
    pub status: Status,
    pub released: bool,
    /// True if it is not released, and nothing is in the way of that.
    pub awaits_release: bool,
}

/// What the board shows of one lot.
pub struct Card {
    pub lot: Lot,
    pub verdict: Status,
    /// Who accepted it and when. None if it is not accepted.
    pub standing: Option<Text>,
    pub stages: Vec<StageState>,
    pub open_nonconformances: usize,
    /// What fails, the cure first, since that may still be mended.
    pub failing: Vec<Text>,
    /// How its steam cure is going. None unless one is under way.
    pub steam: Option<Text>,
}

/// One page of lots.
pub struct Board {
    pub cards: Vec<Card>,
    /// True if another page follows.
    pub has_more: bool,
}

/// One page, counted from 0, of the lots whose id or name has `search` in it, those not yet accepted first.
pub fn board(snapshot: &Snapshot, search: &str, page: i64) -> Result<Board> {
    // One more than a page shows whether there is another.
    let mut ids = snapshot.reader.lot_page(search, page.saturating_mul(PAGE), PAGE + 1)?;
    let has_more = ids.len() > PAGE as usize;
    ids.truncate(PAGE as usize);

    let cards = ids.iter().map(|id| card(snapshot, id)).collect::<Result<_>>()?;
    Ok(Board { cards, has_more })
}

/// The state of each stage, in the order of `Assessment::stages`.
pub fn stages(snapshot: &Snapshot, assessment: &Assessment, proceedings: &Proceedings) -> Result<Vec<StageState>> {
    let mut states = Vec::new();
    for stage in assessment.stages() {
        let released = proceedings.release(stage.id).is_some();
        let is_clear = blockers::release_blockers(snapshot, &assessment.id, stage, proceedings)?.is_empty();
        states.push(StageState {
            id: stage.id.to_owned(),
            status: stage.worst(),
            released,
            awaits_release: !released && is_clear,
        });
    }
    Ok(states)
}

fn card(snapshot: &Snapshot, id: &str) -> Result<Card> {
    let lot = snapshot.lot(id)?;
    snapshot.with_lot(&lot, |case, assessment| {
        let proceedings = &case.own.proceedings;
        let steam = outlook::look_ahead(&snapshot.registry, case, &assessment).steam.map(|steam| steam.text);
        let is_steaming = steam.is_some();
        Ok(Card {
            lot: lot.clone(),
            verdict: assessment.verdict,
            standing: assessment.standing(),
            stages: stages(snapshot, &assessment, proceedings)?,
            open_nonconformances: proceedings.open().count(),
            failing: failures(&assessment, is_steaming),
            steam,
        })
    })
}

/// The names of the checks that fail. While the lot is being steamed, those of the cure also say how.
fn failures(assessment: &Assessment, is_steaming: bool) -> Vec<Text> {
    let failing = assessment.findings.iter().filter(|finding| finding.status == Status::Fail);
    let (of_cure, others): (Vec<&Finding>, _) = failing.partition(|finding| finding.rule.method.reads_curing_log());

    let mut lines = Vec::new();
    for finding in of_cure {
        let name = &finding.rule.name;
        lines.push(if is_steaming { Text::labelled(name, finding.message()) } else { name.clone() });
    }
    lines.extend(others.iter().map(|finding| finding.rule.name.clone()));
    lines
}
