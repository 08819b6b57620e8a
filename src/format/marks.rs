//! Formatting as users list it: the longest ranges over which a key has one value.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use crate::style::{Attribute, Styles};

#[derive(Clone, Debug)]
pub struct Mark {
    pub range: Range<usize>,
    pub attribute: Rc<Attribute>,
}

/// Collects marks in ascending order, joining those that touch and look alike.
#[derive(Default)]
pub struct Marks {
    marks: Vec<Mark>,
    latest_by_key: BTreeMap<Vec<u8>, usize>,
}

impl Marks {
    /// The marks in `styles`, which start at `offset`.
    pub fn of(styles: &Styles, offset: usize) -> Vec<Mark> {
        let mut marks = Marks::default();
        for (range, style) in styles.iter() {
            style
                .attributes()
                .for_each(|attribute| marks.push(offset + range.start..offset + range.end, attribute));
        }
        marks.into_vec()
    }

    pub fn push(&mut self, range: Range<usize>, attribute: &Rc<Attribute>) {
        let key = attribute.key.as_bytes();
        match self.latest_by_key.get_mut(key) {
            Some(latest) => {
                let mark = &mut self.marks[*latest];
                if mark.range.end == range.start && mark.attribute.looks_like(attribute) {
                    mark.range.end = range.end;
                    return;
                }
                *latest = self.marks.len();
            }
            None => drop(self.latest_by_key.insert(key.to_vec(), self.marks.len())),
        }
        self.marks.push(Mark { range, attribute: attribute.clone() });
    }

    pub fn into_vec(self) -> Vec<Mark> {
        self.marks
    }
}
