//! Acceptance (GDJTG/T A01-2015 10.4), and the lifting of one.

use super::release::refusal;
use crate::{
    error::Result,
    model::{Acceptance, Lang, Made, text::match_key},
    report::{Printed, Seal},
    store::{Intent, Issued, Store},
    workflow::{
        setup::keys::Key,
        snapshot::{
            Snapshot,
            access::{Permission, allow},
        },
    },
};

pub struct Accepted {
    pub acceptance: Acceptance,
    pub printed: Printed,
}

/// The report is printed, signed and kept in the same transaction that finds the lot fit.
pub fn accept(store: &Store, intent: &Intent, lot: &str, lang: Lang, key: Option<&Key>) -> Result<Accepted> {
    store.write(intent, |writer| {
        allow(writer, Permission::Supervise)?;
        let (reader, snapshot) = (writer.reader(), Snapshot::new(writer.reader())?);
        let lot = snapshot.lot(lot)?;
        writer.ensure_open(&lot.id)?;
        let assessment = snapshot.with_lot(&lot, |_, assessment| Ok(assessment))?;
        let mut unmet =
            crate::workflow::snapshot::blockers::acceptance_blockers(&snapshot, &lot, &assessment, &intent.user)?;
        let public_key = key.map(Key::public);
        let owner = public_key.as_ref().map(|key| reader.key_owner(key)).transpose()?.flatten();
        unmet.extend(
            owner
                .as_ref()
                .filter(|owner| match_key(owner) != match_key(&intent.user))
                .map(|owner| t!("input.others_key", owner, user = intent.user)),
        );
        if !unmet.is_empty() {
            return Err(refusal(t!("input.not_accepted", lot = lot.id), &unmet));
        }
        let made =
            Made { entry: writer.entry(), at: writer.now(), by: intent.user.clone(), reason: intent.reason.clone() };
        let printed = crate::workflow::publish::report::lot_report(
            &snapshot,
            &lot,
            lang,
            Some(Seal { made: &made, public_key: public_key.as_deref() }),
        )?;
        let comment = format!("uhpc-qc checkpoint {} timestamp:{}", reader.head()?.0, made.at.timestamp());
        let signature = key.map(|key| key.sign(&printed.bytes, &comment)).transpose()?;
        if let (Some(key), None) = (&public_key, owner) {
            writer.key(&intent.user, key)?;
        }
        let packs = snapshot
            .registry
            .packs
            .iter()
            .map(|pack| format!("{} {}", pack.id, pack.version))
            .collect::<Vec<_>>()
            .join("; ");
        writer.acceptance(
            &lot.id,
            &Issued {
                pdf: &printed.bytes,
                lang,
                packs: &packs,
                signed: public_key.as_deref().zip(signature.as_deref()),
            },
        )?;
        Ok(Accepted { acceptance: snapshot.acceptance(&lot.id)?, printed })
    })
}

/// `intent` has the reason. The report that was issued stays in the record.
pub fn reopen(store: &Store, intent: &Intent, lot: &str) -> Result<()> {
    store.write(intent, |writer| {
        allow(writer, Permission::Supervise)?;
        let snapshot = Snapshot::new(writer.reader())?;
        writer.reopen(&snapshot.acceptance(&snapshot.lot(lot)?.id)?)
    })
}
