//! The facts at the head of a form: whose work it is, and what it is about.

use crate::model::{
    Col, Delivery, Lot, LotId, LotRecords, Project, Text, Word, ledger::Kind, text::Phrase, vocabulary,
};

/// The lots of a larger pool are only counted.
const MOST_LOTS_NAMED: usize = 8;

/// A label and its value.
pub type Fact = (Text, Text);

/// A blank on a form is struck through, so that nothing can be written in later.
pub fn or_stroke(value: &Option<impl Phrase>) -> Text {
    value.as_ref().map_or_else(|| Text::same("—"), Text::of)
}

/// The parts that are not empty, each on a line of its own.
pub fn on_lines<P: Phrase>(parts: impl IntoIterator<Item = P>) -> Text {
    Text::join(parts, "\n", "\n")
}

/// The project, its contractor and its supervisor.
pub fn parties(project: &Project) -> [Fact; 3] {
    let name = match &project.contract {
        Some(contract) => t!("finding.labelled", id = project.name, kind = contract),
        None => Text::same(&project.name),
    };
    [
        (t!("report.project"), name),
        (t!("report.contractor"), or_stroke(&project.contractor)),
        (t!("report.supervisor"), or_stroke(&project.supervisor)),
    ]
}

/// A lot's id, with its name and its location.
pub(super) fn part(lot: &Lot) -> Text {
    Text::join([lot.id.as_str()].into_iter().chain(lot.name.as_deref()).chain(lot.location.as_deref()), "  ", "  ")
}

/// What is recorded of a lot; blanks are left out. `pool` holds the lots that are judged with it.
pub(super) fn of_lot(records: &LotRecords, pool: &[LotRecords]) -> Vec<Fact> {
    let lot = &records.lot;
    let columns = [
        (Col::Lot, Some(Text::join([lot.id.as_str()].into_iter().chain(lot.name.as_deref()), "  ", "  "))),
        (Col::Type, Some(lot.lot_type.name())),
        (Col::Grade, lot.grade.as_ref().map(Text::of)),
        (Col::Location, lot.location.as_ref().map(Text::of)),
        (Col::Division, lot.division.as_ref().map(Text::of)),
        (Col::Unit, lot.unit.as_ref().map(Text::of)),
        (Col::AreaM2, lot.area_m2.map(Text::of)),
        (Col::VolumeM3, records.volume_m3().map(Text::of)),
        (Col::JointPlateM, lot.joint_plate_m.map(Text::of)),
        (Col::SurfacingM2, lot.surfacing_m2.map(Text::of)),
        (Col::Prestress, lot.prestress.map(Text::of)),
        (Col::Pool, lot.pool.as_ref().map(|name| self::pool(name, pool))),
        (Col::Members, list_of(&lot.members)),
        (Col::DesignSet, lot.design_set.as_ref().map(Text::of)),
        (Col::CastAt, lot.cast_at.map(Text::of)),
        (Col::DemouldedAt, lot.demoulded_at.map(Text::of)),
        (Col::StressedAt, lot.stressed_at.map(Text::of)),
        (Col::LiftedAt, lot.lifted_at.map(Text::of)),
        (Col::Note, lot.note.as_ref().map(Text::of)),
    ];
    columns.into_iter().filter_map(|(column, value)| Some((Kind::Lots.heading(column), value?))).collect()
}

/// A pool's name, with its lots.
pub(super) fn pool(name: &str, lots: &[LotRecords]) -> Text {
    t!("finding.labelled", id = name, kind = lots_of_pool(lots))
}

pub(super) fn lots_of_pool(lots: &[LotRecords]) -> Text {
    if lots.len() > MOST_LOTS_NAMED {
        return t!("pool.lot_count", count = lots.len());
    }
    Text::list(lots.iter().map(|records| &records.lot.id))
}

/// What is recorded of a delivery; blanks are struck through.
pub(super) fn of_delivery(delivery: &Delivery, used_by: &[LotId]) -> Vec<Fact> {
    let fact = |column, value| (Kind::Deliveries.heading(column), value);
    let grade = delivery.grade.as_ref().map(|grade| vocabulary::name("grade", grade));
    let mut facts = vec![
        fact(Col::Delivery, Text::same(&delivery.id)),
        fact(Col::Material, delivery.material.name()),
        fact(Col::Grade, or_stroke(&grade)),
        fact(Col::Supplier, or_stroke(&delivery.supplier)),
        fact(Col::QuantityT, or_stroke(&delivery.quantity_t)),
        fact(Col::Certificate, or_stroke(&delivery.certificate)),
        fact(Col::MadeOn, or_stroke(&delivery.made_on)),
        fact(Col::ReceivedOn, or_stroke(&delivery.received_on)),
    ];
    if let Some(note) = &delivery.note {
        facts.push(fact(Col::Note, Text::same(note)));
    }
    facts.push((t!("report.used_in"), or_stroke(&list_of(used_by))));
    facts
}

/// None if there are no lots.
fn list_of(lots: &[LotId]) -> Option<Text> {
    (!lots.is_empty()).then(|| Text::list(lots))
}
