//! What a change says of itself, for the history.
//!
//! A note is an annotation, so it reaches every replica and every store along with its change.

use crate::moment::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Note {
    /// The text in its extent was restored from the version of this time. The initial state's is 0.
    Restored { from: Time },
    /// The change holds edits that were made offline between these times.
    Offline { from: Time, to: Time },
}
