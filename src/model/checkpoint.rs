//! SHA-256 as text, and the checkpoint that every document prints. `docs/auditing.md` specifies it.

use sha2::{Digest, Sha256};
use std::fmt;

/// The length of a SHA-256 in hexadecimal.
const HASH_DIGITS: usize = 64;

/// In lower case, two digits to a byte.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The hash of `bytes`, in hexadecimal.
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
    /// Reads one as it is printed, in either case. None if a part is missing or the hash is cut short.
    pub fn parse(word: &str) -> Option<Checkpoint> {
        let word = word.trim().to_ascii_lowercase();
        let [project, entries, hash] = word.split('-').collect::<Vec<_>>()[..] else { return None };
        let entries: i64 = entries.parse().ok()?;
        let is_whole_hash = hash.len() == HASH_DIGITS && hash.bytes().all(|byte| byte.is_ascii_hexdigit());
        if !is_whole_hash || entries <= 0 {
            return None;
        }
        Some(Checkpoint { project: project.to_owned(), entries, hash: hash.to_owned() })
    }
}

impl fmt::Display for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}-{}-{}", self.project, self.entries, self.hash)
    }
}
