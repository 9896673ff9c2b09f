//! `analyse` and `assess`. Their help is in `templates/wording/analysis.toml`.

use super::{Context, args, outputs};
use crate::{
    analysis::notched::Face,
    error::Result,
    intake::{
        DecimalMark, Input,
        curve::{Displacement, Options},
        unit::Unit,
    },
    model::{
        Text,
        text::{match_key, narrow},
    },
    report::calculation::Sheet,
    workflow::{
        calculate::{Calculation, Target, assess, four_point, notched, orientation, papers, prisms::Series},
        snapshot::Snapshot,
    },
};
use clap::{Args, Subcommand};
use encoding_rs::Encoding;
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum Command {
    #[command(subcommand)]
    Analyse(Box<Analyse>),
    Assess(Box<Assess>),
}

#[derive(Subcommand)]
pub enum Analyse {
    #[command(allow_negative_numbers = true)]
    FourPoint {
        #[command(flatten)]
        prisms: Prisms,
        #[arg(long, value_name = "K", value_parser = number)]
        kappa: Option<f64>,
        #[arg(long, value_name = "F,…", value_parser = numbers)]
        linear_limit_kn: Vec<Numbers>,
        #[arg(long)]
        remove_shear: bool,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        output: Output,
    },
    #[command(allow_negative_numbers = true)]
    Notched {
        #[command(flatten)]
        prisms: Prisms,
        #[command(flatten)]
        notch: Notch,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        output: Output,
    },
    Orientation {
        #[arg(long, required = true, value_name = "A,B,…", value_parser = numbers, allow_hyphen_values = true)]
        moulded: Vec<Numbers>,
        #[arg(long, required = true, value_name = "A,B,…", value_parser = numbers, allow_hyphen_values = true)]
        sawn: Vec<Numbers>,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(Args)]
pub struct Prisms {
    #[arg(required = true, value_name = "FILE")]
    curves: Vec<PathBuf>,
    #[arg(long, value_name = "B", value_parser = number)]
    width_mm: f64,
    #[arg(long, value_name = "A", value_parser = number)]
    depth_mm: f64,
    #[arg(long, value_name = "P", value_parser = number)]
    span_mm: Option<f64>,
    #[arg(long, value_name = "K", value_parser = number)]
    k_global: Option<f64>,
}

#[derive(Args)]
pub struct Notch {
    #[arg(long, value_name = "L", value_parser = number)]
    fibre_mm: f64,
    #[arg(long, value_name = "E", value_parser = number)]
    modulus_gpa: f64,
    #[arg(long, value_name = "F", value_parser = number)]
    elastic_limit_mpa: f64,
    #[arg(long, value_name = "F", value_parser = number)]
    characteristic_limit_mpa: Option<f64>,
    #[arg(long, value_name = "N", value_parser = number)]
    notch_mm: Option<f64>,
    #[arg(long, value_name = "FACE,FACE", value_parser = sides)]
    sides: Option<[Face; 2]>,
    #[arg(long, value_name = "opening|deflection", value_parser = gauge)]
    gauge: Option<Displacement>,
    #[arg(long, value_name = "E", value_parser = number)]
    gauge_offset_mm: Option<f64>,
}

#[derive(Args)]
pub struct Reading {
    #[arg(long, value_name = "HEADING")]
    load_column: Option<String>,
    #[arg(long, value_name = "HEADING")]
    displacement_column: Vec<String>,
    #[arg(long, value_name = "UNIT", value_parser = unit)]
    load_unit: Option<Unit>,
    #[arg(long, value_name = "UNIT", value_parser = unit)]
    displacement_unit: Option<Unit>,
    #[arg(long = "sheet", value_name = "NAME")]
    curve_sheet: Vec<String>,
    #[arg(long = "encoding", value_name = "ENCODING", value_parser = args::encoding)]
    curve_encoding: Option<&'static Encoding>,
    #[arg(long = "decimal", value_name = "point|comma", value_parser = args::decimal)]
    curve_decimal: Option<DecimalMark>,
}

#[derive(Args, Default, PartialEq)]
pub struct Output {
    #[arg(short = 'o', long = "output", value_name = "FILE.pdf")]
    calculation_sheet: Option<PathBuf>,
    #[arg(long = "attach", value_name = "LOT")]
    attach_to: Option<String>,
    #[arg(long = "ncr", value_name = "NUMBER", value_parser = nonconformance, conflicts_with = "attach_to")]
    attach_to_ncr: Option<i64>,
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
#[command(subcommand_negates_reqs = true)]
pub struct Assess {
    #[arg(required = true, value_name = "FILE.toml")]
    description: Option<PathBuf>,
    #[arg(long)]
    lot: Option<String>,
    #[command(flatten)]
    output: Output,
    #[command(subcommand)]
    typed: Option<Typed>,
}

#[derive(Subcommand)]
enum Typed {
    #[command(allow_negative_numbers = true)]
    Cracking {
        #[arg(long, value_name = "P", value_parser = number)]
        precompression_mpa: f64,
        #[arg(long, value_name = "F", value_parser = number)]
        tensile_mpa: f64,
        #[arg(long, value_name = "W", value_parser = number)]
        section_modulus_m3: f64,
        #[arg(long, value_name = "G", value_parser = number)]
        gamma: f64,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(Clone)]
pub struct Numbers(Vec<f64>);

fn joined(lists: &[Numbers]) -> Vec<f64> {
    lists.iter().flat_map(|list| list.0.iter().copied()).collect()
}

// Each of these fails with values that it takes, which read the same in both languages.

fn number(text: &str) -> Result<f64, &'static str> {
    let number = text.chars().map(narrow).collect::<String>().trim().parse().ok();
    number.filter(|number: &f64| number.is_finite()).ok_or("7, 13.1, 0.1475")
}

fn parts(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', '，', ';', '；', '、'])
}

fn numbers(text: &str) -> Result<Numbers, &'static str> {
    parts(text).map(number).collect::<Result<_, _>>().map(Numbers).or(Err("25.1,24.6,26.0"))
}

fn unit(text: &str) -> Result<Unit, &'static str> {
    Unit::parse(text).ok_or("N, kN, mm, um")
}

