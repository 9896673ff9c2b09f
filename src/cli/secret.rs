//! Passphrases and passwords. They are never taken on the command line, where others could read them.

use super::terminal::Terminal;
use crate::{
    error::{Error, Result},
    model::Text,
};
use std::{
    env,
    io::{self, IsTerminal},
    path::Path,
};

const PASSPHRASE_VARIABLE: &str = "UHPC_QC_PASSPHRASE";
const PASSWORD_VARIABLE: &str = "UHPC_QC_PASSWORD";

/// How often a secret is asked for at the keyboard.
#[derive(PartialEq)]
enum Typed {
    Once,
    Twice,
}

/// The passphrase of a key that exists.
pub fn passphrase(out: &Terminal) -> Result<String> {
    ask(out, PASSPHRASE_VARIABLE, &t!("cli.ask_passphrase"), Typed::Once)
}

/// The passphrase for a new key.
pub fn new_passphrase(out: &Terminal) -> Result<String> {
    ask(out, PASSPHRASE_VARIABLE, &t!("cli.ask_passphrase"), Typed::Twice)
}

/// The password that an account is to have.
pub fn new_password(out: &Terminal) -> Result<String> {
    ask(out, PASSWORD_VARIABLE, &t!("cli.ask_password"), Typed::Twice)
}

/// From the environment; else from standard input, as a line or typed unseen.
fn ask(out: &Terminal, variable: &str, prompt: &Text, typed: Typed) -> Result<String> {
    if let Ok(secret) = env::var(variable) {
        return Ok(secret);
    }
    if !io::stdin().is_terminal() {
        let line = io::stdin().lines().next().ok_or_else(|| t!("cli.no_secret", variable))?;
        return line.map_err(unreadable);
    }

    let secret = from_keyboard(out, prompt)?;
    if typed == Typed::Twice && from_keyboard(out, &t!("cli.ask_again"))? != secret {
        return Err(t!("cli.secrets_differ").into());
    }
    Ok(secret)
}

fn from_keyboard(out: &Terminal, prompt: &Text) -> Result<String> {
    rpassword::prompt_password(format!("{} ", prompt.get(out.lang))).map_err(unreadable)
}

fn unreadable(error: io::Error) -> Error {
    Error::reading(Path::new("stdin"), &error)
}
