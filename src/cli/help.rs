//! Help, completions and usage errors, in the user's language.
//!
//! Help is looked up by name. A command's key is its path, such as `ncr_open`, and an argument's is that and its own.

use super::{
    args::{self, Cli},
    context::REFUSED,
    terminal::Terminal,
};
use crate::model::{Lang, Text, wording};
use clap::{
    Arg, ArgAction, Command, CommandFactory,
    error::{ContextKind, ErrorKind},
};
use clap_complete::Shell;
use std::{error::Error, process::ExitCode};

/// The key of the program itself, which is no part of its commands' keys.
const MAIN: &str = "main";

/// The whole command line, with its help.
pub fn command(lang: Lang) -> Command {
    let help = Arg::new("help").long("help").short('h').action(ArgAction::Help).global(true);
    let version = Arg::new("version").long("version").short('V').action(ArgAction::Version);
    let command = Cli::command().disable_help_flag(true).disable_version_flag(true).arg_required_else_help(true);
    describe(command.arg(help).arg(version), MAIN, lang)
}

/// Prints the script that completes commands and options in a shell.
pub fn completions(shell: Shell, out: &Terminal) {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(out.lang), "uhpc-qc", &mut script);
    out.say(&Text::same(String::from_utf8_lossy(&script)));
}

fn lookup(key: &str, lang: Lang) -> Option<String> {
    let key = key.replace('-', "_");
    let text = wording::lookup(&format!("help.{key}")).or_else(|| wording::lookup(&format!("analysis.help_{key}")))?;
    Some(text.get(lang).to_owned())
}

fn heading(name: &str, lang: Lang) -> String {
    lookup(&format!("heading_{name}"), lang).unwrap_or_default()
}

/// Gives a command, its arguments and all the commands under it their help.
fn describe(command: Command, key: &str, lang: Lang) -> Command {
    let template = format!("{{about}}\n\n{}: {{usage}}\n\n{{all-args}}{{after-help}}", heading("usage", lang));
    let mut command = command
        .mut_args(|arg| describe_argument(arg, key, lang))
        .about(lookup(key, lang).unwrap_or_default())
        .long_about(None)
        .help_template(template)
        .subcommand_help_heading(heading("commands", lang));

    if let Some(example) = lookup(&format!("{key}_example"), lang) {
        command = command.after_help(format!("{}:\n  {}", heading("example", lang), example.replace('\n', "\n  ")));
    }

    command.mut_subcommands(|subcommand| {
        let name = subcommand.get_name();
        let key = if key == MAIN { name.to_owned() } else { format!("{key}_{name}") };
        describe(subcommand, &key, lang)
    })
}

/// An argument's help is under its command's key, or under `option_…` where every command means the same by it.
fn describe_argument(arg: Arg, command_key: &str, lang: Lang) -> Arg {
    let name = arg.get_id().as_str();
    let text = lookup(&format!("{command_key}_{name}"), lang)
        .or_else(|| lookup(&format!("option_{name}"), lang))
        .or_else(|| args::column_help(command_key.strip_prefix("add_")?, name, lang));
    let section = if arg.is_positional() {
        "arguments"
    } else if arg.is_global_set() {
        "global"
    } else {
        "options"
    };

    // What clap would add about the environment, defaults and values is in English alone.
    let takes_values = arg.get_action().takes_values();
    arg.help(text.unwrap_or_default())
        .help_heading(heading(section, lang))
        .hide_env(true)
        .hide_default_value(takes_values)
        .hide_possible_values(takes_values)
}

/// Answers a line that is not a command to run: with the help that it asks for, or with what is wrong in it.
pub fn explain(error: &clap::Error, out: &Terminal) -> ExitCode {
    let is_help = matches!(
        error.kind(),
        ErrorKind::DisplayHelp | ErrorKind::DisplayVersion | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
    );
    if is_help {
        // A reader that has gone away needs no help.
        let _ = error.print();
        return if error.use_stderr() { ExitCode::from(REFUSED) } else { ExitCode::SUCCESS };
    }

    let sentences = [Some(complaint(error)), suggestion(error), Some(t!("cli.see_help"))];
    out.note(&Text::sentences(sentences.into_iter().flatten()));
    ExitCode::from(REFUSED)
}

/// One thing that clap knows about an error. None if it has nothing to say there.
fn detail(error: &clap::Error, kind: ContextKind) -> Option<String> {
    error.get(kind).map(ToString::to_string).filter(|detail| !detail.is_empty())
}

fn complaint(error: &clap::Error) -> Text {
    let shown = |kind| detail(error, kind).unwrap_or_default();
    let option = shown(ContextKind::InvalidArg);
    match error.kind() {
        ErrorKind::InvalidSubcommand => t!("cli.no_command", name = shown(ContextKind::InvalidSubcommand)),
        ErrorKind::UnknownArgument => t!("cli.unexpected", option),
        ErrorKind::MissingRequiredArgument => t!("cli.missing_option", option),
        ErrorKind::ArgumentConflict => t!("cli.conflict", option, other = shown(ContextKind::PriorArg)),
        ErrorKind::InvalidValue if detail(error, ContextKind::InvalidValue).is_none() => t!("cli.needs_value", option),
        ErrorKind::InvalidValue | ErrorKind::ValueValidation => {
            let wanted = error.source().map_or_else(|| shown(ContextKind::ValidValue), ToString::to_string);
            t!("cli.bad_value", value = shown(ContextKind::InvalidValue), option, wanted)
        }
        _ => t!("cli.bad_line"),
    }
}

fn suggestion(error: &clap::Error) -> Option<Text> {
    let name = detail(error, ContextKind::SuggestedSubcommand).or_else(|| detail(error, ContextKind::SuggestedArg))?;
    Some(t!("input.did_you_mean", name))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(command: &Command) {
        let name = command.get_name();
        assert!(command.get_about().is_some_and(|about| !about.to_string().is_empty()), "{name} has no help");
        assert!(command.get_after_help().is_some() || command.has_subcommands(), "{name} has no example");
        for arg in command.get_arguments() {
            let has_help = arg.get_help().is_some_and(|help| !help.to_string().is_empty());
            assert!(has_help, "{name} {} has no help", arg.get_id());
        }
        for subcommand in command.get_subcommands() {
            check(subcommand);
        }
    }

    #[test]
    fn every_command_and_option_has_help_in_both_languages() {
        for lang in [Lang::En, Lang::Zh] {
            check(&command(lang));
            command(lang).debug_assert();
        }
    }
}
