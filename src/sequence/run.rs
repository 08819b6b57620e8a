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
    /// Whose change last hid these characters, as far as this replica knows.
    pub hidden_by: Author,
    /// Where the text starts in the sequence's store. None once a hidden run's text has been freed.
    pub text: Option<usize>,
    /// The style of the characters, and of text inserted between them.
    pub style: Style,
    /// The style of text inserted just after the last character. It differs at the edge of a mark.
    pub style_after: Style,
    /// The fields of the block that this line end starts, or of this embed. A run with any is one unit long.
    pub record: Style,
}

impl Run {
    #[inline]
    pub fn plain(ids: Ids, lanes: Lanes, author: Author, text: Option<usize>) -> Run {
        let (hidden_by, style, style_after, record) = Default::default();
        Run { ids, lanes, author, hidden_by, text, style, style_after, record }
    }

    pub fn visible_len(&self) -> usize {
        if self.lanes.is_hidden() { 0 } else { self.ids.len }
    }

    pub fn slice(&self, range: Range<usize>) -> Run {
        Run {
            ids: self.ids.slice(range.clone()),
            lanes: self.lanes.clone(),
            author: self.author.clone(),
            hidden_by: self.hidden_by.clone(),
            text: self.text.map(|start| start + range.start),
            style: self.style.clone(),
            style_after: self.style_after_unit(range.end - 1).clone(),
            record: self.record.clone(),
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

    /// Whether `next` carries on this run's ids and text, and differs at most in being hidden.
    pub fn leads_into(&self, next: &Run) -> bool {
        self.ids.followed_by(next.ids).is_some()
            && self.text.map(|start| start + self.ids.len) == next.text
            && self.author == next.author
            && self.style == next.style
            && self.style_after == next.style
            && self.record == next.record
    }

    /// Takes in `next` if the two can be one run.
    pub fn try_append(&mut self, next: &Run) -> bool {
        let is_alike = self.leads_into(next) && self.lanes == next.lanes && self.hidden_by == next.hidden_by;
        if is_alike {
            self.ids.len += next.ids.len;
            self.style_after = next.style_after.clone();
        }
        is_alike
    }
}
