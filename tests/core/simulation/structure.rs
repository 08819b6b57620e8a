//! The rules of structure as the model has them: over the whole list of characters, from the front, every time.

use std::collections::BTreeMap;

use varve::format::{Anchor, Annotation, Body, Extent};
use varve::id::{Id, ReplicaId};
use varve::sequence::{Lane, Role};
use varve::structure::{Path, REACH, Reason, Scope};
use varve::style::Attribute;
use varve::text::{LINE_FEED, is_line_end};

use super::model::{Character, Look, Model, look};

pub fn is_slot(lanes: &BTreeMap<Lane, u64>) -> bool {
    lanes
        .keys()
        .any(|lane| matches!(lane, Lane::Deletion(replica) if replica.0 >> 8 == ReplicaId::SLOTS.0 >> 8))
}

impl Character {
    /// The role of each lane that hides it. One that is literal, or from an earlier release, has none.
    fn deletions(&self) -> impl Iterator<Item = Option<Role>> {
        self.lanes.iter().filter(|(_, generation)| *generation % 2 == 1).map(|(&lane, _)| {
            let Lane::Deletion(ReplicaId(number)) = lane else { return None };
            let roles = [Role::Text, Role::Line, Role::FirstLine, Role::LineText];
            roles.into_iter().find(|&role| ReplicaId(number - role as u64).is_current())
        })
    }

    fn is_deleted(&self) -> bool {
        self.deletions().count() > 0
    }

    fn has(&self, role: Role) -> bool {
        self.deletions().any(|deletion| deletion == Some(role))
    }

    fn is_deleted_marker(&self) -> bool {
        self.is_deleted() && self.deletions().all(|role| matches!(role, Some(Role::Line | Role::FirstLine)))
    }

    fn is_borrowed(&self) -> bool {
        self.is_deleted_marker() && self.has(Role::FirstLine)
    }
}

/// A line by positions, where character `n` lies from `2n` to `2n + 1`.
struct Line {
    /// The line end that shows before it.
    above: Id,
    marker: Id,
    positions: std::ops::RangeInclusive<usize>,
}

#[derive(Clone, Copy)]
struct Field<'a> {
    id: Id,
    marker: Id,
    attribute: &'a Attribute,
    scope: Option<(Extent, &'a Scope)>,
}

