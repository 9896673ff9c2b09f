//! Work on many subjects, shared between two cores.

use crate::{error::Result, workflow::snapshot::Snapshot};

/// Fewer than this are not worth a second thread.
const FEW: usize = 8;

/// What `work` makes of each, in order. The second half is done on another connection, where one can be had.
pub(super) fn map<S: Sync, T: Send>(
    snapshot: &Snapshot,
    subjects: &[S],
    work: impl Fn(&Snapshot, &S) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let each = |snapshot: &Snapshot, part: &[S]| part.iter().map(|one| work(snapshot, one)).collect::<Result<Vec<T>>>();
    let second = if subjects.len() < FEW { None } else { snapshot.reader.second() };
    let Some(second) = second else { return each(snapshot, subjects) };

    let (earlier, later) = subjects.split_at(subjects.len() / 2);
    let (here, there) =
        second.run_in_parallel(|reader| each(&Snapshot::new(reader)?, later), || each(snapshot, earlier));
    let mut all = here?;
    // Only the first connection's errors are worded for the user, so it meets any fault again.
    all.extend(there.or_else(|_| each(snapshot, later))?);
    Ok(all)
}
