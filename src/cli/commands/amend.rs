//! `correct`, `void` and `attach`.

use super::log;
use crate::{
    cli::{
        args::{AttachArgs, CorrectArgs, VoidArgs},
        context::Context,
    },
    error::Result,
    intake::Input,
    workflow::record::{
        amend,
        attach::{self, Caption},
    },
};

/// Replaces one record, and shows the rules' answer to the new one.
pub fn correct(context: &Context, args: &CorrectArgs) -> Result<()> {
    let store = context.open()?;
    let intent = context.intent("correct", Some(&args.reason))?;
    let answer = amend::correct(&store, &intent, args.record, args.value.as_deref(), &args.set)?;
    log::show_answer(&context.out, &answer, args.json);
    Ok(())
}

/// Takes records out of force.
pub fn void(context: &Context, args: &VoidArgs) -> Result<()> {
    let store = context.open()?;
    let intent = context.intent("void", Some(&args.reason))?;
    for line in amend::void(&store, &intent, &args.records)? {
        context.out.say(&line);
    }
    Ok(())
}

/// Keeps files with a lot or a delivery.
pub fn attach(context: &Context, args: &AttachArgs) -> Result<()> {
    let store = context.open()?;
    let inputs: Vec<Input> = args.files.iter().map(|path| Input::at(path)).collect::<Result<_>>()?;
    let intent = context.intent("attach", None)?;
    let caption =
        Caption { note: args.note.as_deref(), kind: args.kind, stage: args.stage.as_deref(), reading: args.record };
    let kept = attach::attach(&store, &intent, &args.subject, &inputs, caption)?;

    for (file, input) in kept.into_iter().zip(&inputs) {
        if file.is_new {
            context.out.say(&t!("cli.attached", file = input.shown, record = file.record));
        } else {
            context.out.say(&t!("cli.already", records = file.record));
        }
    }
    Ok(())
}
