//! Taking changes back: this replica's undo and redo stacks, and the window of everyone's recent changes.

mod reversal;
mod stacks;
mod window;

pub use reversal::{Reversal, Switch, Wanted};
pub use stacks::{Direction, Grouping, Step, UndoStacks};
pub use window::{Recent, Window};
