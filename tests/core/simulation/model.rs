//! The oracle: one list of single characters, searched from the front, that never forgets any text.

use std::collections::BTreeMap;
use std::ops::Range;

use varve::change::{Change, Op, Piece};
use varve::format::{Anchor, Annotation, Body, Extent, PROPERTIES};
use varve::id::{Id, ReplicaId};
use varve::patch::Side;
use varve::sequence::{Generation, Lane};
use varve::style::Attribute;
use varve::text::Text;

use super::suggestions::hides;

/// A character's keys and their JSON.
pub type Look = BTreeMap<String, String>;

#[derive(Clone, Debug, PartialEq)]
pub struct Character {
    pub id: Id,
    left: Id,
    /// None until some change has told it.
    pub unit: Option<u16>,
    pub lanes: BTreeMap<Lane, u64>,
    /// Worked out afresh for all characters after each change.
    pub shows: bool,
}

/// All that shows of one state.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub text: Text,
    pub looks: Vec<Look>,
    /// The fields of the start marker, then of each character.
    pub records: Vec<Look>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    pub characters: Vec<Character>,
    pub annotations: BTreeMap<Id, Annotation>,
}

impl Model {
    pub fn new(initial: &[u16]) -> Model {
        let id = |counter| {
            if counter == 0 { Id::START } else { Id { replica: ReplicaId::of_text(initial), counter } }
        };
        let character = |(&unit, counter)| Character {
            id: id(counter),
            left: id(counter - 1),
            unit: Some(unit),
            lanes: [].into(),
            shows: true,
        };
        Model { characters: initial.iter().zip(1..).map(character).collect(), annotations: [].into() }
    }

    pub fn text(&self) -> Text {
        let units: Vec<_> =
            self.visible().map(|(_, character)| character.unit.expect("shown without its text")).collect();
        Text::from(&units[..])
    }

    pub fn view(&self) -> View {
        View { text: self.text(), looks: self.looks(), records: self.records() }
    }

    pub fn visible_ids(&self) -> Vec<Id> {
        self.visible().map(|(_, character)| character.id).collect()
    }

    /// None if the change names a character that is not here.
    pub fn with(&self, change: &Change) -> Option<Model> {
        let mut model = self.clone();
        for op in &change.ops {
            match op {
                Op::Insert { left, piece, .. } => {
                    for index in 0..piece.ids.len {
                        let left = if index == 0 { *left } else { piece.ids.first.plus(index - 1) };
                        model.insert(piece.ids.first.plus(index), left)?;
                    }
                    model.raise(piece)?;
                }
                Op::Raise(piece) => model.raise(piece)?,
                Op::Annotate(annotation) => {
                    annotation.extent().map_or(Some(0..0), |extent| model.positions(extent))?;
                    if let Body::Field { character, .. } = annotation.body {
                        model.position(Anchor::EndOf(character))?;
                    }
                    model.annotate(annotation);
                }
            }
        }
        model.settle();
        Some(model)
    }

    /// Whether both have the same characters, lanes and annotations, whatever hidden text they know.
    pub fn is_level_with(&self, other: &Model) -> bool {
        let lanes = |model: &Model| {
            model
                .characters
                .iter()
                .map(|character| (character.id, character.lanes.clone()))
                .collect::<Vec<_>>()
        };
        lanes(self) == lanes(other) && self.annotations == other.annotations
    }

    pub fn merge(&mut self, other: &Model) {
        for theirs in &other.characters {
            self.insert(theirs.id, theirs.left).unwrap();
            self.join(
                theirs.id,
                theirs.unit,
                theirs.lanes.iter().map(|(&lane, &generation)| (lane, generation)),
            )
            .unwrap();
        }
        other.annotations.values().for_each(|annotation| self.annotate(annotation));
        self.settle();
    }

    /// Takes the dormant lanes that the document has switched on, since those depend on the order in which it took
    /// changes that were waiting. No character may be left hidden by dormant lanes alone, once another is back on.
    pub fn wake_as(&mut self, published: &Model) {
        for character in &mut self.characters {
            let theirs = published.index(character.id).map(|index| &published.characters[index].lanes);
            for (lane, generation) in &mut character.lanes {
                let Some(&theirs) = theirs.and_then(|lanes| lanes.get(lane)) else { continue };
                let is_woken = theirs == *generation + 1 && Generation(*generation).is_dormant();
                // One undo may wake a lane and then switch it, where the model switches the dormant one.
                let is_switched_after_waking = (0..4).any(|more| {
                    let before = Generation(theirs.saturating_sub(2 + more));
                    before.is_dormant() && before.forgotten().0 + more == *generation
                });
                if is_woken || is_switched_after_waking {
                    *generation = theirs;
                }
            }
            let (off, on): (Vec<_>, Vec<_>) =
                character.lanes.iter().partition(|&(&lane, &generation)| hides(lane, generation));
            let is_asleep = !off.is_empty()
                && off.into_iter().all(|(_, &generation)| Generation(generation).is_dormant());
            assert!(
                !is_asleep
                    || on.iter().all(|&(lane, &generation)| generation == 0 || lane.suggestion().is_some()),
                "an undo did not wake its text"
            );
        }
        self.settle();
    }

    pub fn looks(&self) -> Vec<Look> {
        let marks: Vec<_> =
            self.marks().map(|(extent, attribute)| (self.positions(extent).unwrap(), attribute)).collect();
        let covering = |index: usize| {
            marks.iter().filter(move |(range, _)| range.contains(&(2 * index))).map(|mark| mark.1)
        };
        self.visible().map(|(index, _)| look(covering(index))).collect()
    }

