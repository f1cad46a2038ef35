//! `elkhorn robot`: ROBOT's command line, run here if all of it is supported, and else by ROBOT.

mod hand_over;
mod own_options;
mod translate;

pub use hand_over::{hand_over, is_at_hand};
pub use own_options::{Words, separate};
pub use translate::translate;
