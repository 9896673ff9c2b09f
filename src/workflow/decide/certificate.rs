//! The interim hand-over certificate (中间交工证书; DB43/T 1206-2016 7.1.13), on which a lot is paid for.

use crate::{
    error::Result,
    model::{Certificate, Lang, Made},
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

/// Issues the certificate of an accepted lot, with the opinion in `intent`; or gives the one that it has.
pub fn issue(store: &Store, intent: &Intent, lot: &str, lang: Lang) -> Result<Certified> {
    store.write(intent, |writer| {
        let snapshot = Snapshot::new(writer.reader())?;
        let lot = snapshot.lot(lot)?;
        let acceptance = snapshot.reader.acceptance(&lot.id)?.ok_or_else(|| t!("parties.not_accepted", lot = lot.id))?;
        if let Some(issued) = snapshot.reader.certificate(&acceptance)? {
            let printed = handover::issued_certificate(&snapshot, &lot, &issued, lang)?;
            return Ok(Certified { id: Certificate::id_of(issued.number), is_new: false, printed });
        }

        access::allow(writer, Permission::Supervise)?;
        let assessment = snapshot.assess_lot(&lot)?;
        if assessment.is_overturned() {
            return Err(t!("parties.overturned", lot = lot.id).into());
        }
        let number = snapshot.reader.next_certificate()?;
        let made =
            Made { entry: writer.entry(), at: writer.now(), by: intent.user.clone(), reason: intent.reason.clone() };
        let printed = handover::fresh_certificate(&snapshot, &lot, number, &made, lang)?;
        writer.certificate(&lot.id, &acceptance, lang, &printed.bytes)?;
        Ok(Certified { id: Certificate::id_of(number), is_new: true, printed })
    })
}
