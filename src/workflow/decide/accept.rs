//! Acceptance (GDJTG/T A01-2015 10.4), and the lifting of one.

use super::refusal;
use crate::{
    error::Result,
    model::{Acceptance, Lang, Lot, Made, text::match_key},
    report::{Printed, Seal},
    store::{Intent, IssuedReport, Store, Writer},
    workflow::{
        inspect::audit::{self, Lead},
        publish::report,
        setup::keys::Key,
        snapshot::{
            Snapshot,
            access::{self, Permission},
            blockers,
        },
    },
};

/// An acceptance as it was recorded, with the report that it issued.
pub struct Accepted {
    pub acceptance: Acceptance,
    pub printed: Printed,
    /// The lot's audit leads, which that report prints.
    pub leads: Vec<Lead>,
}

/// The report is printed, signed if there is a `key`, and kept, in the same transaction that finds the lot fit.
pub fn accept(store: &Store, intent: &Intent, lot: &str, lang: Lang, key: Option<&Key>) -> Result<Accepted> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        let snapshot = Snapshot::new(writer.reader())?;
        let lot = snapshot.lot(lot)?;
        writer.ensure_open(&lot.id)?;
        let public_key = key.map(Key::public);
        let public_key = public_key.as_deref();
        ensure_fit(&snapshot, &lot, &intent.user, public_key)?;

        let made =
            Made { entry: writer.entry(), at: writer.now(), by: intent.user.clone(), reason: intent.reason.clone() };
        let leads = audit::of_lot(&snapshot, &lot)?;
        let rows: Vec<_> = leads.iter().map(Lead::row).collect();
        let seal = Seal { made: &made, public_key, leads: &rows };
        let printed = report::fresh_lot_report(&snapshot, &lot, lang, Some(seal))?;
        let signature = match key {
            Some(key) => Some(sign(writer, key, &printed.bytes)?),
            None => None,
        };

        let packs = snapshot.registry.versions();
        let signed = public_key.zip(signature.as_deref());
        writer.acceptance(&lot.id, &IssuedReport { pdf: &printed.bytes, lang, packs: &packs, signed })?;
        Ok(Accepted { acceptance: snapshot.acceptance(&lot.id)?, printed, leads })
    })
}

/// Refuses with all that keeps this user from accepting the lot with this key.
fn ensure_fit(snapshot: &Snapshot, lot: &Lot, user: &str, public_key: Option<&str>) -> Result<()> {
    let assessment = snapshot.assess_lot(lot)?;
    let mut unmet = blockers::acceptance_blockers(snapshot, lot, &assessment, user)?;
    if let Some(public_key) = public_key
        && let Some(owner) = snapshot.reader.key_owner(public_key)?
        && match_key(&owner) != match_key(user)
    {
        unmet.push(t!("input.others_key", owner, user));
    }

    if !unmet.is_empty() {
        return Err(refusal::listing(t!("input.not_accepted", lot = lot.id), &unmet));
    }
    Ok(())
}

/// Signs the report together with the record's checkpoint. A key that is new to the record becomes the user's.
fn sign(writer: &mut Writer, key: &Key, pdf: &[u8]) -> Result<String> {
    let (checkpoint, _) = writer.reader().head()?;
    let comment = format!("uhpc-qc checkpoint {checkpoint} timestamp:{}", writer.now().timestamp());
    let signature = key.sign(pdf, &comment)?;

    let public_key = key.public();
    if writer.reader().key_owner(&public_key)?.is_none() {
        let user = writer.user().to_owned();
        writer.key(&user, &public_key)?;
    }
    Ok(signature)
}

/// Lifts a lot's acceptance, for the reason in `intent`. The report that was issued stays in the record.
pub fn reopen(store: &Store, intent: &Intent, lot: &str) -> Result<()> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        let snapshot = Snapshot::new(writer.reader())?;
        let lot = snapshot.lot(lot)?;
        writer.reopen(&snapshot.acceptance(&lot.id)?)
    })
}
