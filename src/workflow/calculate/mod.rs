//! `analyse` and `assess`: checks what is given, has `analysis` work it, and sets the result out as a sheet.

pub mod assess;
mod deck;
mod description;
mod figures;
pub mod four_point;
mod girder;
mod inputs;
mod method;
pub mod notched;
pub mod orientation;
pub mod papers;
pub mod prisms;
mod strength;

use crate::{
    error::{Error, Result},
    files,
    intake::Input,
    model::{Lang, LotId, RecordId, Text},
    report::calculation::{self, Sheet},
    store::{Intent, Store},
    workflow::{record::attach, snapshot::Snapshot},
};
use serde_json::{Map, Value};
use std::path::Path;

/// One result, for people and for scripts.
pub struct Calculation {
    /// Names the sheet's file in the record.
    pub id: &'static str,
    pub sheet: Sheet,
    pub json: Map<String, Value>,
    /// The lot whose strength it uses.
    pub lot: Option<LotId>,
}

/// What a sheet is to be attached to.
pub enum Target {
    Subject(String),
    Nonconformance(i64),
}

/// A sheet that is ready to be written and attached.
pub struct Issued {
    bytes: Vec<u8>,
    name: String,
    /// The subject, and the note that the attachment has there.
    target: Option<(String, String)>,
    pub warning: Option<Text>,
}

impl Calculation {
    pub fn to_json(&self, lang: Lang) -> Map<String, Value> {
        let mut json = self.json.clone();
        json.insert("warnings".into(), self.sheet.warnings.iter().map(|warning| warning.get(lang)).collect());
        json
    }

    /// `project` is the record that the strength came from or that the sheet goes to, with its place there.
    pub fn issue(&mut self, lang: Lang, project: Option<(&Snapshot, Option<&Target>)>) -> Result<Issued> {
        let mut target = None;
        if let Some((snapshot, Some(wanted))) = project {
            let (subject, nonconformance) = match wanted {
                Target::Subject(typed) => (snapshot.subject(typed)?.id().to_owned(), None),
                Target::Nonconformance(number) => {
                    let found = snapshot.reader.nonconformances(None)?.into_iter().find(|one| one.number == *number);
                    let found = found.ok_or_else(|| t!("input.no_ncr", number))?;
                    (found.subject.clone(), Some(found.id()))
                }
            };
            if let Some(lot) = self.lot.as_ref().filter(|lot| lot.as_str() != subject) {
                return Err(t!("analysis.other_subject", lot, subject).into());
            }
            self.sheet.facts.push((t!("analysis.attached_to"), Text::list(nonconformance.iter().chain([&subject]))));
            let note = Text::join(nonconformance.map(Text::same).iter().chain([&self.sheet.title]), ": ", "：");
            target = Some((subject, note.get(lang).to_owned()));
        }
        let issue =
            project.map(|(snapshot, _)| crate::workflow::publish::report::issue(&snapshot, lang)).transpose()?;
        let printed = calculation::print(&self.sheet, lang, issue.as_ref())?;
        Ok(Issued { warning: printed.warning(), bytes: printed.bytes, name: format!("{}.pdf", self.id), target })
    }
}

impl Issued {
    /// Returns the attachment's name and record. The file takes its name only once the record has taken the sheet.
    pub fn keep(&self, path: Option<&Path>, store: Option<(&Store, &Intent)>) -> Result<Option<(String, RecordId)>> {
        let name = path.and_then(Path::file_name).map_or(self.name.clone(), |name| name.to_string_lossy().into_owned());
        let attach = || {
            let Some(((store, intent), (subject, note))) = store.zip(self.target.as_ref()) else { return Ok(None) };
            let kept = attach::attach(store, intent, subject, &[Input::held(&name, self.bytes.clone())], Some(note))?;
            Ok(kept.first().map(|(record, _)| (name.clone(), *record)))
        };
        let Some(path) = path else { return attach() };
        files::check_pdf(path)?;
        files::write_with(path, |file| {
            file.write_all(&self.bytes).and_then(|()| file.flush()).map_err(|error| Error::writing(path, &error))?;
            attach()
        })
    }
}
