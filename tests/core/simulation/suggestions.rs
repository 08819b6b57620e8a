//! Random suggestions and verdicts, and what is pending as the model has it.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use varve::document::{Document, Suggesting};
use varve::format::{Annotation, Body};
use varve::id::{Id, SuggestionId};
use varve::moment::Time;
use varve::sequence::{Generation, Half, Lane, Stage};
use varve::text::Text;

use super::blocks::scribble_blocks;
use super::edits::{Published, random_attribute};
use super::model::{Character, Model};
use super::replica::Replica;
use crate::support::{GROUPED, patched, random_range, random_text};

/// One to three edits of the kinds that can be suggested.
pub fn scribble_suggestible(document: &mut Document, rng: &mut Rng, time: Time, has_blocks: bool) {
    for _ in 0..[1, 1, 2, 3][rng.usize(..4)] {
        let most_deleted = [0, 2, 6][rng.usize(..3)];
        let range = random_range(rng, &document.text(), most_deleted);
        match rng.u8(..8) {
            0 => document.mark(range, random_attribute(rng), time).unwrap(),
            1 if has_blocks => scribble_blocks(document, rng, time),
            2 | 3 => document.splice(range, &[], time, GROUPED).unwrap(),
            _ => document.splice(range, &random_text(rng, 3), time, GROUPED).unwrap(),
        }
    }
}

/// Suggests what `edit` does, as a new suggestion unless it is typed in another.
pub fn suggest(
    document: &mut Document,
    random: u64,
    is_interactive: bool,
    edit: impl FnOnce(&mut Document),
) -> SuggestionId {
    document.begin_suggestion().unwrap();
    edit(document);
    let how =
        Suggesting { id: SuggestionId::new(random), is_chosen: false, is_interactive, details: Vec::new() };
    document.end_suggestion(&how, Time(0), GROUPED).unwrap().0
}

/// Their names, in the order of their ids.
pub fn pending(document: &Document) -> Vec<String> {
    let all = document.suggestions(0..document.length()).unwrap();
    all.iter().map(|suggestion| document.suggestion_name(suggestion.id)).collect()
}

pub fn hides(lane: Lane, generation: u64) -> bool {
    match (lane, Stage::of(Generation(generation))) {
        (Lane::Suggestion(_, Half::Inserted, _), stage) => {
            stage == Stage::Withdrawn || stage == Stage::Rejected
        }
        (Lane::Suggestion(_, Half::Deleted, _), stage) => stage == Stage::Accepted,
        _ => generation % 2 == 1,
    }
}

impl Character {
    pub fn suggestions(&self) -> impl Iterator<Item = (SuggestionId, Half, Stage)> {
        self.lanes.iter().filter_map(|(lane, &generation)| match *lane {
            Lane::Suggestion(id, half, _) => Some((id, half, Stage::of(Generation(generation)))),
            _ => None,
        })
    }

    pub fn is(&self, half: Half, stage: Stage) -> bool {
        self.suggestions().any(|each| (each.1, each.2) == (half, stage))
    }
}

impl Model {
    /// The offsets that each suggestion would insert, and those that it would delete.
    pub fn pending_text(&self) -> BTreeMap<SuggestionId, [BTreeSet<usize>; 2]> {
        let mut pending = BTreeMap::<_, [BTreeSet<usize>; 2]>::new();
        for (offset, (_, character)) in self.visible().enumerate() {
            for (id, half, _) in character.suggestions().filter(|each| each.2 == Stage::Pending) {
                pending.entry(id).or_default()[half as usize].insert(offset);
            }
        }
        pending
    }

    /// The characters that show, but for those that only a suggestion has.
    pub fn settled_ids(&self) -> Vec<Id> {
        let settled = self.visible().filter(|(_, character)| !character.is(Half::Inserted, Stage::Pending));
        settled.map(|(_, character)| character.id).collect()
    }

