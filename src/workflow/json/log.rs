//! What `log`, `add` and `correct` give: the new records, and the rules' answer to them.

use super::{
    check::{self, FindingJson},
    values::texts,
};
use crate::{
    model::{Lang, RecordId, Word},
    rules::{Finding, Point},
    workflow::record::log::Answer,
};
use serde::Serialize;

/// The answer to typed records.
#[derive(Serialize)]
pub struct AnswerJson<'a> {
    /// None if nothing was new.
    entry: Option<i64>,
    records: &'a [RecordId],
    checks: Vec<AnsweredCheckJson<'a>>,
    notices: Vec<&'a str>,
}

pub fn answer(answer: &Answer, lang: Lang) -> AnswerJson<'_> {
    let notices = answer.imported.ledgers.iter().flat_map(|(_, outcome)| &outcome.notices);
    AnswerJson {
        entry: answer.imported.entry,
        records: answer.records(),
        checks: answer.findings().map(|finding| answered_check(answer, finding, lang)).collect(),
        notices: texts(notices, lang),
    }
}

/// A check that the new records bear on.
#[derive(Serialize)]
struct AnsweredCheckJson<'a> {
    #[serde(flatten)]
    finding: FindingJson<'a>,
    limit: &'a str,
    /// Only the points that the new records are in.
    points: Vec<PointJson<'a>>,
}

fn answered_check<'a>(answer: &Answer, finding: &'a Finding, lang: Lang) -> AnsweredCheckJson<'a> {
    AnsweredCheckJson {
        finding: check::finding(finding, lang),
        limit: finding.limit.get(lang),
        points: answer.points(finding).map(|one| point(one, lang)).collect(),
    }
}

#[derive(Serialize)]
struct PointJson<'a> {
    records: &'a [RecordId],
    shown: &'a str,
    status: &'static str,
}

fn point(point: &Point, lang: Lang) -> PointJson<'_> {
    PointJson { records: &point.records, shown: point.shown.get(lang), status: point.status.id() }
}
