//! One step of history.

use std::fmt;

use smallvec::SmallVec;

use crate::content::Source;
use crate::id::Author;
use crate::limits::MAX_VERSION_AUTHORS;
use crate::patch::{Patch, Patched};
use crate::style::{Style, Styles};
use crate::text::Text;

/// A state's number in one replica's history. The initial state is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Serial(pub u64);

impl Serial {
    pub fn next(self) -> Serial {
        Serial(self.0 + 1)
    }
}

impl fmt::Display for Serial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Milliseconds since 1970.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Time(pub u64);

/// A version, and the way back from it to the one before.
#[derive(Clone, Debug)]
pub struct Layer {
    pub serial: Serial,
    pub time: Time,
    /// The named authors of the changes in this layer, in order of appearance.
    pub authors: SmallVec<[Author; 2]>,
    pub rewind: Rewind,
}

impl Layer {
    pub fn new(serial: Serial, time: Time, rewind: Rewind) -> Layer {
        Layer { serial, time, authors: SmallVec::new(), rewind }
    }

    pub fn credit(&mut self, author: &Author) {
        if author.is_named() && self.authors.len() < MAX_VERSION_AUTHORS && !self.authors.contains(author) {
            self.authors.push(author.clone());
        }
    }
}

/// Patches from a state to an earlier one.
#[derive(Clone, Debug)]
pub struct Rewind {
    pub text: Patch,
    /// None when the earlier state is plain text, so that unformatted documents pay nothing.
    pub styles: Option<Patch<Styles>>,
}

impl Rewind {
    pub fn plain(text: Patch) -> Rewind {
        Rewind { text, styles: None }
    }

    /// Joins consecutive rewinds, newest first, that start from a state of `length` units.
    pub fn chain(length: usize, rewinds: &[&Rewind]) -> Rewind {
        if rewinds.is_empty() {
            return Rewind { text: Patch::identity(length), styles: Some(Patch::identity(length)) };
        }
        let texts: Vec<_> = rewinds.iter().map(|rewind| &rewind.text).collect();
        let styles: Option<Vec<_>> = rewinds.iter().map(|rewind| rewind.styles.as_ref()).collect();
        Rewind { text: Patch::compose_all(&texts), styles: styles.map(|styles| Patch::compose_all(&styles)) }
    }

    /// The way from the state that this leads to, to the one that `further` leads to.
    pub fn onwards_to(&self, further: &Rewind, present: &(impl Source<Text> + Source<Styles>)) -> Rewind {
        let text = self.text.invert(present).compose(&further.text);
        let styles = self.styles.as_ref().zip(further.styles.as_ref());
        Rewind {
            text: text.squashed(&Patched::new(present, &self.text)),
            styles: styles.map(|(ours, theirs)| ours.invert(present).compose(theirs)),
        }
    }

    /// The earlier text. It is repaired because loading does not replay history to check every cut.
    pub fn earlier_text(&self, present: &dyn Source<Text>) -> Text {
        Patched::new(present, &self.text).all().repaired()
    }

    pub fn earlier_styles(&self, present: &dyn Source<Styles>) -> Styles {
        match &self.styles {
            Some(patch) => Patched::new(present, patch).all(),
            None => Styles::uniform(self.text.new_len(), &Style::default()),
        }
    }
}
