//! What the pages show. Each handler reads the record into a `…Page`, whose fields are its template's variables.
//!
//! A page's values are worded already, but for the ids of statuses and other words, which the templates look up.

pub mod assets;
pub mod audit;
pub mod backups;
pub mod board;
pub mod downloads;
pub mod history;
mod inputs;
pub mod labels;
pub mod lists;
pub mod lot;
pub mod ncr;
mod parts;
pub mod project;
pub mod record;
pub mod setup;
pub mod signin;
