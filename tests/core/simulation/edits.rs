//! Random local edits, each checked for what its user meant.

use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;
use varve::document::{Document, RichEdit};
use varve::format::{Body, Extent};
use varve::json::Json;
use varve::moment::{Serial, Time};
use varve::patch::{Patch, Side};
use varve::sequence::{Half, Lane, Stage};
use varve::style::{Attribute, Expand};
use varve::undo::{Direction, Grouping};

use super::blocks::scribble_blocks;
use super::flips::Flip;
use super::line_ends::is_of_marker;
use super::model::look;
use super::replica::{Replica, look_of, view};
use crate::support::{EVERYTHING, GROUPED, patched, random_patch, random_range, random_text};
use varve::text::{LINE_FEED, Text, is_low};

pub type Published = Vec<Vec<u8>>;

pub fn random_attribute(rng: &mut Rng) -> Rc<Attribute> {
    let keys =
        [("bold", Expand::AFTER), ("link", Expand::NONE), ("both", Expand::BOTH), ("lead", Expand::BEFORE)];
    let (key, expand) = keys[rng.usize(..keys.len())];
    let value = ["true", "true", "[1]", "null"][rng.usize(..4)];
    Attribute::new(key, Json::parse(value).unwrap(), Some(expand)).unwrap()
}

/// Any edit that may be part of a transaction, unchecked.
pub fn scribble(document: &mut Document, rng: &mut Rng, time: Time) {
    if rng.u8(..8) == 0 { scribble_blocks(document, rng, time) } else { scribble_flat(document, rng, time) }
}

/// The same without blocks and embeds.
pub fn scribble_flat(document: &mut Document, rng: &mut Rng, time: Time) {
    let range = random_range(rng, &document.text(), 5);
    match rng.u8(..8) {
        0 => document.mark(range, random_attribute(rng), time).unwrap(),
        1 => drop(document.add_span(range, Expand::NONE, &[random_attribute(rng)], time).unwrap()),
        _ => document.splice(range, &random_text(rng, 3), time, GROUPED).unwrap(),
    }
}

impl Replica {
    pub fn random_edit(&mut self, rng: &mut Rng, time: Time, has_blocks: bool) -> Published {
        match rng.u8(..if has_blocks { 55 } else { 48 }) {
            0..11 => {
                let most_deleted = [0, 2, 8][rng.usize(..3)];
                self.splice(random_range(rng, &self.model.text(), most_deleted), random_text(rng, 4), time)
            }
            11..15 => self.press_keys(rng, time),
            15..17 => self.apply(rng, time),
            17..22 => self.mark(rng, time),
            22..25 => self.edit_span(rng, time),
            25..30 => self.undo_or_redo(Direction::Undo, time),
            30..33 => self.undo_or_redo(Direction::Redo, time),
            33..35 => self.revert(rng, time),
            35..37 => self.transact(rng, time, has_blocks),
            37..39 => self.apply_late(rng, time),
            39..41 => self.restore(rng, time),
            41 => self.restore_passage(rng, time),
            42 => self.revert_step(rng, time),
            43 => self.replace_passage(rng, time),
            44 | 45 => self.cut_and_paste(rng, time),
            46 | 47 => self.set_property(rng, time),
            _ => self.edit_blocks(rng, time),
        }
    }

    /// The model takes the ids of a new edit from its change. The caller then checks the outcome.
    pub fn accept(&mut self) -> Published {
        let changes;
        let (before, top_step) = (self.model.clone(), self.top_step());
        (changes, self.model) = self.follow(before.clone());
        assert!(changes.len() <= 1);
        // An edit that starts a step is undone in a copy, which must then look as it did before. The one exception
        // is a restore that pins a line end which was left behind, since that one stays.
        let mut left_behind = before.characters.iter().filter(|each| !each.shows && !each.is_deleted());
        let has_pinned =
            left_behind.any(|each| self.model.characters[self.model.index(each.id).unwrap()].is_pinned());
        if self.top_step() != top_step && !has_pinned {
            let mut copy = self.document.clone();
            copy.undo_or_redo(Direction::Undo, Time(0)).unwrap();
            assert_eq!(
                view(copy.past().snapshot_at(copy.serial()).unwrap()),
                before.view(),
                "undo leaves a trace"
            );
            assert_eq!(look_of(&copy.properties()), before.properties());
        }
        changes
    }

