//! From files to ledgers: each sheet that is one, with how its columns are read.

use super::{
    Input, ItemUse, Options,
    columns::{self, Context, Field, Plan},
    delimited::{Delimited, SEPARATORS},
    encoding,
    header::{self, Header},
    heading::Heading,
    input, limits,
    sheet::{Body, Line, Sheet, letter},
    workbook,
};
use crate::{
    error::{Place, Problems, Result},
    model::{
        Col, Text, Word,
        ledger::Kind,
        text::{match_key, suggestion},
    },
};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

pub struct Ledger {
    /// None for what is typed.
    pub input: Option<Arc<Input>>,
    pub(super) sheet: Sheet,
    pub(super) header: Header,
}

#[derive(Default)]
pub struct Opened {
    pub ledgers: Vec<Ledger>,
    /// The files and sheets that are not ledgers.
    pub skipped: Vec<Text>,
}

/// Opens files and folders, or files already in hand. What cannot be opened goes into `problems`.
pub fn open(
    paths: &[PathBuf],
    held: Vec<Input>,
    options: &Options,
    items: &dyn Fn(&str) -> Option<ItemUse>,
    problems: &mut Problems,
) -> Opened {
    let mut opener = Opener { context: Context { options, items }, opened: Opened::default(), problems };
    held.into_iter().for_each(|input| opener.file(input, true));
    for path in paths {
        if let Err(error) = opener.path(path) {
            opener.problems.add(Place::default(), error.text());
        }
    }
    opener.check_options();
    opener.opened
}

struct Opener<'a> {
    context: Context<'a>,
    opened: Opened,
    problems: &'a mut Problems,
}

impl Opener<'_> {
    fn path(&mut self, path: &Path) -> Result<()> {
        if !path.is_dir() {
            self.file(Input::at(path)?, true);
            return Ok(());
        }
        let (mut ledgers, mut others, before) =
            (Vec::new(), Vec::new(), (self.opened.ledgers.len(), self.problems.count));
        input::in_folder(path, &mut ledgers, &mut others)?;
        self.opened.skipped.extend(others.iter().map(|other| Text::same(other.display())));
        for ledger in ledgers {
            self.file(Input::at(&ledger)?, false);
        }
        if before == (self.opened.ledgers.len(), self.problems.count) {
            return Err(t!("input.empty_folder", path = path.display()).into());
        }
        Ok(())
    }

    /// A file that was named must be a ledger; one that was only found in a folder need not be.
    fn file(&mut self, input: Input, named: bool) {
        let input = Arc::new(input);
        let place = |sheet: &Option<String>| Place {
            file: Some(input.shown.clone()),
            sheet: sheet.clone(),
            ..Place::default()
        };
        let sheets = match workbook::sheets(&input).unwrap_or_else(|| self.separated(&input)) {
            Ok(sheets) => sheets,
            Err(why) => return self.problems.add(place(&None), why),
        };
        let options = self.context.options;
        let holds_something = |sheet: &Sheet| sheet.head().iter().any(|line| line.filled().next().is_some());
        let sheets: Vec<Sheet> = sheets.into_iter().filter(holds_something).collect();
        let (alone, before) = (named && sheets.len() == 1, (self.opened.ledgers.len(), self.problems.count));
        for sheet in sheets {
            let asked = sheet
                .name
                .as_ref()
                .filter(|_| !options.sheets.is_empty())
                .map(|name| options.sheets.iter().any(|asked| match_key(asked) == match_key(name)));
            let title = [
                sheet.name.as_deref().unwrap_or_default(),
                if alone || sheet.name.is_none() { &input.name } else { "" },
            ]
            .join(" ");
            let find = |kinds: &[Kind]| header::find(sheet.head(), &title, kinds, &self.context);
            let header = match options.kind {
                _ if !asked.unwrap_or(!sheet.hidden) => None,
                Some(kind) if alone || asked.is_some() || (named && sheet.name.is_none()) => find(&[kind]),
                // Among several sheets, --kind picks those that are of that kind.
                Some(kind) => find(&[kind]).filter(|own| find(Kind::ALL).is_some_and(|any| own.rank() >= any.rank())),
                None => find(Kind::ALL),
            };
            let near = |header: &Header| {
                alone
                    || asked.is_some()
                    || header.plan.score() > 2
                    || header.missing.iter().all(|column| *column == Col::Lot)
            };
            match header.filter(near) {
                Some(header) => self.take(Ledger { input: Some(input.clone()), sheet, header }),
                None => self.opened.skipped.push(place(&sheet.name).text()),
            }
        }
        if named && before == (self.opened.ledgers.len(), self.problems.count) {
            self.problems.add(place(&None), t!("input.no_header", rows = limits::HEAD_ROWS));
        }
    }

    /// The encoding and the separator under which the best header is found.
    fn separated(&self, input: &Arc<Input>) -> Result<Vec<Sheet>, Text> {
        let failed = |error| input.failed(&error).text();
        let encodings = match self.context.options.encoding {
            Some(encoding) => vec![encoding],
            None => encoding::candidates(input).map_err(failed)?,
        };
        let mut readings = Vec::new();
        for encoding in encodings {
            for separator in SEPARATORS {
                readings.extend(Delimited::new(input, encoding, separator).map_err(failed)?);
            }
        }
        if readings.len() > 1 {
            readings.sort_by_cached_key(|read| {
                std::cmp::Reverse(header::find(&read.head, "", Kind::ALL, &self.context).map(|header| header.rank()))
            });
        }
        Ok(readings
            .into_iter()
            .take(1)
            .map(|read| Sheet { name: None, hidden: false, body: Body::Delimited(read) })
            .collect())
    }

    fn take(&mut self, ledger: Ledger) {
        let (header, before) = (&ledger.header, self.problems.count);
        let (kind, row) = (header.plan.kind, header.lines[0].number);
        let at_header = Place { row: Some(row), ..ledger.place() };
        for &column in &header.missing {
            let unused = header
                .plan
                .fields
                .iter()
                .filter(|field| field.column.is_none())
                .map(|field| field.heading.text.as_str());
            let near = kind.headings(column).map(|name| suggestion(name, unused.clone())).find(|text| !text.is_empty());
            let remedy = match column {
                Col::Lot if kind != Kind::Lots => t!("input.remedy_lot"),
                _ => t!("input.remedy_map", column),
            };
            let lacks = t!(
                "input.no_column",
                kind = Text { en: kind.id().to_owned(), ..kind.name() },
                column,
                name = kind.heading(column).zh
            );
            self.problems.add(at_header.clone(), Text::sentences([lacks, near.unwrap_or_default(), remedy]));
        }
        if let Some(rival) = header.rival.filter(|_| header.missing.is_empty()) {
            self.problems.add(at_header.clone(), t!("input.which_kind", one = kind.id(), other = rival.id()));
        }
        if let Some((field, why)) = header.plan.doubled() {
            self.problems.add(ledger.place_of(Some(field), row), why);
        }
        if header.lines[0].filled().any(|(index, _)| index >= limits::COLUMNS) {
            self.problems.add(at_header.clone(), limits::too_wide());
        }
        if self.context.options.lots.len() > 1
            && kind != Kind::Curing
            && kind.has(Col::Lot)
            && !header.plan.has(Col::Lot)
        {
            self.problems.add(at_header, t!("input.one_lot"));
        }
        if self.problems.count == before {
            self.opened.ledgers.push(ledger);
        }
    }

    /// An option that touched nothing is a slip, and the file was not read as the user meant.
    fn check_options(&mut self) {
        let (options, ledgers) = (self.context.options, &self.opened.ledgers);
        for (left, right) in options.map.iter().filter(|_| self.problems.count == 0).collect::<Vec<_>>() {
            let fits = |plan: &Plan, from: &str, to: &str| {
                columns::target(to, plan.kind).is_some() && plan.fields.iter().any(|field| field.answers_to(from))
            };
            if !ledgers
                .iter()
                .any(|ledger| fits(&ledger.header.plan, left, right) || fits(&ledger.header.plan, right, left))
            {
                self.problems.add(Place::default(), t!("input.map_unused", left, right));
            }
        }
        for sheet in options.sheets.iter().filter(|_| self.problems.count == 0).collect::<Vec<_>>() {
            if !ledgers.iter().any(|ledger| ledger.sheet_name().map(match_key) == Some(match_key(sheet))) {
                self.problems.add(Place::default(), t!("input.no_sheet", sheet));
            }
        }
    }
}

