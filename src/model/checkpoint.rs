//! SHA-256 as text, and the checkpoint that every document prints. `docs/auditing.md` specifies it.

use sha2::{Digest, Sha256};
use std::fmt;

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn sha256(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

/// The journal's head as one word: the project, the number of entries and the last entry's hash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    pub project: String,
    pub entries: i64,
    pub hash: String,
}

impl Checkpoint {
    pub fn parse(word: &str) -> Option<Checkpoint> {
        let word = word.trim().to_ascii_lowercase();
        let [project, entries, hash] = word.split('-').collect::<Vec<_>>()[..] else { return None };
        let whole = hash.len() == 64 && hash.bytes().all(|byte| byte.is_ascii_hexdigit());
        let entries = entries.parse().ok().filter(|entries| whole && *entries > 0)?;
        Some(Checkpoint { project: project.to_owned(), entries, hash: hash.to_owned() })
    }
}

impl fmt::Display for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}-{}-{}", self.project, self.entries, self.hash)
    }
}
