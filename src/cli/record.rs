//! `init`, `checkpoint` and `verify`: the project's file itself.

use super::{Context, Ending, args::Init};
use crate::{
    error::Result,
    model::{Checkpoint, Project},
    store::Store,
    workflow,
};

pub fn init(context: &Context, args: Init) -> Result<()> {
    let given = |text: Option<String>| text.map(|text| text.trim().to_owned()).filter(|text| !text.is_empty());
    let (contractor, supervisor, contract) = (given(args.contractor), given(args.supervisor), given(args.contract));
    let project = Project { id: String::new(), name: args.name, zone: args.zone, contractor, supervisor, contract };
    workflow::setup::init::init(&context.db, project, &context.intent("init", None)?, |_| Ok(()))?;
    context.out.say(&t!("cli.created", path = context.db.display()));
    Ok(())
}

pub fn checkpoint(context: &Context) -> Result<()> {
    let (checkpoint, _) = context.open()?.read(|reader| reader.head())?;
    context.out.say(&crate::model::Text::same(checkpoint));
    Ok(())
}

pub fn verify(context: &Context, checkpoint: Option<&str>) -> Result<Ending> {
    let malformed = |text| t!("cli.bad_checkpoint", text);
    let held = checkpoint.map(|text| Checkpoint::parse(text).ok_or_else(|| malformed(text))).transpose()?;
    let found = Store::verify(&context.db, held.as_ref())?;
    found.lines(held.as_ref()).iter().for_each(|line| context.out.say(line));
    Ok(if found.faults.is_empty() { Ending::Well } else { Ending::Finding })
}
