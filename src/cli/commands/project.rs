//! `init`, `checkpoint`, `verify` and `backup`: the project's file itself.

use crate::{
    cli::{
        args::{BackupArgs, InitArgs, VerifyArgs},
        context::{Context, Ending},
    },
    error::Result,
    model::{Checkpoint, Text},
    store::Store,
    workflow::setup::init::{self, NewProject},
};

/// Creates the project's file.
pub fn init(context: &Context, args: InitArgs) -> Result<()> {
    let project = NewProject {
        name: args.name,
        zone: args.zone,
        contractor: unless_blank(args.contractor),
        supervisor: unless_blank(args.supervisor),
        contract: unless_blank(args.contract),
    };
    init::init(&context.db, project, &context.intent("init", None)?, |_| Ok(()))?;
    context.out.say(&t!("cli.created", path = context.db.display()));
    Ok(())
}

fn unless_blank(given: Option<String>) -> Option<String> {
    given.map(|text| text.trim().to_owned()).filter(|text| !text.is_empty())
}

/// Prints the line to keep elsewhere, against which the journal can later be verified.
pub fn checkpoint(context: &Context) -> Result<()> {
    let (checkpoint, _) = context.open()?.read(|reader| reader.head())?;
    context.out.say(&Text::same(checkpoint));
    Ok(())
}

/// Checks the file against its journal. It ends well only if there is no fault.
pub fn verify(context: &Context, args: &VerifyArgs) -> Result<Ending> {
    let held = match &args.checkpoint {
        Some(text) => Some(Checkpoint::parse(text).ok_or_else(|| t!("cli.bad_checkpoint", text))?),
        None => None,
    };

    let verification = Store::verify(&context.db, held.as_ref())?;
    for line in verification.lines(held.as_ref()) {
        context.out.say(&line);
    }
    Ok(if verification.faults.is_empty() { Ending::Well } else { Ending::Finding })
}

/// Copies the file, and gives the copy's checkpoint.
pub fn backup(context: &Context, args: &BackupArgs) -> Result<()> {
    let checkpoint = context.open()?.backup(&args.file)?;
    context.out.say(&t!("cli.backed_up", path = args.file.display(), checkpoint = Text::same(checkpoint)));
    Ok(())
}
