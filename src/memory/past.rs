//! Reading old versions, alike for a history on its own and for a document.

use super::{Rewind, Serial, Timeline};
use crate::content::Source;
use crate::error::Result;
use crate::patch::Patch;
use crate::text::Text;

pub trait Past {
    fn timeline(&self) -> &Timeline;

    fn present(&self) -> &dyn Source<Text>;

    /// The way back from the present to `serial`. An error names the nearest serials that can be read.
    fn rewind_to(&self, serial: Serial) -> Result<Rewind>;

    /// O(text + history since then).
    fn text_at(&self, serial: Serial) -> Result<Text> {
        Ok(self.rewind_to(serial)?.earlier_text(self.present()))
    }

    /// The difference between two versions, in either direction.
    fn diff(&self, from: Serial, to: Serial) -> Result<Patch> {
        Ok(Patch::diff(&self.text_at(from)?, &self.text_at(to)?))
    }
}
