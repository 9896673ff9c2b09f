//! The keys of each method's table in a description. A demand is read as given: None if it is not, and without the
//! importance factor.

pub mod bending;
pub mod cracking;
pub mod deck;
mod parts;
pub mod shear;
pub mod stirrups;
pub mod stud;
pub mod ultimate;