    /// How text typed at `offset` should look: as if nothing were hidden, and never unlike both neighbours.
    pub fn look_of_typing(&self, offset: usize) -> Look {
        let takes_it = |extent: &Extent| {
            let Range { start, end } = self.range(*extent);
            let (grows_before, grows_after) =
                (matches!(extent.start, Anchor::EndOf(_)), matches!(extent.end, Anchor::StartOf(_)));
            start < end
                && (start < offset || start == offset && grows_before)
                && (offset < end || offset == end && grows_after)
        };
        let mut look = look(self.marks().filter(|(extent, _)| takes_it(extent)).map(|mark| mark.1));
        let looks = self.looks();
        let neighbours = &looks[offset.saturating_sub(1)..looks.len().min(offset + 1)];
        look.retain(|key, value| neighbours.iter().any(|neighbour| neighbour.get(key) == Some(value)));
        look
    }

    pub fn anchor(&self, offset: usize, side: Side) -> Anchor {
        let id = |offset| self.visible().nth(offset).map(|(_, character)| character.id);
        match side {
            Side::Before => Anchor::EndOf(offset.checked_sub(1).and_then(id).unwrap_or(Id::START)),
            Side::After => Anchor::StartOf(id(offset).unwrap_or(Id::END)),
        }
    }

    pub fn offset(&self, anchor: Anchor) -> Option<usize> {
        let position = self.position(anchor)?;
        Some(self.visible().filter(|(index, _)| 2 * index < position).count())
    }

    pub fn range(&self, extent: Extent) -> Range<usize> {
        self.offset(extent.start).unwrap()..self.offset(extent.end).unwrap()
    }

    /// Where its text is: at its latest move that holds and has any, or else wherever it has any.
    pub fn span_range(&self, id: Id, extent: Extent, is_point: bool) -> Range<usize> {
        let mut places = vec![(id, self.range(extent), true)];
        for annotation in self.annotations.values() {
            if let Body::Move { extent, span, cut } = annotation.body
                && span == id
            {
                places.push((annotation.id, self.range(extent), !self.visible_ids().contains(&cut)));
            }
        }
        places.sort_by_key(|(id, range, holds)| (is_point || !range.is_empty(), *holds, id.rank()));
        places.pop().unwrap().1
    }

    /// The latest value of each of a span's keys.
    pub fn span_attributes(&self, id: Id) -> Look {
        look(self.by_rank().filter_map(|annotation| match &annotation.body {
            Body::SpanAttribute { span, attribute } if *span == id => Some(&**attribute),
            _ => None,
        }))
    }

    pub fn properties(&self) -> Look {
        self.span_attributes(PROPERTIES)
    }

    pub fn index(&self, id: Id) -> Option<usize> {
        self.characters.iter().position(|character| character.id == id)
    }

    pub fn visible(&self) -> impl Iterator<Item = (usize, &Character)> {
        self.characters.iter().enumerate().filter(|(_, character)| character.shows)
    }

    /// Character `n` lies from position `2n` to `2n + 1`.
    pub fn position(&self, anchor: Anchor) -> Option<usize> {
        match anchor {
            Anchor::EndOf(Id::START) => Some(0),
            Anchor::StartOf(Id::END) => Some(2 * self.characters.len()),
            Anchor::StartOf(id) => Some(2 * self.index(id)?),
            Anchor::EndOf(id) => Some(2 * self.index(id)? + 1),
        }
    }

    fn positions(&self, extent: Extent) -> Option<Range<usize>> {
        Some(self.position(extent.start)?..self.position(extent.end)?)
    }

    pub fn by_rank(&self) -> impl Iterator<Item = &Annotation> {
        let mut annotations: Vec<_> =
            self.annotations.values().filter(|annotation| annotation.is_on()).collect();
        annotations.sort_by_key(|annotation| annotation.id.rank());
        annotations.into_iter()
    }

    fn marks(&self) -> impl Iterator<Item = (Extent, &Attribute)> {
        self.by_rank().filter_map(|annotation| match &annotation.body {
            Body::Mark { extent, attribute } => Some((*extent, &**attribute)),
            _ => None,
        })
    }

    fn insert(&mut self, id: Id, left: Id) -> Option<()> {
        let start = if left == Id::START { 0 } else { self.index(left)? + 1 };
        if self.index(id).is_none() {
            let skipped =
                self.characters[start..].iter().take_while(|other| other.id.rank() > id.rank()).count();
            self.characters
                .insert(start + skipped, Character { id, left, unit: None, lanes: [].into(), shows: false });
        }
        Some(())
    }

    fn raise(&mut self, piece: &Piece) -> Option<()> {
        (0..piece.ids.len).try_for_each(|index| {
            let lanes = piece.lanes.raised().iter().map(|(lane, generation)| (*lane, generation.0));
            self.join(piece.ids.first.plus(index), piece.text.as_ref().map(|text| text[index]), lanes)
        })
    }

    fn join(&mut self, id: Id, unit: Option<u16>, lanes: impl Iterator<Item = (Lane, u64)>) -> Option<()> {
        let index = self.index(id)?;
        let character = &mut self.characters[index];
        character.unit = character.unit.or(unit);
        for (lane, generation) in lanes {
            let known = character.lanes.entry(lane).or_default();
            *known = generation.max(*known);
        }
        Some(())
    }

    fn annotate(&mut self, annotation: &Annotation) {
        let known = self.annotations.entry(annotation.id).or_insert(annotation.clone());
        known.generation = known.generation.max(annotation.generation);
    }
}

/// Later attributes win, and null takes a key off.
pub fn look<'a>(attributes: impl Iterator<Item = &'a Attribute>) -> Look {
    let mut look: Look =
        attributes.map(|attribute| (attribute.key.to_string(), attribute.value.text().to_owned())).collect();
    look.retain(|_, value| value != "null");
    look
}
