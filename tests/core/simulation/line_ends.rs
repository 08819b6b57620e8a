//! Which line ends show, as the model has it: over the whole list of characters, every time.

use std::collections::BTreeMap;

use varve::id::ReplicaId;
use varve::sequence::{Half, Lane, Role, Stage};
use varve::text::{LINE_FEED, is_line_end};

use super::model::{Character, Model};
use super::suggestions::hides;

pub fn is_slot(lanes: &BTreeMap<Lane, u64>) -> bool {
    lanes
        .keys()
        .any(|lane| matches!(lane, Lane::Deletion(replica) if replica.0 >> 8 == ReplicaId::SLOTS.0 >> 8))
}

/// A lane of an earlier release has none.
fn role_of(lane: Lane) -> Option<Role> {
    let number = match lane {
        Lane::Insertion => return None,
        Lane::Deletion(ReplicaId(number)) => number,
        Lane::Suggestion(.., role) => return Some(role),
    };
    let roles = [Role::Text, Role::Line, Role::FirstLine, Role::Literal, Role::LineText];
    roles.into_iter().find(|&role| ReplicaId(number - role as u64).is_current())
}

pub fn is_of_marker(lane: Lane) -> bool {
    matches!(role_of(lane), Some(Role::Line | Role::FirstLine))
}

impl Character {
    /// The role of each lane that hides it. An undone insertion counts as its writer's deletion of text.
    fn deletions(&self) -> impl Iterator<Item = Option<Role>> {
        self.lanes.iter().filter(|&(&lane, &generation)| hides(lane, generation)).map(|(&lane, _)| match lane
        {
            Lane::Suggestion(_, Half::Inserted, _) if self.is(Half::Inserted, Stage::Withdrawn) => {
                Some(Role::Text)
            }
            Lane::Insertion => self.id.replica.is_current().then_some(Role::Text),
            _ => role_of(lane),
        })
    }

    pub fn is_deleted(&self) -> bool {
        self.deletions().count() > 0
    }

    pub fn has(&self, role: Role) -> bool {
        self.deletions().any(|deletion| deletion == Some(role))
    }

    fn is_deleted_marker(&self) -> bool {
        self.is_deleted() && self.deletions().all(|role| matches!(role, Some(Role::Line | Role::FirstLine)))
    }

    fn is_literal(&self) -> bool {
        self.has(Role::Literal) || !is_slot(&self.lanes) && self.deletions().all(|role| role.is_none())
    }

    fn went_as_marker(&self) -> bool {
        self.has(Role::Line) || self.has(Role::FirstLine)
    }

    pub fn is_pinned(&self) -> bool {
        self.unit == Some(LINE_FEED) && self.lanes.keys().any(|&lane| role_of(lane) == Some(Role::LineText))
    }

    pub fn is_borrowed(&self) -> bool {
        self.is_deleted_marker() && self.has(Role::FirstLine)
    }
}

impl Model {
    /// A line shows if it was not deleted or has text, and every line but the first has a line end before it.
    pub fn settle(&mut self) {
        let characters = &self.characters;
        let is_alive = |index: usize| !characters[index].has(Role::Line);
        let first = characters.iter().position(|character| !character.is_deleted());
        let was_typed_by_a_release = first.is_some_and(|first| {
            let mut borrowed = (first..characters.len()).filter(|&index| characters[index].is_borrowed());
            !characters[first].id.replica.is_current() && borrowed.any(is_alive)
        });
        let mut shows: Vec<_> = (0..characters.len())
            .map(|index| match &characters[index] {
                marker if marker.is_deleted_marker() && is_alive(index) => !was_typed_by_a_release,
                marker if marker.is_deleted_marker() => has_text(marker, &characters[index + 1..]),
                character => !character.is_deleted(),
            })
            .collect();
        if characters.iter().any(Character::is_borrowed) && !was_typed_by_a_release {
            let first = shows.iter().position(|&shows| shows);
            let is_feed =
                |&index: &usize| characters[index].is_deleted() || characters[index].unit == Some(LINE_FEED);
            first.filter(is_feed).into_iter().for_each(|index| shows[index] = false);
        }
        for index in (0..characters.len())
            .filter(|&index| is_left_behind(characters, index, &shows))
            .collect::<Vec<_>>()
        {
            shows[index] = false;
        }
        for (character, shows) in self.characters.iter_mut().zip(shows) {
            character.shows = shows;
            character.unit = character.unit.or(character.is_deleted_marker().then_some(LINE_FEED));
        }
    }
}

/// Whether the line of a deleted marker, which `rest` follows, has text that nobody has joined to the line above.
fn has_text(marker: &Character, rest: &[Character]) -> bool {
    let mut is_joined = false;
    for character in rest.iter().take_while(|character| !character.is_deleted_marker()) {
        if !character.is_deleted() {
            let is_older =
                marker.is(Half::Inserted, Stage::Rejected) && character.id.rank() < marker.id.rank();
            return !is_joined && !is_older && !is_line_end(character.unit.unwrap());
        } else if character.is_literal() {
            is_joined = true;
        } else if character.has(Role::LineText) {
            is_joined = false;
        }
    }
    false
}

/// Whether a line end follows its writer's text, and all that is on its line was deleted as another line's.
fn is_left_behind(characters: &[Character], index: usize, shows: &[bool]) -> bool {
    let marker = &characters[index];
    let is_text = |character: &Character| !character.is_deleted() && !is_line_end(character.unit.unwrap());
    let before = characters[..index].iter().rfind(|each| !each.is_deleted() || each.went_as_marker());
    let end = (index + 1..characters.len()).find(|&end| shows[end]).unwrap_or(characters.len());
    let line = &characters[index + 1..end];
    marker.unit == Some(LINE_FEED)
        && !marker.is_deleted()
        && !marker.is_pinned()
        && marker.id.replica.is_current()
        && before.is_some_and(|before| is_text(before) && before.id.replica == marker.id.replica)
        && line.iter().take_while(|each| !each.went_as_marker()).any(|each| each.has(Role::LineText))
        && line.iter().all(|each| !each.is_literal())
        && !characters.get(end).is_some_and(is_text)
}
