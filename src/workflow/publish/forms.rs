//! The project's form template. It is kept in the record, so that the same records print the same bytes anywhere.

use crate::{
    error::{Error, Place, Problems, Result},
    intake::Input,
    model::{Text, sha256},
    report::{FormTemplate, Picture},
    rules::Registry,
    store::{Intent, Reader, Store},
    workflow::snapshot::access::{Permission, allow},
};
use std::{path::Path, sync::Arc};

/// For the template and for its logo.
const MOST_BYTES: u64 = 2 << 20;
const LOGO_PIXELS: u32 = 400;

pub const EXAMPLE: &str = include_str!("../../../examples/forms.toml");

pub fn current(reader: Reader) -> Result<FormTemplate> {
    let Some((record, source, logo)) = reader.form_template()? else { return Ok(FormTemplate::default()) };
    let mut template: FormTemplate =
        toml::from_str(&source).map_err(|_| Error::Unreadable { record, column: "toml" })?;
    let bytes = logo.map(|hash| reader.bytes(record, &hash)).transpose()?;
    template.logo = bytes.and_then(|bytes| Picture::new(&bytes, LOGO_PIXELS)).map(Arc::new);
    Ok(template)
}

fn refusal(path: &Path, faults: Vec<Text>) -> Error {
    let mut problems = Problems::default();
    let place = Place { file: Some(path.display().to_string()), ..Place::default() };
    faults.into_iter().for_each(|fault| problems.add(place.clone(), fault));
    Error::Input(problems)
}

/// None if it is too large.
fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    let input = Input::at(path)?;
    (input.size <= MOST_BYTES).then(|| input.start(MOST_BYTES).map_err(|error| input.failed(&error))).transpose()
}

/// It takes the place of the one before. False if it is the same.
pub fn set(store: &Store, intent: &Intent, path: &Path) -> Result<bool> {
    let source = read(path)?.and_then(|bytes| String::from_utf8(bytes).ok());
    let source = source.ok_or_else(|| refusal(path, vec![t!("input.form_text")]))?;
    let source = source.trim_start_matches('\u{FEFF}');
    let template: FormTemplate = toml::from_str(source)
        .map_err(|error| refusal(path, vec![t!("input.form_syntax", cause = error.to_string())]))?;
    let faults = template.faults(&Registry::built_in().stages().map(|stage| stage.id.as_str()).collect::<Vec<_>>());
    if !faults.is_empty() {
        return Err(refusal(path, faults));
    }
    let logo = template.logo_path.map(|name| {
        let logo = path.parent().unwrap_or(path).join(name);
        let sound = read(&logo)?.filter(|bytes| Picture::new(bytes, LOGO_PIXELS).is_some());
        sound.ok_or_else(|| refusal(&logo, vec![t!("input.form_logo")]))
    });
    let logo = logo.transpose()?;
    store.write(intent, |writer| {
        allow(writer, Permission::Supervise)?;
        let hash = logo.as_deref().map(sha256);
        if writer.reader().form_template()?.is_some_and(|(_, known, logo)| known == source && logo == hash) {
            return Ok(false);
        }
        writer.form_template(source, logo.as_deref()).map(|()| true)
    })
}
