//! Slows down the guessing of passwords. After a few free tries, each wait is twice as long as the last.

use super::lock::locked;
use crate::model::text::match_key;
use std::{
    collections::HashMap,
    net::IpAddr,
    sync::{Mutex, MutexGuard},
    time::{Duration, Instant},
};

const FREE_TRIES_FOR_A_NAME: u32 = 5;
const FREE_TRIES_FROM_AN_ADDRESS: u32 = 40;

const FIRST_WAIT: Duration = Duration::from_secs(30);
const LONGEST_WAIT: Duration = Duration::from_secs(15 * 60);
/// Tries are forgotten this long after the last of them.
const MEMORY: Duration = LONGEST_WAIT.saturating_mul(2);

/// Whose tries are counted together.
#[derive(PartialEq, Eq, Hash)]
enum Trier {
    /// One address, trying one name.
    Name(IpAddr, String),
    /// One address, whatever name it tries.
    Address(IpAddr),
}

impl Trier {
    fn name(address: IpAddr, name: &str) -> Trier {
        Trier::Name(address, match_key(name))
    }

    fn free_tries(&self) -> u32 {
        match self {
            Trier::Name(..) => FREE_TRIES_FOR_A_NAME,
            Trier::Address(_) => FREE_TRIES_FROM_AN_ADDRESS,
        }
    }
}

/// One trier's tries that have not succeeded.
struct Tries {
    count: u32,
    last: Instant,
}

impl Tries {
    /// How long until the next try is allowed. None if it is allowed now.
    fn wait(&self, free_tries: u32, now: Instant) -> Option<Duration> {
        let doublings = self.count.checked_sub(free_tries)?;
        let pause = FIRST_WAIT.saturating_mul(2u32.saturating_pow(doublings)).min(LONGEST_WAIT);
        (self.last + pause).checked_duration_since(now).filter(|left| !left.is_zero())
    }
}

/// The recent tries at signing in. They are kept in memory alone.
#[derive(Default)]
pub struct Throttle {
    tries: Mutex<HashMap<Trier, Tries>>,
    hashing: Mutex<()>,
}

impl Throttle {
    /// Counts a try before it is judged, so that many at once gain nothing. Fails with how long to wait.
    pub fn attempt(&self, address: IpAddr, name: &str, now: Instant) -> Result<(), Duration> {
        let mut all = locked(&self.tries);
        all.retain(|_, tries| now - tries.last < MEMORY);

        let triers = [Trier::name(address, name), Trier::Address(address)];
        let waits = triers.iter().filter_map(|trier| all.get(trier)?.wait(trier.free_tries(), now));
        if let Some(wait) = waits.max() {
            return Err(wait);
        }

        for trier in triers {
            let tries = all.entry(trier).or_insert(Tries { count: 0, last: now });
            tries.count += 1;
            tries.last = now;
        }
        Ok(())
    }

    /// A right password clears its name's tries, but takes only itself off its address's.
    pub fn succeed(&self, address: IpAddr, name: &str) {
        let mut all = locked(&self.tries);
        all.remove(&Trier::name(address, name));
        if let Some(tries) = all.get_mut(&Trier::Address(address)) {
            tries.count = tries.count.saturating_sub(1);
        }
    }

    /// Hold this while hashing a password: one is hashed at a time, since each takes 19 MiB.
    pub fn turn_to_hash(&self) -> MutexGuard<'_, ()> {
        locked(&self.hashing)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sixth_try_waits_and_each_further_one_twice_as_long() {
        let throttle = Throttle::default();
        let here = IpAddr::from([127, 0, 0, 1]);
        let now = Instant::now();
        let after = |seconds| now + Duration::from_secs(seconds);
        for _ in 0..5 {
            throttle.attempt(here, "Inspector", now).unwrap();
        }

        assert_eq!(throttle.attempt(here, "inspector", after(10)), Err(Duration::from_secs(20)));
        assert_eq!(throttle.attempt(here, "auditor", after(10)), Ok(()));
        assert_eq!(throttle.attempt(here, "inspector", after(30)), Ok(()));
        assert_eq!(throttle.attempt(here, "inspector", after(30)), Err(Duration::from_secs(60)));
    }

    #[test]
    fn no_wait_is_longer_than_a_quarter_of_an_hour() {
        let now = Instant::now();
        let wait = |count| Tries { count, last: now }.wait(5, now).map(|wait| wait.as_secs());
        assert_eq!([4, 9, 10, 1000].map(wait), [None, Some(480), Some(900), Some(900)]);
    }
}
