//! Each line's block as the model has it: over the whole list of characters, from the front, every time.

use std::collections::BTreeMap;

use varve::format::{Anchor, Annotation, Body, Extent};
use varve::id::Id;
use varve::sequence::{Half, Role, Stage};
use varve::structure::{CONTINUES, Intent, PARENTS, Path, REACH, Scope};
use varve::style::Attribute;
use varve::text::LINE_FEED;

use super::model::{Character, Look, Model, look};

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
    fn is(&self, intent: Intent) -> bool {
        self.scope.is_some_and(|(_, scope)| scope.intent == intent)
    }

    fn is_path(&self) -> bool {
        &*self.attribute.key == PARENTS
    }

    fn is_break(&self) -> bool {
        &*self.attribute.key == CONTINUES && !self.attribute.value.is_null()
    }
}

/// Each key's JSON, and who is credited with it.
type Block = BTreeMap<String, (Id, String)>;

fn shown(block: &Block) -> Look {
    let set = block.iter().filter(|(_, (_, json))| json != "null");
    set.map(|(key, (_, json))| (key.clone(), json.clone())).collect()
}

fn path_of(block: &Block) -> Option<Path<'_>> {
    Path::parse(block.get(PARENTS).map_or("null", |(_, json)| json))
}

fn knows(writer: Id, seen: u64, change: Id) -> bool {
    let knows_all_before = writer.replica == change.replica || !writer.replica.is_current();
    change.counter <= if knows_all_before { writer.counter } else { seen }
}

