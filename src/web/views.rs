//! Fills the templates of `templates/web/`. Every value is escaped unless a template marks it as markup.

use super::{request::Request, response::encoded};
use crate::{
    error::{Error, Result},
    model::{Lang, Text, Word, text::Phrase, vocabulary, wording},
    workflow::snapshot::access::Permission,
};
use axum::response::{Html, IntoResponse, Response};
use minijinja::{Environment, UndefinedBehavior, value::Serde};
use serde::Serialize;
use std::sync::LazyLock;

/// Each file's name, with its text.
macro_rules! templates {
    ($($name:literal),*) => {
        &[$((concat!($name, ".html"), include_str!(concat!("../../templates/web/", $name, ".html")))),*]
    };
}

const TEMPLATES: &[(&str, &str)] = templates!(
    "account",
    "audit",
    "backups",
    "base",
    "board",
    "deliveries",
    "due",
    "exports",
    "history",
    "labels",
    "lot",
    "nonconformances",
    "parts",
    "project",
    "readings",
    "record",
    "refused",
    "setup",
    "signin",
    "trace",
    "upload",
    "verify"
);

/// Fills the template of this name. Its variables are the fields of `content`, and `site`.
pub fn page(request: &Request, name: &str, content: &impl Serialize) -> Result<Response> {
    let variables = PageVariables { content, site: SiteView::new(request, name) };
    let html = environment(request.lang)
        .get_template(&format!("{name}.html"))
        .and_then(|template| template.render(Serde(&variables)))
        .map_err(|error| Error::Unavailable(Text::same(error)))?;
    Ok(Html(html).into_response())
}

#[derive(Serialize)]
struct PageVariables<'a, C> {
    #[serde(flatten)]
    content: &'a C,
    site: SiteView<'a>,
}

/// What every page knows of the project and the visitor.
#[derive(Serialize)]
struct SiteView<'a> {
    project: String,
    project_id: &'a str,
    lang: &'static str,
    /// The page's own path and query.
    here: &'a str,
    /// The template's name.
    page: &'a str,
    user: &'a str,
    role: Option<&'static str>,
    csrf: Option<&'a str>,
    /// What the last form that was sent has to say.
    flash: Vec<String>,
    // Whether the visitor may do each of these.
    records: bool,
    supervises: bool,
    audits: bool,
}

impl<'a> SiteView<'a> {
    fn new(request: &'a Request, page: &'a str) -> SiteView<'a> {
        let project = &request.app.settings.project;
        SiteView {
            project: request.app.project_name(),
            project_id: &project.id,
            lang: request.lang.code(),
            here: &request.target,
            page,
            user: request.user(),
            role: request.visitor.as_ref().map(|visitor| visitor.account.role.id()),
            csrf: request.session().map(|session| session.csrf.as_str()),
            flash: request.say_each(take_flash(request)),
            records: request.may(Permission::Record),
            supervises: request.may(Permission::Supervise),
            audits: request.may(Permission::Audit),
        }
    }
}

/// The board refreshes itself, and must not use up a message that is meant for another page.
fn take_flash(request: &Request) -> Vec<Text> {
    let is_refresh = request.field("refresh").is_some();
    match request.session() {
        Some(session) if !is_refresh => request.app.sessions.take_flash(&session.cookie),
        _ => Vec::new(),
    }
}

fn environment(lang: Lang) -> &'static Environment<'static> {
    static ENGLISH: LazyLock<Environment> = LazyLock::new(|| new_environment(Lang::En));
    static CHINESE: LazyLock<Environment> = LazyLock::new(|| new_environment(Lang::Zh));
    match lang {
        Lang::En => &ENGLISH,
        Lang::Zh => &CHINESE,
    }
}

/// The templates, with the functions that give them their wording in one language.
fn new_environment(lang: Lang) -> Environment<'static> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.add_function("t", move |key: &str| wording::say(key, &[]).phrase(lang));
    environment.add_function("word", move |group: &str, id: &str| vocabulary::name(group, id).phrase(lang));
    environment.add_filter("query", |text: &str| encoded(text));
    for (name, source) in TEMPLATES {
        environment.add_template(name, source).expect("the templates are valid");
    }
    environment
}
