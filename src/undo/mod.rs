//! Taking changes back: this replica's undo and redo stacks, and the window of everyone's recent changes.

mod id_set;
mod reversal;
mod stacks;
mod wanted;
mod window;

pub use reversal::{Reversal, Switch};
pub use stacks::{Direction, Footprint, Grouping, Step, Touch, UndoStacks};
pub use wanted::Wanted;
pub use window::{Recent, Window};
