//! The inspector's page for a lot or a delivery. It holds all that is needed to take readings while offline.

use super::{
    inputs::{self, InputView, OptionView},
    parts::HeadingView,
};
use crate::{
    error::Result,
    model::{Col, Evidence, Party, RuleId, Text, Word, ledger::Kind},
    rules::{Assessment, Finding, Item, Registry, Rule, pack::ValueKind},
    web::{request::Request, views},
    workflow::snapshot::{Snapshot, access::Permission},
};
use axum::response::Response;
use serde::Serialize;
use std::{collections::BTreeMap, sync::Arc};

const BATCH_COLUMNS: &[Col] =
    &[Col::Batch, Col::VolumeM3, Col::Shift, Col::MixedAt, Col::PlacedAt, Col::Truck, Col::Deliveries];
const SPECIMEN_COLUMNS: &[Col] =
    &[Col::Group, Col::Test, Col::Purpose, Col::Batch, Col::CastAt, Col::Witness, Col::DueOn, Col::TestedAt];
const CURING_COLUMNS: &[Col] = &[Col::Sensor, Col::TemperatureC, Col::HumidityPct, Col::AmbientC];

/// The page for the subject that `id` names.
pub fn show(request: &Request) -> Result<Response> {
    let content = request.app.with_snapshot(|snapshot| RecordPage::read(request, snapshot))?;
    views::page(request, "record", &content)
}

#[derive(Serialize)]
struct RecordPage {
    lot: HeadingView,
    /// What falls due next.
    outlook: Vec<String>,
    stages: Vec<StageItemsView>,
    /// The ids of the lot's batches, the latest first.
    batches: Vec<String>,
    batch_inputs: Vec<InputView>,
    specimen_inputs: Vec<InputView>,
    curing_inputs: Vec<InputView>,
    /// True if what is typed here is the supervisor's spot check.
    is_spot: bool,
    /// What an attachment can be, and the stages that it can be of.
    evidence: Vec<OptionView>,
    all_stages: Vec<OptionView>,
    /// The cells of the group whose label was scanned. Empty if none was.
    scanned: BTreeMap<&'static str, String>,
}

impl RecordPage {
    fn read(request: &Request, snapshot: &Snapshot) -> Result<RecordPage> {
        let subject = snapshot.subject(request.required("id")?)?;
        let (assessment, outlook) = snapshot.look_ahead(&subject)?;
        let batches = snapshot.reader.rows(Kind::Batches, &[(Col::Lot, Some(subject.id()))])?;

        let is_spot = request.word_if_any("party")? == Some(Party::Supervisor) && request.may(Permission::Supervise);
        let stage_option = |id: &str| [id.to_owned(), request.say(snapshot.registry.stage_name(id))];

        Ok(RecordPage {
            is_spot,
            evidence: Evidence::ALL.iter().map(|kind| [kind.id().to_owned(), request.say(kind)]).collect(),
            all_stages: assessment.stages().map(|stage| stage_option(stage.id)).collect(),
            scanned: scanned(request, snapshot, subject.id())?,
            lot: HeadingView::new(request, &subject, &assessment),
            outlook: request.say_each(outlook.lines()),
            stages: stages(request, &snapshot.registry, &assessment, is_spot),
            batches: batches.iter().rev().map(|stored| stored.row.text(Col::Batch).to_owned()).collect(),
            batch_inputs: inputs::for_columns(request, Kind::Batches, BATCH_COLUMNS),
            specimen_inputs: inputs::for_columns(request, Kind::Specimens, SPECIMEN_COLUMNS),
            curing_inputs: inputs::for_columns(request, Kind::Curing, CURING_COLUMNS),
        })
    }
}

fn scanned(request: &Request, snapshot: &Snapshot, lot: &str) -> Result<BTreeMap<&'static str, String>> {
    let Some(group) = request.field("group") else { return Ok(BTreeMap::new()) };
    let specimens = snapshot.reader.rows(Kind::Specimens, &[(Col::Group, Some(group)), (Col::Lot, Some(lot))])?;
    let Some(first) = specimens.first() else { return Ok(BTreeMap::new()) };
    let cell = |column: Col| Some((column.name(), first.row.get(column)?.to_owned()));
    Ok([Col::Group, Col::Test, Col::Purpose, Col::Batch].into_iter().filter_map(cell).collect())
}

/// What can be typed at one stage of the work.
#[derive(Serialize)]
struct StageItemsView {
    name: String,
    /// The items whose check has a finding.
    needed: Vec<ItemView>,
    /// The items that are judged only once they are recorded.
    optional: Vec<ItemView>,
    /// How many of the items have something still to inspect.
    due: usize,
}

