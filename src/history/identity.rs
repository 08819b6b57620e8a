//! Names for versions that every replica shares, although each counts its own serials.
//!
//! A version's id is a hash of which characters and annotations it has, and of which of them show. Rewinds know what
//! came and went, so nothing is stored for it.

use super::Past;
use crate::format::Body;
use crate::id::{Id, Ids};
use crate::id_set::IdSet;
use crate::moment::Serial;
use crate::sequence::Slot;

impl Past<'_> {
    /// The id of each readable version, newest first. O(runs + history).
    pub fn version_ids(&self) -> Vec<(Serial, u64)> {
        let Some((sequence, annotations)) = self.state else { return Vec::new() };
        let characters = sequence
            .runs()
            .filter(|run| Slot::of(run).is_none())
            .map(|run| (run.ids, !run.lanes.is_hidden()));
        // Notes do not count, since a server adds some that the writer of the change gets only later.
        let annotations =
            annotations.iter().filter(|annotation| !matches!(annotation.body, Body::Note { .. }));
        let items: Vec<_> = characters
            .chain(annotations.map(|each| (Ids { first: each.id, len: 1 }, each.is_on())))
            .collect();
        let existing = IdSet::union(&mut items.iter().map(|item| item.0));
        let shown = IdSet::union(&mut items.iter().filter(|item| item.1).map(|item| item.0));

        let uncommitted = self.uncommitted.iter().map(|rewind| (self.timeline.serial(), rewind.ids.clone()));
        let transitions: Vec<_> = uncommitted
            .chain(self.timeline.transitions().map(|(older, _, rewind)| (older, rewind.ids)))
            .collect();
        let switches = transitions
            .iter()
            .map_while(|transition| transition.1.as_ref())
            .flat_map(|ids| ids.switched.bounds());
        let shown_at_first = IdSet::odd(switches.chain(shown.bounds()).copied().collect());

        let mut hashes = Some([&existing, &shown].map(|set| hash_of(set, set)));
        let id_of = |serial: Serial, hashes: Option<[u64; 2]>| match hashes {
            Some([existing, shown]) => mix(existing) ^ shown,
            // Versions without ids are from a format 1 save, and whoever has them has them from that.
            None => mix(mix(serial.0) ^ self.timeline.time(serial).unwrap_or_default().0),
        };
        let latest = self.timeline.serial();
        let mut ids = Vec::from_iter(self.uncommitted.is_none().then(|| (latest, id_of(latest, hashes))));
        for (serial, change) in &transitions {
            hashes = hashes.zip(change.as_ref()).map(|([of_existing, of_shown], change)| {
                let switched = hash_of(&change.switched, &change.switched);
                [
                    of_existing ^ hash_of(&change.added, &existing),
                    of_shown ^ switched ^ hash_of(&change.added, &shown_at_first),
                ]
            });
            ids.push((*serial, id_of(*serial, hashes)));
        }
        ids
    }
}

/// Of the ids that are in both sets. Where two stretches meet, their bounds cancel out, so it does not matter how a
/// set is cut up, and taking some ids out of a set takes their hash out of its hash.
fn hash_of(ids: &IdSet, within: &IdSet) -> u64 {
    let of_bound = |id: Id| mix(mix(id.replica.0) ^ id.counter);
    let shared = ids.stretches().flat_map(|ids| within.divide(ids)).filter(|(_, is_member)| *is_member);
    shared.fold(0, |hash, (ids, _)| hash ^ of_bound(ids.first) ^ of_bound(ids.end()))
}

/// The finalizer of SplitMix64.
fn mix(number: u64) -> u64 {
    let number = (number ^ number >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let number = (number ^ number >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    number ^ number >> 31
}
