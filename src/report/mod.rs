//! Findings to paper. Nothing here decides or rounds anything that is printed as a result, or reads the record.
//!
//! Each part uses only those above it:
//!
//! - `page`: a document of blocks, broken into pages and written as a PDF or a workbook. It knows no finding.
//! - `form_template` and `context`: what all the documents of one printing share.
//! - `charts`: the curing curve and the control chart, for paper and as SVG.
//! - `forms`: a subject's report, a pool's, forms K-1 to K-3, field sheets, and the two parties' forms.
//! - `volume`: the handover dossier, bound as one PDF.
//! - `calculation`: the sheet of an analysis.
//! - `reference`: the rules, as Markdown.

pub mod calculation;
mod charts;
mod context;
mod form_template;
mod forms;
mod page;
pub mod reference;
pub mod volume;

pub use charts::svg;
pub use context::PrintContext;
pub use form_template::FormTemplate;
pub use forms::{
    About, CertificateForm, LotStanding, MouldLabel, Papers, PoolReport, Seal, SubjectReport, certificate_form,
    field_sheet, k1_workbook, mould_labels, pool_report, request_form, rollup_forms, subject_report,
};
pub use page::{binder::Sink, picture::Picture, printed::Printed};
