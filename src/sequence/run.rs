//! Neighbouring characters that are alike in everything but their text.

use std::ops::Range;

use super::Lanes;
use crate::id::{Author, Ids};
use crate::style::Style;

#[derive(Clone, Debug)]
pub struct Run {
    pub ids: Ids,
    pub lanes: Lanes,
    pub author: Author,
    /// Where the text starts in the sequence's store. None once a hidden run's text has been freed.
    pub text: Option<usize>,
    /// The style of the characters, and of text inserted between them.
    pub style: Style,
    /// The style of text inserted just after the last character. It differs at the edge of a mark.
    pub style_after: Style,
}

impl Run {
    pub fn plain(ids: Ids, lanes: Lanes, author: Author, text: Option<usize>) -> Run {
        Run { ids, lanes, author, text, style: Style::default(), style_after: Style::default() }
    }

    pub fn visible_len(&self) -> usize {
        if self.lanes.is_hidden() { 0 } else { self.ids.len }
    }

    pub fn slice(&self, range: Range<usize>) -> Run {
        Run {
            ids: self.ids.slice(range.clone()),
            lanes: self.lanes.clone(),
            author: self.author.clone(),
            text: self.text.map(|start| start + range.start),
            style: self.style.clone(),
            style_after: self.style_after_unit(range.end - 1).clone(),
        }
    }

    /// The style of text inserted just after the unit at `index`.
    pub fn style_after_unit(&self, index: usize) -> &Style {
        if index + 1 == self.ids.len { &self.style_after } else { &self.style }
    }

    /// Cuts this run at `index` and returns the second part.
    pub fn split_off(&mut self, index: usize) -> Run {
        let rest = self.slice(index..self.ids.len);
        self.ids.len = index;
        self.style_after = self.style.clone();
        rest
    }

    /// Takes in `next` if the two can be one run.
    pub fn try_append(&mut self, next: &Run) -> bool {
        let Some(ids) = self.ids.followed_by(next.ids) else { return false };
        let is_alike = self.text.map(|start| start + self.ids.len) == next.text
            && self.lanes == next.lanes
            && self.author == next.author
            && self.style == next.style
            && self.style_after == next.style;
        if is_alike {
            self.ids = ids;
            self.style_after = next.style_after.clone();
        }
        is_alike
    }
}
