//! Two to five replicas do everything at random over a network that delays, repeats and reorders.

mod blocks;
mod edits;
mod flips;
mod line_ends;
mod model;
mod replica;
mod structure;
mod suggestions;
mod versions;

use fastrand::Rng;
use varve::change::Change;
use varve::codec::{decode_change, encode_change};
use varve::document::{Delivery, Document, Earliness, Options, SaveOptions};
use varve::format::{Anchor, Cursor};
use varve::history::{LandmarkRules, Period};
use varve::id::{Author, ReplicaId};
use varve::moment::{Serial, Time};
use varve::patch::Side;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::{for_seeds, patched, random_range, random_text};
pub use edits::{scribble, scribble_flat};
pub use model::View;
use replica::Replica;
pub use replica::view;
pub use suggestions::{pending, scribble_suggestible, suggest};

#[wasm_bindgen_test(unsupported = test)]
fn replicas_match_the_model_and_converge() {
    for_seeds(1000, |rng| World::new(rng).run(rng));
}

#[wasm_bindgen_test(unsupported = test)]
fn they_do_so_while_suggesting_and_deciding() {
    for_seeds(500, |rng| World { has_suggestions: true, ..World::new(rng) }.run(rng));
}

#[wasm_bindgen_test(unsupported = test)]
fn they_do_so_in_rare_histories() {
    let cases = [
        (8934, false),  // A hidden line end shows between two operations.
        (22391, false), // Backspace empties a line in front of a deleted one.
        (73342, false), // A key carries on past the end of a mark.
        (83398, false), // A marker returns from the end of a run.
        (99809, false), // A revert wakes a lane, and switches it twice.
        (6674, true),   // An undo meets text that is freed.
        (31012, true),  // Two become rivals while they are accepted together.
        (78665, true),  // A revert takes back an insertion and its deletion.
    ];
    for (seed, has_suggestions) in cases {
        let rng = &mut Rng::with_seed(seed);
        World { has_suggestions, ..World::new(rng) }.run(rng);
    }
}

struct World {
    replicas: Vec<Replica>,
    /// Every change ever published, local or passed on.
    sent: Vec<Vec<u8>>,
    cursors: Vec<(String, Anchor)>,
    time: Time,
    has_blocks: bool,
    has_suggestions: bool,
}

impl World {
    fn new(rng: &mut Rng) -> World {
        let initial = random_text(rng, 10);
        let replicas = (0..rng.usize(2..=5)).map(|number| {
            let options = Options {
                author: Author::new(&format!("replica {number}")).unwrap(),
                period: Period::new(rng.u64(2..5)).ok(),
                window: [0, 2, 6, 1000][rng.usize(..4)],
                undo_depth: [1, 4, 200][rng.usize(..3)],
                undo_group_ms: [0, 500][rng.usize(..2)],
                landmarks: LandmarkRules {
                    pause_ms: 2000,
                    deleted_units: 4,
                    keep: [0, 3, 500][rng.usize(..3)],
                },
                ..Options::default()
            };
            Replica::new(
                Document::new(initial.clone(), ReplicaId::new(rng.u64(..)), &options).unwrap(),
                options,
            )
        });
        let replicas = replicas.collect();
        World {
            replicas,
            sent: Vec::new(),
            cursors: Vec::new(),
            time: Time(0),
            has_blocks: rng.bool(),
            has_suggestions: false,
        }
    }

    fn run(mut self, rng: &mut Rng) {
        for _ in 0..rng.usize(10..100) {
            self.act(rng);
        }
        self.converge(rng);
    }

    fn act(&mut self, rng: &mut Rng) {
        self.time.0 += rng.u64(..300);
        let (index, other) = (rng.usize(..self.replicas.len()), rng.usize(..self.replicas.len()));
        match rng.u8(..42) {
            0..10 if self.has_suggestions => {
                self.sent.extend(self.replicas[index].review(rng, self.time, self.has_blocks))
            }
            0..23 => self.sent.extend(self.replicas[index].random_edit(rng, self.time, self.has_blocks)),
            23..32 => {
                for _ in 0..rng.usize(..6).min(self.sent.len()) {
                    let bytes = self.random_message(rng);
                    self.deliver(index, &bytes, rng);
                }
            }
            32..35 => self.merge(index, other, rng),
            35 => self.fork(index, other, rng),
            36..38 => self.reload(index, rng),
            38 => self.place_cursor(index, rng),
            39 if rng.bool() => self.sent.extend(self.replicas[index].forget(rng, self.time)),
            39 | 40 => {
                let replica = &self.replicas[index];
                replica.check_comparison(replica.random_version(rng), replica.random_version(rng));
            }
            _ => {
                let replica = &mut self.replicas[index];
                replica.document.pin(replica.random_version(rng), "pinned").unwrap();
                replica.check_history();
            }
        }
        self.sent.append(&mut self.replicas[index].amended);
        self.check(index);
    }

    /// Mostly a recent change, and sometimes several in one.
    fn random_message(&self, rng: &mut Rng) -> Vec<u8> {
        let earliest = if rng.bool() { self.sent.len().saturating_sub(6) } else { 0 };
        let parts =
            self.sent[rng.usize(earliest..self.sent.len())..].iter().take([1, 1, 1, 3][rng.usize(..4)]);
        encode_change(&Change::combine(parts.map(|bytes| decode_change(bytes).unwrap())))
    }

