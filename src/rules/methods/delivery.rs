//! A delivery's own papers and size.

use super::{context::RuleContext, rate};
use crate::{
    model::{Status, Text},
    rules::finding::{Finding, Point},
};

/// What a certificate's cell may say in place of a number.
const LACKING: [&str; 10] =
    ["未提供", "待补", "后补", "不合格", "无合格证", "遗失", "missing", "pending", "to follow", "not supplied"];
const DENYING_CHARACTERS: [char; 7] = ['无', '無', '未', '不', '没', '缺', '待'];
const DENYING_WORDS: [&str; 7] = ["no", "not", "none", "without", "awaited", "lost", "unavailable"];

pub fn certificate(context: &RuleContext) -> Option<Finding> {
    let certificate = &context.subject.delivery?.records.delivery.certificate;
    let mut finding = context.finding();
    finding.count(certificate.as_deref().is_some_and(|text| !says_there_is_none(text)).into(), 1);
    match certificate {
        Some(text) if says_there_is_none(text) => finding.raise(Status::Incomplete, t!("story.not_a_number", text)),
        Some(number) => finding.note(t!("finding.certificate", number)),
        None => finding.raise(Status::Incomplete, t!("finding.no_certificate")),
    }
    Some(finding)
}

/// `无合格证` is no certificate's number. A denial counts only where there is no digit, so `No. 17` and `无锡-17` are.
fn says_there_is_none(text: &str) -> bool {
    let text = text.to_lowercase();
    let denies = text.contains(DENYING_CHARACTERS)
        || text.split(|c: char| !c.is_alphabetic()).any(|word| DENYING_WORDS.contains(&word));
    LACKING.iter().any(|phrase| text.contains(phrase)) || (denies && !text.contains(char::is_numeric))
}

pub fn size(context: &RuleContext) -> Option<Finding> {
    let delivery = &context.subject.delivery?.records.delivery;
    let Some(tonnes) = delivery.quantity_t.filter(|tonnes| !tonnes.is_zero()) else {
        let mut finding = context.finding();
        finding.raise(Status::Incomplete, t!("finding.no_tonnage"));
        return Some(finding);
    };
    let point = Point::new(vec![delivery.record], Text::default(), tonnes, context.limit().judge(tonnes));
    rate::of_derived(context, vec![point])
}
