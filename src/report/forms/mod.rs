//! The forms, as documents. A subject's report has these parts, in order:
//!
//! 1. `first_page`: the verdict, and all that stands against it.
//! 2. `k1`: a form for each stage, with every reading; then `spot_check`, if the supervisor has made any.
//! 3. `cure` and `strength`: for a lot, the charts and the arithmetic.
//! 4. `story`: the timeline, the records that count toward no check, and the `papers`: releases,
//!    non-conformances, corrections and attachments; and, when it is issued, the audit leads.
//!
//! `pool`, `rollup` (forms K-2 and K-3), `field_sheet`, `request`, `certificate` and `moulds` are documents of their own.
//! `subject` holds what a report is made from; `facts`, `results` and `signing` hold the pieces that the forms share.

mod certificate;
mod cure;
pub(super) mod facts;
mod field_sheet;
mod first_page;
mod k1;
mod moulds;
mod papers;
mod pool;
mod request;
pub(super) mod results;
pub(super) mod rollup;
pub(super) mod signing;
mod spot_check;
mod story;
pub(super) mod strength;
mod subject;

pub use certificate::{CertificateForm, certificate_form};
pub use field_sheet::field_sheet;
pub use moulds::{MouldLabel, mould_labels};
pub use papers::Papers;
pub use pool::{LotStanding, PoolReport, pool_report};
pub use request::request_form;
pub use rollup::rollup_forms;
pub use subject::{About, Seal, SubjectReport};

use crate::{
    error::Result,
    model::Text,
    report::{
        context::PrintContext,
        page::{document::Document, pdf, printed::Printed, xlsx},
    },
};

/// The whole report on a lot or a delivery.
pub fn subject_report(context: &PrintContext, report: &SubjectReport) -> Result<Printed> {
    let mut document = stamped_document(context, report);
    first_page::write(&mut document, context, report);
    k1::write(&mut document, context, report);
    spot_check::write(&mut document, context, report);
    if let About::Lot(case) = report.about {
        cure::write(&mut document, context, case, report.assessment);
        strength::write(&mut document, context, case, report.assessment);
    }
    story::write(&mut document, context, report);
    pdf::print(&document)
}

/// The K-1 forms alone, a sheet to each.
pub fn k1_workbook(context: &PrintContext, report: &SubjectReport) -> Result<Vec<u8>> {
    let mut document = stamped_document(context, report);
    k1::write(&mut document, context, report);
    xlsx::workbook(&document).map_err(|error| t!("report.no_workbook", cause = error.to_string()).into())
}

fn stamped_document(context: &PrintContext, report: &SubjectReport) -> Document {
    let title = Text::join([Text::same(&report.assessment.id), report.title(context)], " ", " ");
    let mut document = context.document(&title);
    document.stamp = report.stamp().map(|stamp| document.say(stamp.word));
    document
}
