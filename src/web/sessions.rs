//! Who is signed in. It is kept in memory: a restart signs everyone out, and loses nothing.

use super::lock::locked;
use crate::{
    error::Result,
    model::{Text, sha256},
    workflow::setup::users,
};
use std::{
    collections::HashMap,
    mem,
    sync::Mutex,
    time::{Duration, Instant},
};

/// How long a session lasts: a long shift.
pub const LIFETIME: Duration = Duration::from_secs(14 * 3600);

const COOKIE_CHARACTERS: usize = 40;
const CSRF_CHARACTERS: usize = 32;

/// One sign-in, on one browser.
#[derive(Clone)]
pub struct Session {
    pub user: String,
    /// What each of its POSTs must carry.
    pub csrf: String,
    /// Of the password that it was begun with. It ends when that password does.
    pub password_hash: String,
    ends: Instant,
    /// Shown once, on the next page.
    flash: Vec<Text>,
}

/// The sessions that have been begun and not ended.
#[derive(Default)]
pub struct Sessions {
    /// By the hash of the cookie, so that looking one up tells nothing of the others.
    open: Mutex<HashMap<String, Session>>,
}

impl Sessions {
    /// Returns the new session's cookie. Those that have run out are dropped.
    pub fn begin(&self, user: &str, password_hash: String, now: Instant) -> Result<String> {
        let cookie = users::random(COOKIE_CHARACTERS)?;
        let csrf = users::random(CSRF_CHARACTERS)?;
        let session = Session { user: user.to_owned(), csrf, password_hash, ends: now + LIFETIME, flash: Vec::new() };

        let mut open = locked(&self.open);
        open.retain(|_, session| session.ends > now);
        open.insert(key(&cookie), session);
        Ok(cookie)
    }

    /// None if the cookie is unknown, or its session has run out.
    pub fn find(&self, cookie: &str, now: Instant) -> Option<Session> {
        locked(&self.open).get(&key(cookie)).filter(|session| session.ends > now).cloned()
    }

    /// Signs out.
    pub fn end(&self, cookie: &str) {
        locked(&self.open).remove(&key(cookie));
    }

    /// Leaves lines for the next page to show, in place of any that were waiting.
    pub fn leave_flash(&self, cookie: &str, lines: Vec<Text>) {
        if let Some(session) = locked(&self.open).get_mut(&key(cookie)) {
            session.flash = lines;
        }
    }

    /// The lines that were waiting. They wait no longer.
    pub fn take_flash(&self, cookie: &str) -> Vec<Text> {
        match locked(&self.open).get_mut(&key(cookie)) {
            Some(session) => mem::take(&mut session.flash),
            None => Vec::new(),
        }
    }
}

fn key(cookie: &str) -> String {
    sha256(cookie.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_session_ends_with_its_lifetime() {
        let sessions = Sessions::default();
        let now = Instant::now();
        let cookie = sessions.begin("inspector", String::new(), now).unwrap();

        assert!(sessions.find(&cookie, now + LIFETIME - Duration::from_secs(1)).is_some());
        assert!(sessions.find(&cookie, now + LIFETIME).is_none());
        assert!(sessions.find("other", now).is_none());
    }
}
