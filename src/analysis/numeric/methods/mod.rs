//! The equations of each method of `assess`.

pub mod bending;
pub mod cracking;
pub mod deck;
pub mod shear;
pub mod stirrups;
pub mod stud;
pub mod ultimate;
