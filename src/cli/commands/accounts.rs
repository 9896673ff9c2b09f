//! `user`, `token` and `key`: who people are, and what they prove it with.

use crate::{
    cli::{
        args::{KeyCommand, TokenCommand, UserCommand},
        context::Context,
        secret,
    },
    error::Result,
    model::{Text, Word},
    store::Store,
    workflow::setup::{keys, users},
};

/// `user`: the accounts that sign in to the web app.
pub fn user(context: &Context, command: UserCommand) -> Result<()> {
    let store = context.open()?;
    let out = &context.out;
    match command {
        UserCommand::Add { name, role, generate_password } => {
            let password = NewPassword::obtain(context, generate_password)?;
            users::add(&store, &context.intent("user add", None)?, &name, role, &password.text)?;
            out.say(&password.confirmation(&name));
        }
        UserCommand::Password { name, generate_password } => {
            let password = NewPassword::obtain(context, generate_password)?;
            users::set_password(&store, &context.intent("user password", None)?, &name, &password.text)?;
            out.say(&password.confirmation(&name));
        }
        UserCommand::List => {
            let accounts = store.read(|reader| reader.accounts())?;
            let rows = accounts.iter().map(|one| vec![Text::same(&one.name), one.role.name(), state(one.enabled)]);
            out.table_under(vec![t!("cli.user"), t!("cli.role"), t!("cli.state")], rows);
        }
        UserCommand::Disable { name } => set_enabled(context, &store, &name, false)?,
        UserCommand::Enable { name } => set_enabled(context, &store, &name, true)?,
    }
    Ok(())
}

struct NewPassword {
    text: String,
    /// True if the user did not choose it, and so must be shown it.
    is_generated: bool,
}

impl NewPassword {
    fn obtain(context: &Context, is_generated: bool) -> Result<NewPassword> {
        let text = if is_generated { users::generate_password()? } else { secret::new_password(&context.out)? };
        Ok(NewPassword { text, is_generated })
    }

    fn confirmation(&self, name: &str) -> Text {
        if self.is_generated {
            t!("cli.password_made", name, password = self.text)
        } else {
            t!("cli.password_set", name)
        }
    }
}

fn set_enabled(context: &Context, store: &Store, name: &str, enabled: bool) -> Result<()> {
    let action = if enabled { "user enable" } else { "user disable" };
    users::set_enabled(store, &context.intent(action, None)?, name, enabled)?;
    context.out.say(&Text::labelled(name, state(enabled)));
    Ok(())
}

fn state(enabled: bool) -> Text {
    if enabled { t!("cli.enabled") } else { t!("cli.disabled") }
}

/// `token`: what programs show to the API. A new one stands alone on standard output, for a script to take.
pub fn token(context: &Context, command: TokenCommand) -> Result<()> {
    let store = context.open()?;
    let out = &context.out;
    match command {
        TokenCommand::New { name, label } => {
            let (id, token) = users::new_token(&store, &context.intent("token new", None)?, &name, label.as_deref())?;
            out.note(&t!("cli.token_made", id, name));
            out.say(&Text::same(token));
        }
        TokenCommand::List => {
            let mut rows = Vec::new();
            for one in store.read(|reader| reader.tokens())? {
                rows.push(vec![Text::same(one.id), Text::same(one.user), state(!one.revoked), Text::list(one.label)]);
            }
            out.table_under(vec![t!("cli.id"), t!("cli.user"), t!("cli.state"), t!("report.remark")], rows);
        }
        TokenCommand::Revoke { id } => {
            users::revoke_token(&store, &context.intent("token revoke", None)?, id)?;
            out.say(&t!("cli.token_revoked", id));
        }
    }
    Ok(())
}

/// `key`: what signs an accepted lot's report.
pub fn key(context: &Context, command: KeyCommand) -> Result<()> {
    let store = context.open()?;
    let out = &context.out;
    match command {
        KeyCommand::New { file } => {
            let intent = context.intent("key new", None)?;
            let created = keys::create(&store, &intent, &file, || secret::new_passphrase(out))?;
            let public = created.public_path.display();
            out.say(&t!("cli.key_made", file = file.display(), public, user = context.user, key = created.public_key));
        }
        KeyCommand::List => {
            let mut rows = Vec::new();
            for key in store.read(|reader| reader.keys())? {
                rows.push(vec![Text::same(key.owner), Text::of(key.made.at), Text::same(key.public_key)]);
            }
            out.table_under(vec![t!("cli.owner"), t!("cli.recorded_at"), t!("cli.public_key")], rows);
        }
    }
    Ok(())
}
