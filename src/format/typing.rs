//! Where typed text goes among hidden characters, so that the right marks and spans take it in.
//!
//! Typed text should look as if the hidden characters were not there: it joins the ranges that surround
//! it or grow towards it, and none whose text is all deleted. Choosing its place nearly always does that.
//! Where anchors pull both ways, corrective marks do the rest.

use std::rc::Rc;

use super::{Anchor, Annotation, Annotations};
use crate::id::Id;
use crate::sequence::{Place, Sequence};
use crate::style::{Attribute, Style};

pub struct Landing {
    /// The unit to insert after.
    pub left: Place,
    /// What to mark the new text with, for it to look as it should.
    pub corrections: Vec<Rc<Attribute>>,
}

impl Landing {
    pub fn after(left: Place) -> Landing {
        Landing { left, corrections: Vec::new() }
    }
}

impl Annotations {
    /// For text typed at `offset`, where `visible_left` is the visible unit before it.
    pub fn landing(&self, sequence: &Sequence, offset: usize, visible_left: Place) -> Landing {
        let tree = &sequence.tree;
        let is_gap = |place: &Place| tree.run(*place).lanes.is_hidden() && tree.id(*place) != Id::END;
        let next = tree.next_unit(visible_left);
        if !is_gap(&next) {
            return Landing::after(visible_left);
        }

        // A range that starts or ends at the end of a hidden character wants the text beyond that.
        let hidden_runs = std::iter::successors(Some(next), |&place| tree.next_run(place)).take_while(is_gap);
        let referring = hidden_runs.flat_map(|place| self.referring_to(tree.run(place).ids));
        let mut left = visible_left;
        for (id, annotation) in referring {
            if let Some(extent) = annotation.extent()
                && extent.anchors().contains(&Anchor::EndOf(id))
                && !extent.range(sequence).is_empty()
            {
                left = Anchor::EndOf(id).place(sequence);
            }
        }

        let inherited = tree.run(left).style_after_unit(left.index);
        let neighbours = [visible_left, sequence.unit_after(offset)].map(|place| &tree.run(place).style);
        if neighbours == [inherited; 2] {
            return Landing::after(left);
        }
        let mut wanted = Style::default();
        for claim in neighbours.into_iter().chain([inherited]).flat_map(Style::claims) {
            let extent = self.get(claim.mark).and_then(Annotation::extent);
            if extent.is_some_and(|extent| extent.takes_typing_at(sequence, offset)) {
                wanted = wanted.with(claim);
            }
        }
        Landing { left, corrections: corrections(inherited, &wanted) }
    }
}

fn corrections(actual: &Style, wanted: &Style) -> Vec<Rc<Attribute>> {
    let missing = wanted.attributes().filter(|attribute| !actual.shows(attribute)).cloned();
    let unwanted =
        actual.attributes().map(|attribute| attribute.cleared()).filter(|cleared| wanted.shows(cleared));
    missing.chain(unwanted).collect()
}
