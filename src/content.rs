//! What text and its styles have in common, so that one patch algebra serves both.

use std::ops::Range;

/// Something that ranges of content can be read from.
pub trait Source<C: Default> {
    fn length(&self) -> usize;

    /// Appends the content in `range`, which must be in bounds.
    fn read(&self, range: Range<usize>, into: &mut C);

    fn slice(&self, range: Range<usize>) -> C {
        let mut content = C::default();
        self.read(range, &mut content);
        content
    }

    fn all(&self) -> C {
        self.slice(0..self.length())
    }
}

/// What a patch can insert.
pub trait Content: Source<Self> + Clone + Default {}
