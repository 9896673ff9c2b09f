//! The closed sets of words in ledgers. Their names and spellings are in `templates/vocabulary.toml`.

use super::text::{Lang, Phrase, Text, match_key};
use serde::Deserialize;
use std::{
    collections::{BTreeMap, HashMap},
    sync::LazyLock,
};

/// By id, each word's English name, Chinese name and other spellings.
type WordGroup = BTreeMap<String, Vec<String>>;

static GROUPS: LazyLock<HashMap<String, WordGroup>> =
    LazyLock::new(|| toml::from_str(include_str!("../../templates/vocabulary.toml")).expect("the vocabulary is valid"));

/// The word's id, followed by its names and other spellings.
pub fn spellings<'a>(group: &str, id: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
    let listed = GROUPS.get(group).and_then(|words| words.get(id));
    std::iter::once(id).chain(listed.into_iter().flatten().map(String::as_str))
}

/// The ids of a group's words, in alphabetical order.
pub fn ids(group: &str) -> impl Iterator<Item = &'static str> + use<> {
    GROUPS.get(group).into_iter().flat_map(|words| words.keys().map(String::as_str))
}

/// The id of the word that `typed` spells.
pub fn recognise(group: &str, typed: &str) -> Option<&'static str> {
    static BY_KEY: LazyLock<HashMap<&str, HashMap<String, &str>>> =
        LazyLock::new(|| GROUPS.keys().map(|group| (group.as_str(), ids_by_match_key(group))).collect());
    BY_KEY.get(group)?.get(&match_key(typed)).copied()
}

fn ids_by_match_key(group: &str) -> HashMap<String, &'static str> {
    let mut by_key = HashMap::new();
    for id in ids(group) {
        for spelling in spellings(group, id) {
            by_key.insert(match_key(spelling), id);
        }
    }
    by_key
}

/// The word of the group that is spelled somewhere in `text`. None unless there is just one.
pub fn mentioned(group: &str, text: &str) -> Option<&'static str> {
    let text = match_key(text);
    let is_in_text = |spelling: &str| text.contains(&match_key(spelling));
    let mut found = ids(group).filter(|id| spellings(group, id).any(is_in_text));
    let first = found.next()?;
    if found.next().is_some() { None } else { Some(first) }
}

/// What users call a word. One that the vocabulary lacks is called by its id.
pub fn name(group: &str, id: &str) -> Text {
    let mut names = spellings(group, id).skip(1);
    let en = names.next().unwrap_or(id).to_owned();
    let zh = names.next().unwrap_or(id).to_owned();
    Text { en, zh }
}

/// A group of the vocabulary that logic depends on, as an enum.
pub trait Word: Copy + 'static {
    /// Its table in `templates/vocabulary.toml`.
    const GROUP: &'static str;
    /// In the order declared.
    const ALL: &'static [Self];

    /// As the record, the packs and JSON spell it.
    fn id(self) -> &'static str;

    /// The word with exactly this id. `recognise` knows the other spellings.
    fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|word| word.id() == id)
    }

    fn name(self) -> Text {
        name(Self::GROUP, self.id())
    }
}

macro_rules! words {
    ($($(#[$doc:meta])* $type:ident in $group:literal { $($word:ident = $id:literal),* $(,)? })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $type { $(#[serde(rename = $id)] $word),* }

        impl Word for $type {
            const GROUP: &'static str = $group;
            const ALL: &'static [Self] = &[$(Self::$word),*];

            fn id(self) -> &'static str {
                match self { $(Self::$word => $id),* }
            }
        }

        impl Phrase for $type {
            fn phrase(&self, lang: Lang) -> String {
                self.name().phrase(lang)
            }
        }
    )*};
}

