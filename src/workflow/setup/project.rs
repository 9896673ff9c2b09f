//! The project's details and choices, changed on the record.

use crate::{
    error::Result,
    model::{Project, Text, vocabulary},
    store::{Intent, Store},
    workflow::snapshot::access::{self, Permission},
};

/// What is none stays as it is. A party or a contract that is given as blank is taken out.
#[derive(Default)]
pub struct ProjectChanges {
    pub name: Option<String>,
    pub contractor: Option<String>,
    pub supervisor: Option<String>,
    pub contract: Option<String>,
    pub spot_key_pct: Option<u8>,
    pub spot_materials_pct: Option<u8>,
    pub hidden_work_photos: Option<bool>,
}

/// The project as it then stands. None if that changes nothing, in which case nothing is recorded.
pub fn set(store: &Store, intent: &Intent, changes: &ProjectChanges) -> Result<Option<Project>> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        let old = writer.reader().project()?;
        let new = changes.applied_to(old.clone())?;
        if new == old {
            return Ok(None);
        }
        writer.correct_project(&new)?;
        Ok(Some(new))
    })
}

impl ProjectChanges {
    fn applied_to(&self, mut project: Project) -> Result<Project, Text> {
        let unless_blank = |text: &String| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        if let Some(name) = &self.name {
            project.name = unless_blank(name).ok_or_else(|| t!("cli.no_name"))?;
        }
        project.contractor = self.contractor.as_ref().map_or(project.contractor, unless_blank);
        project.supervisor = self.supervisor.as_ref().map_or(project.supervisor, unless_blank);
        project.contract = self.contract.as_ref().map_or(project.contract, unless_blank);

        let quotas = &mut project.quotas;
        quotas.key_pct = self.spot_key_pct.unwrap_or(quotas.key_pct);
        quotas.materials_pct = self.spot_materials_pct.unwrap_or(quotas.materials_pct);
        if quotas.key_pct.max(quotas.materials_pct) > 100 {
            return Err(t!("parties.bad_percent"));
        }
        project.hidden_work_photos = self.hidden_work_photos.unwrap_or(project.hidden_work_photos);
        Ok(project)
    }
}

/// Each detail and choice, with its label.
pub fn describe(project: &Project) -> Vec<[Text; 2]> {
    let or_stroke = |text: &Option<String>| Text::same(text.as_deref().unwrap_or("—"));
    let share = |percent: u8| if percent == 0 { t!("parties.off") } else { Text::same(format!("{percent} %")) };
    let photos = vocabulary::name("yes_no", if project.hidden_work_photos { "yes" } else { "no" });
    vec![
        [t!("parties.project_name"), Text::same(&project.name)],
        [t!("report.contractor"), or_stroke(&project.contractor)],
        [t!("report.supervisor"), or_stroke(&project.supervisor)],
        [t!("parties.contract"), or_stroke(&project.contract)],
        [t!("parties.zone"), Text::same(project.zone)],
        [t!("parties.key_pct"), share(project.quotas.key_pct)],
        [t!("parties.materials_pct"), share(project.quotas.materials_pct)],
        [t!("parties.photos"), photos],
    ]
}
