//! The columns of each ledger. Intake, the tables, the hashes and the `add` commands all follow this one list.
//!
//! The order of the columns is part of the hash encoding: a new column goes after the last, and may be blank.

use super::{Col, Kind};
use crate::model::{Text, Word, vocabulary};

/// What a column's cells hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnType {
    Id,
    /// Ids separated by `;`.
    Ids,
    Text,
    /// A number in this unit, from the least to the greatest that can be right.
    Number(&'static str, i64, i64),
    /// A number, or a word, whose unit and range depend on the row's item or test.
    Reading,
    Time,
    Date,
    /// A word of this vocabulary group.
    Word(&'static str),
    /// A measurement's place among those that share its identity. The product numbers them.
    Ordinal,
}

/// One column as one ledger has it.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub name: Col,
    pub holds: ColumnType,
    /// Whether a row is refused without it.
    pub required: bool,
    /// Whether it is part of what tells this row from another.
    pub identifies: bool,
    /// What a blank means, where it means something.
    pub default: Option<&'static str>,
}

const fn column(name: Col, holds: ColumnType) -> Column {
    Column { name, holds, required: false, identifies: false, default: None }
}

/// A word of the vocabulary group that has the column's name.
const fn word(name: Col) -> Column {
    column(name, ColumnType::Word(name.name()))
}

const fn id(name: Col) -> Column {
    column(name, ColumnType::Id)
}

const fn text(name: Col) -> Column {
    column(name, ColumnType::Text)
}

const fn time(name: Col) -> Column {
    column(name, ColumnType::Time)
}

impl Column {
    const fn required(self) -> Column {
        Column { required: true, ..self }
    }

    const fn key(self) -> Column {
        Column { identifies: true, ..self }
    }

    const fn or(self, default: &'static str) -> Column {
        Column { default: Some(default), ..self }
    }
}

const INSPECTOR: Column = text(Col::Inspector);
const INSTRUMENT: Column = id(Col::Instrument);
const NOTE: Column = text(Col::Note);
const PARTY: Column = word(Col::Party).or("contractor");
const VOLUME: Column = column(Col::VolumeM3, ColumnType::Number("m³", 0, 100_000));

const INSTRUMENTS: &[Column] = &[
    INSTRUMENT.required().key(),
    text(Col::Name),
    column(Col::CalibratedOn, ColumnType::Date).key(),
    column(Col::DueOn, ColumnType::Date),
    text(Col::Certificate),
    INSPECTOR,
    NOTE,
];

const DELIVERIES: &[Column] = &[
    id(Col::Delivery).required().key(),
    word(Col::Material).required(),
    text(Col::Grade),
    text(Col::Supplier),
    column(Col::QuantityT, ColumnType::Number("t", 0, 100_000)),
    text(Col::Certificate),
    column(Col::MadeOn, ColumnType::Date),
    column(Col::ReceivedOn, ColumnType::Date),
    INSPECTOR,
    INSTRUMENT,
    NOTE,
];

const LOTS: &[Column] = &[
    id(Col::Lot).required().key(),
    word(Col::Type).required(),
    text(Col::Grade),
    column(Col::AreaM2, ColumnType::Number("m²", 0, 1_000_000)),
    VOLUME,
    column(Col::JointPlateM, ColumnType::Number("m", 0, 100_000)),
    column(Col::SurfacingM2, ColumnType::Number("m²", 0, 1_000_000)),
    word(Col::Prestress),
    word(Col::Curing).or("steam"),
    id(Col::Pool),
    column(Col::Deliveries, ColumnType::Ids),
    column(Col::Members, ColumnType::Ids),
    time(Col::DemouldedAt),
    time(Col::StressedAt),
    time(Col::LiftedAt),
    text(Col::Name),
    text(Col::Location),
    text(Col::Division),
    text(Col::Unit),
    INSPECTOR,
    INSTRUMENT,
    NOTE,
    time(Col::CastAt),
    id(Col::DesignSet),
];

const DESIGN: &[Column] = &[
    id(Col::Lot).required().key(),
    id(Col::Item).required().key(),
    column(Col::Value, ColumnType::Reading),
    column(Col::Lower, ColumnType::Reading),
    column(Col::Upper, ColumnType::Reading),
    word(Col::Level),
    column(Col::Per, ColumnType::Number("", 0, 1_000_000)),
    INSPECTOR,
    INSTRUMENT,
    NOTE,
    text(Col::Location).key(),
];

const BATCHES: &[Column] = &[
    id(Col::Batch).required().key(),
    id(Col::Lot).required(),
    id(Col::Shift),
    VOLUME,
    time(Col::MixedAt),
    time(Col::PlacedAt),
    id(Col::Truck),
    column(Col::Deliveries, ColumnType::Ids),
    INSPECTOR,
    INSTRUMENT,
    NOTE,
];

