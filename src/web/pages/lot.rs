//! A lot's or a delivery's page: its findings, and what may be decided on it.

use super::{
    ncr::NonconformanceView,
    parts::{HeadingView, LeadView, StageView, by_and_at},
};
use crate::{
    error::Result,
    model::{Attachment, Certificate, Lot, Proceedings, RecordId, RuleId, Text, Word},
    report::svg,
    rules::{Assessment, Finding, Point, SetAside},
    web::{request::Request, views},
    workflow::{
        inspect::{audit, board},
        publish::report,
        snapshot::{
            Snapshot, Subject,
            blockers::{self, Blocker},
        },
    },
};
use axum::response::Response;
use serde::Serialize;

/// The page of the subject that `id` names.
pub fn show(request: &Request) -> Result<Response> {
    let content = request.app.with_snapshot(|snapshot| LotPage::read(request, snapshot))?;
    views::page(request, "lot", &content)
}

#[derive(Serialize)]
struct LotPage {
    lot: HeadingView,
    /// None for a delivery, and for a lot that is in no pool.
    pool: Option<String>,
    stages: Vec<StageDetailView>,
    remarks: Vec<String>,
    charts: Vec<ChartView>,
    /// What keeps this visitor from accepting it.
    unmet: Vec<String>,
    /// Its audit leads. Empty unless it is ready to be accepted.
    leads: Vec<LeadView>,
    nonconformances: Vec<NonconformanceView>,
    attachments: Vec<AttachmentView>,
    /// The id of its hand-over certificate. None until one is issued.
    certificate: Option<String>,
    /// True if it has specimens that are cast and not yet tested.
    has_moulds: bool,
}

impl LotPage {
    fn read(request: &Request, snapshot: &Snapshot) -> Result<LotPage> {
        let subject = snapshot.subject(request.required("id")?)?;
        let JudgedSubject { assessment, charts, blockers } = match &subject {
            Subject::Lot(lot) => judge_lot(request, snapshot, lot)?,
            Subject::Delivery(_) => {
                JudgedSubject { assessment: snapshot.assess(&subject)?, charts: Vec::new(), blockers: Vec::new() }
            }
        };
        let leads = match &subject {
            Subject::Lot(lot) if blockers.is_empty() && assessment.acceptance.is_none() => {
                audit::of_lot(snapshot, lot)?
            }
            _ => Vec::new(),
        };
        let proceedings = snapshot.reader.proceedings(subject.id())?;
        let attachments = snapshot.reader.attachments(Some(subject.id()))?;

        let certificate = assessment.acceptance.as_ref().map(|one| snapshot.reader.certificate(one)).transpose()?;
        let groups = assessment.groups.iter().chain(assessment.spot_groups.iter());

        let registry = &snapshot.registry;
        let nonconformances = proceedings.nonconformances.iter();
        Ok(LotPage {
            lot: HeadingView::new(request, &subject, &assessment),
            pool: if let Subject::Lot(lot) = &subject { lot.pool.clone() } else { None },
            stages: stages(request, snapshot, &assessment, &proceedings)?,
            certificate: certificate.flatten().map(|issued| Certificate::id_of(issued.number)),
            has_moulds: groups
                .filter(|valued| valued.group.lot.as_str() == assessment.id)
                .any(|valued| valued.is_waiting()),
            remarks: request.say_each(
                assessment.remarks.iter().cloned().chain(assessment.set_aside.iter().map(SetAside::describe)),
            ),
            charts,
            unmet: request.say_each(blockers),
            leads: leads.iter().map(|lead| LeadView::new(request, lead)).collect(),
            nonconformances: nonconformances.map(|one| NonconformanceView::new(request, registry, one)).collect(),
            attachments: attachments.into_iter().map(|one| AttachmentView::new(request, one)).collect(),
        })
    }
}

/// An assessment, with what only a lot has besides.
struct JudgedSubject {
    assessment: Assessment,
    charts: Vec<ChartView>,
    /// What keeps this visitor from accepting it.
    blockers: Vec<Text>,
}

#[derive(Serialize)]
struct ChartView {
    title: String,
    svg: String,
}