    fn deliver(&mut self, index: usize, bytes: &[u8], rng: &mut Rng) {
        let replica = &mut self.replicas[index];
        let before = replica.model.clone();
        if let Some(after) = before.with(&decode_change(bytes).unwrap()) {
            assert_eq!(replica.document.contains(bytes, true).unwrap(), after.is_level_with(&before));
        }
        replica
            .document
            .receive(bytes, &Delivery { time: self.time, ..Delivery::default() }, Earliness::Wait)
            .unwrap();
        replica.expect_change(decode_change(bytes).unwrap());
        self.sent.extend(replica.follow(before).0.into_iter().filter(|_| rng.u8(..4) == 0));
    }

    fn merge(&mut self, index: usize, other: usize, rng: &mut Rng) {
        let Replica { document: mut theirs, model: their_model, .. } = self.replicas[other].clone();
        if rng.bool() {
            let saved = theirs.save(SaveOptions { history: false, ..SaveOptions::default() }).unwrap();
            theirs = Document::load(&saved, ReplicaId::new(rng.u64(..)), &Options::default()).unwrap();
        }
        let replica = &mut self.replicas[index];
        let before = replica.model.clone();
        let patch = replica.document.merge(&theirs, &Delivery::default()).unwrap();
        replica.model.merge(&their_model);
        replica.expect_early_changes();
        let merged = patched(&before.text(), &patch);
        self.sent.extend(replica.follow(before).0.into_iter().filter(|_| rng.bool()));
        assert_eq!(merged, replica.model.text());
    }

    fn fork(&mut self, index: usize, parent: usize, rng: &mut Rng) {
        let mut fork = self.replicas[parent].clone();
        fork.document = fork.document.fork(ReplicaId::new(rng.u64(..))).unwrap();
        fork.subscribe();
        self.replicas[index] = fork;
    }

    fn reload(&mut self, index: usize, rng: &mut Rng) {
        let replica = &mut self.replicas[index];
        let options =
            SaveOptions { history: rng.u8(..4) > 0, undo: rng.bool(), window: rng.bool(), format: 3 };
        let (saved, stacks) =
            (replica.document.save(options).unwrap(), replica.document.save_undo().unwrap());
        replica.document = Document::load(&saved, ReplicaId::new(rng.u64(..)), &replica.options).unwrap();
        assert!(replica.document.save(options).unwrap() == saved, "saving what was loaded gives other bytes");
        replica.subscribe();
        replica.early.clear();
        match (options.undo, rng.bool()) {
            (true, _) => {}
            (false, true) => replica.document.load_undo(&stacks).unwrap(),
            (false, false) => replica.stacks = Default::default(),
        }
        if !options.history {
            replica.version_ids.clear();
            replica.states = [(Serial(0), replica.states.pop_last().unwrap().1)].into();
        }
        replica.check_history();
    }

    fn place_cursor(&mut self, index: usize, rng: &mut Rng) {
        let Replica { document, model, .. } = &self.replicas[index];
        let (offset, side) =
            (random_range(rng, &model.text(), 0).start, if rng.bool() { Side::Before } else { Side::After });
        self.cursors.push((document.cursor(offset, side).unwrap().to_string(), model.anchor(offset, side)));
    }

    fn check(&self, index: usize) {
        let replica = &self.replicas[index];
        replica.check();
        for (text, anchor) in &self.cursors {
            let cursor = Cursor::parse(text).unwrap();
            let is_related = cursor.sample_id.is_none_or(|id| replica.model.index(id).is_some());
            let offset = replica.document.resolve(cursor).ok().map(|(offset, _)| offset);
            assert_eq!(offset, replica.model.offset(*anchor).filter(|_| is_related));
        }
    }

    fn converge(&mut self, rng: &mut Rng) {
        loop {
            let all = self.sent.clone();
            (0..self.replicas.len()).for_each(|index| self.catch_up(index, &all, rng));
            let amended: Vec<_> =
                self.replicas.iter_mut().flat_map(|replica| replica.amended.drain(..)).collect();
            if amended.is_empty() {
                break;
            }
            self.sent.extend(amended);
        }
        let first = &self.replicas[0];
        for replica in &self.replicas {
            replica.check_history();
            assert_eq!(replica.document.waiting_changes(), 0);
            assert_eq!(replica.model.view(), first.model.view());
            assert!(replica.document.missing_from(&first.document).unwrap().ops.is_empty());
            assert_eq!(replica.document.past().version_ids()[0].1, first.document.past().version_ids()[0].1);
        }
    }

    /// By all the changes in any order, or by merging the first replica, which has had them.
    fn catch_up(&mut self, index: usize, all: &[Vec<u8>], rng: &mut Rng) {
        if index > 0 && rng.bool() {
            self.merge(index, 0, rng);
        } else {
            let (replica, mut shuffled) = (&mut self.replicas[index], all.to_vec());
            rng.shuffle(&mut shuffled);
            let before = replica.model.clone();
            for bytes in &shuffled {
                replica.document.receive(bytes, &Delivery::default(), Earliness::Wait).unwrap();
                replica.expect_change(decode_change(bytes).unwrap());
            }
            replica.follow(before);
        }
        self.check(index);
    }
}
