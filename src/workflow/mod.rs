//! The use cases. Each is whole in itself, so that every front end behaves alike.

pub mod calculate;
pub mod decide;
pub mod demo;
pub mod inspect;
pub mod json;
pub mod publish;
pub mod record;
pub mod setup;
pub mod snapshot;
