//! One `[[group_rule]]` of a project's pack: how its laboratory makes a group of more than three into one value.

use crate::model::{RecordId, Test};
use rust_decimal::Decimal;
use serde::Deserialize;

/// The size of group that the standards' own rules are for. A project's rule is for greater ones only.
pub const STANDARD_GROUP_SIZE: usize = 3;

/// The value is the mean of the specimens that do not stray.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GroupRule {
    pub test: Test,
    /// In the pack's standard.
    pub clause: String,
    /// The number of specimens in a group that it is for.
    pub size: usize,
    /// A specimen strays if it is more than this percentage off the group's centre.
    pub stray_pct: Decimal,
    #[serde(default)]
    pub from: Centre,
    /// A group that loses more specimens than this is void.
    pub drop_at_most: usize,
    /// True if a group is also void where one of those that are left strays from their own centre.
    #[serde(default)]
    pub recheck: bool,
    /// The record of its pack, which the registry fills in.
    #[serde(skip)]
    pub since: RecordId,
}

/// What a specimen's distance is measured from.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Centre {
    #[default]
    Mean,
    Median,
}

impl GroupRule {
    /// Whether it leaves groups of three alone, and keeps most of a group's specimens.
    pub(super) fn is_sound(&self) -> bool {
        let is_share = self.stray_pct > Decimal::ZERO && self.stray_pct < Decimal::ONE_HUNDRED;
        self.size > STANDARD_GROUP_SIZE && self.drop_at_most < self.size.div_ceil(2) && is_share
    }
}
