//! The values that saves and changes have in common.

use std::rc::Rc;

use super::bytes::{Reader, Writer};
use super::disguises::{disguise, recognise};
use crate::error::{Error, Result, verify};
use crate::format::{Anchor, Annotation, Body, Extent, Target};
use crate::id::{Author, Id, Ids, ReplicaId, SuggestionId};
use crate::json::Json;
use crate::limits::{MAX_COUNTER, MAX_LENGTH, MAX_NUMBER};
use crate::sequence::{Generation, Half, Lane, Lanes, Role};
use crate::style::{Attribute, Expand};

const MARK: usize = 0;
const SPAN: usize = 1;
const SPAN_ATTRIBUTE: usize = 2;
const FIELD: usize = 3;
const PROPOSAL: usize = 4;
const VERDICT: usize = 5;

/// The first number for a suggestion's lane. There is one for each role and half.
const SUGGESTION_LANES: usize = 2;

impl Writer {
    #[inline(always)]
    fn write_replica(&mut self, replica: ReplicaId) {
        self.replicas.write(&replica.0.to_le_bytes(), &mut self.bytes);
    }

    #[inline(never)]
    pub fn replica(&mut self, replica: ReplicaId) {
        self.write_replica(replica);
    }

    pub fn author(&mut self, author: &Author) {
        self.authors.write(author.name().as_bytes(), &mut self.bytes);
    }

    /// Either boundary is a lone 0. The reader knows which one can stand there.
    pub fn id(&mut self, id: Id) {
        self.bytes.number(id.counter);
        if !id.is_boundary() {
            self.write_replica(id.replica);
        }
    }

    #[inline(always)]
    pub fn ids(&mut self, ids: Ids) {
        self.id(ids.first);
        self.bytes.number(ids.len as u64);
    }

    pub fn lane(&mut self, lane: Lane) {
        match lane {
            Lane::Insertion => self.size(0),
            Lane::Deletion(replica) => {
                self.size(1);
                self.replica(replica);
            }
            Lane::Suggestion(id, half, role) => {
                self.size(SUGGESTION_LANES + 2 * role as usize + half as usize);
                self.replica(id.0);
            }
        }
    }

    pub fn lanes(&mut self, lanes: &Lanes) {
        self.bytes.number(lanes.raised().len() as u64);
        for &(lane, generation) in lanes.raised() {
            self.lane(lane);
            self.number(generation.0);
        }
    }

    pub fn attribute(&mut self, attribute: &Attribute) {
        let mut value = Writer::default();
        value.blob(attribute.key.as_bytes());
        value.blob(attribute.value.text().as_bytes());
        value.flag(attribute.expand.before);
        value.flag(attribute.expand.after);
        self.attributes.write(&value.bytes, &mut self.bytes);
    }

    /// One that has been forgotten is written without its value.
    pub fn annotation(&mut self, annotation: &Annotation) {
        self.id(annotation.id);
        self.number(annotation.generation.0);
        match &annotation.body {
            Body::Span { extent, is_point } => {
                self.size(SPAN);
                self.extent(*extent);
                return self.flag(*is_point);
            }
            Body::Mark { extent, .. }
            | Body::Scope { extent, .. }
            | Body::Move { extent, .. }
            | Body::Note { extent, .. } => {
                self.size(MARK);
                self.extent(*extent);
            }
            Body::SpanAttribute { span, .. } | Body::SpanAuthor { span, .. } => {
                self.size(SPAN_ATTRIBUTE);
                self.id(*span);
            }
            Body::Field { character, .. } => {
                self.size(FIELD);
                self.id(*character);
            }
            Body::Proposal { extent, suggestion, target, .. } => {
                self.size(PROPOSAL);
                self.extent(*extent);
                self.replica(suggestion.0);
                self.size(*target as usize);
            }
            Body::Verdict { on, is_accepted, writes } => {
                self.size(VERDICT);
                self.id(*on);
                self.flag(*is_accepted);
                return self.number(*writes);
            }
        }
        let attribute = match annotation.attribute() {
            Some(attribute) if annotation.generation.is_forgotten() => attribute.cleared(),
            Some(attribute) => attribute.clone(),
            None => disguise(&annotation.body),
        };
        self.attribute(&attribute);
    }

    fn extent(&mut self, extent: Extent) {
        for anchor in extent.anchors() {
            self.flag(matches!(anchor, Anchor::EndOf(_)));
            self.id(anchor.id());
        }
    }
}

