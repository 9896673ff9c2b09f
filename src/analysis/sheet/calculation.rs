//! What every command of the analysis gives.

use crate::{
    model::{Lang, LotId},
    report::calculation::CalculationSheet,
};
use serde_json::{Map, Value};

/// One result, for people and for scripts.
pub struct Calculation {
    /// Names the sheet's file in the record.
    pub id: &'static str,
    pub sheet: CalculationSheet,
    pub(super) json: Map<String, Value>,
    /// The lot whose strength it uses. None if it draws nothing from the record.
    pub lot: Option<LotId>,
}

impl Calculation {
    /// The figures, and the sheet's warnings in this language.
    pub fn to_json(&self, lang: Lang) -> Map<String, Value> {
        let mut json = self.json.clone();
        json.insert("warnings".into(), self.sheet.warnings.iter().map(|warning| warning.get(lang)).collect());
        json
    }
}