impl Ledger {
    /// One row, typed: each cell under its column's own name. A column given twice is a series.
    pub fn typed(kind: Kind, cells: &[(Col, String)]) -> Ledger {
        let fields = cells.iter().enumerate().map(|(index, (column, _))| {
            let heading = Heading::new(column.name());
            Field { index, heading: Heading { unit: None, ..heading }, column: Some(*column), ..Field::default() }
        });
        let plan = Plan { kind, fields: fields.collect(), test: None };
        let header =
            Header { plan, missing: Vec::new(), rival: None, lines: Vec::new(), preamble: Vec::new(), lot: None };
        Ledger { input: None, sheet: Sheet::grid(None, vec![Line::of(1, cells.iter().map(|(_, text)| text))]), header }
    }

    pub fn kind(&self) -> Kind {
        self.header.plan.kind
    }

    pub fn sheet_name(&self) -> Option<&str> {
        self.sheet.name.as_deref()
    }

    pub fn encoding(&self) -> Option<&'static str> {
        match &self.sheet.body {
            Body::Delimited(delimited) => Some(delimited.encoding.name()),
            Body::Grid(_) => None,
        }
    }

    pub fn place(&self) -> Place {
        Place {
            file: self.input.as_ref().map(|input| input.shown.clone()),
            sheet: self.sheet.name.clone(),
            ..Place::default()
        }
    }

    pub(super) fn place_of(&self, field: Option<&Field>, row: u64) -> Place {
        let in_file = self.input.is_some();
        let heading = field.map(|field| field.heading.text.clone()).filter(|text| !text.is_empty());
        Place {
            row: in_file.then_some(row),
            column: field.filter(|_| in_file).map(|field| letter(field.index)),
            heading,
            ..self.place()
        }
    }

    /// Each column's letter and heading, the ledger column that it is read as, and its unit and its sensor or item.
    pub fn understood(&self) -> impl Iterator<Item = (String, &str, Option<Col>, String)> {
        let shown =
            self.header.plan.fields.iter().filter(|field| field.column.is_some() || !field.heading.text.is_empty());
        shown.map(|field| {
            let detail = [field.label.as_deref(), field.unit.map(|unit| unit.symbol)]
                .into_iter()
                .flatten()
                .filter(|_| field.column.is_some());
            (letter(field.index), field.heading.text.as_str(), field.column, detail.collect::<Vec<_>>().join(", "))
        })
    }
}
