//! The interpretations of a standard that the checks rely on. Each has one number throughout a report.

use crate::{
    report::page::{document::Document, style::SMALL},
    rules::{Finding, Registry},
};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Footnotes {
    /// The interpretations that have been cited, in order of number.
    ids: Vec<String>,
}

impl Footnotes {
    /// The numbers of a finding's interpretations. One that is new takes the next.
    pub fn cite(&mut self, finding: &Finding) -> BTreeSet<usize> {
        finding.interpretations.iter().map(|id| self.number(id)).collect()
    }

    /// Spells out those that these findings cite.
    pub fn write(&self, document: &mut Document, registry: &Registry, findings: &[&Finding]) {
        for (id, number) in self.ids.iter().zip(1_usize..) {
            if findings.iter().any(|finding| finding.interpretations.contains(id)) {
                let text = registry.interpretation(id).cloned().unwrap_or_default();
                document.paragraph(t!("report.footnote", number, text), SMALL);
            }
        }
    }

    fn number(&mut self, id: &str) -> usize {
        if let Some(at) = self.ids.iter().position(|known| known == id) {
            return at + 1;
        }
        self.ids.push(id.to_owned());
        self.ids.len()
    }
}
