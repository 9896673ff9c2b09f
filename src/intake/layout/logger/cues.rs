//! What the words of a log's heading are about. The words are in `templates/vocabulary.toml`.

use crate::model::{
    text::{match_key, narrow},
    vocabulary,
};
use std::{cmp::Reverse, collections::HashMap, sync::LazyLock};

/// The vocabulary group of the words that show what a heading is about, listed by topic.
const GROUP: &str = "column_logger";
/// An English cue of so many letters matches any word that begins with it. A shorter one must be the whole word.
const STEM_LETTERS: usize = 4;
/// Words that hold a cue and say nothing of one column: what a logger of both quantities is called, and "measured".
const IDLE_WORDS: [&str; 3] = ["温湿度", "温湿", "测量"];

/// The `match_key` of each topic's cues, the longest first.
static CUES: LazyLock<HashMap<&str, Vec<String>>> = LazyLock::new(|| {
    let cues_of = |topic| {
        let mut cues: Vec<String> = vocabulary::spellings(GROUP, topic).skip(1).map(match_key).collect();
        cues.sort_by_key(|cue| Reverse(cue.len()));
        (topic, cues)
    };
    vocabulary::ids(GROUP).map(cues_of).collect()
});

fn cues(topic: &str) -> &'static [String] {
    CUES.get(topic).map_or(&[], Vec::as_slice)
}

/// A heading's words, split where the case or the script changes: `AirTC_Avg` is air, tc, avg.
#[derive(Default)]
pub(super) struct Words(Vec<String>);

impl Words {
    pub(super) fn of(text: &str) -> Words {
        let mut spaced = String::new();
        let mut before = ' ';
        for c in text.chars().map(narrow) {
            // A lone small letter before a lone capital is one word, as in pH.
            if (c.is_uppercase() && before.is_lowercase() && text.trim().len() > 2) || c.is_ascii() != before.is_ascii()
            {
                spaced.push(' ');
            }
            spaced.push(if c.is_alphabetic() { c } else { ' ' });
            before = c;
        }
        let without_idle = |word: String| IDLE_WORDS.iter().fold(word, |word, idle| word.replace(idle, ""));
        Words(spaced.split_whitespace().map(match_key).map(without_idle).filter(|word| !word.is_empty()).collect())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn mention(&self, topic: &str) -> bool {
        let ends_in_temp = topic == "temperature" && self.0.iter().any(|word| word.ends_with("temp"));
        ends_in_temp || self.0.iter().any(|word| cues(topic).iter().any(|cue| matches_cue(word, cue)))
    }

    /// Whether the last of them is of this topic, and so says what is logged: a wind sensor's temperature is one.
    pub(super) fn end_in(&self, topic: &str) -> bool {
        let ends =
            |word: &String, cue: &String| if cue.is_ascii() { matches_cue(word, cue) } else { word.ends_with(cue) };
        self.0.last().is_some_and(|last| cues(topic).iter().any(|cue| ends(last, cue)))
    }

    /// Whether they say nothing but what these topics cover. A lone letter is a name, and says nothing.
    pub(super) fn are_only_of(&self, topics: &[&str]) -> bool {
        let all_cues = || topics.iter().flat_map(|topic| cues(topic));
        self.0.iter().all(|word| {
            if word.is_ascii() {
                return word.len() == 1 || all_cues().any(|cue| matches_cue(word, cue));
            }
            let mut wide_cues: Vec<&String> = all_cues().filter(|cue| !cue.is_ascii()).collect();
            wide_cues.sort_by_key(|cue| Reverse(cue.len()));
            wide_cues.into_iter().fold(word.clone(), |rest, cue| rest.replace(cue, "")).is_empty()
        })
    }

    /// Whether they open with a letter that stands for a probe, as in `T1` and `T_A`. `pH` and `S/N` do not.
    pub(super) fn open_with_a_probe_s_letter(&self, is_numbered: bool) -> bool {
        let Some(first) = self.0.first().filter(|first| cues("probe_letter").contains(first)) else { return false };
        is_numbered || self.mention("place") || (first == "t" && self.len() > 1)
    }

    /// Whether they say which quantity is logged, or that none is.
    pub(super) fn say_what_is_logged(&self) -> bool {
        ["temperature", "humidity", "ambient", "other", "other_alone", "derived"]
            .iter()
            .any(|topic| self.mention(topic))
    }
}

fn matches_cue(word: &str, cue: &str) -> bool {
    if !cue.is_ascii() {
        word.contains(cue)
    } else if cue.len() < STEM_LETTERS {
        word == cue
    } else {
        word.starts_with(cue)
    }
}

/// Whether a heading may be that of a column of probes' names: `Probe`, `Channel No.`, `传感器名称`, but not `探头温度`.
pub(super) fn names_probes(heading: &str) -> bool {
    let words = Words::of(heading);
    !heading.contains(char::is_numeric)
        && words.mention("probe")
        && words.0.iter().all(|word| word.len() > 1)
        && words.are_only_of(&["probe", "id", "temperature"])
        && !words.end_in("temperature")
}

/// Whether a heading may be that of a column of loggers' names or places: `Device`, `MAC`, `节点`.
pub fn names_devices(heading: &str) -> bool {
    let words = Words::of(heading);
    let is_serial = ["s/n", "sn"].contains(&match_key(heading).as_str());
    is_serial || (words.mention("device") && words.are_only_of(&["device", "probe", "id"]))
}

/// Whether a heading, or a sheet's name, speaks of a mean: `Daily average`, `平均温度`.
pub fn names_a_mean(text: &str) -> bool {
    Words::of(text).mention("mean")
}

/// Whether a heading may be that of the hour of the day: `Hour`, `ObsTime`, `时次`.
pub(super) fn names_the_hour(heading: &str) -> bool {
    Words::of(heading).mention("hour")
}

/// Whether a cell has a word that loggers write where a probe gave nothing: `Err2`, `+OVER`, `Sensor open`.
pub fn is_fault_word(text: &str) -> bool {
    let is_fault = |word: &str| vocabulary::recognise("logger_fault", word).is_some();
    is_fault(text) || Words::of(text).0.iter().any(|word| is_fault(word))
}

/// What is left of a name once its quantity is taken out: the same for `温度1` and `湿度1`.
pub(super) fn station(name: &str) -> String {
    let mut quantities: Vec<&str> = cues("temperature").iter().chain(cues("humidity")).map(String::as_str).collect();
    quantities.push("humidity");
    quantities.sort_by_key(|cue| Reverse(cue.len()));
    quantities.iter().fold(match_key(name), |name, cue| name.replace(cue, ""))
}
