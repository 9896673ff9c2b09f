//! Sessions and the throttle on signing in. Both are in memory: a restart signs everyone out, and loses nothing.

use super::locked;
use crate::{
    error::Result,
    model::{Text, sha256, text::match_key},
    workflow::setup::users,
};
use std::{
    collections::HashMap,
    net::IpAddr,
    sync::Mutex,
    time::{Duration, Instant},
};

/// A long shift.
pub const LIFETIME: Duration = Duration::from_secs(14 * 3600);
/// Tries are counted over this long, and no wait is longer.
const WINDOW: Duration = Duration::from_secs(15 * 60);
const TRIES_FOR_A_NAME: u32 = 5;
const TRIES_FROM_AN_ADDRESS: u32 = 40;

#[derive(Clone)]
pub struct Session {
    pub user: String,
    pub csrf: String,
    /// It ends when the password does.
    pub password_hash: String,
    ends: Instant,
    /// Shown once, on the next page.
    flash: Vec<Text>,
}

/// An address, with the name that it tried or with none for all of them.
type Trier = (IpAddr, Option<String>);

#[derive(Default)]
pub struct Sessions {
    /// By the hash of the cookie, so that looking one up tells nothing of the others.
    open: Mutex<HashMap<String, Session>>,
    /// How many tries since the last success, and when the last was.
    tries: Mutex<HashMap<Trier, (u32, Instant)>>,
    /// One hash at a time, since each takes 19 MiB.
    pub hashing: Mutex<()>,
}

impl Sessions {
    /// Returns its cookie.
    pub fn begin(&self, user: &str, password_hash: String, now: Instant) -> Result<String> {
        let (cookie, csrf) = (users::random(40)?, users::random(32)?);
        let mut open = locked(&self.open);
        open.retain(|_, session| session.ends > now);
        open.insert(
            sha256(cookie.as_bytes()),
            Session { user: user.to_owned(), csrf, password_hash, ends: now + LIFETIME, flash: Vec::new() },
        );
        Ok(cookie)
    }

    pub fn find(&self, cookie: &str, now: Instant) -> Option<Session> {
        locked(&self.open).get(&sha256(cookie.as_bytes())).filter(|session| session.ends > now).cloned()
    }

    pub fn end(&self, cookie: &str) {
        locked(&self.open).remove(&sha256(cookie.as_bytes()));
    }

    /// Leaves a message for the next page, and returns the one that was waiting.
    pub fn flash(&self, cookie: &str, lines: Vec<Text>) -> Vec<Text> {
        locked(&self.open)
            .get_mut(&sha256(cookie.as_bytes()))
            .map(|session| std::mem::replace(&mut session.flash, lines))
            .unwrap_or_default()
    }

    /// Counts a try before it is judged, so that many at once gain nothing. Fails with how long to wait.
    pub fn attempt(&self, address: IpAddr, name: &str, now: Instant) -> std::result::Result<(), Duration> {
        let mut tries = locked(&self.tries);
        tries.retain(|_, (_, last)| now - *last < WINDOW * 2);
        let keys = [((address, Some(match_key(name))), TRIES_FOR_A_NAME), ((address, None), TRIES_FROM_AN_ADDRESS)];
        let wait = |(key, free): &(_, u32)| {
            let (count, last) = tries.get(key)?;
            let pause = Duration::from_secs(30 << count.checked_sub(*free)?.min(5)).min(WINDOW);
            (*last + pause).checked_duration_since(now).filter(|left| !left.is_zero())
        };
        keys.iter().filter_map(wait).max().map_or(Ok(()), Err)?;
        for (key, _) in keys {
            let (count, last) = tries.entry(key).or_insert((0, now));
            (*count, *last) = (*count + 1, now);
        }
        Ok(())
    }

    pub fn succeed(&self, address: IpAddr, name: &str) {
        let mut tries = locked(&self.tries);
        tries.remove(&(address, Some(match_key(name))));
        tries.entry((address, None)).and_modify(|(count, _)| *count = count.saturating_sub(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_session_ends_with_its_lifetime() {
        let (sessions, now) = (Sessions::default(), Instant::now());
        let cookie = sessions.begin("inspector", String::new(), now).unwrap();
        assert!(sessions.find(&cookie, now + LIFETIME - Duration::from_secs(1)).is_some());
        assert!(sessions.find(&cookie, now + LIFETIME).is_none() && sessions.find("other", now).is_none());
    }

    #[test]
    fn the_sixth_try_waits_and_each_further_one_twice_as_long() {
        let (sessions, now, here) = (Sessions::default(), Instant::now(), IpAddr::from([127, 0, 0, 1]));
        let after = |seconds| now + Duration::from_secs(seconds);
        (0..5).for_each(|_| sessions.attempt(here, "Inspector", now).unwrap());
        assert_eq!(sessions.attempt(here, "inspector", after(10)), Err(Duration::from_secs(20)));
        assert_eq!(sessions.attempt(here, "auditor", after(10)), Ok(()));
        assert_eq!(sessions.attempt(here, "inspector", after(30)), Ok(()));
        assert_eq!(sessions.attempt(here, "inspector", after(30)), Err(Duration::from_secs(60)));
    }
}
