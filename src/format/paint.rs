//! Writing the outcome of annotations onto runs. Each painter returns the patch back to how they looked.

use std::rc::Rc;

use super::{Anchor, Annotation, Annotations, Extent};
use crate::error::Result;
use crate::patch::Patch;
use crate::sequence::{Place, Sequence};
use crate::style::{Claim, Style, Styles};

/// Whether painting may stop halfway, with an error, at a character that gets too many keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeyLimit {
    /// For what was accepted once already, here or by a peer.
    #[default]
    Waived,
    Enforced,
}

impl KeyLimit {
    pub fn check(self, before: &Style, after: &Style) -> Result<()> {
        if self == KeyLimit::Enforced { after.check_growth(before) } else { Ok(()) }
    }
}

/// Lets one more mark compete on the runs that it covers. O(log runs + runs covered).
pub fn paint(
    sequence: &mut Sequence,
    extent: Extent,
    claim: &Rc<Claim>,
    limit: KeyLimit,
) -> Result<Patch<Styles>> {
    cut_at(sequence, extent);
    // Neighbouring runs mostly share a style, and should go on sharing one.
    let mut latest = (Style::default(), Style::default().with(claim));
    let mut claimed = |style: &Style| {
        if *style != latest.0 {
            latest = (style.clone(), style.with(claim));
        }
        latest.1.clone()
    };

    let mut painter = Painter::new(sequence, extent.start, limit);
    while let Some(place) = painter.place {
        let run = painter.sequence.tree.run(place);
        if extent.end == Anchor::StartOf(run.ids.first) {
            break;
        }
        let starts_after = extent.start == Anchor::EndOf(run.ids.last());
        let ends_here = extent.end == Anchor::EndOf(run.ids.last());
        let style = if starts_after { run.style.clone() } else { claimed(&run.style) };
        let style_after = if ends_here { run.style_after.clone() } else { claimed(&run.style_after) };
        painter.restyle(place, style, style_after)?;
        if ends_here {
            break;
        }
    }
    Ok(painter.rewind)
}

/// Works out the styles in an extent afresh. Runs keep only the winning marks, so this is how one is
/// switched off. It costs the runs and marks that the extent meets.
pub fn repaint(
    sequence: &mut Sequence,
    annotations: &Annotations,
    extent: Extent,
    limit: KeyLimit,
) -> Result<Patch<Styles>> {
    cut_at(sequence, extent);
    let [first, last] = extent.anchors().map(|anchor| sequence.run_of(anchor.id()).ids);
    let whole_runs = Extent { start: Anchor::StartOf(first.first), end: Anchor::EndOf(last.last()) };
    let marks: Vec<_> =
        annotations.marks_meeting(sequence, whole_runs).filter_map(Annotation::claim).collect();
    let mut open = OpenMarks::default();
    for (extent, claim) in marks {
        cut_at(sequence, extent);
        if extent.start.position(sequence) < whole_runs.start.position(sequence) {
            open.toggle(claim);
        }
    }
    open.settle();
    paint_pass(sequence, annotations, whole_runs, open, limit)
}

/// Works out every style afresh, in one pass. O((runs + marks) × log marks).
pub fn repaint_all(
    sequence: &mut Sequence,
    annotations: &Annotations,
    limit: KeyLimit,
) -> Result<Patch<Styles>> {
    for (extent, _) in annotations.iter().filter_map(Annotation::claim) {
        cut_at(sequence, extent);
    }
    paint_pass(sequence, annotations, Extent::EVERYTHING, OpenMarks::default(), limit)
}

/// Gives the character at `place` a block or an embed, and returns the record that it had.
pub fn paint_record(sequence: &mut Sequence, mut place: Place, record: Style) -> Style {
    if sequence.tree.run(place).ids.len > 1 {
        let character = sequence.tree.id(place);
        cut_at(sequence, Extent { start: Anchor::StartOf(character), end: Anchor::EndOf(character) });
        place = sequence.place_of(character);
    }
    std::mem::replace(&mut sequence.tree.run_mut(place).record, record)
}

