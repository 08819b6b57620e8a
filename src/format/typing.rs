//! Where typed text goes among hidden characters, so that the right marks and spans take it in.
//!
//! Typed text should look as if the hidden characters were not there: it joins the ranges that surround
//! it or grow towards it, and shows nothing that neither neighbour does. Choosing its place nearly always
//! achieves that. Where anchors pull both ways, corrective marks do the rest.

use std::rc::Rc;

use super::{Anchor, Annotation, Annotations, Extent};
use crate::id::Id;
use crate::sequence::{Place, Sequence};
use crate::style::{Attribute, Style};

pub struct Placement {
    /// The unit to insert after.
    pub left: Place,
    /// What to mark the new text with, for it to look as it should.
    pub corrections: Vec<Rc<Attribute>>,
}

impl Placement {
    pub fn after(left: Place) -> Placement {
        Placement { left, corrections: Vec::new() }
    }
}

impl Annotations {
    /// For text typed at `offset`, which must not go before the unit at `earliest`.
    pub fn placement(&self, sequence: &Sequence, offset: usize, earliest: Place) -> Placement {
        let (tree, visible_left) = (&sequence.tree, sequence.unit_before(offset));
        let is_gap = |place: &Place| tree.run(*place).lanes.is_hidden() && tree.id(*place) != Id::END;
        let runs = std::iter::successors(Some(tree.next_unit(visible_left)), |&place| tree.next_run(place));
        let in_gap = runs.take_while(is_gap).flat_map(|place| self.referring_to(tree.run(place).ids));
        let anchored: Vec<_> = in_gap.filter(|(_, annotation)| annotation.may_cover_text()).collect();
        let on_left = &tree.run(visible_left).style;
        if anchored.is_empty() && on_left == tree.run(visible_left).style_after_unit(visible_left.index) {
            return Placement::after(earliest);
        }

        // A range that starts or ends at the end of a hidden character wants the text beyond that.
        let pulls_right = |&&(id, annotation): &&(Id, &Annotation)| {
            let extent = annotation.extent().filter(|extent| extent.anchors().contains(&Anchor::EndOf(id)));
            extent.is_some_and(|extent| !extent.range(sequence).is_empty())
        };
        let left = anchored
            .iter()
            .rfind(pulls_right)
            .map(|&(id, _)| sequence.place_of(id))
            .filter(|&place| tree.position(place) > tree.position(earliest))
            .unwrap_or(earliest);
        let inherited = tree.run(left).style_after_unit(left.index);

        let mut wanted = Style::default();
        let mut compete = |annotation: &Annotation| {
            let claim = annotation.claim().filter(|(extent, _)| extent.takes_typing_at(sequence, offset));
            claim.map(|(_, claim)| wanted = wanted.with(&claim)).is_some()
        };
        for (_, annotation) in &anchored {
            compete(annotation);
        }
        // Runs keep only the winners, so if one drops out its rivals have to be looked for.
        if !inherited.claims().iter().all(|claim| self.get(claim.id).is_some_and(&mut compete)) {
            let here = Anchor::EndOf(tree.id(visible_left));
            for rival in self.marks_meeting(sequence, Extent { start: here, end: here }) {
                compete(rival);
            }
        }

        let on_right = &tree.run(sequence.unit_after(offset)).style;
        let is_wanted = |attribute: &Attribute| {
            wanted.shows(attribute) && (on_left.shows(attribute) || on_right.shows(attribute))
        };
        let missing =
            wanted.attributes().filter(|attribute| is_wanted(attribute) && !inherited.shows(attribute));
        let mut corrections: Vec<_> = missing.cloned().collect();
        for unwanted in inherited.attributes().filter(|attribute| !is_wanted(attribute)) {
            if corrections.iter().all(|correction| correction.key != unwanted.key) {
                corrections.push(unwanted.cleared());
            }
        }
        Placement { left, corrections }
    }
}
