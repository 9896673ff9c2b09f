//! What every document of one printing shares.

use super::{form_template::FormTemplate, page::document::Document};
use crate::{
    model::{Checkpoint, Lang, Moment, Project, Text},
    rules::Registry,
};

pub struct PrintContext<'a> {
    pub project: &'a Project,
    pub registry: &'a Registry,
    pub template: FormTemplate,
    /// The state of the record that is printed.
    pub checkpoint: Checkpoint,
    /// The time of that state's last entry.
    pub dated: Moment,
    pub lang: Lang,
}

impl PrintContext<'_> {
    /// A document of this project, with nothing in it yet.
    pub(super) fn document(&self, title: &Text) -> Document {
        Document {
            lang: self.lang,
            title: title.get(self.lang).to_owned(),
            project: Some(self.project.name.clone()),
            stamp: None,
            logo: self.template.logo.clone(),
            checkpoint: Some(self.checkpoint.to_string()),
            dated: self.dated,
            blocks: Vec::new(),
        }
    }
}
