//! How many points, groups or tests a rule asks for, as its pack states it.

use crate::model::{Col, Design, LotRecords, Text, number::HUNDRED};
use rust_decimal::Decimal;
use serde::{Deserialize, Deserializer};

/// `each` × (⌈`of` × `share` ÷ `per`⌉ − `less`), held between `at_least` and `at_most` before the `each`.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Need {
    /// None counts as a quantity of 1.
    pub of: Option<CountedOn>,
    pub per: Decimal,
    pub share: Decimal,
    /// True if `of` is in millimetres and `per` in metres.
    pub in_metres: bool,
    pub less: u64,
    pub at_least: u64,
    pub at_most: Option<u64>,
    pub each: u64,
    /// True if it is counted, and the rule judged, over the lot's pool.
    pub pooled: bool,
    /// True if every shift of the pour needs `each` as well.
    pub every_shift: bool,
    /// Every day on which an item that begins with one of these is dated needs `each` as well.
    #[serde(deserialize_with = "one_or_several")]
    pub every_day_of: Vec<String>,
    /// If it lists any items, it holds only for a subject whose design has a row for one of them.
    pub if_designed: Vec<String>,
}

impl Default for Need {
    fn default() -> Need {
        Need {
            of: None,
            per: Decimal::ONE,
            share: Decimal::ONE,
            in_metres: false,
            less: 0,
            at_least: 1,
            at_most: None,
            each: 1,
            pooled: false,
            every_shift: false,
            every_day_of: Vec::new(),
            if_designed: Vec::new(),
        }
    }
}

fn one_or_several<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "the beginning of an item's id, or a list of them")]
    enum Written {
        One(String),
        Several(Vec<String>),
    }
    Ok(match Written::deserialize(deserializer)? {
        Written::One(one) => vec![one],
        Written::Several(several) => several,
    })
}

/// The quantity that a need grows with. A pack names it by its column, or by its item.
#[derive(Clone, Debug, Deserialize, PartialEq, Eq)]
#[serde(from = "String")]
pub enum CountedOn {
    Lot(LotQuantity),
    /// The design value of this item.
    Design(String),
}

impl From<String> for CountedOn {
    fn from(name: String) -> CountedOn {
        match LotQuantity::named(&name) {
            Some(quantity) => CountedOn::Lot(quantity),
            None => CountedOn::Design(name),
        }
    }
}

impl CountedOn {
    /// As the pack spells it.
    pub fn name(&self) -> &str {
        match self {
            CountedOn::Lot(quantity) => quantity.column().name(),
            CountedOn::Design(item) => item,
        }
    }
}

/// How much work a lot is, by one column of the lots ledger.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum LotQuantity {
    AreaM2,
    VolumeM3,
    JointPlateM,
    SurfacingM2,
    Members,
}

impl LotQuantity {
    /// The one whose column has this name.
    pub fn named(name: &str) -> Option<LotQuantity> {
        use LotQuantity::{AreaM2, JointPlateM, Members, SurfacingM2, VolumeM3};
        [AreaM2, VolumeM3, JointPlateM, SurfacingM2, Members].into_iter().find(|one| one.column().name() == name)
    }

    pub fn column(self) -> Col {
        match self {
            LotQuantity::AreaM2 => Col::AreaM2,
            LotQuantity::VolumeM3 => Col::VolumeM3,
            LotQuantity::JointPlateM => Col::JointPlateM,
            LotQuantity::SurfacingM2 => Col::SurfacingM2,
            LotQuantity::Members => Col::Members,
        }
    }

    /// None for a count.
    fn unit(self) -> Option<&'static str> {
        match self {
            LotQuantity::AreaM2 | LotQuantity::SurfacingM2 => Some("m²"),
            LotQuantity::VolumeM3 => Some("m³"),
            LotQuantity::JointPlateM => Some("m"),
            LotQuantity::Members => None,
        }
    }

    /// None if the lot does not say. A zero is no more a quantity of work than a blank is.
    pub fn of(self, records: &LotRecords) -> Option<Decimal> {
        let quantity = match self {
            LotQuantity::AreaM2 => records.lot.area_m2,
            LotQuantity::VolumeM3 => records.volume_m3(),
            LotQuantity::JointPlateM => records.lot.joint_plate_m,
            LotQuantity::SurfacingM2 => records.lot.surfacing_m2,
            LotQuantity::Members => Some(records.lot.members.len().into()),
        };
        quantity.filter(|quantity| !quantity.is_zero())
    }
}

impl Need {
    /// Whether it holds for a subject with this design. Any row will do: one with only a level asks for the item.
    pub fn is_due(&self, design: &Design) -> bool {
        self.if_designed.is_empty()
            || self.if_designed.iter().any(|item| design.get(item).is_some() || design.differs_by_location(item))
    }

    /// Whether samples are taken as the concrete is poured.
    pub fn is_by_volume(&self) -> bool {
        self.of == Some(CountedOn::Lot(LotQuantity::VolumeM3))
    }

    /// The standard's frequency in words.
    pub fn describe(&self) -> Text {
        let frequency = self.describe_per(self.per);
        if self.if_designed.is_empty() { frequency } else { t!("limit.need_if_designed", frequency) }
    }

    /// The frequency in words, with a project's own `per` in place of the standard's.
    pub fn describe_per(&self, per: Decimal) -> Text {
        let each = self.each;
        let mut parts = vec![self.describe_rate(per)];
        if self.at_least > 1 {
            parts.push(t!("limit.need_at_least", count = self.at_least.saturating_mul(each)));
        }
        if let Some(most) = self.at_most {
            parts.push(t!("limit.need_at_most", count = most.saturating_mul(each)));
        }
        if self.every_shift {
            parts.push(t!("limit.need_every_shift", each));
        }
        if !self.every_day_of.is_empty() {
            parts.push(t!("limit.need_every_day", each));
        }
        if self.pooled {
            parts.push(t!("limit.need_pooled"));
        }
        Text::join(parts, ", ", "，")
    }

    fn describe_rate(&self, per: Decimal) -> Text {
        let each = self.each;
        let Some(counted_on) = &self.of else { return Text::same(each) };
        let unit = match counted_on {
            _ if self.in_metres => Some("m"),
            CountedOn::Lot(quantity) => quantity.unit(),
            CountedOn::Design(_) => None,
        };
        let of = counted_on.name();
        if let Some(unit) = unit {
            t!("limit.need_per", each, per, unit)
        } else if self.share != Decimal::ONE {
            t!("limit.need_share", each, of, share = (self.share * HUNDRED).normalize())
        } else if per != Decimal::ONE {
            t!("limit.need_per_count", each, per, of)
        } else if self.less > 0 {
            t!("limit.need_less", of, less = self.less)
        } else {
            Text::same(format!("{each} × {of}"))
        }
    }
}
