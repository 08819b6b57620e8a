//! A real document beside its model and an editor's view of it, and the checks that they agree.

use std::collections::BTreeMap;

use varve::change::Change;
use varve::codec::decode_change;
use varve::document::{Cause, Document, Options};
use varve::format::{Annotation, Body};
use varve::history::Snapshot;
use varve::id::Id;
use varve::moment::Serial;
use varve::style::{Style, Styles};
use varve::undo::Direction;

use super::flips::Flip;
use super::model::{Look, Model, View, look};
use crate::support::{patched, take_changes};

#[derive(Clone)]
pub struct Replica {
    pub document: Document,
    pub options: Options,
    pub model: Model,
    /// Changes that the model could not apply yet.
    pub early: Vec<Change>,
    /// Received changes that the document added to, which every replica must get.
    pub amended: Vec<Vec<u8>>,
    /// The undo and redo stacks, each step with its name.
    pub stacks: [Vec<(Serial, Vec<Flip>)>; 2],
    /// What each serial switched.
    pub flips: BTreeMap<Serial, Vec<Flip>>,
    /// What showed at each serial, the ids of its characters, and its properties.
    pub states: BTreeMap<Serial, (View, Vec<Id>, Look)>,
    /// The id that the document gave some of those while they were the present.
    pub version_ids: BTreeMap<Serial, u64>,
    /// What an editor shows that knows only the events.
    editor: View,
}

pub fn look_of(style: &Style) -> Look {
    look(style.attributes().map(|attribute| &**attribute))
}

pub fn looks(styles: &Styles) -> Vec<Look> {
    styles.iter().flat_map(|(range, style)| vec![look_of(style); range.len()]).collect()
}

pub fn view(Snapshot { text, styles, records }: Snapshot) -> View {
    View { text, looks: looks(&styles), records: looks(&records) }
}

impl Replica {
    pub fn new(document: Document, options: Options) -> Replica {
        let model = Model::new(&document.text());
        let state = (model.view(), model.visible_ids(), Look::new());
        let (early, stacks, flips) = Default::default();
        let mut replica = Replica {
            document,
            options,
            model,
            early,
            stacks,
            flips,
            amended: Vec::new(),
            version_ids: BTreeMap::new(),
            editor: state.0.clone(),
            states: [(Serial(0), state)].into(),
        };
        replica.subscribe();
        replica
    }

    pub fn subscribe(&mut self) {
        let outbox = &mut self.document.outbox;
        (outbox.wants_events, outbox.wants_local_changes, outbox.wants_remote_changes) = (true, true, true);
    }

    /// Gives the model a change that the document was given.
    pub fn expect_change(&mut self, change: Change) {
        self.early.push(change);
        self.expect_early_changes();
    }

    pub fn expect_early_changes(&mut self) {
        while let Some((index, model)) =
            self.early.iter().enumerate().find_map(|(index, change)| Some((index, self.model.with(change)?)))
        {
            self.early.swap_remove(index);
            self.model = model;
        }
    }

