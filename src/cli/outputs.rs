//! Writing a file that a command has made, and saying so.

use super::context::Context;
use crate::{error::Result, files, report::Printed};
use std::path::Path;

/// Says that a file has been written.
pub fn wrote(context: &Context, path: &Path) {
    context.out.say(&t!("cli.wrote", path = path.display()));
}

/// Writes a file whole, and says so.
pub fn save(context: &Context, path: &Path, bytes: &[u8]) -> Result<()> {
    files::write(path, bytes)?;
    wrote(context, path);
    Ok(())
}

/// Writes a PDF, with its signature beside it if it has one.
pub fn save_pdf(context: &Context, path: &Path, printed: &Printed) -> Result<()> {
    if let Some(warning) = printed.warning() {
        context.out.note(&warning);
    }

    files::write_pdf(path, &printed.bytes)?;
    wrote(context, path);

    if let Some(signature) = &printed.signature {
        save(context, &path.with_added_extension("minisig"), signature.as_bytes())?;
    }
    Ok(())
}

/// Whether something would be lost by writing to `path`.
pub fn has_contents(path: &Path) -> bool {
    path.metadata().is_ok_and(|about| about.len() > 0)
}