    fn top_step(&self) -> Option<Serial> {
        self.stacks[Direction::Undo as usize].last().map(|step| step.0)
    }

    fn set_property(&mut self, rng: &mut Rng, time: Time) -> Published {
        let (value, mut wanted) = (random_attribute(rng), self.model.properties());
        let value = Attribute::new(&value.key, value.value.clone(), None).unwrap();
        wanted.remove(&*value.key);
        wanted.extend(look(std::iter::once(&*value)));
        self.document.set_properties(&[value], time, GROUPED).unwrap();
        let changes = self.accept();
        assert_eq!(self.model.properties(), wanted);
        changes
    }

    /// So that spans move.
    fn cut_and_paste(&mut self, rng: &mut Rng, time: Time) -> Published {
        let text = self.model.text();
        let cut = random_range(rng, &text, 12);
        let mut changes = self.splice(cut.clone(), Text::default(), time);
        let at = random_range(rng, &self.model.text(), 0);
        changes.extend(self.splice(at, Text::from(&text[cut]), time));
        changes
    }

    /// Types on, or holds Backspace or Delete, which the core does in place.
    fn press_keys(&mut self, rng: &mut Rng, time: Time) -> Published {
        let (mut caret, key) = (random_range(rng, &self.model.text(), 0).start, rng.u8(..3));
        let mut published = Vec::new();
        for _ in 0..rng.usize(2..6) {
            let text = self.model.text();
            let is_low_at = |offset: usize| usize::from(text.get(offset).is_some_and(|&unit| is_low(unit)));
            let (range, typed) = match key {
                0 if caret > 0 => (caret - 1 - is_low_at(caret - 1)..caret, Text::default()),
                1 if caret < text.len() => (caret..caret + 1 + is_low_at(caret + 1), Text::default()),
                _ => (caret..caret, Text::from(["a", "b", "\n"][rng.usize(..3)])),
            };
            caret = range.start + typed.len();
            published.extend(self.splice(range, typed, time));
        }
        published
    }

    fn splice(&mut self, range: Range<usize>, inserted: Text, time: Time) -> Published {
        let (text, mut looks) = (self.model.text(), self.model.looks());
        // To spare the next line's block, another line end than the one named may go.
        let is_exact =
            !(self.document.annotations().has_records() && text[range.clone()].ends_with(&[LINE_FEED]));
        let mut between = self.model.clone();
        let shown = between.characters.iter_mut().filter(|character| character.shows);
        shown.take(range.end).skip(range.start).for_each(|character| character.shows = false);
        let look_on = |side: Option<usize>| side.and_then(|offset| looks.get(offset)).cloned();
        let around = look_on(range.start.checked_sub(1))
            .filter(|left| look_on(Some(range.end)).as_ref() == Some(left));

        self.document.splice(range.clone(), &inserted, time, GROUPED).unwrap();
        let changes = self.accept();
        // A key that carries on looks like the last one. If the next character does too, that is right as well.
        let look = around.filter(|around| self.model.looks().get(range.start) == Some(around));
        looks.splice(
            range.clone(),
            vec![look.unwrap_or_else(|| between.look_of_typing(range.start)); inserted.len()],
        );
        assert_eq!(self.model.text(), patched(&text, &Patch::single(text.len(), range, inserted)));
        if is_exact {
            assert_eq!(self.model.looks(), looks, "typed text has the wrong marks");
        }
        changes
    }

    fn apply(&mut self, rng: &mut Rng, time: Time) -> Published {
        let text = self.model.text();
        let patch = random_patch(rng, &text);
        self.document.apply(&RichEdit::of_text(&patch), time, GROUPED).unwrap();
        assert_eq!(self.document.text(), patched(&text, &patch));
        self.accept()
    }