    /// Takes what the document has made of verdicts that met. No proposal may be left both accepted and rejected.
    pub fn settle_verdicts_as(&mut self, published: &Model) {
        for character in &mut self.characters {
            let Some(theirs) = published.index(character.id).map(|index| &published.characters[index]) else {
                continue;
            };
            for (lane, generation) in
                character.lanes.iter_mut().filter(|(lane, _)| lane.suggestion().is_some())
            {
                let reopened =
                    theirs.lanes.get(lane).filter(|&&later| Stage::of(Generation(later)) == Stage::Pending);
                if Stage::of(Generation(*generation)).is_verdict() {
                    *generation = reopened.map_or(*generation, |&later| later.max(*generation));
                }
            }
        }
        if self.annotations.values().any(Annotation::is_of_suggestion) {
            for (id, annotation) in &mut self.annotations {
                let theirs = published
                    .annotations
                    .get(id)
                    .filter(|theirs| !theirs.is_on() || annotation.generation.is_dormant());
                annotation.generation = theirs
                    .map_or(annotation.generation, |theirs| theirs.generation.max(annotation.generation));
            }
        }
        let verdicts = self.by_rank().filter_map(|annotation| match annotation.body {
            Body::Verdict { on, is_accepted, .. } if self.annotations.contains_key(&on) => {
                Some((on, is_accepted))
            }
            _ => None,
        });
        let verdicts: BTreeSet<_> = verdicts.collect();
        assert!(verdicts.iter().all(|&(on, is_accepted)| !verdicts.contains(&(on, !is_accepted))));
    }
}

impl Replica {
    pub fn review(&mut self, rng: &mut Rng, time: Time, has_blocks: bool) -> Published {
        if rng.u8(..3) > 0 { self.suggest(rng, time, has_blocks) } else { self.decide(rng, time) }
    }

    pub fn check_suggestions(&self) {
        let listed = self.document.suggestions(0..self.document.length()).unwrap().into_iter();
        let of_text = listed.filter(|each| each.inserted.len() + each.deleted.len() > 0).map(|each| {
            (each.id, [each.inserted, each.deleted].map(|ranges| ranges.into_iter().flatten().collect()))
        });
        assert_eq!(of_text.collect::<BTreeMap<_, _>>(), self.model.pending_text());
    }

    /// No text goes, and none but the suggestion's own comes.
    fn suggest(&mut self, rng: &mut Rng, time: Time, has_blocks: bool) -> Published {
        let letters = |model: &Model| {
            let is_letter = |id: &Id| model.characters[model.index(*id).unwrap()].unit != Some(10);
            model.settled_ids().into_iter().filter(is_letter).collect::<Vec<_>>()
        };
        let before = letters(&self.model);
        self.document.begin_suggestion().unwrap();
        scribble_suggestible(&mut self.document, rng, time, has_blocks);
        let drafted: Text = self.document.text();
        let id = SuggestionId::new(rng.u64(..));
        let how = Suggesting { id, is_chosen: rng.bool(), is_interactive: rng.bool(), details: Vec::new() };
        let (_, struck) = self.document.end_suggestion(&how, time, GROUPED).unwrap();
        let changes = self.accept();
        assert_eq!(letters(&self.model), before);
        if !has_blocks {
            assert_eq!(patched(&drafted, &struck), self.model.text());
        }
        changes
    }

    /// A rejection takes just the suggestion's new text. An acceptance takes just its old text, and that of rivals.
    fn decide(&mut self, rng: &mut Rng, time: Time) -> Published {
        let mut names = pending(&self.document);
        names.retain(|_| rng.bool());
        let (is_accepted, before) = (rng.bool(), self.model.clone());
        let beaten = self.document.decide(&names, is_accepted, time).unwrap();
        let changes = self.accept();
        let goes = |(id, half, stage): (SuggestionId, Half, Stage)| {
            let is_named = names.contains(&id.span().to_string());
            let is_rejected = beaten.contains(&id) || is_named && !is_accepted;
            stage == Stage::Pending
                && if half == Half::Inserted { is_rejected } else { is_named && !is_rejected }
        };
        let letters = |model: &Model, stays: &dyn Fn(&Character) -> bool| {
            let letters = model.visible().filter(|(_, each)| each.unit != Some(10) && stays(each));
            letters.map(|(_, each)| each.id).collect::<Vec<_>>()
        };
        assert_eq!(letters(&self.model, &|_| true), letters(&before, &|each| !each.suggestions().any(goes)));
        let still_pending = self.model.pending_text();
        assert!(names.iter().all(|name| !still_pending.contains_key(&SuggestionId::named(name))));
        changes
    }
}