impl Model {
    /// The first line's block, and then the block or the embed of each character that shows.
    pub fn records(&self) -> Vec<Look> {
        let (lines, fields) = (self.lines(), self.fields());
        let (mut blocks, mut above) = (BTreeMap::new(), Block::new());
        for line in &lines {
            above = self.block(line, &lines, &fields, &above);
            blocks.insert(line.above, shown(&above));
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
        let line = &self.characters[..first.positions.end() / 2];
        let borrowed = line.iter().rposition(|character| !character.shows && character.is_borrowed());
        let at_top = line.iter().take_while(|character| !character.shows).position(|each| !each.is_deleted());
        borrowed.max(at_top).map(|index| &line[index])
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

    /// Whether its character was deleted with a whole line.
    fn has_gone(&self, anchor: Anchor) -> bool {
        let hidden = self.index(anchor.id()).map(|index| &self.characters[index]).filter(|each| !each.shows);
        hidden.is_some_and(|character| character.has(Role::Line) || character.has(Role::LineText))
    }

    fn is_for(&self, field: &Field, line: &Line, lines: &[Line]) -> bool {
        let Some((Extent { start, .. }, _)) = field.scope else { return field.marker == line.marker };
        let holder = lines.iter().find(|line| line.positions.contains(&self.at(start))).unwrap();
        if self.has_gone(start) && (holder.above != line.above || field.marker != line.marker) {
            let end = self.characters.get(line.positions.end() / 2).map_or(Id::END, |end| end.id);
            return field.marker == line.marker && knows(end, 0, field.id);
        }
        if holder.above == Id::START {
            let first = self.first_marker(holder).map_or(Id::START, |marker| marker.id);
            return line.above == Id::START
                && [Id::START, first].contains(&field.marker)
                && self.at(Anchor::EndOf(first)) <= self.at(start);
        }
        let is_pushed = self.at(Anchor::EndOf(field.marker)) < *holder.positions.start();
        let has_copied = |copy: &Field| {
            copy.id != field.id && copy.scope.is_some_and(|(_, scope)| knows(copy.id, scope.seen, field.id))
        };
        let mut on_holder = self.fields().into_iter().filter(|other| other.marker == holder.above);
        if is_pushed
            && (knows(holder.above, 0, field.id)
                || on_holder.any(|other| other.is_break() || has_copied(&other)))
        {
            return field.marker == line.marker;
        }
        holder.above == line.above && (is_pushed || field.marker == line.marker)
    }

    fn own<'a>(&self, line: &Line, lines: &[Line], fields: &[Field<'a>]) -> Vec<Field<'a>> {
        let has_path = fields.iter().any(|field| field.is_path() && self.is_for(field, line, lines));
        let is_kept = |field: &Field| {
            let is_copied_path = field.marker == line.marker && field.is_path() && field.is(Intent::Copy);
            is_copied_path && !has_path && line.above != Id::START
        };
        fields.iter().filter(|field| is_kept(field) || self.is_for(field, line, lines)).copied().collect()
    }

    /// The changes to the line that this one came from.
    fn inherited<'a>(
        &self,
        line: &Line,
        lines: &[Line],
        fields: &[Field<'a>],
        above: &Block,
    ) -> Vec<Field<'a>> {
        let starts_here = |(Extent { start, .. }, _): &(Extent, &Scope)| {
            line.positions.contains(&self.at(*start)) && !self.has_gone(*start)
        };
        let own = fields.iter().filter(|field| self.is_for(field, line, lines));
        let at_marker = self
            .scopes()
            .map(|(_, extent, scope)| (extent, scope))
            .filter(|(extent, _)| extent.start == Anchor::EndOf(line.marker));
        let copies = at_marker
            .chain(own.filter_map(|field| field.scope).filter(starts_here))
            .filter(|(_, scope)| scope.intent == Intent::CopyOfBelow);
        let is_followed = |field: &&Field| {
            field.is(Intent::Change) && above.get(PARENTS).is_some_and(|(id, _)| *id == field.id)
        };
        let followed = fields.iter().filter(is_followed).map(|field| field.scope.unwrap().0.start);
        let anchors = copies.map(|(extent, _)| extent.end).chain(followed);
        let below = anchors.filter(|&anchor| self.at(anchor) > *line.positions.end());
        let below = below.min_by_key(|&anchor| self.offset(anchor));
        let of_below = below.filter(|&anchor| !self.has_gone(anchor)).map_or(Vec::new(), |anchor| {
            self.own(
                lines.iter().find(|line| line.positions.contains(&self.at(anchor))).unwrap(),
                lines,
                fields,
            )
        });
        let Some(marker) = self.index(line.marker) else { return of_below };
        let covers = |field: &&Field| {
            let Some((Extent { start, end }, scope)) = field.scope else { return false };
            let is_in_line = |character: &Character| {
                let is_later_line = character.id != line.marker && character.id.counter > field.id.counter;
                character.id.rank() >= scope.oldest.unwrap_or(start.id()).rank()
                    && !(is_later_line && character.has(Role::Line))
            };
            let between = lines.iter().filter(|other| {
                (self.at(start) + 1..=*line.positions.start()).contains(other.positions.start())
            });
            between.count() <= REACH
                && !self.has_gone(start)
                && below.is_none_or(|below| self.at(below) < self.at(end))
                && ![start.id(), end.id()].contains(&line.marker)
                && (self.at(start)..self.at(end)).contains(&(2 * marker))
                && self.characters[self.at(start) / 2..=marker].iter().all(is_in_line)
        };
        fields
            .iter()
            .filter(|field| covers(field) || of_below.iter().any(|each| each.id == field.id))
            .copied()
            .collect()
    }

    fn block(&self, line: &Line, lines: &[Line], fields: &[Field], above: &Block) -> Block {
        let (own, inherited) = (self.own(line, lines, fields), self.inherited(line, lines, fields, above));
        let winner = |field: &Field| own.iter().rfind(|other| other.attribute.key == field.attribute.key);
        let is_unseen = |field: &&Field| {
            let seen = winner(field).and_then(|winner| winner.scope).map_or(0, |(_, scope)| scope.seen);
            field.is(Intent::Change)
                && !knows(winner(field).map_or(line.marker, |won| won.id), seen, field.id)
        };
        let beats_copy = |field: &&Field| !field.is_path() && !winner(field).unwrap().is(Intent::Change);
        let entry = |field: &Field| {
            (field.attribute.key.to_string(), (field.id, field.attribute.value.text().into()))
        };
        let mut block = Block::new();
        for field in own.iter().chain(own.iter().filter(is_unseen).filter(beats_copy)) {
            block.extend([entry(field)]);
        }
        for (fields, is_own) in [(&own, true), (&inherited, false)] {
            for field in fields.iter().filter(|field| field.is_path()).filter(is_unseen) {
                let from = field.scope.and_then(|(_, scope)| Path::parse(scope.moved_from.as_ref()?.text()));
                let to = Path::parse(field.attribute.value.text());
                let (Some(path), Some(from), Some(to)) = (path_of(&block), from, to) else { continue };
                let path = if is_own { path.rebased(&from, &to) } else { path.following(&from, &to) };
                block.insert(PARENTS.into(), (field.id, path.to_json().unwrap().text().into()));
            }
        }
        let winners = own.iter().filter(|field| winner(field).unwrap().id == field.id);
        let is_fixed =
            winners.filter_map(|field| field.scope).next_back().is_some_and(|(_, scope)| scope.is_fixed);
        if is_fixed { block } else { self.fitted(block, line, lines, fields, above) }
    }

    fn fitted(
        &self,
        mut block: Block,
        line: &Line,
        lines: &[Line],
        fields: &[Field],
        above: &Block,
    ) -> Block {
        let continues = shown(&block).contains_key(CONTINUES);
        let compared = block.iter().chain(above).filter(|(key, _)| continues || *key == PARENTS);
        let writer = compared.map(|(_, (id, _))| *id).max_by_key(|id| id.rank());
        let Some(writer) = writer.filter(|writer| writer.replica.is_current()) else { return block };
        if continues && line.above != Id::START {
            let upper = &lines[lines.iter().position(|each| each.above == line.above).unwrap() - 1];
            let first = if upper.above == Id::START {
                self.first_marker(upper).map(|first| first.id)
            } else {
                Some(upper.above)
            };
            let from = first.map_or(0, |id| self.index(id).unwrap() + 1);
            let between = self.characters[from..self.index(line.marker).unwrap()].iter();
            let mut markers = between.filter(|each| {
                !each.shows && each.has(Role::Line) && !each.is(Half::Inserted, Stage::Rejected)
            });
            if markers.all(|marker| fields.iter().any(|field| field.marker == marker.id && field.is_break()))
            {
                let mut same = above.clone();
                same.insert(CONTINUES.into(), block[CONTINUES].clone());
                return if shown(&same) == shown(&block) { block } else { same };
            }
            block.insert(CONTINUES.into(), (writer, "null".into()));
        }
        if let Some(path) = path_of(&block) {
            let fitted = path.clone().below(&path_of(above).unwrap_or_default());
            if fitted != path {
                block.insert(PARENTS.into(), (writer, fitted.to_json().unwrap().text().into()));
            }
        }
        block
    }
}