    fn apply_late(&mut self, rng: &mut Rng, time: Time) -> Published {
        let (text, latest) = (self.model.text(), self.document.serial());
        let age = rng.u64(..=latest.0.min(8));
        let base = Serial(latest.0 - age);
        let patch = random_patch(rng, &self.states[&base].0.text);
        let is_in_window = age as usize <= self.document.recent_changes().count();
        let rebased = self.document.rebase(&patch, base, Side::After);
        assert_eq!(rebased.is_ok(), is_in_window);
        if let Ok(rebased) = rebased {
            self.document.apply(&RichEdit::of_text(&rebased), time, GROUPED).unwrap();
            assert_eq!(self.document.text(), patched(&text, &rebased));
            let inserted = |patch: &Patch| {
                patch.edits().iter().flat_map(|edit| edit.content.to_vec()).collect::<Vec<_>>()
            };
            assert_eq!(inserted(&rebased), inserted(&patch));
        }
        self.accept()
    }

    fn mark(&mut self, rng: &mut Rng, time: Time) -> Published {
        let (range, attribute) = (random_range(rng, &self.model.text(), 10), random_attribute(rng));
        let (before, mut looks) = (self.model.clone(), self.model.looks());
        for look in &mut looks[range.clone()] {
            look.insert(attribute.key.to_string(), attribute.value.text().to_owned());
            look.retain(|_, value| value != "null");
        }
        self.document.mark(range.clone(), attribute.clone(), time).unwrap();
        let changes = self.accept();
        assert_eq!(self.model.looks(), looks);

        let is_gap_in_link = attribute.value.is_null() && attribute.expand == Expand::NONE;
        let Expand { before: grows_before, after: grows_after } =
            if is_gap_in_link { Expand::BOTH } else { attribute.expand };
        let start = before.anchor(range.start, if grows_before { Side::Before } else { Side::After });
        let end = before.anchor(range.end, if grows_after { Side::After } else { Side::Before });
        let added = self
            .model
            .annotations
            .values()
            .find(|annotation| !before.annotations.contains_key(&annotation.id));
        assert_eq!(
            added.and_then(|annotation| annotation.extent()),
            (!range.is_empty()).then_some(Extent { start, end })
        );
        changes
    }

    fn edit_span(&mut self, rng: &mut Rng, time: Time) -> Published {
        let spans = self
            .model
            .annotations
            .values()
            .filter(|annotation| annotation.is_on() && matches!(annotation.body, Body::Span { .. }));
        let chosen = rng.choice(spans.map(|annotation| annotation.id).collect::<Vec<_>>());
        let attribute = random_attribute(rng);
        match (chosen, rng.u8(..4)) {
            (Some(id), 0) => {
                self.document.remove_span(id, time).unwrap();
                assert!(self.document.span(id).unwrap().is_removed);
            }
            (Some(id), 1) => {
                self.document.update_span(id, std::slice::from_ref(&attribute), &[], time).unwrap();
                assert!(self.document.span_attributes(id).shows(&attribute));
            }
            (Some(id), 2) => {
                self.document.update_span(id, &[], &[attribute.key.to_string()], time).unwrap();
                assert!(self.document.span_attributes(id).claim(&attribute.key).is_none());
            }
            _ => {
                let range = random_range(rng, &self.model.text(), 8);
                let id = self.document.add_span(range.clone(), attribute.expand, &[attribute], time).unwrap();
                assert_eq!(self.document.span(id).unwrap().range, range);
            }
        }
        self.accept()
    }

    /// The model works out an undo by itself, and the document must match it lane for lane.
    fn undo_or_redo(&mut self, direction: Direction, time: Time) -> Published {
        let step = self.stacks[direction as usize].pop();
        let (before, has_step) = (self.model.clone(), step.is_some());
        if let Some(mut step) = step {
            trim(&mut step, self.document.timeline().log().window_start());
            let inverse = self.model.take_back(&self.within_reach(&step.1));
            self.push_step(direction.opposite(), (step.0, inverse));
        }
        assert_eq!(self.document.undo_or_redo(direction, time).unwrap(), has_step);
        self.follow(before).0
    }

    fn revert(&mut self, rng: &mut Rng, time: Time) -> Published {
        let recent: Vec<_> = self.document.recent_changes().collect();
        let Some(serial) = rng.choice(recent) else { return vec![] };
        let (before, flips) = (self.model.clone(), self.within_reach(&self.flips[&serial]));
        self.model.take_back(&flips);
        self.document.revert(serial, time).unwrap();
        self.follow(before).0
    }

