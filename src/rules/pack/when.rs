//! Which subjects a rule or a table is for.

use crate::model::{Curing, Lang, LotType, Material, Prestress, Text, Word, text::Phrase};
use serde::Deserialize;

/// A lot's type or a delivery's material.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SubjectType {
    Lot(LotType),
    Delivery(Material),
}

impl SubjectType {
    /// As JSON gives it.
    pub fn id(self) -> &'static str {
        match self {
            SubjectType::Lot(lot_type) => lot_type.id(),
            SubjectType::Delivery(material) => material.id(),
        }
    }
}

impl Phrase for SubjectType {
    fn phrase(&self, lang: Lang) -> String {
        match self {
            SubjectType::Lot(lot_type) => lot_type.phrase(lang),
            SubjectType::Delivery(material) => material.phrase(lang),
        }
    }
}

/// The subject must be of one of the `types` or `materials`, and meet each other condition that is given.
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

impl When {
    /// Whether it lists the subject's type, whatever its other conditions.
    pub fn names(&self, subject: SubjectType) -> bool {
        match subject {
            SubjectType::Lot(lot_type) => self.types.contains(&lot_type),
            SubjectType::Delivery(material) => self.materials.contains(&material),
        }
    }

    pub fn names_nothing(&self) -> bool {
        self.types.is_empty() && self.materials.is_empty()
    }

    /// Whether it names the subject's type, or another type of lot under the same standard.
    pub fn is_akin(&self, subject: SubjectType) -> bool {
        match subject {
            SubjectType::Lot(lot_type) => self.types.iter().any(|named| named.is_deck() == lot_type.is_deck()),
            SubjectType::Delivery(_) => self.names(subject),
        }
    }

    pub fn describe(&self) -> Text {
        let every_delivery = self.materials.len() == Material::ALL.len();
        if every_delivery && !self.types.is_empty() {
            return t!("limit.every_subject");
        }
        let subjects = if every_delivery {
            t!("limit.every_delivery")
        } else {
            Text::list([Text::list(&self.types), Text::list(&self.materials)])
        };
        let conditions = [
            Some(subjects),
            self.prestress.map(Word::name),
            self.curing.map(Word::name),
            self.members.map(|kind| t!("limit.made_of", kind)),
        ];
        Text::clauses(conditions.into_iter().flatten())
    }
}