words! {
    /// The ledgers, each after those that it can refer to.
    Kind in "kind" {
        Instruments = "instruments", Deliveries = "deliveries", Lots = "lots", Design = "design",
        Batches = "batches", Specimens = "specimens", Measurements = "measurements", Curing = "curing",
    }
    LotType in "type" {
        Deck = "deck", DeckRetrofit = "deck-retrofit", Girder = "girder", Segment = "segment",
        Span = "span", Bridge = "bridge",
    }
    Material in "material" {
        Drymix = "drymix", Fibre = "fibre", Rebar = "rebar", Stud = "stud", QuartzSand = "quartz-sand",
        QuartzPowder = "quartz-powder", Cement = "cement", Mineral = "mineral", Additive = "additive",
        Strand = "strand", Epoxy = "epoxy", Other = "other",
    }
    /// Whether the strands are tensioned before casting or after.
    Prestress in "prestress" { Pre = "pre", Post = "post" }
    /// How a lot is cured.
    Curing in "curing" { Steam = "steam", Natural = "natural" }
    /// How a group of specimens is cured.
    SpecimenCuring in "specimen_curing" { WithStructure = "with-structure", Standard = "standard" }
    /// What a group of specimens is tested for.
    Test in "test" {
        Compressive = "compressive", Flexural = "flexural", Tensile = "tensile", Modulus = "modulus", Grout = "grout",
    }
    /// What a group's result is to allow.
    Purpose in "purpose" {
        Acceptance = "acceptance", Demould = "demould", Release = "release", Tensioning = "tensioning",
        Lifting = "lifting",
    }
    /// How strictly a rule is judged, from the loosest to the strictest.
    Level in "level" { Advice = "advice", Rate = "rate", Key = "key", All = "all" }
    /// How a check came out, from the best to the worst.
    Status in "status" { Pass = "pass", Warn = "warn", Conceded = "conceded", Incomplete = "incomplete", Fail = "fail" }
    /// How a non-conformance is resolved.
    Remedy in "remedy" { Rework = "rework", Retest = "retest", Concession = "concession", Rejection = "rejection" }
    /// Whose a reading is: the contractor's own inspection, or the supervisor's spot check.
    Party in "party" { Contractor = "contractor", Supervisor = "supervisor" }
    /// What an attachment is.
    Evidence in "evidence" {
        MixDesign = "mix-design", Certificate = "certificate", TestReport = "test-report", HiddenWork = "hidden-work",
        Approval = "approval",
    }
    Role in "role" { Inspector = "inspector", Supervisor = "supervisor", Auditor = "auditor" }
    /// How a record left force.
    Supersession in "supersession" {
        Completed = "completed", Corrected = "corrected", Voided = "voided", Reworked = "reworked",
        Reopened = "reopened",
    }
}

impl LotType {
    /// Whether a lot of this type may have one of that type among its members.
    pub fn may_hold(self, part: LotType) -> bool {
        match self {
            LotType::Span => matches!(part, LotType::Girder | LotType::Segment),
            LotType::Bridge => part != LotType::Bridge,
            _ => false,
        }
    }

    /// False for a span or a bridge, which is put together from lots that are poured.
    pub fn is_poured(self) -> bool {
        !matches!(self, LotType::Span | LotType::Bridge)
    }

    pub fn is_deck(self) -> bool {
        matches!(self, LotType::Deck | LotType::DeckRetrofit)
    }
}

impl Material {
    /// Whether it goes into the mixer.
    pub fn is_mixed_in(self) -> bool {
        !matches!(self, Material::Rebar | Material::Stud | Material::Strand | Material::Epoxy)
    }
}

impl Status {
    /// The verdict on a whole made of these parts. Nothing passes on no evidence, and what is warned of or
    /// conceded does not count against it.
    pub fn verdict(parts: impl IntoIterator<Item = Status>) -> Status {
        match parts.into_iter().max() {
            None => Status::Incomplete,
            Some(Status::Warn | Status::Conceded) => Status::Pass,
            Some(worst) => worst,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_has_both_names_and_no_spelling_means_two_things() {
        for (group, words) in GROUPS.iter() {
            for (id, listed) in words {
                assert!(listed.len() >= 2, "{group}.{id}");
                if group.starts_with("column") {
                    continue;
                }
                for spelling in spellings(group, id) {
                    assert_eq!(recognise(group, spelling), Some(id.as_str()), "{group}: {spelling}");
                }
            }
        }
    }
}
