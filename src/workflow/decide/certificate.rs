//! The interim hand-over certificate (中间交工证书; DB43/T 1206-2016 7.1.13), on which a lot is paid for.

use crate::{
    error::Result,
    model::{Certificate, Lang, Made, Text},
    report::Printed,
    store::{Intent, Store},
    workflow::{
        publish::handover,
        snapshot::{
            Snapshot,
            access::{self, Permission},
        },
    },
};

/// A lot's certificate, with its PDF.
pub struct Certified {
    /// `IHC-3`.
    pub id: String,
    /// False if it was issued before.
    pub is_new: bool,
    pub printed: Printed,
}

impl Certified {
    pub fn headline(&self, lot: &str) -> Text {
        let id = &self.id;
        if self.is_new { t!("parties.certified", lot, id) } else { t!("parties.certified_before", lot, id) }
    }
}

/// Issues the certificate of an accepted lot, with the opinion in `intent`; or gives the one that it has.
pub fn issue(store: &Store, intent: &Intent, lot: &str, lang: Lang) -> Result<Certified> {
    store.write(intent, |writer| {
        let snapshot = Snapshot::new(writer.reader())?;
        let lot = snapshot.lot(lot)?;
        let acceptance =
            snapshot.reader.acceptance(&lot.id)?.ok_or_else(|| t!("parties.not_accepted", lot = lot.id))?;
        if snapshot.reader.certificate(&acceptance)?.is_some() {
            let (issued, printed) = handover::certificate(&snapshot, &lot, lang)?;
            return Ok(Certified { id: Certificate::id_of(issued.number), is_new: false, printed });
        }

        access::allow(writer, Permission::Supervise)?;
        let number = snapshot.reader.next_certificate()?;
        let made =
            Made { entry: writer.entry(), at: writer.now(), by: intent.user.clone(), reason: intent.reason.clone() };
        let printed = handover::fresh_certificate(&snapshot, &lot, number, &made, lang)?;
        writer.certificate(&lot.id, &acceptance, lang, &printed.bytes)?;
        Ok(Certified { id: Certificate::id_of(number), is_new: true, printed })
    })
}
