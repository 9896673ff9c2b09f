//! The shape of a rule pack. `docs/packs.md` describes it for those who write one.

use super::{limit::Limit, methods::Method, need::Need, term::Term};
use crate::model::{Col, Curing, Lang, Level, LotType, Material, Prestress, RecordId, RuleId, Test, Text};
use rust_decimal::Decimal;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pack {
    pub id: String,
    pub version: String,
    pub title: Text,
    /// The document that the rules' clauses are in, unless a rule names another.
    pub standard: String,
    /// Every report names it, whether or not it has a finding there.
    #[serde(default)]
    pub always_cited: bool,
    /// The lots that its rules are for, unless a rule says otherwise.
    #[serde(default)]
    pub types: Vec<LotType>,
    #[serde(default, rename = "rule")]
    pub rules: Vec<Rule>,
    /// What is measured for a check that has another id.
    #[serde(default, rename = "item")]
    pub items: Vec<Quantity>,
    /// Design values that are not checks themselves.
    #[serde(default, rename = "parameter")]
    pub parameters: Vec<Quantity>,
    /// How the product reads a text that is silent or unclear.
    #[serde(default, rename = "readings")]
    pub interpretations: BTreeMap<String, Text>,
    #[serde(default)]
    pub grades: Vec<Grades>,
    #[serde(default, rename = "stage")]
    pub stages: Vec<Stage>,
    pub curing: Option<CuringTerms>,
    #[serde(default)]
    pub specimens: BTreeMap<Test, SpecimenMethod>,
    /// The least and the greatest number that can be right in each unit.
    #[serde(default)]
    pub units: BTreeMap<String, [Decimal; 2]>,
    /// The least pass rate at each level, in percent.
    #[serde(default)]
    pub pass_rates: BTreeMap<Level, Decimal>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    pub id: RuleId,
    pub name: Text,
    pub clause: String,
    pub standard: Option<String>,
    pub stage: String,
    /// Where a K-1 form puts it.
    #[serde(default)]
    pub part: Part,
    pub level: Level,
    #[serde(default)]
    pub when: When,
    /// Without this, the item is judged only when it is recorded.
    pub need: Option<Need>,
    #[serde(default)]
    pub limit: Limit,
    /// The requirement in words, where the limit alone does not say it.
    pub says: Option<Text>,
    #[serde(default)]
    pub method: Method,
    /// The items whose measurements it judges, where they are not its own id.
    #[serde(default)]
    pub items: Vec<String>,
    /// The instrument or test.
    pub how: Option<Text>,
    /// What a "yes" vouches for.
    #[serde(default)]
    pub checklist: Vec<Text>,
    #[serde(default, rename = "readings")]
    pub interpretations: Vec<String>,
    /// Each reading is a fresh sample, rather than a place that may be measured again.
    #[serde(default)]
    pub sample: bool,
    /// It is rightly measured before its stage begins, as strand is stressed before the pour.
    #[serde(default)]
    pub any_time: bool,
    /// On a delivery that only girders use, the rule keeps its level; the others become advice.
    #[serde(default)]
    pub binds_girders: bool,
    #[serde(default)]
    pub unit: String,
    #[serde(default)]
    pub takes: ValueKind,
    pub range: Option<[Decimal; 2]>,
    pub metres_below: Option<Decimal>,
    #[serde(default)]
    pub spellings: Vec<String>,
    #[serde(skip)]
    pub own_item: Vec<String>,
    #[serde(skip)]
    pub pack: String,
    #[serde(skip)]
    pub from_project: bool,
    /// The record of the project's pack. A lot accepted before that is not judged by it.
    #[serde(skip)]
    pub since: RecordId,
}

impl Rule {
    /// The standard and the clause, as JSON gives them in every language.
    pub fn citation(&self) -> String {
        format!("{} {}", self.standard.as_deref().unwrap_or_default(), self.clause).trim().to_owned()
    }

    pub fn cited(&self) -> Text {
        translate_clause(&self.citation())
    }