fn gauge(text: &str) -> Result<Displacement, &'static str> {
    match match_key(text).as_str() {
        "opening" | "cmod" | "张开位移" | "裂缝宽度" => Ok(Displacement::Opening),
        "deflection" | "挠度" => Ok(Displacement::Deflection),
        _ => Err("opening, deflection"),
    }
}

fn sides(text: &str) -> Result<[Face; 2], &'static str> {
    let face = |word| match match_key(word).as_str() {
        "moulded" | "molded" | "模具面" => Some(Face::Moulded),
        "sawn" | "切割面" => Some(Face::Sawn),
        "cast" | "浇筑面" => Some(Face::Cast),
        _ => None,
    };
    let faces = parts(text).map(face).collect::<Option<Vec<_>>>();
    faces.and_then(|faces| faces.try_into().ok()).ok_or("moulded,cast; moulded,moulded; sawn,sawn; moulded,sawn")
}

fn nonconformance(text: &str) -> Result<i64, &'static str> {
    match_key(text).trim_start_matches("ncr").parse().or(Err("3, NCR-3"))
}

fn series(prisms: Prisms, reading: Reading, displacement: Option<Displacement>) -> Series {
    let reading = Options {
        sheets: reading.curve_sheet,
        encoding: reading.curve_encoding,
        decimal: reading.curve_decimal,
        load_column: reading.load_column,
        displacement_columns: reading.displacement_column,
        load_unit: reading.load_unit,
        displacement_unit: reading.displacement_unit,
        displacement,
    };
    let Prisms { curves: files, width_mm: width, depth_mm: depth, span_mm: span, k_global } = prisms;
    Series { files, reading, width, depth, span, k_global }
}

pub fn run(context: &Context, command: Command) -> Result<()> {
    match command {
        Command::Analyse(command) => analyse(context, *command),
        Command::Assess(args) => assess(context, *args),
    }
}

