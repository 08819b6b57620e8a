//! Taking changes back: what that needs, and this replica's undo and redo stacks.

mod reversal;
mod revivable;
mod stacks;

pub use reversal::{Reversal, Switch};
pub use revivable::RevivableIds;
pub use stacks::{Direction, EditedRange, Grouping, Step, UndoStacks};
