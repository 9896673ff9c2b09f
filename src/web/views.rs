//! Fills the templates of `templates/web/`. Every value is escaped unless a template marks it as markup.

use super::request::Request;
use crate::{
    error::{Error, Result},
    model::{
        Col, Lang, Text, Word,
        ledger::{ColumnType, Kind},
        text::Phrase,
        vocabulary, wording,
    },
    workflow::snapshot::access::Permission,
};
use axum::response::{Html, IntoResponse, Response};
use minijinja::{Environment, UndefinedBehavior, value::Serde};
use serde_json::{Value, json};
use std::sync::LazyLock;

macro_rules! templates {
    ($($name:literal),*) => { [$((concat!($name, ".html"), include_str!(concat!("../../templates/web/", $name, ".html")))),*] };
}

const TEMPLATES: [(&str, &str); 18] = templates!(
    "account",
    "audit",
    "base",
    "board",
    "deliveries",
    "exports",
    "history",
    "labels",
    "lot",
    "nonconformances",
    "parts",
    "record",
    "refused",
    "setup",
    "signin",
    "trace",
    "upload",
    "verify"
);

fn environment(lang: Lang) -> Environment<'static> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.add_function("t", move |key: &str| wording::say(key, &[]).phrase(lang));
    environment.add_function("word", move |group: &str, id: &str| vocabulary::name(group, id).phrase(lang));
    environment.add_filter("query", |text: &str| super::request::encoded(text));
    TEMPLATES
        .iter()
        .for_each(|(name, source)| environment.add_template(name, source).expect("the templates are valid"));
    environment
}

pub fn page(request: &Request, name: &str, mut context: Value) -> Result<Response> {
    static ENVIRONMENTS: LazyLock<[Environment; 2]> = LazyLock::new(|| [environment(Lang::En), environment(Lang::Zh)]);
    let may = |permission| request.visitor.as_ref().is_some_and(|visitor| visitor.account.role.may(permission));
    // The board refreshes itself, and must not use up a message that is meant for another page.
    let waiting = request.visitor.as_ref().filter(|_| request.field("refresh").is_none());
    let flash = waiting.map(|visitor| request.app.sessions.flash(&visitor.cookie, Vec::new())).unwrap_or_default();
    context["site"] = json!({
        "project": request.app.project.name, "project_id": request.app.project.id, "lang": request.lang.code(), "here": request.target, "page": name,
        "user": request.user(), "role": request.visitor.as_ref().map(|visitor| visitor.account.role.id()),
        "csrf": request.visitor.as_ref().map(|visitor| &visitor.csrf), "flash": request.all(&flash),
        "records": may(Permission::Record), "supervises": may(Permission::Supervise), "audits": may(Permission::Audit),
    });
    let template = ENVIRONMENTS[usize::from(request.lang == Lang::Zh)].get_template(&format!("{name}.html"));
    let html = template
        .and_then(|template| template.render(Serde(&context)))
        .map_err(|error| Error::Unavailable(Text::same(error)))?;
    Ok(Html(html).into_response())
}

impl Request {
    pub fn say(&self, text: impl Phrase) -> String {
        text.phrase(self.lang)
    }

    pub fn all<P: Phrase>(&self, texts: impl IntoIterator<Item = P>) -> Vec<String> {
        texts.into_iter().map(|text| self.say(text)).collect()
    }

    /// A form's inputs for these columns of a ledger.
    pub fn inputs(&self, kind: Kind, names: &[Col]) -> Value {
        let columns = names.iter().filter_map(|name| kind.columns().iter().find(|column| column.name == *name));
        let input = |column: &crate::model::ledger::Column| {
            let (sort, words): (_, Vec<Value>) = match column.holds {
                ColumnType::Word(group) => (
                    "select",
                    vocabulary::ids(group).map(|id| json!([id, self.say(vocabulary::name(group, id))])).collect(),
                ),
                ColumnType::Number(..) => ("number", Vec::new()),
                ColumnType::Time => ("datetime-local", Vec::new()),
                ColumnType::Date => ("date", Vec::new()),
                _ => ("text", Vec::new()),
            };
            json!({ "name": column.name, "label": self.say(kind.heading(column.name)), "sort": sort, "words": words, "required": column.required && column.name != Col::At })
        };
        columns.map(input).collect()
    }
}
