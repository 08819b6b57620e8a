//! Who and what: the identities of replicas, characters and annotations, and authors' names.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use crate::error::Result;
use crate::limits::check_name;

/// One live copy of a document. Random, and new at every construct, load and fork.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ReplicaId(pub u64);

impl ReplicaId {
    /// The last 24 bits of the replicas that this release makes. Earlier releases' are random throughout.
    const TAG: u64 = 0x56_A500;
    /// No replica has this id or the next 255. Their lanes overrule line ends and hide slots.
    pub const SLOTS: ReplicaId = ReplicaId(0x736C_6F74 << 16);
    /// Deletes the text of a suggestion's draft, which no other replica ever sees. It spells "draft".
    pub const DRAFT: ReplicaId = ReplicaId(0x64_7261_6674 << 24 | ReplicaId::TAG);

    /// The id for a new copy of a document.
    pub fn new(random: u64) -> ReplicaId {
        ReplicaId(random << 24 | ReplicaId::TAG)
    }

    /// As good as a new one, but always the same for one `number`.
    pub fn derived(self, number: u64) -> ReplicaId {
        let units: Vec<u16> =
            [self.0, number].into_iter().flat_map(u64::to_le_bytes).map(u16::from).collect();
        ReplicaId::new(hash(&units) >> 24)
    }

    /// Whether this release or a later one made it, and so allowed for the rules of [`structure`](crate::structure).
    pub fn is_current(self) -> bool {
        self.0 & 0xFF_FFFF == ReplicaId::TAG
    }

    /// The replica that initial text is credited to: its FNV-1a hash, so that equal texts merge to one.
    pub fn of_text(units: &[u16]) -> ReplicaId {
        ReplicaId(hash(units))
    }
}

/// FNV-1a over UTF-16 units. Saved documents depend on it, so it never changes.
pub fn hash(units: &[u16]) -> u64 {
    units
        .iter()
        .fold(0xCBF2_9CE4_8422_2325, |hash, &unit| (hash ^ u64::from(unit)).wrapping_mul(0x100_0000_01B3))
}

/// One UTF-16 unit or one annotation, for good.
///
/// `Ord` keeps a replica's ids together, for look-ups. Conflicts are settled by [`Id::rank`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Id {
    pub replica: ReplicaId,
    /// A Lamport counter: greater than any that the replica had seen. Real ones start at 1.
    pub counter: u64,
}

/// Names a suggestion on every replica.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SuggestionId(pub ReplicaId);

impl SuggestionId {
    /// The last 16 bits of each. No replica of this release ends in them.
    const TAG: u64 = 0x5347;

    pub fn new(random: u64) -> SuggestionId {
        SuggestionId(ReplicaId(random << 16 | SuggestionId::TAG))
    }

    /// For the text of its span's id, or for a name that its author chose.
    pub fn named(name: &str) -> SuggestionId {
        let units: Vec<u16> = name.encode_utf16().collect();
        Id::parse(name).and_then(SuggestionId::of_span).unwrap_or(SuggestionId::new(hash(&units)))
    }

    /// Its author, time and note are the attributes of this span, which never arrives.
    pub fn span(self) -> Id {
        Id { replica: self.0, counter: 1 }
    }

    pub fn of_span(span: Id) -> Option<SuggestionId> {
        (span.counter == 1 && span.replica.0 & 0xFFFF == SuggestionId::TAG)
            .then_some(SuggestionId(span.replica))
    }
}

/// An id's precedence: the greater one goes first in the text, and wins among marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u64, ReplicaId);

impl Rank {
    pub const MAX: Rank = Rank(u64::MAX, ReplicaId(u64::MAX));
}

impl Id {
    /// The hidden unit that every sequence starts with.
    pub const START: Id = Id { replica: ReplicaId(0), counter: 0 };
    /// The hidden unit that every sequence ends with.
    pub const END: Id = Id { replica: ReplicaId(1), counter: 0 };

    pub fn rank(self) -> Rank {
        Rank(self.counter, self.replica)
    }

    pub fn plus(self, count: usize) -> Id {
        Id { counter: self.counter + count as u64, ..self }
    }

    pub fn is_boundary(self) -> bool {
        self.counter == 0
    }

    /// Reads what `Display` wrote.
    pub fn parse(text: &str) -> Option<Id> {
        let (counter, replica) = text.split_once('@')?;
        let replica = ReplicaId(u64::from_str_radix(replica, 16).ok().filter(|_| replica.len() == 16)?);
        Some(Id { replica, counter: counter.parse().ok()? })
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}@{:016x}", self.counter, self.replica.0)
    }
}

/// Consecutive ids of one replica.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ids {
    pub first: Id,
    pub len: usize,
}

impl Ids {
    /// The id just past the last.
    pub fn end(self) -> Id {
        self.first.plus(self.len)
    }

    pub fn last(self) -> Id {
        self.first.plus(self.len - 1)
    }

    pub fn slice(self, range: Range<usize>) -> Ids {
        Ids { first: self.first.plus(range.start), len: range.len() }
    }

    pub fn index_of(self, id: Id) -> Option<usize> {
        let index = id.counter.wrapping_sub(self.first.counter);
        (id.replica == self.first.replica && index < self.len as u64).then_some(index as usize)
    }

    /// Both, if `next` carries on where these end and the total is countable.
    pub fn followed_by(self, next: Ids) -> Option<Ids> {
        if self.end() != next.first {
            return None;
        }
        let len = self.len + next.len;
        (len <= crate::limits::MAX_LENGTH).then_some(Ids { len, ..self })
    }
}

/// A person's name, cheap to copy. The default is the empty name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Author(Option<Rc<String>>);

impl Author {
    pub fn new(name: &str) -> Result<Author> {
        check_name("an author's name", name)?;
        Ok(Author((!name.is_empty()).then(|| Rc::new(name.to_owned()))))
    }

    pub fn name(&self) -> &str {
        self.0.as_deref().map_or("", String::as_str)
    }

    pub fn is_named(&self) -> bool {
        self.0.is_some()
    }
}

/// In order, and each once.
pub fn distinct(ids: &mut dyn Iterator<Item = Id>) -> Vec<Id> {
    let mut ids: Vec<_> = ids.collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}