    /// Without what cannot be taken back because the character's text is freed. Something else must hide it then.
    fn within_reach(&self, flips: &[Flip]) -> Vec<Flip> {
        let tree = &self.document.sequence().tree;
        let freed = |id| tree.find(id).map(|place| tree.run(place)).filter(|run| run.text.is_none());
        let is_within_reach = |flip: &&Flip| {
            match **flip {
            Flip::Lane { id, was_hidden, .. } if freed(id).is_some() => {
                assert!(was_hidden, "text that a step or the window needs was freed");
                false
            }
            Flip::Stage { id, lane, was, .. } => freed(id).is_none_or(|run| {
                let lanes = run.lanes.join(&run.lanes.at_stage(lane, was));
                let withdraws_it = |flip: &Flip| matches!(*flip, Flip::Stage { id: other, lane: Lane::Suggestion(_, Half::Inserted, _), was: Stage::Withdrawn, .. } if other == id);
assert!(lanes.is_hidden() || flips.iter().any(withdraws_it), "text that a step or the window needs was freed");
                !lanes.needs_text()
            }),
            _ => true,
        }
        };
        flips.iter().filter(is_within_reach).copied().collect()
    }

    fn revert_step(&mut self, rng: &mut Rng, time: Time) -> Published {
        let Some(step) = rng.choice(&mut self.stacks[Direction::Undo as usize]) else { return vec![] };
        trim(step, self.document.timeline().log().window_start());
        let ((name, flips), before) = (step.clone(), self.model.clone());
        self.model.take_back(&self.within_reach(&flips));
        self.document.revert_step(name, time).unwrap();
        self.follow(before).0
    }

    fn transact(&mut self, rng: &mut Rng, time: Time, has_blocks: bool) -> Published {
        let scribble = if has_blocks { scribble } else { scribble_flat };
        let saved = self.document.save(EVERYTHING).unwrap();
        if !nested_transaction(&mut self.document, rng, time, 2, scribble) {
            assert!(self.document.save(EVERYTHING).unwrap() == saved, "a rollback left a trace");
            assert!(self.document.outbox.changes.is_empty());
        }
        self.accept()
    }
}

/// An undo step that is older than the window leaves alone the characters that it both inserted and deleted.
pub fn trim((name, flips): &mut (Serial, Vec<Flip>), window_start: Serial) {
    let edit_of = |flip: &Flip| match *flip {
        Flip::Lane { id, lane: Lane::Insertion, was_off: true, .. } => Some((id, "inserted")),
        Flip::Lane { lane, .. } if is_of_marker(lane) => None,
        Flip::Lane { id, lane: Lane::Deletion(_), was_off: false, .. } => Some((id, "deleted")),
        _ => None,
    };
    let edits: Vec<_> = flips.iter().filter_map(edit_of).collect();
    let is_transient = |(id, _)| edits.contains(&(id, "inserted")) && edits.contains(&(id, "deleted"));
    flips.retain(|flip| *name > window_start || !edit_of(flip).is_some_and(is_transient));
}

/// Returns whether it was kept.
fn nested_transaction(
    document: &mut Document,
    rng: &mut Rng,
    time: Time,
    depth: u32,
    scribble: fn(&mut Document, &mut Rng, Time),
) -> bool {
    let (text, styles) = (document.text(), document.styles(0..document.length()).unwrap());
    document.begin_transaction();
    for _ in 0..rng.usize(..5) {
        if depth > 0 && rng.u8(..5) == 0 {
            nested_transaction(document, rng, time, depth - 1, scribble);
        } else {
            scribble(document, rng, time);
        }
    }
    let is_kept = rng.bool();
    if is_kept {
        document.end_transaction(time, if rng.u8(..4) == 0 { Grouping::NoStep } else { Grouping::Alone });
    } else {
        document.abort_transaction();
        assert_eq!((document.text(), document.styles(0..text.len()).unwrap()), (text, styles));
    }
    is_kept
}