    /// Follows the document's events and changes from `before`. Returns the changes, and where they lead.
    pub fn follow(&mut self, mut before: Model) -> (Vec<Vec<u8>>, Model) {
        let (changes, amended) = take_changes(&mut self.document);
        self.amended.extend(amended);
        let events = std::mem::take(&mut self.document.outbox.events);
        assert_eq!(changes.len(), events.len());
        for (bytes, event) in changes.iter().zip(events) {
            let change = decode_change(bytes).unwrap();
            let after = before.with(&change).expect("a published change is never early");
            let (flips, state) = (before.flips_of(&change), after.view());

            let View { text, looks, records } = &mut self.editor;
            *text = patched(text, &event.patch);
            for edit in event.patch.edits().iter().rev() {
                let plain = vec![Look::new(); edit.content.len()];
                looks.splice(edit.range.clone(), plain.clone());
                records.splice(edit.range.start + 1..edit.range.end + 1, plain);
            }
            for range in event.formatted {
                let with_block = range.start..range.end + 1;
                looks[range.clone()].clone_from_slice(&state.looks[range]);
                records[with_block.clone()].clone_from_slice(&state.records[with_block]);
            }
            assert_eq!(self.editor, state, "the events do not reproduce the document");
            let mut properties = before.properties();
            properties.retain(|key, _| event.properties.claim(key).is_none());
            properties.extend(look_of(&event.properties));
            assert_eq!(properties, after.properties(), "the events do not reproduce the properties");

            if let (Cause::Edit, Some(step)) = (event.cause, event.step) {
                self.record_edit(step, &flips);
            }
            assert_eq!(event.serial, self.states.last_key_value().unwrap().0.next());
            self.states.insert(event.serial, (state, after.visible_ids(), properties));
            self.flips.insert(event.serial, flips);
            before = after;
        }
        self.model.settle_verdicts_as(&before);
        self.model.wake_as(&before);
        self.version_ids.extend(self.document.past().version_ids().first().copied());
        (changes, before)
    }

    pub fn push_step(&mut self, direction: Direction, step: (Serial, Vec<Flip>)) {
        let stack = &mut self.stacks[direction as usize];
        stack.push(step);
        stack.drain(..stack.len().saturating_sub(self.options.undo_depth));
    }

    pub fn check(&self) {
        let (document, model) = (&self.document, &self.model);
        document.check().unwrap();
        let everything = 0..document.length();
        assert_eq!(view(document.past().snapshot_at(document.serial()).unwrap()), model.view());
        assert_eq!(document.text(), self.editor.text);

        let characters = document.sequence().runs().flat_map(|run| {
            let lanes: BTreeMap<_, _> =
                run.lanes.shared().raised().iter().map(|(lane, generation)| (*lane, generation.0)).collect();
            (0..run.ids.len).map(move |index| (run.ids.first.plus(index), lanes.clone()))
        });
        let modelled = model.characters.iter().map(|character| (character.id, character.lanes.clone()));
        assert_eq!(characters.collect::<Vec<_>>(), modelled.collect::<Vec<_>>());
        // Only a proposal has a value that can be forgotten here, and the model goes on knowing it.
        let known = |each: &Annotation| match each.body {
            Body::Proposal { extent, .. } => (each.id, each.generation, Err(extent)),
            _ => (each.id, each.generation, Ok(each.body.clone())),
        };
        assert!(document.annotations().iter().map(known).eq(model.annotations.values().map(known)));

        let spans = document.spans(everything).unwrap().into_iter().map(|id| {
            let span = document.span(id).unwrap();
            let attributes = look_of(&document.span_attributes(span.id));
            (span.id, (span.range, span.is_deleted, attributes))
        });
        let modelled = model.annotations.values().filter_map(|annotation| match annotation.body {
            Body::Span { extent, is_point } if annotation.is_on() => {
                let range = model.span_range(annotation.id, extent, is_point);
                Some((
                    annotation.id,
                    (range.clone(), range.is_empty() && !is_point, model.span_attributes(annotation.id)),
                ))
            }
            _ => None,
        });
        assert_eq!(spans.collect::<BTreeMap<_, _>>(), modelled.collect());

        assert_eq!(look_of(&document.properties()), model.properties());
        self.check_suggestions();
        for direction in [Direction::Undo, Direction::Redo] {
            assert_eq!(document.has_step(direction), !self.stacks[direction as usize].is_empty());
        }
    }

    fn record_edit(&mut self, step: Serial, flips: &[Flip]) {
        self.stacks[Direction::Redo as usize].clear();
        match self.stacks[Direction::Undo as usize].last_mut() {
            Some((name, earlier)) if *name == step => earlier.extend(flips),
            _ => self.push_step(Direction::Undo, (step, flips.to_vec())),
        }
    }
}
