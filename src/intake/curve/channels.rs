//! Where an export's readings start, and which of its columns are the load and the displacement.

use super::{Displacement, Options};
use crate::{
    intake::{
        heading::{Heading, brackets},
        number,
        sheet::{Line, letter},
        unit::Unit,
    },
    model::{Text, text::match_key},
};
use rust_decimal::{Decimal, prelude::ToPrimitive};

/// So many rows of numbers together are readings, and not a summary in the preamble.
const RUN: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Other,
    Opening,
    Deflection,
    /// A displacement that does not say of what.
    Movement,
    Load,
}

/// The first that a heading holds decides, so that "load-point deflection" and 应力 are no loads.
const WORDS: [(Role, &str); 5] = [
    (
        Role::Other,
        "stress strain speed loadrate loadingrate peak max command setpoint time crosshead stroke actuator \
         应力 應力 应变 應變 速 峰值 最大 时间 時間 横梁 橫梁 行程 作动器",
    ),
    (Role::Opening, "cmod ctod opening crack 裂缝 裂縫 裂纹 裂紋 张开 張開 开口 開口"),
    (Role::Deflection, "defl 挠度 撓度"),
    (Role::Movement, "disp extens deform lvdt 位移 变形 變形 引伸"),
    (Role::Load, "load force 荷载 荷載 载荷 載荷 负荷 負荷 荷重 力"),
];

fn role(text: &str) -> Role {
    let name = match_key(&Heading::new(text).name);
    let held = WORDS.iter().find(|(_, words)| words.split_whitespace().any(|word| name.contains(word)));
    match name.as_str() {
        "f" | "p" => Role::Load,
        "w" | "cod" => Role::Opening,
        "δ" => Role::Deflection,
        _ => held.map_or(Role::Other, |(role, _)| *role),
    }
}

pub struct Start<'a> {
    /// None in a file of bare numbers.
    pub headings: Option<&'a Line>,
    /// Between the headings and the readings, where units may stand.
    below: &'a [Line],
    first: &'a Line,
    pub first_row: u64,
}

pub struct Channel {
    pub index: usize,
    /// N or mm, and how many of them its unit is.
    pub base: &'static str,
    pub size: f64,
    pub shown: String,
}

pub struct Channels {
    /// The load, then each displacement.
    pub all: Vec<Channel>,
    pub displacement: Displacement,
    pub warnings: Vec<Text>,
}

fn numbers(line: &Line) -> usize {
    line.filled().filter(|(_, text)| number::parse(text).is_some()).count()
}

/// The first run of readings that stands under a load's heading; or, if the user names the load, under anything.
pub fn start<'a>(head: &'a [Line], options: &Options) -> Option<Start<'a>> {
    let numeric: Vec<bool> = head.iter().map(|line| numbers(line) >= 2).collect();
    let runs = (0..head.len()).filter(|at| {
        let run = numeric.get(*at..at + RUN).is_some_and(|run| run.iter().all(|is| *is));
        run && (*at == 0 || !numeric[at - 1])
    });
    let from = |at: usize, above: Option<usize>| Start {
        headings: above.map(|above| &head[above]),
        below: &head[above.map_or(at, |above| above + 1)..at],
        first: &head[at],
        first_row: head[at].number,
    };
    let under = |at: usize, is_heading: &dyn Fn(&str) -> bool| {
        let heads = |line: &Line| line.filled().count() >= 2 && line.filled().any(|(_, text)| is_heading(text));
        (at.saturating_sub(4)..at).rev().find(|above| heads(&head[*above])).map(|above| from(at, Some(above)))
    };
    let named = options.load_column.as_deref();
    let is_load = |text: &str| role(text) == Role::Load || named.is_some_and(|name| answers_to(text, name));
    runs.clone().find_map(|at| under(at, &is_load)).or_else(|| {
        let at = named.and(runs.clone().next())?;
        under(at, &|text| unit_alone(text).is_none()).or(Some(from(at, None)))
    })
}

fn answers_to(heading: &str, name: &str) -> bool {
    [heading, &Heading::new(heading).name].iter().any(|form| match_key(form) == match_key(name))
}

/// `kN`, `(kN)` or `[kN]`.
fn unit_alone(text: &str) -> Option<Unit> {
    Unit::parse(text).or_else(|| brackets(text).1.iter().find_map(|part| Unit::parse(part)))
}

