//! Turning edits into a suggestion.
//!
//! The edits are first made as any others are, as a *draft*. So each sees the one before, and all that decides where
//! text goes and which block a line gets is the same code. The draft is then read from the journal and rolled back,
//! and its text is put in again under the same ids, with a suggestion's lanes in place of its deletions.

use std::ops::Range;
use std::rc::Rc;

use super::journal::Effect;
use super::proposing::Reformatted;
use super::{Savepoint, State};
use crate::error::{Code, Error, Result, ensure};
use crate::format::{Anchor, Annotation, Body, Extent};
use crate::id::{Id, Ids, ReplicaId, SuggestionId, distinct};
use crate::patch::Patch;
use crate::sequence::{Half, Lane, Lanes, Place, Role, Run, Slot, Stage};
use crate::style::Attribute;
use crate::text::{LINE_FEED, Text};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Mode {
    #[default]
    Editing,
    Drafting,
    /// The draft is being put in again. Nothing may be written now that is no part of the suggestion.
    Suggesting,
}

/// What the edits of a draft are to become.
pub struct Suggesting {
    /// The suggestion to make or to extend.
    pub id: SuggestionId,
    /// Whether it must be that one. Otherwise typing in one of the writer's own extends that instead.
    pub is_chosen: bool,
    /// Whether a person is typing. Touching a suggestion then extends it, and repeating a format withdraws it.
    pub is_interactive: bool,
    /// The attributes to give its span. A time is given only once.
    pub details: Vec<Rc<Attribute>>,
}

/// The key of the detail that holds an id which the suggester chose.
pub const NAME: &str = "id";
const TIME: &str = "time";
pub(super) const NOTE: &str = "note";

#[derive(Default)]
struct Draft {
    /// Each run with the unit on its left, and its text.
    inserted: Vec<(Id, Run, Text)>,
    deleted: Vec<(Ids, Role)>,
    marks: Vec<(Extent, Rc<Attribute>)>,
    records: Vec<Reformatted>,
}

impl State {
    pub fn is_drafting(&self) -> bool {
        self.mode == Mode::Drafting
    }

    pub fn set_drafting(&mut self, is_drafting: bool) {
        self.mode = if is_drafting { Mode::Drafting } else { Mode::Editing };
        self.typed_last = None;
    }

    /// Whose lanes delete text. A draft has lanes of its own, by which its deletions are known.
    pub(super) fn deleter(&self) -> ReplicaId {
        if self.is_drafting() { ReplicaId::DRAFT } else { self.replica }
    }

    /// The last of the text that the draft has deleted just after `left`, so that a replacement is read after what it
    /// replaces. It stops at a line that is deleted whole, which the replacement is no part of. Where blocks are joined,
    /// the replacement comes first, on the line whose block stays.
    pub(super) fn past_drafted_deletion(&self, left: Place) -> Option<Place> {
        let tree = self.is_drafting().then_some(&self.sequence.tree)?;
        let runs = std::iter::successors(Some(tree.next_unit(left)), |&place| tree.next_run(place));
        let roles =
            runs.map(|place| (place, &tree.run(place).lanes)).take_while(|(_, lanes)| lanes.is_hidden());
        let deleted = roles.filter_map(|(place, lanes)| Some((place, drafted_role(lanes)?)));
        let passed = deleted.take_while(|(_, role)| matches!(role, Role::Text | Role::Literal));
        let joins_blocks = |place| {
            self.annotations.has_records()
                && self.sequence.text_of(tree.run(place)).is_some_and(|text| text.contains(&LINE_FEED))
        };
        let (last, _) =
            passed.clone().last().filter(|_| !passed.clone().any(|(place, _)| joins_blocks(place)))?;
        Some(last.at(tree.run(last).ids.len - 1))
    }

