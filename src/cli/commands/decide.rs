//! `release`, `accept`, `certificate` and `reopen`.

use super::auditor;
use crate::{
    cli::{
        args::{AcceptArgs, CertificateArgs, ReleaseArgs, ReopenArgs},
        context::Context,
        outputs, secret,
    },
    error::Result,
    files,
    workflow::{
        decide::{accept, certificate, release},
        setup::keys::Key,
    },
};

/// Releases one stage of a lot, so that the next may begin.
pub fn release(context: &Context, args: &ReleaseArgs) -> Result<()> {
    let store = context.open()?;
    let intent = context.intent("release", args.note.as_deref())?;
    let at = context.earliest_time(args.at.as_deref())?;
    let released = release::release(&store, &intent, &args.lot, &args.stage, at)?;

    let out = &context.out;
    if released.is_new {
        out.say(&t!("cli.released", stage = released.stage, lot = args.lot));
    } else {
        out.say(&t!("cli.released_before", stage = released.stage, lot = args.lot));
    }
    for warning in &released.warnings {
        out.indented(warning);
    }
    Ok(())
}

/// Accepts a lot, shows its audit leads, and writes out the report that was issued if asked to.
pub fn accept(context: &Context, args: &AcceptArgs) -> Result<()> {
    let store = context.open()?;
    let out = &context.out;
    let key = match &args.key {
        Some(path) => Some(Key::unlock(path, || secret::passphrase(out))?),
        None => None,
    };
    // Once it is accepted nothing may be refused, so a file that cannot be written is found out first.
    if let Some(path) = &args.output {
        files::check_pdf(path)?;
    }

    let intent = context.intent("accept", args.note.as_deref())?;
    let accepted = accept::accept(&store, &intent, &args.lot, out.lang, key.as_ref())?;
    out.say(&t!("cli.accepted", lot = args.lot, entry = accepted.acceptance.made.entry));
    auditor::show_leads(out, &accepted.leads);
    out.say(&t!("finding.leads_left_out"));

    if let Some(path) = &args.output
        && let Err(error) = outputs::save_pdf(context, path, &accepted.printed.signed(&accepted.acceptance))
    {
        out.note(&error.text());
    }
    Ok(())
}

/// Issues an accepted lot's hand-over certificate, or gives the one that it has.
pub fn certificate(context: &Context, args: &CertificateArgs) -> Result<()> {
    let out = &context.out;
    if let Some(path) = &args.output {
        files::check_pdf(path)?;
    }
    let intent = context.intent("certificate", args.note.as_deref())?;
    let certified = certificate::issue(&context.open()?, &intent, &args.lot, out.lang)?;
    out.say(&certified.headline(&args.lot));

    let Some(path) = &args.output else { return Ok(()) };
    match outputs::save_pdf(context, path, &certified.printed) {
        Err(error) if certified.is_new => out.note(&error.text()),
        outcome => outcome?,
    }
    Ok(())
}

/// Withdraws a lot's acceptance.
pub fn reopen(context: &Context, args: &ReopenArgs) -> Result<()> {
    let store = context.open()?;
    let intent = context.intent("reopen", Some(&args.reason))?;
    accept::reopen(&store, &intent, &args.lot)?;
    context.out.say(&t!("cli.reopened", lot = args.lot));
    Ok(())
}
