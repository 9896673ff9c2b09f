//! A project's own titles, form numbers, logo and signature lines. It can change nothing that a form finds.

use super::page::picture::Picture;
use crate::model::{Text, text::suggestion};
use serde::Deserialize;
use std::{collections::BTreeMap, sync::Arc};

const MOST_SIGNATURES: usize = 12;
const MOST_CHARACTERS: usize = 100;

/// A form that a template can change.
#[derive(Clone, Copy)]
pub(super) enum FormName<'a> {
    Lot,
    Delivery,
    /// The K-1 forms of all stages.
    K1,
    /// The K-1 form of the stage with this id. What the template does not set for it is as for `K1`.
    Stage(&'a str),
    K2,
    K3,
    FieldSheet,
    Dossier,
    SpotCheck,
    Request,
    Certificate,
}

impl<'a> FormName<'a> {
    /// All but the stages', which depend on the packs.
    const FIXED: [FormName<'static>; 10] = [
        FormName::Lot,
        FormName::Delivery,
        FormName::K1,
        FormName::K2,
        FormName::K3,
        FormName::FieldSheet,
        FormName::Dossier,
        FormName::SpotCheck,
        FormName::Request,
        FormName::Certificate,
    ];

    /// Its name in the template's file.
    fn key(self) -> &'a str {
        match self {
            FormName::Lot => "lot",
            FormName::Delivery => "delivery",
            FormName::K1 => "k1",
            FormName::Stage(id) => id,
            FormName::K2 => "k2",
            FormName::K3 => "k3",
            FormName::FieldSheet => "field-sheet",
            FormName::Dossier => "dossier",
            FormName::SpotCheck => "spot-check",
            FormName::Request => "request",
            FormName::Certificate => "certificate",
        }
    }

    /// Who signs it, unless the project says.
    fn usual_signatures(self) -> Vec<Text> {
        let mut roles = match self {
            FormName::SpotCheck => vec![t!("parties.sign_spot_checker"), t!("parties.sign_reviewer")],
            FormName::Request => {
                vec![t!("parties.sign_applicant"), t!("parties.sign_technical_lead"), t!("report.sign_engineer")]
            }
            FormName::Certificate => {
                vec![t!("parties.sign_manager"), t!("report.sign_engineer"), t!("parties.sign_resident")]
            }
            _ => vec![
                t!("report.sign_lead"),
                t!("report.sign_inspector"),
                t!("report.sign_recorder"),
                t!("report.sign_checker"),
                t!("report.sign_engineer"),
            ],
        };
        roles.push(t!("report.sign_date"));
        roles
    }
}

/// Words in a template: the same in both languages, or a pair.
#[derive(Deserialize)]
#[serde(untagged, expecting = "\"…\" / [\"English\", \"中文\"]")]
enum TemplateText {
    Same(String),
    Both(Text),
}

impl TemplateText {
    fn text(&self) -> Text {
        match self {
            TemplateText::Same(text) => Text::same(text),
            TemplateText::Both(text) => text.clone(),
        }
    }

    /// Whether it is neither blank nor too long, in each language.
    fn fits(&self) -> bool {
        let Text { en, zh } = self.text();
        [en, zh].iter().all(|words| (1..=MOST_CHARACTERS).contains(&words.trim().chars().count()))
    }
}

/// What a template sets for one form. None leaves a part as it usually is. Syntax errors quote this type's name.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Form {
    title: Option<TemplateText>,
    number: Option<TemplateText>,
    signatures: Option<Vec<TemplateText>>,
}

/// The template's file, parsed. The default changes nothing.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FormTemplate {
    /// The path of a picture, from the template's own folder.
    #[serde(rename = "logo")]
    pub logo_path: Option<String>,
    /// That picture, as the record keeps it.
    #[serde(skip)]
    pub logo: Option<Arc<Picture>>,
    /// The roles that sign every form that has no list of its own.
    signatures: Option<Vec<TemplateText>>,
    #[serde(default, rename = "form")]
    forms: BTreeMap<String, Form>,
}

impl FormTemplate {
    /// Every reason to refuse it. `stages` are the ids of those that may have a K-1 form of their own.
    pub fn faults(&self, stages: &[&str]) -> Vec<Text> {
        let mut faults = Vec::new();

        let known: Vec<&str> = FormName::FIXED.into_iter().map(FormName::key).chain(stages.iter().copied()).collect();
        for name in self.forms.keys() {
            if !known.contains(&name.as_str()) {
                let unknown = t!("input.not_word", text = name, words = Text::list(&known));
                faults.push(Text::sentences([unknown, suggestion(name, known.iter().copied())]));
            }
        }

        if self.signature_lists().any(|roles| roles.is_empty() || roles.len() > MOST_SIGNATURES) {
            faults.push(t!("input.form_signatures", most = MOST_SIGNATURES));
        }

        let headings = self.forms.values().flat_map(|form| form.title.iter().chain(&form.number));
        for words in headings.chain(self.signature_lists().flatten()) {
            if !words.fits() {
                faults.push(t!("input.form_words", text = words.text(), most = MOST_CHARACTERS));
            }
        }
        faults
    }

    /// The project's title for a form, or else the usual one.
    pub(super) fn title(&self, name: FormName, usual: Text) -> Text {
        self.setting(name, |form| form.title.as_ref()).map_or(usual, TemplateText::text)
    }

    /// The project's number for a form, as a phrase. None if it has given it none.
    pub(super) fn number(&self, name: FormName) -> Option<Text> {
        let number = self.setting(name, |form| form.number.as_ref())?;
        Some(t!("report.own_form", number = number.text()))
    }

    /// The project's number for a form, and then what that form always says under its title.
    pub(super) fn subtitle(&self, name: FormName, usual: Text) -> Text {
        Text::join(self.number(name).into_iter().chain([usual]), " · ", " · ")
    }

    /// The roles that sign a form.
    pub(super) fn signatures(&self, name: FormName) -> Vec<Text> {
        match self.setting(name, |form| form.signatures.as_ref()).or(self.signatures.as_ref()) {
            Some(roles) => roles.iter().map(TemplateText::text).collect(),
            None => name.usual_signatures(),
        }
    }

    fn setting<T>(&self, name: FormName, part: fn(&Form) -> Option<&T>) -> Option<&T> {
        let own = self.forms.get(name.key()).and_then(part);
        match name {
            FormName::Stage(_) => own.or_else(|| self.setting(FormName::K1, part)),
            _ => own,
        }
    }

    fn signature_lists(&self) -> impl Iterator<Item = &Vec<TemplateText>> {
        self.forms.values().flat_map(|form| &form.signatures).chain(&self.signatures)
    }
}
