//! Reading old versions, alike for a history on its own and for a document.

use super::{Chain, Characters, Rewind, Snapshot, Timeline};
use crate::content::Source;
use crate::error::Result;
use crate::moment::Serial;
use crate::patch::Patch;
use crate::sequence::Sequence;
use crate::text::Text;

/// A timeline, with the present that it leads back from.
pub struct Past<'a> {
    pub timeline: &'a Timeline,
    pub present: &'a dyn Source<Text>,
    /// A document's characters, with their ids and formatting.
    pub sequence: Option<&'a Sequence>,
    /// The way back from the edits of an open transaction.
    pub uncommitted: Option<Rewind>,
}

impl Past<'_> {
    /// The way back from the present to `serial`. O(history since then).
    pub fn rewind_to(&self, serial: Serial) -> Result<Rewind> {
        self.timeline.check_readable(serial)?;
        let mut chain = Chain::new(self.present.length());
        self.uncommitted.iter().for_each(|rewind| chain.add(rewind));
        self.timeline.rewind(serial, self.timeline.serial(), &mut chain);
        Ok(chain.finish())
    }

    pub fn text_at(&self, serial: Serial) -> Result<Text> {
        Ok(self.rewind_to(serial)?.earlier_text(self.present))
    }

    pub fn snapshot_at(&self, serial: Serial) -> Result<Snapshot> {
        Ok(self.snapshot(&self.rewind_to(serial)?))
    }

    /// The difference between two versions, in either direction.
    pub fn diff(&self, from: Serial, to: Serial) -> Result<Patch> {
        Ok(Patch::diff(&self.text_at(from)?, &self.text_at(to)?))
    }

    /// The version that `rewind` leads to from the present.
    pub fn snapshot(&self, rewind: &Rewind) -> Snapshot {
        Snapshot::new(self.present, self.sequence, rewind)
    }

    /// That version's very characters, if they are known.
    pub fn characters(&self, rewind: &Rewind) -> Option<Vec<Characters>> {
        rewind.ids.as_ref()?.earlier_characters(self.sequence?, rewind.text.new_len())
    }
}
