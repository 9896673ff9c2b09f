//! Where lots stand, a page of them at a time.

use crate::{
    error::Result,
    model::{Lot, Proceedings, Status, Text},
    rules::{Assessment, Finding},
    workflow::snapshot::Snapshot,
};

pub const PAGE: i64 = 20;

pub struct StageState {
    pub id: String,
    pub status: Status,
    pub released: bool,
    /// Its checks allow it, and nothing open is in the way.
    pub awaits_release: bool,
}

pub struct Card {
    pub lot: Lot,
    pub verdict: Status,
    pub standing: Option<Text>,
    pub stages: Vec<StageState>,
    pub open_nonconformances: usize,
    /// What fails, the cure first, since that may still be mended.
    pub failing: Vec<Text>,
    pub steam: Option<Text>,
}

pub fn stages(assessment: &Assessment, proceedings: &Proceedings) -> Vec<StageState> {
    let state = |findings: &[Finding]| {
        let status = findings.iter().map(|finding| finding.status).max().unwrap_or(Status::Incomplete);
        let released = proceedings.release(&findings[0].stage).is_some();
        let held =
            proceedings.open().any(|one| findings.iter().any(|finding| Some(&finding.rule.id) == one.item.as_ref()));
        StageState {
            id: findings[0].stage.clone(),
            status,
            released,
            awaits_release: !released && !held && status < Status::Incomplete,
        }
    };
    assessment.stages().map(state).collect()
}

/// The lots whose id or name has `search` in it, those not yet accepted first; and whether there are more.
pub fn board(snapshot: &Snapshot, search: &str, page: i64) -> Result<(Vec<Card>, bool)> {
    let ids = snapshot.reader.lot_page(search, page.saturating_mul(PAGE), PAGE + 1)?;
    let card = |id: &String| {
        let lot = snapshot.lot(id)?;
        snapshot.with_lot(&lot, |case, assessment| {
            let mut failing: Vec<&Finding> =
                assessment.findings.iter().filter(|finding| finding.status == Status::Fail).collect();
            failing.sort_by_key(|finding| !finding.rule.method.reads_curing_log());
            let steam =
                crate::rules::outlook::look_ahead(&snapshot.registry, case, &assessment).steam.map(|steam| steam.text);
            let brief = |finding: &Finding| match steam.is_some() && finding.rule.method.reads_curing_log() {
                true => Text::join([&finding.rule.name, &finding.message()], ": ", "："),
                false => finding.rule.name.clone(),
            };
            Ok(Card {
                lot: lot.clone(),
                verdict: assessment.verdict,
                standing: assessment.standing(),
                stages: stages(&assessment, &case.own.proceedings),
                open_nonconformances: case.own.proceedings.open().count(),
                failing: failing.into_iter().map(brief).collect(),
                steam,
            })
        })
    };
    Ok((ids.iter().take(PAGE as usize).map(card).collect::<Result<_>>()?, ids.len() > PAGE as usize))
}
