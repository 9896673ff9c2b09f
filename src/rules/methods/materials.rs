//! A delivery's own papers, and the effect of deliveries on the lots that use them.

use super::points::derived;
use crate::{
    model::{DeliveryId, Material, Moment, Text, Value, Word},
    rules::{
        Finding, Point, Status, UsedDelivery,
        scope::{LotCase, RuleContext},
    },
};
use chrono::Months;

/// Each requirement is met by all the materials of any one of its choices.
pub type Requires = Vec<Vec<Vec<Material>>>;

pub fn accepted(scope: &RuleContext, requires: &Requires) -> Option<Finding> {
    let used = &scope.lot?.deliveries;
    if used.is_empty() && requires.is_empty() {
        return None;
    }
    let mut finding = scope.finding();
    let has = |material: &Material| used.iter().any(|used| used.records.delivery.material == *material);
    let lacking: Vec<_> = requires.iter().filter(|choices| !choices.iter().any(|all| all.iter().all(has))).collect();
    (finding.required, finding.missing) = (Some(requires.len() as u64), lacking.len() as u64);
    finding.taken = finding.required.unwrap_or_default() - finding.missing;
    if !lacking.is_empty() {
        let choice = |all: &Vec<Material>| Text::join(all, " + ", " + ");
        let materials =
            Text::clauses(lacking.iter().map(|choices| Text::join(choices.iter().map(choice), " or ", "或")));
        finding.raise(Status::Incomplete, t!("finding.no_delivery", materials));
    }
    for UsedDelivery { records, verdict } in used {
        let delivery = &records.delivery;
        let label = t!("finding.labelled", id = delivery.id, kind = delivery.material);
        finding.points.push(Point { shown: verdict.name(), ..Point::new(vec![delivery.record], label, "", *verdict) });
    }
    parts(&mut finding);
    Some(finding)
}

/// A whole is no better than the worst of the parts that are its points.
pub fn parts(finding: &mut Finding) {
    let (good, total) = (finding.points_with(Status::Pass).count(), finding.points.len());
    let Some(worst) = finding.points.iter().map(|point| point.status).max() else { return };
    finding.raise(worst, t!("finding.parts_pass", good, total));
    let open = Text::list(finding.points_with(Status::Incomplete).map(|point| &point.label));
    if !open.is_empty() {
        finding.note(t!("finding.parts_open", open));
    }
}

/// When the lot used a dry mix: in the batches that name it, or that name none while the lot does.
fn uses(case: &LotCase, delivery: &DeliveryId) -> Vec<Option<Moment>> {
    let is_mix = |id: &DeliveryId| {
        case.deliveries
            .iter()
            .any(|used| used.records.delivery.id == *id && used.records.delivery.material == Material::Drymix)
    };
    let names = |list: &[DeliveryId]| list.iter().any(|id| id == delivery);
    let batches = &case.own.batches;
    let mut using: Vec<_> = batches.iter().filter(|batch| names(&batch.deliveries)).collect();
    if names(&case.own.lot.deliveries) {
        using.extend(batches.iter().filter(|batch| !batch.deliveries.iter().any(is_mix)));
    }
    // Specimens are cast from the pour, so they date it where the batches do not.
    let concrete = case.own.groups.iter().filter(|group| group.test != crate::model::Test::Grout);
    let cast = concrete.filter_map(|group| group.cast_at()).max();
    if using.is_empty() { vec![cast] } else { using.iter().map(|batch| batch.used_at().or(cast)).collect() }
}

pub fn shelf_life(scope: &RuleContext, months: u32) -> Option<Finding> {
    let case = scope.lot?;
    let mut finding = scope.finding();
    for UsedDelivery { records, .. } in &case.deliveries {
        let delivery = &records.delivery;
        if delivery.material == Material::Drymix && delivery.made_on.is_none() {
            finding.raise(Status::Warn, t!("finding.no_made_on", delivery = delivery.id));
        }
        let made_on = delivery.made_on.filter(|_| delivery.material == Material::Drymix);
        let Some(expiry) = made_on.and_then(|made| made.checked_add_months(Months::new(months))) else { continue };
        let retests = records.measurements.iter().filter(|m| m.item == "drymix.retest" && m.value == Value::Met(true));
        let retests: Vec<Option<Moment>> = retests.map(|m| m.at).collect();
        let judge = |used: Option<Moment>| {
            let Some(used) = used else {
                return (Status::Incomplete, t!("finding.shelf_undated"));
            };
            let day = used.date_naive();
            if day <= expiry {
                (Status::Pass, t!("finding.shelf_fresh", day, expiry))
            } else if retests.iter().flatten().any(|at| at.date_naive() > expiry && *at <= used) {
                (Status::Pass, t!("finding.shelf_retested", day))
            } else if retests.contains(&None) {
                (Status::Incomplete, t!("finding.shelf_retest_undated", day, expiry))
            } else {
                (Status::Fail, t!("finding.shelf_stale", day, expiry))
            }
        };
        let mut uses = uses(case, &delivery.id);
        uses.sort();
        let (status, shown) = uses.into_iter().map(judge).max_by_key(|(status, _)| *status)?;
        let point = Point { shown, ..Point::new(vec![delivery.record], Text::same(&delivery.id), "", status) };
        finding.raise(
            status,
            if status == Status::Fail { Text::default() } else { t!("finding.sentence", text = point.describe()) },
        );
        finding.points.push(point);
    }
    finding.taken = finding.points.len() as u64;
    (!finding.notes.is_empty() || finding.taken > 0).then_some(finding)
}

pub fn certificate(scope: &RuleContext) -> Option<Finding> {
    let certificate = &scope.delivery?.certificate;
    let mut finding = scope.finding();
    (finding.required, finding.taken, finding.missing) =
        (Some(1), certificate.is_some().into(), certificate.is_none().into());
    match certificate {
        Some(number) => finding.note(t!("finding.certificate", number)),
        None => finding.raise(Status::Incomplete, t!("finding.no_certificate")),
    }
    Some(finding)
}

pub fn delivery_size(scope: &RuleContext) -> Option<Finding> {
    let delivery = scope.delivery?;
    match delivery.quantity_t.filter(|tonnes| !tonnes.is_zero()) {
        Some(tonnes) => derived(
            scope,
            vec![Point::new(vec![delivery.record], Text::default(), tonnes, scope.standing().judge(tonnes))],
        ),
        None => {
            let mut finding = scope.finding();
            finding.raise(Status::Incomplete, t!("finding.no_tonnage"));
            Some(finding)
        }
    }
}