    /// Turns all since `start` into a suggestion. Returns its id, and the patch that puts the struck text back into
    /// the draft's text. The caller rolls back if it fails.
    pub fn suggest(&mut self, start: Savepoint, how: &Suggesting) -> Result<(SuggestionId, Patch)> {
        let draft = self.read_draft(start)?;
        self.roll_back(start);
        self.mode = Mode::Suggesting;
        let extended = (!how.is_chosen).then(|| self.extended_by(&draft, how.is_interactive)).flatten();
        let id = extended.unwrap_or(how.id);
        let suggester = self.suggester(id).cloned();
        ensure!(
            suggester.as_ref().is_none_or(|suggester| *suggester == self.author),
            InvalidArgument,
            "somebody else has made a suggestion with this id"
        );

        for (left, run, text) in &draft.inserted {
            self.insert_suggested(id, *left, run, text);
        }
        // Whoever edits over their own pending text means to revise that suggestion, and not to offer a rival.
        let is_own_text = |(place, _)| {
            self.sequence.tree.run(place).lanes.pending_insertion().is_some_and(|owner| self.is_own(owner))
        };
        let is_revision = how.is_interactive
            || draft.deleted.iter().flat_map(|&(ids, _)| self.sequence.find_all(ids)).any(is_own_text);
        for &(ids, role) in &draft.deleted {
            let is_keystroke = how.is_interactive && draft.deleted.len() == 1;
            let (ids, role) = if is_keystroke { self.past_struck_lines(ids, role) } else { (ids, role) };
            self.strike(id, ids, role, is_revision)?;
        }
        let toggles = how.is_interactive && draft.inserted.is_empty() && draft.deleted.is_empty();
        for (extent, attribute) in &draft.marks {
            self.suggest_mark(id, *extent, attribute, toggles)?;
        }
        let loses_first_line = draft.deleted.iter().any(|&(_, role)| role == Role::FirstLine);
        self.suggest_records(id, &draft.records, loses_first_line, toggles)?;

        if suggester.is_some() || self.suggests_anything(id) {
            self.describe(id, &how.details)?;
            self.check_pending_count(suggester.is_none().into(), 1)?;
        }
        Ok((id, self.struck_text(&draft.deleted)))
    }

    fn read_draft(&self, start: Savepoint) -> Result<Draft> {
        let (mut draft, mut reformatted) = (Draft::default(), Vec::new());
        for effect in self.effects_since(start) {
            match effect {
                Effect::Added { left, run, .. } => {
                    let text = Text::from(self.sequence.text_of(run).unwrap_or_default());
                    draft.inserted.push((*left, run.clone(), text));
                }
                // Other lanes only confirm line ends, which is left to whoever next edits directly.
                Effect::Raised { before, lanes, .. } => {
                    draft.deleted.extend(drafted_role(lanes).map(|role| (before.ids, role)))
                }
                Effect::Annotated { id, before, .. } => {
                    match self.annotations.get(*id).filter(|_| before.is_none()) {
                        Some(Annotation { body: Body::Mark { extent, attribute }, .. }) => {
                            draft.marks.push((*extent, attribute.clone()))
                        }
                        Some(annotation) if annotation.is_of_block() => {
                            reformatted.extend(annotation.character())
                        }
                        other => {
                            let what = if other.is_some_and(Annotation::is_property) {
                                "property"
                            } else {
                                "span or thread"
                            };
                            return Err(not_suggestible(format_args!("a change of a {what}")));
                        }
                    }
                }
                Effect::RecordSet { character, .. } => reformatted.push(*character),
                Effect::Restyled(_) => {}
            }
        }
        draft.records = distinct(&mut reformatted.into_iter())
            .into_iter()
            .filter_map(|id| self.reformatted(id))
            .collect();
        Ok(draft)
    }

