//! Taking over the undo steps of a branch that is merged.

use super::Document;
use crate::moment::Time;
use crate::sequence::Pieces;
use crate::undo::{Direction, Switch};

impl Document {
    /// The steps on `branch`'s undo stack, oldest first, cut down to what this document lacks. So they leave
    /// out those that the branch inherited, and those that were merged before.
    pub fn unmerged_steps(&self, branch: &Document) -> Vec<Vec<Switch>> {
        let (ours, theirs) = (&self.state, &branch.state);
        let news = |switch: &Switch, news: &mut Vec<Switch>| match *switch {
            Switch::Annotation { id, .. } => {
                news.extend(
                    theirs
                        .annotations
                        .get(id)
                        .filter(|known| !ours.annotations.includes(known))
                        .map(|_| *switch),
                );
            }
            Switch::Lane { ids, lane, .. } | Switch::Stage { ids, lane, .. } => {
                let mut rest = ids;
                while let Some((their_place, _)) = Pieces::of(rest).next(&theirs.sequence) {
                    let (run, our_place) =
                        (theirs.sequence.tree.run(their_place), ours.sequence.tree.find(rest.first));
                    let our_run = our_place.map(|place| (ours.sequence.tree.run(place), place.index));
                    let len = rest.len.min(run.ids.len - their_place.index);
                    let len = our_run.map_or(len, |(run, index)| len.min(run.ids.len - index));
                    if our_run
                        .is_none_or(|(ours, _)| ours.lanes.generation(lane) < run.lanes.generation(lane))
                    {
                        news.push(switch.on(rest.slice(0..len)));
                    }
                    rest = rest.slice(len..rest.len);
                }
            }
        };
        let steps = branch.undo.all_steps()[Direction::Undo as usize].clone().into_iter().map(|step| {
            let mut switches = Vec::new();
            step.reversal.switches().iter().for_each(|switch| news(switch, &mut switches));
            switches
        });
        steps.filter(|switches| !switches.is_empty()).collect()
    }

    /// Puts what `unmerged_steps` gave on the undo stack, once `branch` has been merged.
    pub fn take_steps(&mut self, steps: &[Vec<Switch>], branch: &Document) {
        let theirs = &branch.state.sequence;
        for switches in steps {
            // A merge brings no deleted text, and undoing a deletion needs it.
            for ids in switches.iter().filter_map(Switch::ids) {
                let mut pieces = Pieces::of(ids);
                while let Some((place, piece)) = pieces.next(theirs) {
                    if let Some(text) = theirs.text_of(theirs.tree.run(place)) {
                        self.state.repair(ids.slice(piece.clone()), &text[place.index..][..piece.len()]);
                    }
                }
            }
            self.undo.record(self.serial(), Time::default(), switches, None);
        }
    }
}
