//! Reading, comparing, restoring and forgetting versions, checked against a full copy of each.

use std::slice::from_ref;

use fastrand::Rng;
use varve::document::Restoring;
use varve::history::{DifferenceKind, Forget};
use varve::id::Id;
use varve::moment::{Serial, Time};
use varve::text::{LINE_FEED, Text};

use super::edits::{Published, trim};
use super::replica::{Replica, look_of, view};
use crate::support::random_range;

impl Replica {
    pub fn random_version(&self, rng: &mut Rng) -> Serial {
        rng.choice(self.document.timeline().readable()).unwrap()
    }

    pub fn check_history(&self) {
        let (past, timeline) = (self.document.past(), self.document.timeline());
        for serial in timeline.readable() {
            assert_eq!(view(past.snapshot_at(serial).unwrap()), self.states[&serial].0, "at serial {serial}");
            assert_eq!(
                look_of(&past.properties(&past.rewind_to(serial).unwrap()).unwrap()),
                self.states[&serial].2
            );
        }
        let length = |serial| self.states[&serial].0.text.len();
        for [before, landmark] in timeline.landmarks().windows(2).map(|pair| [&pair[0], &pair[1]]) {
            assert_eq!(
                length(before.version.serial) + landmark.inserted,
                length(landmark.version.serial) + landmark.deleted
            );
        }
        for passage in past.deleted_passages() {
            let parts = passage.parts.iter().map(|part| &self.states[&passage.serial].0.text[part.clone()]);
            assert_eq!(*passage.text, parts.collect::<Vec<_>>().concat());
            timeline.check_readable(passage.serial).unwrap();
        }
        // Worked out from the history, each version's id is what it was while that was the present.
        let ids = past.version_ids();
        assert_eq!(ids.iter().rev().map(|(serial, _)| *serial).collect::<Vec<_>>(), timeline.readable());
        for (serial, id) in ids {
            assert_eq!(id, self.version_ids.get(&serial).copied().unwrap_or(id), "at serial {serial}");
        }
    }

    /// The pieces spell both versions, with their looks.
    pub fn check_comparison(&self, from: Serial, to: Serial) {
        let (old, new) = (&self.states[&from].0, &self.states[&to].0);
        let (mut old_text, mut new_text) = (Text::default(), Text::default());
        let mut properties = self.states[&from].2.clone();
        for piece in self.document.past().compare(from, to).unwrap() {
            if let [.., Some([before, after])] = &piece.changes {
                assert!(piece.text.is_empty() && look_of(before) != look_of(after));
                look_of(before)
                    .into_iter()
                    .for_each(|(key, value)| assert_eq!(properties.remove(&key), Some(value)));
                properties.extend(look_of(after));
                continue;
            }
            let looks = vec![look_of(&piece.style); piece.text.len()];
            if matches!(piece.kind, DifferenceKind::Same | DifferenceKind::Deleted) {
                assert!(old.looks[old_text.len()..].starts_with(&looks));
            }
            if piece.kind != DifferenceKind::Inserted {
                old_text.push(&piece.text);
            }
            if piece.kind != DifferenceKind::Deleted {
                assert!(new.looks[new_text.len()..].starts_with(&looks));
                new_text.push(&piece.text);
            }
            assert!(!piece.text.is_empty() && (from != to || piece.kind == DifferenceKind::Same));
        }
        assert_eq!((&old_text, &new_text, &properties), (&old.text, &new.text, &self.states[&to].2));
    }

    pub fn restore(&mut self, rng: &mut Rng, time: Time) -> Published {
        let (serial, present) = (self.random_version(rng), self.document.serial());
        self.document
            .restore(&self.document.restorable(serial).unwrap(), Restoring::Everything, time)
            .unwrap();
        let changes = self.accept();
        // Pending text stays, so that it can still be decided.
        let (mut ids, version) = (self.model.visible_ids(), &self.states[&serial]);
        assert_eq!(self.model.properties(), version.2);
        if ids.len() == self.model.settled_ids().len() {
            assert_eq!((&self.model.view(), &ids), (&version.0, &version.1));
        } else {
            let is_letter =
                |id: &Id| self.model.characters[self.model.index(*id).unwrap()].unit != Some(LINE_FEED);
            let settled = self.model.settled_ids();
            ids.retain(|id| is_letter(id) && (settled.contains(id) || version.1.contains(id)));
            assert_eq!(ids, version.1.iter().copied().filter(is_letter).collect::<Vec<_>>());
        }
        if !changes.is_empty() && present > Serial(0) && self.options.landmarks.keep > 100 {
            assert!(self.document.timeline().landmarks().iter().any(|kept| kept.version.serial == present));
        }
        changes
    }

    /// The passage shows again, nothing goes, and nothing else returns but the line end before it.
    pub fn restore_passage(&mut self, rng: &mut Rng, time: Time) -> Published {
        let (serial, before) = (self.random_version(rng), self.model.visible_ids());
        let (version, ids, _) = self.states[&serial].clone();
        let passage = random_range(rng, &version.text, 8);
        self.document
            .restore(&self.document.restorable(serial).unwrap(), Restoring::Missing(from_ref(&passage)), time)
            .unwrap();
        let (changes, after) = (self.accept(), self.model.visible_ids());
        let may_show =
            |id: &Id| before.contains(id) || ids[passage.start.saturating_sub(1)..passage.end].contains(id);
        assert!(before.iter().chain(&ids[passage.clone()]).all(|id| after.contains(id)));
        assert!(after.iter().all(may_show));
        changes
    }

    /// The passage is there as it was, and the text before and after its place is as it is now.
    pub fn replace_passage(&mut self, rng: &mut Rng, time: Time) -> Published {
        let (serial, before) = (self.random_version(rng), self.model.text());
        let version = self.states[&serial].0.clone();
        let passage = random_range(rng, &version.text, 8);
        let restorable = self.document.restorable(serial).unwrap();
        self.document.restore(&restorable, Restoring::Replacing(from_ref(&passage)), time).unwrap();
        let (changes, after) = (self.accept(), self.model.view());
        let is_at = |start: usize| {
            let (above, end) = (&after.text[..start], start + passage.len());
            after.text[start..end] == version.text[passage.clone()]
                && after.looks[start..end] == version.looks[passage.clone()]
                && (before.starts_with(above)
                    || above.split_last().is_some_and(|(_, above)| before.starts_with(above)))
                && before.ends_with(&after.text[end..])
        };
        let has_pending_text = after.text.len() > self.model.settled_ids().len();
        assert!(has_pending_text || (0..=after.text.len() - passage.len()).any(is_at));
        changes
    }

    pub fn forget(&mut self, rng: &mut Rng, time: Time) -> Published {
        let (serial, text) = (self.random_version(rng), self.model.text());
        let is_only = serial < self.document.serial() && rng.bool();
        self.document
            .forget(if is_only { Forget::Only(from_ref(&serial)) } else { Forget::Before(serial) }, time)
            .unwrap();
        let (changes, window_start) = (self.accept(), self.document.timeline().log().window_start());
        // The change that lets go of hidden text cannot be reverted.
        if !changes.is_empty() {
            self.flips.insert(self.document.serial(), Vec::new());
        }
        self.stacks.iter_mut().flatten().for_each(|step| trim(step, window_start));

        let is_gone = |other: &Serial| if is_only { *other == serial } else { *other < serial };
        assert!(!self.document.timeline().readable().iter().any(is_gone));
        assert_eq!(self.model.text(), text);
        changes
    }
}
