//! The size, shape and cleanness of a delivery's fibres. Percentages are rounded to 0.1 before they are judged.

use super::sets::{self, Valued, numbers, report_set, set_size, show_worst_mean, show_worst_rate};
use crate::{
    model::{
        Status, Text,
        number::{HUNDRED, mean, percent, round, round_clear_of_limits},
    },
    rules::{
        finding::Finding,
        methods::{context::RuleContext, rate::fails_if, sampling},
    },
};
use rust_decimal::Decimal;

/// Length or diameter: enough of the set in range, and its mean too.
pub fn size(context: &RuleContext, least_pct: Decimal) -> Option<Finding> {
    let readings = numbers(context);
    let size = set_size(context);
    let limit = context.limit();
    let mut finding = context.finding();
    sampling::count_any(context, &mut finding, readings.len());
    finding.points = readings.iter().map(|one| one.point(one.value, limit.judge(one.value))).collect();
    if let Some(missing) = limit.missing {
        finding.raise(Status::Incomplete, missing);
        return Some(finding);
    }

    let mut rates = Vec::new();
    let mut means = Vec::new();
    for (index, set) in readings.chunks(size).enumerate() {
        let bad = set.iter().filter(|one| !limit.window.contains(one.value)).count();
        // Fibres that are still to be measured are taken as good.
        let rate = round(percent(size - bad, size)?, 1);
        let has_too_few_good = rate < least_pct;
        if set.len() < size {
            let text = t!("finding.size_part", count = set.len(), size, bad);
            report_set(&mut finding, index, fails_if(has_too_few_good), text);
            if index > 0 && !has_too_few_good {
                let out: Vec<Valued> = set.iter().copied().filter(|one| !limit.window.contains(one.value)).collect();
                sets::hold_back(&mut finding, &out);
            }
            if index == 0 || has_too_few_good {
                rates.push(round(percent(set.len() - bad, set.len())?, 1));
            }
            continue;
        }
        let mean = mean(&sets::values(set))?;
        let shown = round_clear_of_limits(mean, 3, limit.window.edges());
        let text = t!("finding.size_set", good = size - bad, size, rate, least = least_pct, mean = shown);
        report_set(&mut finding, index, fails_if(has_too_few_good || !limit.window.contains(mean)), text);
        rates.push(rate);
        means.push(shown);
    }
    show_worst_rate(&mut finding, rates);
    show_worst_mean(&mut finding, means.into_iter().max_by_key(|mean| limit.window.excess(*mean)));
    Some(finding)
}

/// Each reading is a count of misshapen fibres, and a set by itself. It counts only if its sample is whole.
pub fn shape(context: &RuleContext, sample: Decimal) -> Option<Finding> {
    let window = context.limit().window;
    let mut finding = context.finding();
    let mut rates = Vec::new();
    let mut left_over = Vec::new();
    for (index, one) in numbers(context).into_iter().enumerate() {
        let bad = one.value;
        let of = one.reading.out_of.unwrap_or(sample);
        let is_whole = of >= sample;
        // Fibres that are still to be looked at are taken as good.
        let rate = round(percent(of.max(sample) - bad, of.max(sample))?, 1);
        let status = fails_if(!window.contains(HUNDRED - rate));
        let text = if is_whole {
            Text::same(format!("({of} − {bad}) ÷ {of} = {rate} %"))
        } else {
            t!("finding.shape_part", bad, of, sample)
        };
        report_set(&mut finding, index, status, text);
        let point = one.point(format!("{bad}/{of}"), status);
        if is_whole {
            finding.points.push(point);
            left_over.clear();
        } else {
            finding.add_uncounted(point, t!("finding.shape_part", bad, of, sample));
            if percent(bad, of).is_some_and(|share| !window.contains(share)) {
                left_over.push(one);
            }
        }
        if is_whole || status == Status::Fail {
            rates.push(rate);
        }
    }
    let whole = finding.points.iter().filter(|point| point.counted).count();
    sampling::count_any(context, &mut finding, whole);
    if whole > 0 {
        sets::hold_back(&mut finding, &left_over);
    }
    show_worst_rate(&mut finding, rates);
    Some(finding)
}

/// Each reading is the grams of impurity in one sample, and a set's mean share is judged.
pub fn impurity(context: &RuleContext, sample_g: Decimal) -> Option<Finding> {
    let readings = numbers(context);
    let size = set_size(context);
    let window = context.limit().window;
    let mut finding = context.finding();
    sampling::count_any(context, &mut finding, readings.len());

    let mut means = Vec::new();
    for (index, set) in readings.chunks(size).enumerate() {
        let mut sum = Decimal::ZERO;
        let mut sums = Vec::new();
        for Valued { value: grams, .. } in set {
            let share = round(percent(*grams, sample_g)?, 1);
            sum += share;
            sums.push(format!("{grams} ÷ {sample_g} = {share} %"));
        }
        // A sample that is still to be weighed is taken as clean.
        let mean = round(sum / Decimal::from(size), 1);
        let status = fails_if(!window.contains(mean));
        let each = Text::list(sums);
        if set.len() == size {
            report_set(&mut finding, index, status, t!("finding.impurity_set", each, mean));
            means.push(mean);
        } else {
            report_set(&mut finding, index, status, t!("finding.impurity_part", each));
            if index > 0 && !window.contains(round(sum / Decimal::from(set.len()), 1)) {
                sets::hold_back(&mut finding, set);
            }
        }
        finding.points.extend(set.iter().map(|one| one.point(one.value, status)));
    }
    show_worst_mean(&mut finding, means.into_iter().max());
    Some(finding)
}