fn judge_lot(request: &Request, snapshot: &Snapshot, lot: &Lot) -> Result<JudgedSubject> {
    snapshot.with_lot(lot, |case, assessment| {
        let print_context = report::print_context(snapshot, request.lang)?;
        let charts = svg::charts(&print_context, case, &assessment);
        let charts = charts.into_iter().map(|(title, svg)| ChartView { title: request.say(title), svg }).collect();
        let blockers = blockers::acceptance_blockers(snapshot, lot, &assessment, request.user())?;
        Ok(JudgedSubject { assessment, charts, blockers })
    })
}

#[derive(Serialize)]
struct StageDetailView {
    #[serde(flatten)]
    stage: StageView,
    findings: Vec<FindingView>,
    /// Who released it, and when. None until it is released.
    release: Option<String>,
    requests: Vec<RequestView>,
    /// True if it is not released for want of a photo of its work.
    lacks_photo: bool,
}

#[derive(Serialize)]
struct RequestView {
    id: String,
    number: i64,
    /// Who made it, and when.
    made: String,
    state: String,
    waits: bool,
}

fn stages(
    request: &Request,
    snapshot: &Snapshot,
    assessment: &Assessment,
    proceedings: &Proceedings,
) -> Result<Vec<StageDetailView>> {
    let requests = snapshot.reader.requests(Some(&assessment.id))?;
    let mut views = Vec::new();
    for (state, stage) in board::stages(snapshot, assessment, proceedings)?.iter().zip(assessment.stages()) {
        let release = proceedings.release(stage.id);
        let requests = requests.iter().filter(|one| one.stage == stage.id).map(|one| RequestView {
            id: one.id(),
            number: one.number,
            made: request.say(by_and_at(&one.made.by, one.at)),
            state: request.say(one.state()),
            waits: one.is_waiting(),
        });
        let in_the_way = blockers::release_blockers(snapshot, &assessment.id, stage, proceedings)?;
        views.push(StageDetailView {
            requests: requests.collect(),
            lacks_photo: in_the_way.iter().any(|one| matches!(one, Blocker::NoPhoto(_))),
            stage: StageView::new(request, &snapshot.registry, state),
            findings: stage.findings.iter().map(|finding| FindingView::new(request, finding)).collect(),
            release: release.map(|release| request.say(by_and_at(&release.made.by, release.at))),
        });
    }
    Ok(views)
}

#[derive(Serialize)]
struct FindingView {
    id: RuleId,
    name: String,
    status: &'static str,
    counts: String,
    basis: String,
    message: String,
    points: Vec<PointView>,
    /// The supervisor's points, taken of those required. None if there are none, and none are owed.
    spot_counts: Option<String>,
    spot_points: Vec<PointView>,
    working: Vec<String>,
    unmet: bool,
    due: bool,
}

impl FindingView {
    fn new(request: &Request, finding: &Finding) -> FindingView {
        FindingView {
            id: finding.rule.id.clone(),
            name: request.say(&finding.rule.name),
            status: finding.status.id(),
            counts: request.say(finding.counts()),
            basis: request.say(finding.basis()),
            message: request.say(finding.message()),
            points: finding.points.iter().map(|point| PointView::new(request, point)).collect(),
            spot_counts: finding.spot.as_ref().map(|spot| request.say(spot.counts())),
            spot_points: finding
                .all_points()
                .skip(finding.points.len())
                .map(|point| PointView::new(request, point))
                .collect(),
            working: request.say_each(&finding.working),
            unmet: finding.is_unmet(),
            due: finding.is_due(),
        }
    }
}

#[derive(Serialize)]
struct PointView {
    shown: String,
    label: String,
    status: &'static str,
    /// False for a point that is shown, but has no part in the verdict.
    counted: bool,
    records: Vec<RecordId>,
}

impl PointView {
    fn new(request: &Request, point: &Point) -> PointView {
        PointView {
            shown: request.say(&point.shown),
            label: request.say(&point.label),
            status: point.status.id(),
            counted: point.counted,
            records: point.records.clone(),
        }
    }
}

#[derive(Serialize)]
struct AttachmentView {
    record: RecordId,
    name: String,
    note: Option<String>,
    by: String,
    at: String,
}

impl AttachmentView {
    fn new(request: &Request, attachment: Attachment) -> AttachmentView {
        AttachmentView {
            record: attachment.record,
            name: request.say(attachment.title()),
            note: attachment.note,
            by: attachment.made.by,
            at: request.say(attachment.made.at),
        }
    }
}