impl Start<'_> {
    fn heading(&self, index: usize) -> &str {
        self.headings.map_or("", |line| line.get(index))
    }

    fn columns(&self) -> impl Iterator<Item = usize> {
        0..self.first.cells.len().max(self.headings.map_or(0, |line| line.cells.len()))
    }

    fn shown(&self, indices: impl IntoIterator<Item = usize>) -> Text {
        Text::list(
            indices.into_iter().map(|index| format!("{} {}", letter(index), self.heading(index)).trim().to_owned()),
        )
    }

    fn only(&self, found: Vec<usize>, option: &str) -> Result<usize, Text> {
        match found[..] {
            [index] => Ok(index),
            [] => Err(t!("analysis.no_channel", option, columns = self.shown(self.columns().take(30)))),
            _ => Err(t!("analysis.which_channel", option, columns = self.shown(found))),
        }
    }

    fn named(&self, name: &str, option: &str) -> Result<usize, Text> {
        let headed: Vec<usize> = self.columns().filter(|index| answers_to(self.heading(*index), name)).collect();
        let lettered = || self.columns().filter(|index| letter(*index).eq_ignore_ascii_case(name.trim())).collect();
        self.only(if headed.is_empty() { lettered() } else { headed }, option)
    }

    fn with(&self, wanted: Role) -> Vec<usize> {
        self.columns().filter(|index| role(self.heading(*index)) == wanted).collect()
    }

    fn channel(&self, index: usize, base: &'static str, given: Option<Unit>, option: &str) -> Result<Channel, Text> {
        let (heading, column) = (self.heading(index), self.shown([index]));
        let size = |unit: Unit| unit.convert(Decimal::ONE, base)?.to_f64();
        let last_word = heading.rsplit_once(' ').and_then(|(_, word)| Unit::parse(word));
        let stated = (Heading::new(heading).unit.or(last_word.filter(|unit| size(*unit).is_some())))
            .or_else(|| self.below.iter().find_map(|line| unit_alone(line.get(index))))
            .or_else(|| number::parse(self.first.get(index))?.unit);
        if let Some((stated, _)) = stated.zip(given).filter(|(stated, given)| stated != given) {
            return Err(t!("analysis.other_unit", column, unit = stated.symbol, option));
        }
        let unit = stated.or(given).ok_or_else(|| t!("analysis.which_unit", column, option))?;
        let size = size(unit).ok_or_else(|| t!("analysis.wrong_unit", column, unit = unit.symbol, base))?;
        let name = Heading::new(heading).name;
        Ok(Channel { index, base, size, shown: format!("{} {name} [{}]", letter(index), unit.symbol) })
    }

    pub fn channels(&self, options: &Options) -> Result<Channels, Text> {
        let (load_option, option) = ("--load-column", "--displacement-column");
        let load = match &options.load_column {
            Some(name) => self.named(name, load_option)?,
            None => self.only(self.with(Role::Load), load_option)?,
        };
        let mut gauges: Vec<usize> =
            options.displacement_columns.iter().map(|name| self.named(name, option)).collect::<Result<_, _>>()?;
        if gauges.is_empty() {
            let roles: &[Role] = match options.displacement {
                Some(Displacement::Deflection) => &[Role::Deflection, Role::Movement],
                Some(Displacement::Opening) => &[Role::Opening, Role::Movement],
                None => &[Role::Opening, Role::Deflection, Role::Movement],
            };
            let found = roles.iter().map(|role| self.with(*role)).find(|found| !found.is_empty());
            gauges.push(self.only(found.unwrap_or_default(), option)?);
        }
        let column = self.shown(gauges.iter().copied());
        if gauges.contains(&load) {
            return Err(t!("analysis.same_column", column = self.shown([load])));
        }
        let headed = match role(self.heading(gauges[0])) {
            Role::Opening => Some(Displacement::Opening),
            Role::Deflection => Some(Displacement::Deflection),
            _ => None,
        };
        let displacement = options.displacement.or(headed).ok_or_else(|| t!("analysis.which_gauge", column))?;
        let mut all = vec![self.channel(load, "N", options.load_unit, "--load-unit")?];
        for index in gauges {
            all.push(self.channel(index, "mm", options.displacement_unit, "--displacement-unit")?);
        }
        let unsure = (headed != Some(displacement)).then(|| t!("analysis.unnamed_gauge", column));
        Ok(Channels { all, displacement, warnings: unsure.into_iter().collect() })
    }
}