    /// The ids of the measurements that it judges.
    pub fn reads(&self) -> &[String] {
        if self.items.is_empty() && self.method.reads_own_id() { &self.own_item } else { &self.items }
    }

    /// The humidity that a cure must keep, if this is the rule for that.
    pub fn least_humidity(&self) -> Option<Decimal> {
        match (&self.method, &self.limit.min) {
            (Method::Humidity, Some(Term::Number(least))) => Some(*least),
            _ => None,
        }
    }
}

pub fn translate_clause(clause: &str) -> Text {
    Text::build(|lang| match lang {
        Lang::En => clause.to_owned(),
        Lang::Zh => clause
            .replace("table ", "表")
            .replace("App. ", "附录")
            .replace(" commentary", " 条文说明")
            .replace(", ", "、")
            .replace("; ", "；"),
    })
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Part {
    Basic,
    #[default]
    Measured,
    Appearance,
}

/// What may be written as a reading.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum ValueKind {
    #[default]
    Number,
    YesNo,
    NumberOrYesNo,
    /// A whole number, of the `out_of` that were looked at.
    Count,
    /// A whole number.
    Whole,
    Scale {
        prefix: String,
        steps: Vec<Decimal>,
    },
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Quantity {
    pub id: String,
    pub name: Text,
    #[serde(default)]
    pub unit: String,
    #[serde(default)]
    pub takes: ValueKind,
    /// What can be right, where the unit's range is not apt.
    pub range: Option<[Decimal; 2]>,
    /// A length in millimetres that is under this can only have been meant in metres.
    pub metres_below: Option<Decimal>,
    pub default: Option<Decimal>,
    #[serde(default)]
    pub spellings: Vec<String>,
}

/// All of its conditions must hold.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct When {
    #[serde(default)]
    pub types: Vec<LotType>,
    #[serde(default)]
    pub materials: Vec<Material>,
    pub prestress: Option<Prestress>,
    pub curing: Option<Curing>,
    /// A span with members of this type.
    pub members: Option<LotType>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    pub id: String,
    pub name: Text,
    /// The lot's column that must be over zero for there to be such work.
    pub quantity: Option<Col>,
    /// The handover document that its checks are evidence for. None for the general records of the works.
    pub paper: Option<StagePaper>,
    /// The stage that this one precedes in a pre-tensioned member.
    pub pretensioned_before: Option<String>,
}

/// The documents of GDJTG/T A01-2015 10.4.2 that a whole stage stands for.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum StagePaper {
    Materials,
    Studs,
    Rebar,
    Tests,
}

pub type Grade = BTreeMap<String, Decimal>;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Grades {
    pub when: When,
    pub table: BTreeMap<String, Grade>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CuringTerms {
    /// A longer interval between readings is a gap.
    pub gap_min: i64,
    /// The longest mean interval, where the standard sets a frequency.
    pub mean_interval_min: Option<i64>,
    pub cold_over_ambient_c: Decimal,
    pub cold_without_ambient_c: Decimal,
    /// The ways to complete the hold, from the coolest.
    pub holds: Vec<Hold>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hold {
    pub celsius: Decimal,
    pub hours: Decimal,
}

impl CuringTerms {
    /// The temperature from which a cure counts as hot.
    pub fn hot_c(&self) -> Decimal {
        self.holds.first().map_or(Decimal::MAX, |hold| hold.celsius)
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SpecimenMethod {
    pub unit: String,
    pub places: u32,
    pub range: [Decimal; 2],
    /// MPa for each kN, for a test whose strength follows from its load.
    pub per_kn: Option<Decimal>,
    pub group: GroupMethod,
    /// The specimen, and how its strength is found.
    pub how: Text,
    #[serde(default, rename = "readings")]
    pub interpretations: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum GroupMethod {
    /// Three specimens, of which one may stray from the median by more than this percentage.
    ThreeWithin(Decimal),
    /// The mean of at least so many.
    MeanOf(usize),
    Laboratory,
}
