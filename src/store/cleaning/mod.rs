//! Keeping a whole catalogue clean: its problems, mass changes, and duplicates.

mod changing;
mod duplicates;
mod merging;
mod problems;

pub use changing::{Edit, Edited, Editing, Mode};
pub use duplicates::Twins;
pub use merging::{is_merged_away, listed, rightful_holder, successor};
pub use problems::{Fault, Problems, Trouble};
