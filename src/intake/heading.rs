//! What a column's heading says: its name in any of its forms, its unit, its number in a series, its zone.

use super::{time, unit::Unit};
use crate::model::{
    Col, Word,
    ledger::Kind,
    text::{match_key, narrow},
    vocabulary,
};
use chrono::FixedOffset;
use std::{collections::HashMap, sync::LazyLock};

/// The columns that may come several to a row.
pub const SERIES: [Col; 3] = [Col::Value, Col::LoadKn, Col::Deviation];

#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub text: String,
    /// Without its unit.
    pub name: String,
    pub unit: Option<Unit>,
    pub zone: Option<FixedOffset>,
    /// Its folded names, the most literal first.
    pub(super) forms: Vec<String>,
}

type Index = HashMap<String, Vec<(Kind, Col)>>;

fn index(spellings: impl Fn(Kind, Col) -> Vec<&'static str>) -> Index {
    let mut index = Index::new();
    for &kind in Kind::ALL {
        for column in kind
            .columns()
            .iter()
            .map(|column| column.name)
            .chain([Col::Date, Col::UnitOfMeasure])
            .filter(|name| *name != Col::Ordinal)
        {
            for spelling in spellings(kind, column) {
                index.entry(match_key(spelling)).or_default().push((kind, column));
            }
        }
    }
    index
}

static PLAIN: LazyLock<Index> = LazyLock::new(|| index(|kind, column| kind.headings(column).collect()));
static LOOSE: LazyLock<Index> =
    LazyLock::new(|| index(|_, column| vocabulary::spellings("column_else", column.name()).skip(1).collect()));

/// The text outside its brackets, and what each pair holds.
pub fn brackets(text: &str) -> (String, Vec<String>) {
    let (mut outside, mut inside, mut depth) = (String::new(), Vec::<String>::new(), 0_usize);
    for c in text.chars().map(narrow) {
        match (c, inside.last_mut()) {
            ('(' | '[' | '【', _) => {
                inside.extend((depth == 0).then(String::new));
                depth += 1;
            }
            (')' | ']' | '】', _) => depth = depth.saturating_sub(1),
            (_, Some(last)) if depth > 0 => last.push(c),
            _ => outside.push(c),
        }
    }
    (outside, inside)
}

/// A name and the unit that follows it: `area_m2`, `Temp, °F`, `温度℃`, `荷载/kN`.
fn trailing_unit(text: &str) -> Option<(&str, Unit)> {
    let text = text.trim();
    text.char_indices().skip(1).filter(|(at, _)| text.len() - at <= 12).find_map(|(at, first)| {
        let (name, symbol) = text.split_at(at);
        let unit = Unit::parse(symbol).filter(|_| first.is_alphanumeric() || "°º℃℉%‰㎡㎥*".contains(first))?;
        let apart = match name.chars().next_back()? {
            '_' | '/' | ',' => true,
            // A lone letter after a space is as likely a sensor's name.
            ' ' if symbol.eq_ignore_ascii_case("in") => false,
            ' ' => symbol.len() > 1 || first == '%' || match_key(name).contains("temp"),
            before if !first.is_alphanumeric() => before != '%',
            before => {
                (!before.is_ascii() && first.is_ascii() && symbol.len() > 1)
                    || ["temp", "temperature"].contains(&&*match_key(name))
            }
        };
        apart.then(|| (name.trim_end_matches(['_', '/', ',', ' ']), unit))
    })
}

/// A folded name and the number that ends it: `value3`, `测点③`, `第3点`.
pub fn numbered(form: &str) -> Option<(&str, u32)> {
    let form = form.trim_end_matches(['点', '次', '块', '号', '#']);
    let last = form.chars().next_back()?;
    let (name, number) =
        match ["①②③④⑤⑥⑦⑧⑨⑩", "一二三四五六七八九十"].iter().find_map(|set| set.chars().position(|c| c == last))
        {
            Some(index) => (&form[..form.len() - last.len_utf8()], index as u32 + 1),
            None => {
                let name = form.trim_end_matches(|c: char| c.is_ascii_digit());
                (name, form[name.len()..].parse().ok()?)
            }
        };
    Some((name.trim_end_matches(['第', '#']), number))
}