impl Field<'_> {
    fn is_change(&self) -> bool {
        self.scope.is_some_and(|(_, scope)| scope.reason == Reason::Change)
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
                marker if marker.is_deleted_marker() => has_text(&characters[index + 1..]),
                character => !character.is_deleted(),
            })
            .collect();
        if characters.iter().any(Character::is_borrowed) && !was_typed_by_a_release {
            let first = shows.iter().position(|&shows| shows);
            let is_feed =
                |&index: &usize| characters[index].is_deleted() || characters[index].unit == Some(LINE_FEED);
            first.filter(is_feed).into_iter().for_each(|index| shows[index] = false);
        }
        for (character, shows) in self.characters.iter_mut().zip(shows) {
            character.shows = shows;
            character.unit = character.unit.or(character.is_deleted_marker().then_some(LINE_FEED));
        }
    }

    /// The first line's block, and then the block or the embed of each character that shows.
    pub fn records(&self) -> Vec<Look> {
        let (lines, fields) = (self.lines(), self.fields());
        let (mut blocks, mut above) = (BTreeMap::new(), (Look::new(), Id::START));
        for line in &lines {
            above = self.block(line, &lines, &fields, &above);
            blocks.insert(line.above, above.0.clone());
        }
        let embed = |id| look(fields.iter().filter(|field| field.marker == id).map(|field| field.attribute));
        [Id::START]
            .into_iter()
            .chain(self.visible_ids())
            .map(|id| blocks.remove(&id).unwrap_or_else(|| embed(id)))
            .collect()
    }

    fn lines(&self) -> Vec<Line> {
        let feeds: Vec<_> =
            self.visible().filter(|(_, character)| character.unit == Some(LINE_FEED)).collect();
        let ends = feeds.iter().map(|(index, _)| 2 * index).chain([2 * self.characters.len()]);
        let starts =
            [(0, Id::START)].into_iter().chain(feeds.iter().map(|(index, feed)| (2 * index + 1, feed.id)));
        let mut lines: Vec<_> = starts
            .zip(ends)
            .map(|((start, id), end)| Line { above: id, marker: id, positions: start..=end })
            .collect();
        lines[0].marker = self
            .first_marker(&lines[0])
            .filter(|marker| !marker.is_deleted())
            .map_or(Id::START, |marker| marker.id);
        lines
    }

    fn first_marker(&self, first: &Line) -> Option<&Character> {
        let hidden = self.characters[..first.positions.end() / 2].iter().filter(|character| !character.shows);
        hidden.rev().find(|character| character.is_borrowed() || !character.is_deleted())
    }

    fn scopes(&self) -> impl Iterator<Item = (Id, Extent, &Scope)> {
        self.annotations.values().filter_map(|annotation| match &annotation.body {
            Body::Scope { extent, scope } => Some((annotation.id, *extent, &**scope)),
            _ => None,
        })
    }

    fn fields(&self) -> Vec<Field<'_>> {
        let field = |annotation: &'_ Annotation| {
            let Body::Field { character, attribute } = &self.annotations[&annotation.id].body else {
                return None;
            };
            let counts_it = |(id, _, scope): &(Id, Extent, &Scope)| {
                (1..=scope.field_count).any(|n| id.plus(n as usize) == annotation.id)
            };
            let scope = self.scopes().find(counts_it).map(|(_, extent, scope)| (extent, scope));
            Some(Field { id: annotation.id, marker: *character, attribute, scope })
        };
        self.by_rank().filter_map(field).collect()
    }

    fn at(&self, anchor: Anchor) -> usize {
        self.position(anchor).unwrap()
    }

    fn is_for(&self, field: &Field, line: &Line, lines: &[Line]) -> bool {
        let Some((Extent { start, .. }, _)) = field.scope else { return field.marker == line.marker };
        let holder = lines.iter().find(|line| line.positions.contains(&self.at(start))).unwrap();
        if holder.above == Id::START {
            let first = self.first_marker(holder).map_or(Id::START, |marker| marker.id);
            return line.above == Id::START
                && [Id::START, first].contains(&field.marker)
                && self.at(Anchor::EndOf(first)) <= self.at(start);
        }
        let is_pushed = self.at(Anchor::EndOf(field.marker)) < *holder.positions.start();
        let knows = |writer: Id, seen: u64| {
            let knows_all_before = writer.replica == field.id.replica || !writer.replica.is_current();
            writer != field.id && field.id.counter <= if knows_all_before { writer.counter } else { seen }
        };
        let mut copies = self.fields().into_iter().filter(|copy| copy.marker == holder.above);
        if is_pushed
            && (knows(holder.above, 0)
                || copies.any(|copy| copy.scope.is_some_and(|(_, scope)| knows(copy.id, scope.seen))))
        {
            return field.marker == line.marker;
        }
        holder.above == line.above && (is_pushed || field.marker == line.marker)
    }

    /// The changes to the line that this one came from.
    fn inherited<'a>(
        &self,
        line: &Line,
        own: &[Field],
        lines: &[Line],
        fields: &[Field<'a>],
    ) -> Vec<Field<'a>> {
        let at_marker = self
            .scopes()
            .map(|(_, extent, scope)| (extent, scope))
            .filter(|(extent, _)| extent.start == Anchor::EndOf(line.marker));
        let copies = at_marker
            .chain(own.iter().filter_map(|field| field.scope))
            .filter(|(_, scope)| scope.reason == Reason::CopyOfBelow);
        let ends = copies.map(|(extent, _)| extent.end).filter(|&end| self.at(end) > *line.positions.end());
        if let Some(anchor) = ends.min_by_key(|&end| self.offset(end)) {
            let below = lines.iter().find(|line| line.positions.contains(&self.at(anchor))).unwrap();
            let began_there = |field: &&Field| field.scope.is_some_and(|(extent, _)| extent.start == anchor);
            return fields
                .iter()
                .filter(began_there)
                .filter(|field| self.is_for(field, below, lines))
                .copied()
                .collect();
        }
        let Some(marker) = self.index(line.marker) else { return Vec::new() };
        let covers = |(Extent { start, end }, scope): (Extent, &Scope)| {
            let oldest = scope.oldest.unwrap_or(start.id());
            let is_in_line =
                |character: &Character| character.id.rank() >= oldest.rank() || scope.moved_from.is_none();
            let between = lines.iter().filter(|other| {
                (self.at(start) + 1..=*line.positions.start()).contains(other.positions.start())
            });
            between.count() <= REACH
                && ![start.id(), end.id()].contains(&line.marker)
                && (self.at(start)..self.at(end)).contains(&(2 * marker))
                && self.characters[self.at(start) / 2..=marker].iter().all(is_in_line)
        };
        fields.iter().filter(|field| field.is_change() && field.scope.is_some_and(covers)).copied().collect()
    }

    /// With the last to have had a hand in its path, as in `above`.
    fn block(&self, line: &Line, lines: &[Line], fields: &[Field], above: &(Look, Id)) -> (Look, Id) {
        let own: Vec<_> = fields.iter().filter(|field| self.is_for(field, line, lines)).copied().collect();
        let inherited = self.inherited(line, &own, lines, fields);
        let winner = |key: &str| own.iter().rfind(|field| &*field.attribute.key == key);
        let is_unseen = |field: &&Field| {
            let winner = winner(&field.attribute.key);
            let writer = winner.map_or(line.marker, |winner| winner.id);
            let seen = winner.and_then(|winner| winner.scope).map_or(0, |(_, scope)| scope.seen);
            let knows_all_before = writer.replica == field.id.replica || !writer.replica.is_current();
            field.is_change() && field.id.counter > if knows_all_before { writer.counter } else { seen }
        };
        let is_path = |field: &&Field| &*field.attribute.key == "parents";
        let over_copies =
            own.iter().filter(is_unseen).filter(|field| !winner(&field.attribute.key).unwrap().is_change());
        let continues = winner("continues").is_some_and(|field| !field.attribute.value.is_null());
        let after_break = inherited
            .iter()
            .filter(is_unseen)
            .filter(|field| continues && &*field.attribute.key != "continues");
        let overriding = over_copies.chain(after_break).filter(|field| !is_path(field));
        let mut block = look(own.iter().chain(overriding).map(|field| field.attribute));

        let won = winner("parents");
        let (mut writer, claimant) =
            (won.map_or(line.marker, |won| won.id), won.map_or(Id::START, |won| won.id));
        let Some(written) = Path::parse(won.map_or("null", |won| won.attribute.value.text())) else {
            return (block, claimant);
        };
        let mut path = written.clone();
        for (fields, is_own) in [(&own, true), (&inherited, false)] {
            for field in fields.iter().filter(is_path).filter(is_unseen) {
                let from = field.scope.and_then(|(_, scope)| Path::parse(scope.moved_from.as_ref()?.text()));
                if let Some((from, to)) = from.zip(Path::parse(field.attribute.value.text())) {
                    (path, writer) = (
                        if is_own { path.rebased(&from, &to) } else { path.following(&from, &to) },
                        field.id,
                    );
                }
            }
        }
        let latest = [writer, above.1].into_iter().max_by_key(|id| id.rank()).unwrap();
        if latest.replica.is_current()
            && !won.and_then(|won| won.scope).is_some_and(|(_, scope)| scope.is_fixed)
        {
            writer = latest;
            path = path.below(&above.0.get("parents").and_then(|json| Path::parse(json)).unwrap_or_default());
        }
        if path == written {
            return (block, claimant);
        }
        block.remove("parents");
        block.extend(look([&*Attribute::field("parents", path.to_json().unwrap())].into_iter()));
        (block, writer)
    }
}

/// Whether the line of a deleted marker, which `rest` follows, has text that nobody has joined to the line above.
fn has_text(rest: &[Character]) -> bool {
    let mut is_joined = false;
    for character in rest.iter().take_while(|character| !character.is_deleted_marker()) {
        if !character.is_deleted() {
            return !is_joined && !is_line_end(character.unit.unwrap());
        } else if character.deletions().all(|deletion| deletion.is_none()) {
            is_joined |= !is_slot(&character.lanes);
        } else if character.has(Role::LineText) {
            is_joined = false;
        }
    }
    false
}
