//! What a project is given once: its file, users, keys and rule packs.

pub mod init;
pub mod keys;
pub mod packs;
pub mod project;
pub mod users;
