//! The steps of the work that a timeline dates.

use crate::model::Text;
use serde::Deserialize;

/// Something that happens to a lot, in about the order of the work.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "kebab-case")]
pub enum Event {
    /// The pours of a span's or a bridge's members.
    MembersPoured,
    /// Their steam cures.
    MembersSteamed,
    Pour,
    Demoulding,
    Steam,
    Stressing,
    Grouting,
    Lifting,
    Erection,
    Surfacing,
}

impl Event {
    /// As packs and JSON spell it.
    pub fn id(self) -> &'static str {
        match self {
            Event::MembersPoured => "members-poured",
            Event::MembersSteamed => "members-steamed",
            Event::Pour => "pour",
            Event::Demoulding => "demoulding",
            Event::Steam => "steam",
            Event::Stressing => "stressing",
            Event::Grouting => "grouting",
            Event::Lifting => "lifting",
            Event::Erection => "erection",
            Event::Surfacing => "surfacing",
        }
    }

    /// What a timeline calls it.
    pub fn title(self) -> Text {
        match self {
            Event::MembersPoured => t!("story.title_members_poured"),
            Event::MembersSteamed => t!("story.title_members_steamed"),
            Event::Pour => t!("story.title_pour"),
            Event::Demoulding => t!("story.title_demoulding"),
            Event::Steam => t!("story.title_steam"),
            Event::Stressing => t!("story.title_stressing"),
            Event::Grouting => t!("story.title_grouting"),
            Event::Lifting => t!("story.title_lifting"),
            Event::Erection => t!("story.title_erection"),
            Event::Surfacing => t!("story.title_surfacing"),
        }
    }

    /// What a sentence calls it.
    pub fn name(self) -> Text {
        match self {
            Event::MembersPoured => t!("story.event_members_poured"),
            Event::MembersSteamed => t!("story.event_members_steamed"),
            Event::Pour => t!("story.event_pour"),
            Event::Demoulding => t!("story.event_demoulding"),
            Event::Steam => t!("story.event_steam"),
            Event::Stressing => t!("story.event_stressing"),
            Event::Grouting => t!("story.event_grouting"),
            Event::Lifting => t!("story.event_lifting"),
            Event::Erection => t!("story.event_erection"),
            Event::Surfacing => t!("story.event_surfacing"),
        }
    }
}