    /// The writer's own suggestion that a draft is typed in, or that a person's typing touches.
    fn extended_by(&self, draft: &Draft, is_interactive: bool) -> Option<SuggestionId> {
        let sequence = &self.sequence;
        let around =
            |range: Range<usize>| range.start.saturating_sub(1)..sequence.visible_len().min(range.end + 1);
        let inserted = draft.inserted.iter().filter_map(|(left, ..)| {
            let offset = Anchor::EndOf(*left).offset_at(sequence, sequence.tree.find(*left)?);
            Some(around(offset..offset))
        });
        let deleted = draft.deleted.iter().flat_map(|&(ids, _)| sequence.find_all(ids)).map(|(_, ids)| {
            let range = Extent::around(ids).range(sequence);
            if is_interactive { around(range) } else { range }
        });
        let is_open = |&id: &SuggestionId| {
            self.is_own(id) && self.annotations.setters_of(id.span(), NAME).next().is_none()
        };
        let mut inside = None;
        for range in inserted.chain(deleted).collect::<Vec<_>>() {
            let is_at_edge = range.len() < 2 && draft.deleted.is_empty();
            for (run, _) in sequence.visible_pieces(range) {
                let pending = run.lanes.suggestions().filter(|&(.., stage)| stage == Stage::Pending);
                if !is_interactive {
                    let id = run.lanes.pending_insertion().filter(|id| !is_at_edge && is_open(id))?;
                    (*inside.get_or_insert(id) == id).then_some(())?;
                } else if let Some(touched) = pending.map(|(id, ..)| id).find(is_open) {
                    return Some(touched);
                }
            }
        }
        inside
    }

    fn suggests_anything(&self, id: SuggestionId) -> bool {
        !self.parts(id).is_empty() || self.annotations.on(id.span()).next().is_some()
    }

    fn insert_suggested(&mut self, id: SuggestionId, left: Id, run: &Run, text: &[u16]) {
        let mut left = self.sequence.place_of(left);
        let offset = Anchor::EndOf(self.sequence.tree.id(left)).offset_at(&self.sequence, left);
        if let Some(slot) = Slot::of(run) {
            self.add_run(left, offset, slot.run(run.ids.first));
            return;
        }
        // Should whole lines be rejected, what others have typed on them stays on a line of its own.
        let adds_lines = self.annotations.has_records() && self.ends_line(offset);
        let mut start = 0;
        for piece in text.chunk_by(|a, b| !adds_lines || (*a == LINE_FEED) == (*b == LINE_FEED)) {
            let role = if adds_lines && piece[0] == LINE_FEED { Role::Line } else { Role::Text };
            let lanes = Lanes::default().at_stage(Lane::Suggestion(id, Half::Inserted, role), Stage::Pending);
            let (ids, stored) = (run.ids.slice(start..start + piece.len()), self.sequence.store_text(piece));
            self.add_run(left, offset + start, Run::plain(ids, lanes, run.author.clone(), Some(stored)));
            (left, start) = (self.sequence.place_of(ids.last()), start + piece.len());
        }
    }

    fn describe(&mut self, id: SuggestionId, details: &[Rc<Attribute>]) -> Result<()> {
        if self.suggester(id).is_none() {
            self.sign(id.span())?;
        }
        let known = self.annotations.span_attributes(id.span());
        let is_news = |detail: &&Rc<Attribute>| {
            !known.shows(detail) && (&*detail.key != TIME || known.claim(TIME).is_none())
        };
        details
            .iter()
            .filter(is_news)
            .try_for_each(|detail| self.set_span_attribute(id.span(), detail.clone()))
    }
}

fn drafted_role(lanes: &Lanes) -> Option<Role> {
    Role::ALL.into_iter().find(|&role| lanes.generation(Lane::of(ReplicaId::DRAFT, role)).is_off())
}

pub fn not_suggestible(what: std::fmt::Arguments) -> Error {
    Error::new(
        Code::NotSuggestible,
        format_args!("{what} cannot be suggested; only text, line breaks, embeds, marks and blocks can"),
    )
}
