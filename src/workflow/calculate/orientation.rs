//! `analyse orientation`.

use super::{
    Calculation,
    figures::{self, blank, shown, step},
    inputs::Inputs,
};
use crate::{
    analysis::orientation,
    error::Result,
    model::Text,
    report::calculation::{Part, Sheet, Table},
};

/// Peaks further apart than this are in two units, or have been split at a decimal comma.
const MOST_SPREAD: f64 = 10.0;

/// The peaks may be loads or stresses, in any one unit.
pub fn factors(moulded: &[f64], sawn: &[f64]) -> Result<Calculation> {
    let mut inputs = Inputs::default();
    for (option, peaks) in [("--moulded", moulded), ("--sawn", sawn)] {
        for peak in peaks {
            inputs.given(option, t!("analysis.peak"), *peak, 0.001..=1e9);
        }
    }
    inputs.finish(None)?;
    let found = orientation::factors(moulded, sawn)?;
    let (least, most) =
        moulded.iter().chain(sawn).fold((f64::MAX, 0.0_f64), |(a, b), peak| (a.min(*peak), b.max(*peak)));
    if most > MOST_SPREAD * least {
        return Err(t!("analysis.spread_peaks", least = least.to_string(), most = most.to_string()).into());
    }
    #[rustfmt::skip]
    let steps = [
        step("moulded_mean", t!("analysis.moulded_mean"), "m_1", "C.2.2", found.moulded_mean),
        step("sawn_mean", t!("analysis.sawn_mean"), "m_2", "C.2.2", found.sawn_mean),
        step("sawn_least", t!("analysis.sawn_least"), "min_2", "C.2.2", found.sawn_least),
        step("k_global_measured", t!("analysis.global_ratio"), "m_1 ÷ m_2", "(C.1)", found.global.measured),
        step("k_local_measured", t!("analysis.local_ratio"), "m_1 ÷ min_2", "(C.2)", found.local.measured),
        step("k_global", t!("analysis.k_global"), "1.0 ≤ K_global ≤ 2.0", "C.2.2", found.global.bounded()),
        step("k_local", t!("analysis.k_local"), "1.0 ≤ K_local ≤ 2.5", "C.2.2", found.local.bounded()),
    ];
    let (mut warnings, mut adverse) = (Vec::new(), false);
    for (name, factor) in [("K_global", found.global), ("K_local", found.local)] {
        let measured = shown("", factor.measured);
        if factor.measured > factor.most {
            adverse = true;
            warnings.push(t!("analysis.factor_over", name, measured, most = format!("{:.1}", factor.most)));
        } else if factor.measured < 1.0 {
            warnings.push(t!("analysis.factor_under", name, measured));
        }
    }
    let row = |at: usize| {
        let peaks = [moulded, sawn].map(|peaks| peaks.get(at).map_or_else(blank, Text::same));
        [Text::same(at + 1)].into_iter().chain(peaks).collect()
    };
    let peaks = Table {
        heading: t!("analysis.peaks"),
        columns: [t!("analysis.specimen"), t!("analysis.moulded"), t!("analysis.sawn")]
            .map(|title| (1.0, title))
            .into(),
        rows: (0..moulded.len().max(sawn.len())).map(row).collect(),
    };
    let [global, local] = [found.global, found.local].map(|factor| shown("", factor.bounded()));
    let sheet = Sheet {
        title: t!("analysis.orientation_title"),
        basis: t!("analysis.orientation_basis"),
        conclusion: t!("analysis.orientation_is", global, local),
        adverse,
        results: vec![figures::working(t!("analysis.working"), &[(t!("analysis.value"), &steps)])],
        warnings,
        working: vec![Part::Table(peaks)],
        notes: vec![t!("analysis.note_orientation")],
        ..Sheet::default()
    };
    Ok(Calculation { id: "fibre-orientation", sheet, json: figures::object(&steps), lot: None })
}
