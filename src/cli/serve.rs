//! `serve`, `user` and `token`.

use super::{Context, secret};
use crate::{
    error::Result,
    model::{RecordId, Role, Text, Word, vocabulary},
    web::{self, Security},
    workflow::setup::users,
};
use clap::Subcommand;
use std::{
    net::{IpAddr, SocketAddr},
    path::PathBuf,
};

const PORT: u16 = 8080;

#[derive(Subcommand)]
pub enum Command {
    Serve {
        #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8080", value_parser = address)]
        listen: SocketAddr,
        #[arg(long, conflicts_with = "plain_http")]
        tls: bool,
        #[arg(long, value_name = "FILE", requires = "tls_key", conflicts_with = "plain_http")]
        tls_cert: Option<PathBuf>,
        #[arg(long, value_name = "FILE", requires = "tls_cert")]
        tls_key: Option<PathBuf>,
        #[arg(long)]
        plain_http: bool,
    },
    #[command(subcommand)]
    User(User),
    #[command(subcommand)]
    Token(Token),
}

#[derive(Subcommand)]
pub enum User {
    Add {
        name: String,
        #[arg(long, value_name = "inspector|supervisor|auditor", value_parser = role)]
        role: Role,
        #[arg(long)]
        generate_password: bool,
    },
    List,
    #[command(alias = "passwd")]
    Password {
        name: String,
        #[arg(long)]
        generate_password: bool,
    },
    Disable {
        name: String,
    },
    Enable {
        name: String,
    },
}

#[derive(Subcommand)]
pub enum Token {
    New {
        name: String,
        #[arg(long)]
        label: Option<String>,
    },
    List,
    Revoke {
        id: RecordId,
    },
}

/// An address, a port, or both.
fn address(text: &str) -> std::result::Result<SocketAddr, &'static str> {
    let text = text.replace("localhost", "127.0.0.1");
    let port = || text.parse().ok().map(|port| SocketAddr::from(([127, 0, 0, 1], port)));
    text.parse()
        .ok()
        .or_else(port)
        .or_else(|| text.parse::<IpAddr>().ok().map(|ip| SocketAddr::new(ip, PORT)))
        .ok_or("127.0.0.1:8080, 0.0.0.0:8443")
}

fn role(text: &str) -> std::result::Result<Role, &'static str> {
    vocabulary::recognise("role", text).and_then(Role::from_id).ok_or("inspector, supervisor, auditor")
}

pub fn run(context: &Context, command: Command) -> Result<()> {
    match command {
        Command::Serve { listen, tls, tls_cert, tls_key, plain_http } => {
            let security = match tls_cert.zip(tls_key) {
                Some((certificate, key)) => Security::Given { certificate, key },
                None if plain_http => Security::Plain,
                None if tls => Security::Generated,
                None => Security::Usual,
            };
            web::serve(&context.db, listen, &security, context.out.lang, |line| context.out.say(line))
        }
        Command::User(command) => user(context, command),
        Command::Token(command) => token(context, command),
    }
}

fn user(context: &Context, command: User) -> Result<()> {
    let (out, store) = (&context.out, context.open()?);
    let with_password = |name: &str, generate: bool, keep: &dyn Fn(&str) -> Result<()>| {
        let password = if generate {
            users::generate_password()?
        } else {
            secret::ask(out, "UHPC_QC_PASSWORD", &t!("cli.ask_password"), true)?
        };
        keep(&password)?;
        out.say(&match generate {
            true => t!("cli.password_made", name, password),
            false => t!("cli.password_set", name),
        });
        Ok(())
    };
    let (name, enabled) = match command {
        User::Add { name, role, generate_password } => {
            return with_password(&name, generate_password, &|password| {
                users::add(&store, &context.intent("user add", None)?, &name, role, password)
            });
        }
        User::Password { name, generate_password } => {
            return with_password(&name, generate_password, &|password| {
                users::set_password(&store, &context.intent("user password", None)?, &name, password)
            });
        }
        User::List => {
            let rows = store
                .read(|reader| reader.accounts())?
                .into_iter()
                .map(|one| vec![Text::same(one.name), one.role.name(), state(one.enabled)]);
            out.table([vec![t!("cli.user"), t!("cli.role"), t!("cli.state")]].into_iter().chain(rows));
            return Ok(());
        }
        User::Disable { name } => (name, false),
        User::Enable { name } => (name, true),
    };
    users::set_enabled(
        &store,
        &context.intent(if enabled { "user enable" } else { "user disable" }, None)?,
        &name,
        enabled,
    )?;
    out.say(&Text::join([Text::same(name), state(enabled)], ": ", "："));
    Ok(())
}

fn state(enabled: bool) -> Text {
    if enabled { t!("cli.enabled") } else { t!("cli.disabled") }
}

fn token(context: &Context, command: Token) -> Result<()> {
    let (out, store) = (&context.out, context.open()?);
    match command {
        Token::New { name, label } => {
            let (id, token) = users::new_token(&store, &context.intent("token new", None)?, &name, label.as_deref())?;
            out.note(&t!("cli.token_made", id, name));
            out.say(&Text::same(token));
        }
        Token::List => {
            let rows = store
                .read(|reader| reader.tokens())?
                .into_iter()
                .map(|one| vec![Text::same(one.id), Text::same(one.user), state(!one.revoked), Text::list(one.label)]);
            out.table(
                [vec![t!("cli.id"), t!("cli.user"), t!("cli.state"), t!("report.remark")]].into_iter().chain(rows),
            );
        }
        Token::Revoke { id } => {
            users::revoke_token(&store, &context.intent("token revoke", None)?, id)?;
            out.say(&t!("cli.token_revoked", id));
        }
    }
    Ok(())
}