/// The stages in the order of the work, but for those with nothing to type.
fn stages(request: &Request, registry: &Registry, assessment: &Assessment, is_spot: bool) -> Vec<StageItemsView> {
    let mut stage_ids: Vec<&str> = assessment.applied.iter().map(|rule| rule.stage.as_str()).collect();
    stage_ids.dedup();

    let mut views = Vec::new();
    for id in stage_ids {
        let mut items = typed_items(registry, assessment, id, is_spot);
        items.retain(|item| !is_spot || item.rule.method.takes_spot_checks());
        if items.is_empty() {
            continue;
        }
        let (needed, optional): (Vec<_>, Vec<_>) = items.iter().partition(|item| item.finding.is_some());
        views.push(StageItemsView {
            name: request.say(registry.stage_name(id)),
            needed: needed.into_iter().map(|item| ItemView::new(request, item)).collect(),
            optional: optional.into_iter().map(|item| ItemView::new(request, item)).collect(),
            due: items.iter().filter(|item| item.is_due()).count(),
        });
    }
    views
}

/// Something that an inspector measures and types, with the check that judges it.
struct TypedItem<'a> {
    item: &'a Item,
    rule: &'a Rule,
    /// None while the check has nothing to judge and asks for nothing.
    finding: Option<&'a Finding>,
    /// True if it is the supervisor who measures.
    is_spot: bool,
}

impl TypedItem<'_> {
    fn is_due(&self) -> bool {
        self.finding.is_some_and(|finding| if self.is_spot { finding.spot_owed() > 0 } else { finding.is_due() })
    }

    /// The points that this party has taken, of those that it must.
    fn counts(&self) -> Option<Text> {
        if self.is_spot { Some(self.finding?.spot.as_ref()?.counts()) } else { self.finding.map(Finding::counts) }
    }
}

fn typed_items<'a>(
    registry: &'a Registry,
    assessment: &'a Assessment,
    stage: &str,
    is_spot: bool,
) -> Vec<TypedItem<'a>> {
    let mut items = Vec::new();
    for item in &registry.items {
        let Some(rule) = &item.rule else { continue };
        let is_typed_here = item.measured && rule.stage == stage && !rule.method.sums_truck_loads();
        // Two packs may use one id, so a rule that applies is known by being the very same.
        if is_typed_here && assessment.applied.iter().any(|applied| Arc::ptr_eq(applied, rule)) {
            let finding = assessment.findings.iter().find(|finding| finding.rule.id == rule.id);
            items.push(TypedItem { item, rule, finding, is_spot });
        }
    }
    items
}

/// The form for one item.
#[derive(Serialize)]
struct ItemView {
    id: String,
    check: RuleId,
    name: String,
    unit: String,
    /// The values that have a button each.
    choices: Vec<OptionView>,
    /// True if a number may be typed.
    numeric: bool,
    /// True if the number is so many out of a total.
    counts: bool,
    /// True if a reading may be given its own target.
    targeted: bool,
    /// True if a place takes two readings, so that its number is not moved on after each.
    paired: bool,
    checklist: Vec<String>,
    limit: String,
    clause: String,
    how: Option<String>,
    due: bool,
    /// None, as is `taken`, for an optional item.
    status: Option<&'static str>,
    taken: Option<String>,
}

impl ItemView {
    fn new(request: &Request, typed: &TypedItem) -> ItemView {
        let TypedItem { item, rule, finding, .. } = *typed;
        let quantity = &item.quantity;
        ItemView {
            id: quantity.id.clone(),
            check: rule.id.clone(),
            name: request.say(&quantity.name),
            unit: quantity.unit.clone(),
            choices: choices(request, &quantity.takes),
            numeric: !matches!(quantity.takes, ValueKind::YesNo | ValueKind::Scale { .. }),
            counts: quantity.takes == ValueKind::Count,
            targeted: rule.method.has_targets(),
            paired: rule.method.is_washout(),
            checklist: request.say_each(&rule.checklist),
            limit: finding.map_or_else(|| request.say(rule.requirement(None)), |finding| request.say(&finding.limit)),
            clause: request.say(rule.cited()),
            how: rule.how.as_ref().map(|how| request.say(how)),
            due: typed.is_due(),
            status: finding.map(|finding| finding.status.id()),
            taken: typed.counts().map(|counts| request.say(counts)),
        }
    }
}

fn choices(request: &Request, takes: &ValueKind) -> Vec<OptionView> {
    match takes {
        ValueKind::YesNo | ValueKind::NumberOrYesNo => {
            ["yes", "no"].map(|id| inputs::word_option(request, "yes_no", id)).into()
        }
        ValueKind::Scale { prefix, steps } => {
            let names = steps.iter().map(|step| format!("{prefix}{step}"));
            names.map(|name| [name.clone(), name]).collect()
        }
        _ => Vec::new(),
    }
}
