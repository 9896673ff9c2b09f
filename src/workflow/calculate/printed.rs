//! A calculation's sheet as a PDF: written to a file, attached in the record, or both.

use crate::{
    analysis::sheet::Calculation,
    error::{Error, Result},
    files,
    intake::Input,
    model::{Lang, RecordId, Text},
    report::calculation,
    store::{Intent, Store},
    workflow::{
        publish::report,
        record::attach::{self, Caption},
        snapshot::Snapshot,
    },
};
use std::path::Path;

/// What a sheet is to be attached to.
pub enum AttachTo {
    /// A lot or a delivery, as the user typed it.
    Subject(String),
    Nonconformance(i64),
}

/// Where in the record a sheet goes.
struct SheetPlace {
    subject: String,
    /// The note that the attachment has there.
    note: String,
}

/// A sheet that the record has taken.
pub struct AttachedSheet {
    pub file: String,
    pub record: RecordId,
}

/// A sheet that is ready to be written and attached.
pub struct PrintedSheet {
    bytes: Vec<u8>,
    /// Its name in the record, unless it is also written to a file.
    name: String,
    /// None if it is not to be attached.
    place: Option<SheetPlace>,
    /// Names the characters that could not be printed. None if all were.
    pub warning: Option<Text>,
}

impl PrintedSheet {
    /// `snapshot` is the record that the strength came from or that the sheet goes to. The sheet is made to say what
    /// it is attached to.
    pub fn new(
        calculation: &mut Calculation,
        lang: Lang,
        snapshot: Option<&Snapshot>,
        target: Option<&AttachTo>,
    ) -> Result<PrintedSheet> {
        let place = match (snapshot, target) {
            (Some(snapshot), Some(target)) => Some(address(calculation, snapshot, target, lang)?),
            _ => None,
        };
        let context = snapshot.map(|snapshot| report::print_context(snapshot, lang)).transpose()?;
        let printed = calculation::print(&calculation.sheet, lang, context.as_ref())?;
        Ok(PrintedSheet {
            warning: printed.warning(),
            bytes: printed.bytes,
            name: format!("{}.pdf", calculation.id),
            place,
        })
    }

    /// Writes it to `path` and attaches it, as far as each is wanted. The file takes its name only once the record
    /// has taken the sheet.
    pub fn keep(&self, path: Option<&Path>, store: Option<&Store>, intent: &Intent) -> Result<Option<AttachedSheet>> {
        let Some(path) = path else { return self.attach(&self.name, store, intent) };
        let name = path.file_name().map_or(self.name.as_str().into(), |name| name.to_string_lossy());
        files::check_pdf(path)?;
        files::write_with(path, |file| {
            let failed = |error| Error::writing(path, &error);
            file.write_all(&self.bytes).map_err(failed)?;
            file.flush().map_err(failed)?;
            self.attach(&name, store, intent)
        })
    }

    fn attach(&self, name: &str, store: Option<&Store>, intent: &Intent) -> Result<Option<AttachedSheet>> {
        let Some((store, place)) = store.zip(self.place.as_ref()) else { return Ok(None) };
        let file = Input::held(name, self.bytes.clone());
        let kept = attach::attach(
            store,
            intent,
            &place.subject,
            &[file],
            Caption { note: Some(&place.note), ..Caption::default() },
        )?;
        Ok(kept.first().map(|one| AttachedSheet { file: name.to_owned(), record: one.record }))
    }
}

/// Finds the target, and names it on the sheet. A sheet that uses one lot's strength goes to no other.
fn address(calculation: &mut Calculation, snapshot: &Snapshot, target: &AttachTo, lang: Lang) -> Result<SheetPlace> {
    let (subject, nonconformance) = match target {
        AttachTo::Subject(typed) => (snapshot.subject(typed)?.id().to_owned(), None),
        AttachTo::Nonconformance(number) => {
            let found = snapshot.reader.nonconformances(None)?.into_iter().find(|one| one.number == *number);
            let found = found.ok_or_else(|| t!("input.no_ncr", number))?;
            (found.subject.clone(), Some(found.id()))
        }
    };
    if let Some(lot) = &calculation.lot
        && lot.as_str() != subject
    {
        return Err(t!("analysis.other_subject", lot, subject).into());
    }

    let sheet = &mut calculation.sheet;
    sheet.facts.push((t!("analysis.attached_to"), Text::list(nonconformance.iter().chain([&subject]))));
    let note = match nonconformance {
        Some(id) => Text::labelled(id, &sheet.title),
        None => sheet.title.clone(),
    };
    Ok(SheetPlace { subject, note: note.get(lang).to_owned() })
}