fn analyse(context: &Context, command: Analyse) -> Result<()> {
    match command {
        Analyse::FourPoint { prisms, kappa, linear_limit_kn, remove_shear, reading, output } => {
            let settings = four_point::Settings { kappa, linear_limits: joined(&linear_limit_kn), remove_shear };
            let series = series(prisms, reading, Some(Displacement::Deflection));
            calculate(context, &output, false, |_| four_point::analyse(&series, &settings))
        }
        Analyse::Notched { prisms, notch, reading, output } => {
            let settings = notched::Settings {
                fibre: notch.fibre_mm,
                notch: notch.notch_mm,
                sides: notch.sides,
                gauge_offset: notch.gauge_offset_mm,
                modulus: notch.modulus_gpa,
                elastic_limit: notch.elastic_limit_mpa,
                elastic_limit_fractile: notch.characteristic_limit_mpa,
            };
            let series = series(prisms, reading, notch.gauge);
            calculate(context, &output, false, |_| notched::analyse(&series, &settings))
        }
        Analyse::Orientation { moulded, sawn, output } => {
            calculate(context, &output, false, |_| orientation::factors(&joined(&moulded), &joined(&sawn)))
        }
    }
}

fn assess(context: &Context, args: Assess) -> Result<()> {
    match args {
        Assess { description: Some(path), lot, output, typed: None } => {
            let input = Input::at(&path)?;
            calculate(context, &output, lot.is_some(), |snapshot| assess::section(&input, snapshot.zip(lot.as_deref())))
        }
        Assess { description: None, lot: None, output, typed: Some(typed) } if output == Output::default() => {
            let Typed::Cracking { precompression_mpa, tensile_mpa, section_modulus_m3, gamma, output } = typed;
            calculate(context, &output, false, |_| {
                papers::cracking_moment(precompression_mpa, tensile_mpa, section_modulus_m3, gamma)
            })
        }
        _ => Err(t!("analysis.cracking_alone").into()),
    }
}

/// The project is opened only if the work reads it or the sheet is to go into it.
fn calculate(
    context: &Context,
    output: &Output,
    reads_record: bool,
    work: impl FnOnce(Option<&Snapshot>) -> Result<Calculation>,
) -> Result<()> {
    let (out, path) = (&context.out, output.calculation_sheet.as_deref());
    let target = output.attach_to.clone().map(Target::Subject).or(output.attach_to_ncr.map(Target::Nonconformance));
    let prepare = |snapshot: Option<&Snapshot>| {
        let mut calculation = work(snapshot)?;
        let project = snapshot.map(|snapshot| (snapshot, target.as_ref()));
        let issued = (path.is_some() || target.is_some()).then(|| calculation.issue(out.lang, project)).transpose()?;
        Ok((calculation, issued))
    };
    let store = (reads_record || target.is_some()).then(|| context.open()).transpose()?;
    let (calculation, issued) = match &store {
        Some(store) => store.read(|reader| prepare(Some(&Snapshot::new(reader)?)))?,
        None => prepare(None)?,
    };
    let intent = context.intent("attach", None)?;
    let record = store.as_ref().map(|store| (store, &intent));
    let attached = issued.as_ref().map(|issued| issued.keep(path, record)).transpose()?.flatten();
    issued.iter().flat_map(|issued| &issued.warning).for_each(|warning| out.note(warning));
    if output.json {
        let mut json = calculation.to_json(out.lang);
        json.extend(attached.map(|(_, record)| ("attachment".to_owned(), record.into())));
        out.json(&json.into());
    } else {
        show(context, &calculation.sheet);
        path.iter().for_each(|path| outputs::wrote(context, path));
        attached.iter().for_each(|(file, record)| out.say(&t!("cli.attached", file, record)));
    }
    Ok(())
}

fn show(context: &Context, sheet: &Sheet) {
    let out = &context.out;
    out.say(&Text::join([&sheet.title, &sheet.basis], ": ", "："));
    for table in &sheet.results {
        out.blank();
        out.say(&table.heading);
        let header = table.columns.iter().map(|(_, title)| title.clone()).collect();
        out.table([header].into_iter().chain(table.rows.iter().cloned()));
    }
    if !sheet.warnings.is_empty() {
        out.blank();
        out.say(&t!("analysis.warnings"));
        sheet.warnings.iter().for_each(|warning| out.indented(warning));
    }
    out.blank();
    out.say(&sheet.conclusion);
    out.say(&t!("analysis.no_verdict"));
}