/// Restyles whole runs in order. `open` are the marks that start before the first.
fn paint_pass(
    sequence: &mut Sequence,
    annotations: &Annotations,
    runs: Extent,
    mut open: OpenMarks,
    limit: KeyLimit,
) -> Result<Patch<Styles>> {
    let mut painter = Painter::new(sequence, runs.start, limit);
    while let Some(place) = painter.place {
        let ids = painter.sequence.tree.run(place).ids;
        let style = open.cross(Anchor::StartOf(ids.first), annotations);
        let style_after = open.cross(Anchor::EndOf(ids.last()), annotations);
        painter.restyle(place, style, style_after)?;
        if ids.last() == runs.end.id() {
            break;
        }
    }
    Ok(painter.rewind)
}

fn cut_at(sequence: &mut Sequence, extent: Extent) {
    for anchor in extent.anchors() {
        let place = anchor.place(sequence);
        sequence.tree.cut(place.at(place.index + usize::from(matches!(anchor, Anchor::EndOf(_)))));
    }
}

/// Restyles run after run, and notes what they looked like.
struct Painter<'a> {
    sequence: &'a mut Sequence,
    place: Option<Place>,
    offset: usize,
    limit: KeyLimit,
    rewind: Patch<Styles>,
}

impl<'a> Painter<'a> {
    /// Starts with the run that holds the character of `start`.
    fn new(sequence: &'a mut Sequence, start: Anchor, limit: KeyLimit) -> Self {
        let place = start.place(sequence).at(0);
        let (offset, rewind) = (sequence.tree.offset_of(place), Patch::identity(sequence.visible_len()));
        Painter { sequence, place: Some(place), offset, limit, rewind }
    }

    fn restyle(&mut self, place: Place, style: Style, style_after: Style) -> Result<()> {
        let run = self.sequence.tree.run_mut(place);
        self.limit.check(&run.style, &style)?;
        self.limit.check(&run.style_after, &style_after)?;
        let len = run.visible_len();
        if !run.style.looks_like(&style) {
            self.rewind.push(self.offset..self.offset + len, Styles::uniform(len, &run.style));
        }
        (run.style, run.style_after) = (style, style_after);
        self.offset += len;
        self.place = self.sequence.tree.next_run(place);
        Ok(())
    }
}

/// The marks that cover the point that a pass has reached.
#[derive(Default)]
struct OpenMarks {
    /// One list for each key, in key order. Each is in order of rank, and none is empty.
    rivals: Vec<Vec<Rc<Claim>>>,
    style: Style,
}

impl OpenMarks {
    /// Opens and closes the marks anchored here, and returns the style beyond.
    fn cross(&mut self, anchor: Anchor, annotations: &Annotations) -> Style {
        let mut has_changed = false;
        for (extent, claim) in annotations.on(anchor.id()).filter_map(Annotation::claim) {
            if (extent.start == anchor) != (extent.end == anchor) {
                self.toggle(claim);
                has_changed = true;
            }
        }
        if has_changed {
            self.settle();
        }
        self.style.clone()
    }

    fn settle(&mut self) {
        self.style = Style::new(self.rivals.iter().filter_map(|claims| claims.last().cloned()).collect());
    }

    fn toggle(&mut self, claim: Rc<Claim>) {
        let key =
            match self.rivals.binary_search_by(|claims| claims[0].attribute.key.cmp(&claim.attribute.key)) {
                Ok(key) => key,
                Err(key) => return self.rivals.insert(key, vec![claim]),
            };
        let claims = &mut self.rivals[key];
        match claims.binary_search_by_key(&claim.id.rank(), |rival| rival.id.rank()) {
            Err(index) => claims.insert(index, claim),
            Ok(_) if claims.len() == 1 => drop(self.rivals.remove(key)),
            Ok(index) => drop(claims.remove(index)),
        }
    }
}
