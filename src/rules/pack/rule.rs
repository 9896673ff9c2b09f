//! One `[[rule]]` of a pack: one check.

use super::{
    limit::Limit,
    method::Method,
    need::Need,
    quantity::{Quantity, ValueKind},
    term::Term,
    when::When,
};
use crate::model::{Level, RecordId, RuleId, Text};
use rust_decimal::Decimal;
use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    pub id: RuleId,
    pub name: Text,
    pub clause: String,
    /// The document that the clause is in. The registry fills in the pack's.
    pub standard: Option<String>,
    /// The id of its stage.
    pub stage: String,
    /// Where its stage's K-1 form puts it; see `part()`.
    pub(super) part: Option<Part>,
    pub level: Level,
    /// The registry fills in the pack's types, where this names no subject.
    #[serde(default)]
    pub when: When,
    /// None if the item is judged only when it is recorded.
    pub need: Option<Need>,
    #[serde(default)]
    pub limit: Limit,
    /// The requirement in words, where the limit alone does not say it. `{limit}` stands for the bounds.
    pub says: Option<Text>,
    #[serde(default)]
    pub method: Method,
    /// The items whose measurements it judges, where they are not its own id; see `reads()`.
    #[serde(default)]
    pub items: Vec<String>,
    /// The readings that make up one point; see `to_write_down()`.
    #[serde(default)]
    pub(super) write_down: Vec<String>,
    /// The instrument or test.
    pub how: Option<Text>,
    /// What a "yes" vouches for.
    #[serde(default)]
    pub checklist: Vec<Text>,
    /// The ids of the interpretations of the standard that it always relies on.
    #[serde(default, rename = "readings")]
    pub interpretations: Vec<String>,
    /// True if each reading is a fresh sample, rather than of a place that may be measured again.
    #[serde(default)]
    pub sample: bool,
    /// True if a location names one thing, such as a tendon, however many readings it has.
    #[serde(default)]
    pub counts_things: bool,
    /// True if the design value differs from point to point by nature, so that a reading may bring its own.
    #[serde(default)]
    pub design_varies: bool,
    /// True if it is rightly measured before its stage begins, as strand is stressed before the pour.
    #[serde(default)]
    pub any_time: bool,
    /// True if it is a condition of placing, which a reading from outside the pour's hours says little about.
    #[serde(default)]
    pub of_the_pour: bool,
    /// Which of a project's quotas of spot checks it comes under, where its level and its subject do not say.
    pub quota: Option<Quota>,
    /// True if it keeps its level on a delivery that only girders use. The other rules then only advise.
    #[serde(default)]
    pub binds_girders: bool,
    /// On such a delivery a "no" binds all the same, until this item has a later "yes".
    pub binds_girders_until: Option<String>,

    // The rule's own id is an item too. These are as in `Quantity`.
    #[serde(default)]
    pub unit: String,
    #[serde(default)]
    pub takes: ValueKind,
    pub range: Option<[Decimal; 2]>,
    pub metres_below: Option<Decimal>,
    pub bare_up_to: Option<Decimal>,
    #[serde(default)]
    pub spellings: Vec<String>,

    // The registry fills in the rest.
    #[serde(skip)]
    pub(super) reads: Vec<String>,
    /// The id of its pack.
    #[serde(skip)]
    pub pack: String,
    #[serde(skip)]
    pub from_project: bool,
    /// The record of the project's pack, or 0. A lot accepted before that is not judged by it.
    #[serde(skip)]
    pub since: RecordId,
}

/// What the supervisor is to check a share of (DB43/T 1206-2016 7.1.11).
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Quota {
    /// Key items and main dimensions.
    Key,
    /// Materials and mixes.
    Materials,
}

/// The three parts of a K-1 form.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Part {
    /// 基本要求
    Basic,
    /// 实测项目
    Measured,
    /// 外观质量
    Appearance,
}

impl Rule {
    /// The standard and the clause, as JSON gives them in every language.
    pub fn citation(&self) -> String {
        format!("{} {}", self.standard.as_deref().unwrap_or_default(), self.clause).trim().to_owned()
    }

    /// The standard and the clause, as people read them.
    pub fn cited(&self) -> Text {
        translate_clause(&self.citation())
    }

    /// Where a K-1 form puts it: among the measured items, unless its pack says otherwise.
    pub fn part(&self) -> Part {
        self.part.unwrap_or(Part::Measured)
    }

    /// The items of the measurements that it judges.
    pub fn reads(&self) -> &[String] {
        &self.reads
    }

    pub fn reads_item(&self, item: &str) -> bool {
        self.reads.iter().any(|read| read == item)
    }

    /// The items that a blank form asks for, for one point: the first that it reads, unless its pack says otherwise.
    pub fn to_write_down(&self) -> &[String] {
        if self.write_down.is_empty() { self.reads.get(..1).unwrap_or_default() } else { &self.write_down }
    }

    /// Whether it is judged over the lot's pool.
    pub fn is_pooled(&self) -> bool {
        self.need.as_ref().is_some_and(|need| need.pooled)
    }

    /// Whether its points are those of the whole pool, even if it needs none.
    pub fn is_on_pool(&self) -> bool {
        match self.method {
            Method::LabValue => true,
            Method::Strength { .. } => self.is_pooled() || self.need.is_none(),
            _ => self.is_pooled(),
        }
    }

    /// The humidity that a cure must keep. None unless this is the rule for that.
    pub fn least_humidity(&self) -> Option<Decimal> {
        match (&self.method, &self.limit.min) {
            (Method::Humidity, Some(Term::Number(least))) => Some(*least),
            _ => None,
        }
    }

    /// The item that has the rule's own id.
    pub(super) fn own_quantity(&self) -> Quantity {
        Quantity {
            id: self.id.to_string(),
            name: self.name.clone(),
            unit: self.unit.clone(),
            takes: self.takes.clone(),
            range: self.range,
            metres_below: self.metres_below,
            bare_up_to: self.bare_up_to,
            namesake: None,
            default: None,
            spellings: self.spellings.clone(),
        }
    }
}

/// A clause in both languages. Packs write it in English.
pub fn translate_clause(clause: &str) -> Text {
    let zh = clause
        .replace("table ", "表")
        .replace("App. ", "附录")
        .replace(" commentary", " 条文说明")
        .replace(", ", "、")
        .replace("; ", "；");
    Text { en: clause.to_owned(), zh }
}
