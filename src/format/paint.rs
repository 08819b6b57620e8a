//! Writing the outcome of marks onto runs. Both painters return the patch back to the styles before.

use super::{Anchor, Annotation, Annotations, Extent};
use crate::id::Ids;
use crate::patch::Patch;
use crate::sequence::{Place, Sequence};
use crate::style::{Claim, Style, Styles};

/// Lets one more mark compete on the runs that it covers. O(log runs + runs covered).
pub fn paint(sequence: &mut Sequence, mark: &Annotation) -> Patch<Styles> {
    let Some((extent, claim)) = mark.claim() else { return Patch::identity(sequence.visible_len()) };
    cut_at(sequence, extent);
    // Neighbouring runs mostly share a style, and should go on sharing one.
    let mut latest = (Style::default(), Style::default().with(&claim));
    let mut claimed = |style: &Style| {
        if *style != latest.0 {
            latest = (style.clone(), style.with(&claim));
        }
        latest.1.clone()
    };

    let first = extent.start.place(sequence).at(0);
    let mut brush = Brush::new(sequence, first);
    while let Some(place) = brush.place {
        let run = brush.sequence.tree.run(place);
        if extent.end == Anchor::StartOf(run.ids.first) {
            break;
        }
        let starts_after = extent.start == Anchor::EndOf(run.ids.last());
        let ends_here = extent.end == Anchor::EndOf(run.ids.last());
        let style = if starts_after { run.style.clone() } else { claimed(&run.style) };
        let style_after = if ends_here { run.style_after.clone() } else { claimed(&run.style_after) };
        brush.stroke(place, style, style_after);
        if ends_here {
            break;
        }
    }
    brush.rewind
}

/// Works out every style afresh, in one pass. Runs keep only the winning marks, so this is how one is
/// switched off. O((runs + marks) × log marks).
pub fn repaint(sequence: &mut Sequence, annotations: &Annotations) -> Patch<Styles> {
    for (extent, _) in annotations.iter().filter_map(Annotation::claim) {
        cut_at(sequence, extent);
    }
    let mut open = OpenMarks::default();
    let first = sequence.tree.first();
    let mut brush = Brush::new(sequence, first);
    while let Some(place) = brush.place {
        let ids = brush.sequence.tree.run(place).ids;
        let style = open.cross(Anchor::StartOf(ids.first), annotations);
        let style_after = open.cross(Anchor::EndOf(ids.last()), annotations);
        brush.stroke(place, style, style_after);
    }
    brush.rewind
}

fn cut_at(sequence: &mut Sequence, extent: Extent) {
    for anchor in extent.anchors() {
        let place = anchor.place(sequence);
        sequence.tree.cut(place.at(place.index + usize::from(matches!(anchor, Anchor::EndOf(_)))));
    }
}

/// Restyles run after run, and notes what they looked like.
struct Brush<'a> {
    sequence: &'a mut Sequence,
    place: Option<Place>,
    offset: usize,
    rewind: Patch<Styles>,
}

impl<'a> Brush<'a> {
    fn new(sequence: &'a mut Sequence, place: Place) -> Self {
        let (offset, rewind) = (sequence.tree.offset_of(place), Patch::identity(sequence.visible_len()));
        Brush { sequence, place: Some(place), offset, rewind }
    }

    fn stroke(&mut self, place: Place, style: Style, style_after: Style) {
        let run = self.sequence.tree.run_mut(place);
        let len = run.visible_len();
        if !run.style.looks_like(&style) {
            self.rewind.push(self.offset..self.offset + len, Styles::uniform(len, &run.style));
        }
        (run.style, run.style_after) = (style, style_after);
        self.offset += len;
        self.place = self.sequence.tree.next_run(place);
    }
}

/// The marks that cover the point that a pass has reached.
#[derive(Default)]
struct OpenMarks {
    /// One list for each key, in key order. Each is in order of rank, and none is empty.
    rivals: Vec<Vec<Claim>>,
    style: Style,
}

impl OpenMarks {
    /// Opens and closes the marks anchored here, and returns the style beyond.
    fn cross(&mut self, anchor: Anchor, annotations: &Annotations) -> Style {
        let mut has_changed = false;
        let here = annotations.referring_to(Ids { first: anchor.id(), len: 1 });
        for (extent, claim) in here.filter_map(|(_, annotation)| annotation.claim()) {
            if (extent.start == anchor) != (extent.end == anchor) {
                self.toggle(claim);
                has_changed = true;
            }
        }
        if has_changed {
            self.style = Style::new(self.rivals.iter().filter_map(|claims| claims.last().cloned()).collect());
        }
        self.style.clone()
    }

    fn toggle(&mut self, claim: Claim) {
        let key =
            match self.rivals.binary_search_by(|claims| claims[0].attribute.key.cmp(&claim.attribute.key)) {
                Ok(key) => key,
                Err(key) => return self.rivals.insert(key, vec![claim]),
            };
        let claims = &mut self.rivals[key];
        match claims.binary_search_by_key(&claim.mark.rank(), |rival| rival.mark.rank()) {
            Err(index) => claims.insert(index, claim),
            Ok(_) if claims.len() == 1 => drop(self.rivals.remove(key)),
            Ok(index) => drop(claims.remove(index)),
        }
    }
}