impl Reader<'_> {
    pub fn replica(&mut self) -> Result<ReplicaId> {
        self.shared(
            |reader| &mut reader.replicas,
            |reader| {
                let bytes =
                    reader.blob()?.try_into().map_err(|_| Error::damaged("a replica id is not 8 bytes"))?;
                Ok(ReplicaId(u64::from_le_bytes(bytes)))
            },
        )
    }

    pub fn author(&mut self) -> Result<Author> {
        self.shared(|reader| &mut reader.authors, |reader| Author::new(reader.string()?))
    }

    /// A serial or a time.
    pub fn moment(&mut self) -> Result<u64> {
        self.number_up_to(MAX_NUMBER, "a serial or time is too great")
    }

    pub fn counter(&mut self) -> Result<u64> {
        self.number_up_to(MAX_COUNTER, "a counter is too great")
    }

    pub fn id_or(&mut self, boundary: Id) -> Result<Id> {
        match self.counter()? {
            0 => Ok(boundary),
            counter => Ok(Id { counter, replica: self.replica()? }),
        }
    }

    pub fn id(&mut self) -> Result<Id> {
        let id = self.id_or(Id::START)?;
        verify(!id.is_boundary(), "an id has counter 0")?;
        Ok(id)
    }

    pub fn ids(&mut self) -> Result<Ids> {
        let first = self.id()?;
        self.ids_from(first)
    }

    /// Reads the length of a stretch that starts at `first`.
    #[inline]
    pub fn ids_from(&mut self, first: Id) -> Result<Ids> {
        let ids = Ids { first, len: self.size_up_to(MAX_LENGTH)? };
        verify(
            ids.len > 0 && first.counter > 0 && ids.last().counter <= MAX_COUNTER,
            "a run has impossible ids",
        )?;
        Ok(ids)
    }

    pub fn lane(&mut self) -> Result<Lane> {
        Ok(match self.size_up_to(SUGGESTION_LANES + 2 * Role::ALL.len() - 1)? {
            0 => Lane::Insertion,
            1 => Lane::Deletion(self.replica()?),
            number => {
                let half = if number % 2 == 0 { Half::Inserted } else { Half::Deleted };
                Lane::Suggestion(self.suggestion()?, half, Role::ALL[(number - SUGGESTION_LANES) / 2])
            }
        })
    }

    fn suggestion(&mut self) -> Result<SuggestionId> {
        let span = SuggestionId(self.replica()?).span();
        SuggestionId::of_span(span).ok_or_else(|| Error::damaged("a suggestion has an impossible id"))
    }

    pub fn lanes(&mut self) -> Result<Lanes> {
        let mut raised: Vec<(Lane, Generation)> = Vec::new();
        for _ in 0..self.count::<(Lane, Generation)>()? {
            let (lane, generation) = (self.lane()?, Generation(self.counter()?));
            verify(
                generation.0 > 0 && raised.last().is_none_or(|last| last.0 < lane),
                "a run has impossible lanes",
            )?;
            raised.push((lane, generation));
        }
        let lanes = Lanes::new(raised);
        lanes.check()?;
        Ok(lanes)
    }

    pub fn attribute(&mut self) -> Result<Rc<Attribute>> {
        self.shared(
            |reader| &mut reader.attributes,
            |reader| {
                let mut reader = reader.nested()?;
                let key = reader.string()?;
                let value = Json::parse(reader.string()?).map_err(|error| Error::damaged(&error.message))?;
                Attribute::new(key, value, Some(Expand { before: reader.flag()?, after: reader.flag()? }))
            },
        )
    }

    pub fn annotation(&mut self) -> Result<Annotation> {
        let (id, generation) = (self.id()?, Generation(self.counter()?));
        let body = match self.size_up_to(VERDICT)? {
            MARK => Body::Mark { extent: self.extent()?, attribute: self.attribute()? },
            SPAN => Body::Span { extent: self.extent()?, is_point: self.flag()? },
            SPAN_ATTRIBUTE => Body::SpanAttribute { span: self.id()?, attribute: self.attribute()? },
            FIELD => Body::Field { character: self.id_or(Id::START)?, attribute: self.attribute()? },
            PROPOSAL => Body::Proposal {
                extent: self.extent()?,
                suggestion: self.suggestion()?,
                target: Target::ALL[self.size_up_to(Target::ALL.len() - 1)?],
                attribute: self.attribute()?,
            },
            _ => Body::Verdict { on: self.id()?, is_accepted: self.flag()?, writes: self.counter()? },
        };
        Ok(Annotation { generation, ..Annotation::new(id, recognise(&body, generation).unwrap_or(body)) })
    }

    fn extent(&mut self) -> Result<Extent> {
        Ok(Extent { start: self.anchor()?, end: self.anchor()? })
    }

    fn anchor(&mut self) -> Result<Anchor> {
        Ok(if self.flag()? {
            Anchor::EndOf(self.id_or(Id::START)?)
        } else {
            Anchor::StartOf(self.id_or(Id::END)?)
        })
    }
}