const SPECIMENS: &[Column] = &[
    id(Col::Group).required().key(),
    id(Col::Specimen).key(),
    id(Col::Lot).required(),
    word(Col::Test).required(),
    id(Col::Batch),
    column(Col::Value, ColumnType::Reading),
    column(Col::LoadKn, ColumnType::Number("kN", 0, 10_000)),
    column(Col::GroupValue, ColumnType::Reading),
    word(Col::Purpose).or("acceptance"),
    column(Col::Curing, ColumnType::Word("specimen_curing")).or("with-structure"),
    column(Col::BrokeOutside, ColumnType::Word("flag")).or("no"),
    time(Col::CastAt),
    time(Col::TestedAt),
    INSPECTOR,
    INSTRUMENT,
    NOTE,
    PARTY,
    text(Col::Witness),
    column(Col::DueOn, ColumnType::Date),
];

const MEASUREMENTS: &[Column] = &[
    id(Col::Lot).key(),
    id(Col::Batch).key(),
    id(Col::Delivery).key(),
    id(Col::Item).required().key(),
    text(Col::Location).key(),
    time(Col::At).key(),
    column(Col::Ordinal, ColumnType::Ordinal),
    column(Col::Value, ColumnType::Reading),
    column(Col::Deviation, ColumnType::Reading),
    column(Col::Design, ColumnType::Reading),
    column(Col::OutOf, ColumnType::Number("", 1, 1_000_000)),
    INSPECTOR,
    INSTRUMENT,
    NOTE,
    PARTY.key(),
];

const CURING: &[Column] = &[
    id(Col::Lot).required().key(),
    id(Col::Sensor).key(),
    time(Col::At).required().key(),
    column(Col::TemperatureC, ColumnType::Number("°C", -60, 150)),
    column(Col::HumidityPct, ColumnType::Number("%", 0, 110)),
    column(Col::AmbientC, ColumnType::Number("°C", -60, 70)),
    INSPECTOR,
    INSTRUMENT,
    NOTE,
];

/// For each ledger, the position of each `Col` in it. An import asks for one tens of millions of times.
static POSITIONS: [[Option<u8>; Col::ALL.len()]; Kind::ALL.len()] = {
    let mut positions = [[None; Col::ALL.len()]; Kind::ALL.len()];
    let mut ledger = 0;
    while ledger < Kind::ALL.len() {
        let kind = Kind::ALL[ledger];
        let mut position = 0;
        while position < kind.columns().len() {
            positions[kind as usize][kind.columns()[position].name as usize] = Some(position as u8);
            position += 1;
        }
        ledger += 1;
    }
    positions
};

impl Kind {
    /// In their stored order.
    pub const fn columns(self) -> &'static [Column] {
        match self {
            Kind::Instruments => INSTRUMENTS,
            Kind::Deliveries => DELIVERIES,
            Kind::Lots => LOTS,
            Kind::Design => DESIGN,
            Kind::Batches => BATCHES,
            Kind::Specimens => SPECIMENS,
            Kind::Measurements => MEASUREMENTS,
            Kind::Curing => CURING,
        }
    }

    /// The columns that people fill in, each with its place in a row.
    pub fn filled_columns(self) -> impl Iterator<Item = (usize, &'static Column)> + Clone {
        self.columns().iter().enumerate().filter(|(_, column)| column.holds != ColumnType::Ordinal)
    }

    /// None if this ledger has no such column.
    pub fn position(self, column: Col) -> Option<usize> {
        POSITIONS[self as usize][column as usize].map(usize::from)
    }

    pub fn has(self, column: Col) -> bool {
        self.position(column).is_some()
    }

    /// The vocabulary group that names a column: the ledger's own if it has words for it.
    fn group(self, column: Col) -> String {
        let own = format!("column_{}", self.id());
        if vocabulary::ids(&own).any(|id| id == column.name()) { own } else { "column".to_owned() }
    }

    /// Every way to head a column of this ledger.
    pub fn headings(self, column: Col) -> impl Iterator<Item = &'static str> {
        vocabulary::spellings(&self.group(column), column.name())
    }

    /// What forms and blank ledgers call a column.
    pub fn heading(self, column: Col) -> Text {
        vocabulary::name(&self.group(column), column.name())
    }

    /// What a message calls a column that is to be filled in: its name in English, and its heading in Chinese.
    pub fn column_label(self, column: Col) -> Text {
        Text { en: column.name().to_owned(), ..self.heading(column) }
    }
}
