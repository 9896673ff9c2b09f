//! The sheet of `analyse orientation`.

use super::{
    calculation::Calculation,
    figures,
    steps::{self, WorkingStep, step},
};
use crate::{
    analysis::{
        input::orientation::Peaks,
        numeric::orientation::{self, LEAST_FACTOR, Orientation},
    },
    error::Result,
    model::Text,
    report::calculation::{CalculationSheet, Table, WorkingBlock},
};

/// K_global and K_local. The sheet is adverse if either is over its bound.
pub fn factors(peaks: &Peaks) -> Result<Calculation> {
    peaks.check()?;
    let found = orientation::factors(&peaks.moulded, &peaks.sawn)?;
    let steps = working(&found);

    let global = figures::brief(found.global.bounded());
    let local = figures::brief(found.local.bounded());
    let mut sheet = CalculationSheet {
        title: t!("analysis.orientation_title"),
        basis: t!("analysis.orientation_basis"),
        conclusion: t!("analysis.orientation_is", global, local),
        results: vec![steps::table(&steps)],
        working: vec![WorkingBlock::Table(peaks_table(peaks))],
        notes: vec![t!("analysis.note_orientation")],
        ..CalculationSheet::default()
    };
    for (name, factor) in [("K_global", found.global), ("K_local", found.local)] {
        let measured = figures::brief(factor.measured);
        if factor.measured > factor.most {
            sheet.adverse = true;
            sheet.warnings.push(t!("analysis.factor_over", name, measured, most = format!("{:.1}", factor.most)));
        } else if factor.measured < LEAST_FACTOR {
            sheet.warnings.push(t!("analysis.factor_under", name, measured));
        }
    }
    Ok(Calculation { id: "fibre-orientation", sheet, json: steps::json(&steps), lot: None })
}

fn working(found: &Orientation) -> Vec<WorkingStep> {
    vec![
        step("moulded_mean", t!("analysis.moulded_mean"), found.moulded_mean).by("m_1", "C.2.2"),
        step("sawn_mean", t!("analysis.sawn_mean"), found.sawn_mean).by("m_2", "C.2.2"),
        step("sawn_least", t!("analysis.sawn_least"), found.sawn_least).by("min_2", "C.2.2"),
        step("k_global_measured", t!("analysis.global_ratio"), found.global.measured).by("m_1 ÷ m_2", "(C.1)"),
        step("k_local_measured", t!("analysis.local_ratio"), found.local.measured).by("m_1 ÷ min_2", "(C.2)"),
        step("k_global", t!("analysis.k_global"), found.global.bounded()).by("1.0 ≤ K_global ≤ 2.0", "C.2.2"),
        step("k_local", t!("analysis.k_local"), found.local.bounded()).by("1.0 ≤ K_local ≤ 2.5", "C.2.2"),
    ]
}

fn peaks_table(Peaks { moulded, sawn }: &Peaks) -> Table {
    let cell = |peak: Option<&f64>| peak.map_or_else(figures::blank, Text::same);
    let row = |at: usize| vec![Text::same(at + 1), cell(moulded.get(at)), cell(sawn.get(at))];
    Table {
        heading: t!("analysis.peaks"),
        columns: figures::even_columns([t!("analysis.specimen"), t!("analysis.moulded"), t!("analysis.sawn")]),
        rows: (0..moulded.len().max(sawn.len())).map(row).collect(),
    }
}
