//! The tensile strength of a delivery's fibre, from sets of wires. Any weak wire fails, even in a void set.

use super::sets::{self, Valued, numbers, report_set, set_size, show_worst_mean};
use crate::{
    model::{
        Measurement, Status, Text,
        number::{HUNDRED, mean, round, round_clear_of_limits},
        text::match_key,
    },
    rules::{
        finding::Finding,
        methods::{
            context::RuleContext,
            rate::{self, fails_if},
            sampling,
        },
        pack::WireTest,
    },
};
use rust_decimal::Decimal;

const PI: Decimal = Decimal::from_parts(3_141_592_654, 0, 0, false, 9);

pub fn judge(context: &RuleContext, test: &WireTest) -> Option<Finding> {
    let size = set_size(context);
    let window = context.limit().window;
    let mut finding = context.finding();
    let wires = strengths(context, test, &mut finding);

    let mut valid = 0;
    let mut results = Vec::new();
    for (index, set) in wires.chunks(size).enumerate() {
        let is_partial = set.len() < size;
        let (result, text) = if is_partial {
            (None, t!("finding.wires_part", count = set.len(), size))
        } else {
            result_of_set(&sets::values(set), test.stray_pct)
        };
        // The wires of a first set count as they come in, so that the plan shows how many are left.
        let counted = result.is_some() || (index == 0 && is_partial);
        if counted {
            valid += set.len();
        }
        results.extend(result);

        report_set(&mut finding, index, fails_if(set.iter().any(|wire| !window.contains(wire.value))), text.clone());
        for wire in set {
            let shown = round_clear_of_limits(wire.value, 1, window.edges()).normalize();
            let point = wire.point(shown, fails_if(!window.contains(wire.value)));
            if counted {
                finding.points.push(point);
            } else {
                finding.add_uncounted(point, text.clone());
            }
        }
    }
    sampling::count_any(context, &mut finding, valid);
    show_worst_mean(&mut finding, results.into_iter().min());
    Some(finding)
}

/// A whole set's result, with its arithmetic. One stray wire is dropped; with more, the set is void and has none.
fn result_of_set(strengths: &[Decimal], stray_pct: Decimal) -> (Option<Decimal>, Text) {
    let rounded_mean = |values: &[Decimal]| round(mean(values).unwrap_or_default(), 1);
    let is_near = |value: Decimal, mean: Decimal| (value - mean).abs() * HUNDRED <= stray_pct * mean;

    let of_all = rounded_mean(strengths);
    let kept: Vec<Decimal> = strengths.iter().copied().filter(|value| is_near(*value, of_all)).collect();
    let of_kept = rounded_mean(&kept);
    match strengths.len() - kept.len() {
        0 => (Some(of_all), t!("finding.wires_mean", mean = of_all)),
        1 if kept.iter().all(|value| is_near(*value, of_kept)) => {
            (Some(of_kept), t!("finding.wires_dropped", percent = stray_pct, all = of_all, mean = of_kept))
        }
        _ => (None, t!("finding.wires_void", percent = stray_pct)),
    }
}

/// The wires' strengths in the order recorded: given, or from a load and the diameter at the same location. A load
/// with no diameter goes on the finding as a point that cannot be judged.
fn strengths<'a>(context: &RuleContext<'a>, test: &WireTest, finding: &mut Finding) -> Vec<Valued<'a>> {
    let readings = numbers(context);
    let mut wires = Vec::new();
    for one in &readings {
        let Valued { reading, value } = *one;
        if reading.item == context.rule.id.as_str() {
            wires.push(*one);
        } else if reading.item == test.load {
            if let Some(area) = area_of_wire(&readings, test, reading)
                && let Some(strength) = value.checked_div(area)
            {
                let sum = format!("{value} N ÷ {area} mm² = {} MPa", round(strength, 1));
                finding.working.push(Text::labelled(rate::label(reading), sum));
                wires.push(Valued { reading, value: strength });
            } else {
                finding.add_uncounted(one.point(format!("{value} N"), Status::Incomplete), t!("finding.no_diameter"));
                finding.raise(Status::Incomplete, t!("finding.no_diameter"));
            }
        } else {
            finding.accounts.also_read.push(reading.record);
        }
    }
    wires
}

/// In mm², of the wire that broke at `load`. None if its location's diameters cannot be shared among the loads.
fn area_of_wire(readings: &[Valued], test: &WireTest, load: &Measurement) -> Option<Decimal> {
    let place = |reading: &Measurement| reading.location.as_deref().map(match_key);
    let there = readings.iter().filter(|one| place(one.reading) == place(load));
    let loads: Vec<&Valued> = there.clone().filter(|one| one.reading.item == test.load).collect();
    let diameters: Vec<Decimal> = there.filter(|one| one.reading.item == test.diameter).map(|one| one.value).collect();
    let nth = loads.iter().position(|one| one.reading.record == load.record)?;

    // One diameter may serve all the wires, and a wire may be measured across more than once.
    let own = match diameters.len() {
        0 => return None,
        1 => &diameters[..],
        count if count % loads.len() == 0 => diameters.chunks(count / loads.len()).nth(nth)?,
        _ => return None,
    };
    let diameter = mean(own)?;
    Some(round(PI * diameter * diameter / Decimal::from(4), 4))
}