impl Heading {
    pub fn new(text: &str) -> Heading {
        let zoned = time::zone_within(text);
        let (outside, mut inside) = brackets(zoned.as_ref().map_or(text, |(_, rest)| rest));
        let bracketed =
            inside.iter().position(|part| Unit::parse(part).is_some()).and_then(|at| Unit::parse(&inside.remove(at)));
        let (bare, trailing) =
            trailing_unit(&outside).map_or((outside.trim(), None), |(name, unit)| (name, Some(unit)));
        let bare = if bracketed.is_some() && trailing != bracketed { outside.trim() } else { bare };
        let bare = bare.trim_matches([',', '-', ' ']);
        let name = inside.iter().fold(bare.to_owned(), |name, part| format!("{name}({part})"));
        let mut forms = vec![match_key(text), match_key(&name)];
        // The mean or the greatest of some readings is not one of them.
        if !inside.iter().any(|part| vocabulary::recognise("summary", part).is_some()) {
            let script = |ascii| bare.chars().filter(|c| c.is_ascii() == ascii).collect::<String>();
            let parts =
                [outside.clone(), bare.to_owned(), bare.replace(['/', '&', ','], "")].into_iter().chain(inside.clone());
            let parts = parts.chain(bare.split(['/', '\n']).map(str::to_owned));
            forms.extend(parts.chain([script(false), script(true)]).map(|part| match_key(&part)));
            let plain = match_key(bare);
            forms.extend(
                ["id", "no", "number", "#", "编号", "号", "s"]
                    .iter()
                    .filter_map(|end| plain.strip_suffix(end))
                    .map(str::to_owned),
            );
        }
        forms.retain(|form| !form.is_empty());
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        Heading { text, name, unit: bracketed.or(trailing), zone: zoned.map(|(zone, _)| zone), forms }
    }

    fn look_up(index: &Index, form: &str, kind: Kind) -> Option<Col> {
        index.get(form)?.iter().find(|(of, _)| *of == kind).map(|(_, column)| *column)
    }

    /// The column of this ledger that it names, and whether as one of a numbered series.
    pub fn column(&self, kind: Kind) -> Option<(Col, bool)> {
        self.forms.iter().find_map(|form| {
            let series = || {
                let (name, _) = numbered(form)?;
                Heading::look_up(&PLAIN, name, kind).filter(|column| SERIES.contains(column))
            };
            // 测点1 is not the 测点 column, though one of its forms is.
            let whole = Heading::look_up(&PLAIN, form, kind)
                .filter(|_| self.number().is_none() || self.forms[..2.min(self.forms.len())].contains(form));
            whole.map(|column| (column, false)).or_else(|| Some((series()?, true)))
        })
    }

    /// Whether it may stand for `column` where no heading names that outright.
    pub fn may_be(&self, kind: Kind, column: Col) -> bool {
        let may = |form| LOOSE.get(form).is_some_and(|all| all.contains(&(kind, column)));
        self.number().is_none() && self.forms.iter().any(may)
    }

    /// What comes before the number that ends its name.
    pub fn number(&self) -> Option<String> {
        let (outside, inside) = brackets(&self.name);
        let counted = inside.into_iter().filter(|part| part.parse::<u32>().is_ok());
        numbered(&match_key(&counted.fold(outside, |name, number| name + &number))).map(|(name, _)| name.to_owned())
    }

    pub fn is_known(&self) -> bool {
        Kind::ALL.iter().any(|kind| self.column(*kind).is_some())
            || self.forms.iter().any(|form| LOOSE.contains_key(form))
    }

    /// Whether it is one of the words of this vocabulary group.
    pub fn word(&self, group: &str) -> Option<&'static str> {
        self.forms.iter().find_map(|form| vocabulary::recognise(group, form))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn a_heading_is_known_in_any_script_case_and_dress() {
        for (text, kind, column, unit) in [
            ("Area (m²)", Kind::Lots, "area_m2", Some("m²")),
            ("AREA_FT2", Kind::Lots, "area_m2", Some("ft²")),
            ("面積㎡", Kind::Lots, "area_m2", Some("m²")),
            ("檢驗批\nLot", Kind::Lots, "lot", None),
            ("Batch No.", Kind::Batches, "batch", None),
            ("破坏荷载2（kN）", Kind::Specimens, "load_kn", Some("kN")),
            ("实测值/cm", Kind::Measurements, "value", Some("cm")),
            ("value 10", Kind::Measurements, "value", None),
            ("Date Time - GMT +05:00", Kind::Curing, "at", None),
            ("Temp, (*F)", Kind::Curing, "temperature_c", Some("°F")),
        ] {
            let heading = Heading::new(text);
            assert_eq!(heading.column(kind).map(|(column, _)| column.name()), Some(column), "{text}");
            assert_eq!(heading.unit.map(|unit| unit.symbol), unit, "{text}");
        }
    }

    #[test]
    fn a_tolerance_or_a_mean_is_no_reading() {
        for text in ["允许偏差", "实测值(平均)", "测点1", "合格率(%)"] {
            assert_eq!(Heading::new(text).column(Kind::Measurements), None, "{text}");
        }
    }

    #[test]
    fn every_heading_that_the_product_writes_reads_back() {
        for &kind in Kind::ALL {
            for column in kind.columns().iter().filter(|column| column.name != Col::Ordinal) {
                let names = kind.heading(column.name);
                for text in [column.name.name(), &names.en, &names.zh] {
                    assert_eq!(Heading::new(text).column(kind), Some((column.name, false)), "{text}");
                }
            }
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn no_text_makes_it_panic(text in "\\PC{0,20}|[()\\[（）/_ ,0-9°℃%cfmutg+:测点值①-]{0,16}") {
            let heading = Heading::new(&text);
            prop_assert!(heading.is_known() || heading.column(Kind::Curing).is_none());
        }
    }
}
