//! The project's form template. It is kept in the record, so that the same records print the same bytes anywhere.

use crate::{
    error::{Error, Place, Problems, Result},
    intake::Input,
    model::{Text, sha256},
    report::{FormTemplate, Picture},
    rules::Registry,
    store::{Intent, Reader, Store},
    workflow::snapshot::access::{self, Permission},
};
use std::{path::Path, sync::Arc};

/// For the template and for its logo.
const MOST_BYTES: u64 = 2 << 20;
const LOGO_PIXELS: u32 = 400;

/// A template that shows every setting.
pub const EXAMPLE: &str = include_str!("../../../examples/forms.toml");

/// The template in force, with its logo. A project that has set none has one that changes nothing.
pub(super) fn current(reader: Reader) -> Result<FormTemplate> {
    let Some(stored) = reader.form_template()? else { return Ok(FormTemplate::default()) };
    let record = stored.record;
    let mut template: FormTemplate =
        toml::from_str(&stored.toml).map_err(|_| Error::Unreadable { record, column: "toml" })?;
    if let Some(hash) = stored.logo_sha256 {
        template.logo = Picture::new(&reader.bytes(record, &hash)?, LOGO_PIXELS).map(Arc::new);
    }
    Ok(template)
}

/// Records the template at `path`, in place of the one before. False if it is the same, logo and all.
pub fn set(store: &Store, intent: &Intent, path: &Path) -> Result<bool> {
    let source = read_source(path)?;
    let template = parse(path, &source)?;
    let folder = path.parent().unwrap_or(path);
    let logo = template.logo_path.map(|name| read_logo(&folder.join(name))).transpose()?;

    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        if let Some(known) = writer.reader().form_template()?
            && known.toml == source
            && known.logo_sha256 == logo.as_deref().map(sha256)
        {
            return Ok(false);
        }
        writer.form_template(&source, logo.as_deref())?;
        Ok(true)
    })
}

/// The template's text, without a byte-order mark.
fn read_source(path: &Path) -> Result<String> {
    match read_small(path)?.map(String::from_utf8) {
        Some(Ok(source)) => Ok(source.trim_start_matches('\u{FEFF}').to_owned()),
        _ => Err(refusal(path, [t!("input.form_text")])),
    }
}

fn parse(path: &Path, source: &str) -> Result<FormTemplate> {
    let template: FormTemplate =
        toml::from_str(source).map_err(|error| refusal(path, [t!("input.form_syntax", cause = error.to_string())]))?;
    let stages: Vec<&str> = Registry::built_in().stages().map(|stage| stage.id.as_str()).collect();
    let faults = template.faults(&stages);
    if !faults.is_empty() {
        return Err(refusal(path, faults));
    }
    Ok(template)
}

/// The bytes of a picture that can be printed.
fn read_logo(path: &Path) -> Result<Vec<u8>> {
    match read_small(path)? {
        Some(bytes) if Picture::new(&bytes, LOGO_PIXELS).is_some() => Ok(bytes),
        _ => Err(refusal(path, [t!("input.form_logo")])),
    }
}

/// None if the file is too large.
fn read_small(path: &Path) -> Result<Option<Vec<u8>>> {
    let input = Input::at(path)?;
    if input.size > MOST_BYTES {
        return Ok(None);
    }
    let bytes = input.start(MOST_BYTES).map_err(|error| input.failed(&error))?;
    Ok(Some(bytes))
}

fn refusal(path: &Path, faults: impl IntoIterator<Item = Text>) -> Error {
    let place = Place { file: Some(path.display().to_string()), ..Place::default() };
    let mut problems = Problems::default();
    for fault in faults {
        problems.add(place.clone(), fault);
    }
    Error::Input(problems)
}
