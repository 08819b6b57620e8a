//! The containers around a line, and how two changes of them combine.

use std::borrow::Cow;

use super::vocabulary::{ContainerKind, LIST_ITEM, PARENTS, TASK_ITEM, TASK_LIST};
use crate::json::{Json, members, parts};
use crate::style::Style;

/// Each part is JSON, as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Container<'a> {
    pub name: &'a str,
    pub id: &'a str,
    attributes: Cow<'a, str>,
}

/// Outermost first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path<'a>(pub Vec<Container<'a>>);

impl<'a> Container<'a> {
    pub fn kind(&self) -> ContainerKind<'a> {
        ContainerKind::of(self.name)
    }

    fn is(&self, other: &Container) -> bool {
        self.id == other.id && self.kind() == other.kind()
    }

    /// Takes each change of type or attribute between `from` and `to`, unless this has made its own.
    fn merge(&mut self, from: &Container<'a>, to: &Container<'a>) {
        if self.name == from.name {
            self.name = to.name;
        }
        let [ours, old, new] = [&*self, from, to].map(|each| members(&each.attributes).collect::<Vec<_>>());
        let mut merged: Vec<_> =
            ours.iter().filter(|member| !old.contains(member) || new.contains(member)).copied().collect();
        for member in new.iter().filter(|member| !old.contains(member)) {
            let index = merged.partition_point(|other| other.0 < member.0);
            if merged.iter().all(|other| other.0 != member.0) {
                merged.insert(index, *member);
            }
        }
        let merged: Vec<_> = merged.iter().map(|(key, value)| format!("{key}:{value}")).collect();
        self.attributes = format!("{{{}}}", merged.join(",")).into();
    }
}

impl<'a> Path<'a> {
    /// Whether the two differ at most in their containers' ids.
    pub fn is_like(&self, other: &Path) -> bool {
        let is_like = |(a, b): (&Container, &Container)| (a.name, &a.attributes) == (b.name, &b.attributes);
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(is_like)
    }

    /// A record's path. One that is not well formed counts as empty.
    pub fn of(record: &'a Style) -> Path<'a> {
        Path::stored_in(record).unwrap_or_default()
    }

    pub(super) fn stored_in(record: &'a Style) -> Option<Path<'a>> {
        Path::parse(record.claim(PARENTS).map_or("null", |claim| claim.attribute.value.text()))
    }

    /// The ids of the table, the row and the cell that the line is in.
    pub fn cell(&self) -> Option<[&'a str; 3]> {
        let cell = self.0.iter().rposition(|container| container.kind() == ContainerKind::Cell)?;
        Some([self.0[cell.checked_sub(2)?].id, self.0[cell - 1].id, self.0[cell].id])
    }

    /// None for JSON of any other shape, which a peer may have written. Null is no containers.
    pub fn parse(json: &'a str) -> Option<Path<'a>> {
        let container = |json| {
            let mut members = members(json);
            let mut member = |key| members.next().filter(|member| member.0 == key).map(|member| member.1);
            let (attributes, id, name) = (member("\"attributes\"")?, member("\"id\"")?, member("\"type\"")?);
            let is_whole = attributes.starts_with('{') && members.next().is_none();
            is_whole.then(|| Container { name, id, attributes: attributes.into() })
        };
        let mut path = (json == "null" || json.starts_with('[')).then(Path::default)?;
        for part in parts(json) {
            path.0.push(container(part)?);
        }
        Some(path)
    }

    /// None if it is over the limit for a value.
    pub fn to_json(&self) -> Option<Json> {
        let written = self.0.iter().map(|Container { name, id, attributes }| {
            format!("{{\"attributes\":{attributes},\"id\":{id},\"type\":{name}}}")
        });
        let json = format!("[{}]", written.collect::<Vec<_>>().join(","));
        Json::parse(if self.0.is_empty() { "null" } else { &json }).ok()
    }

    /// How many of the outermost containers both paths have.
    pub fn shared_depth(&self, other: &Path) -> usize {
        self.0.iter().zip(&other.0).take_while(|(ours, theirs)| ours.is(theirs)).count()
    }

    /// Whether one line could be the other's second half: they are in one container, or in two items of one list.
    pub fn is_beside(&self, other: &Path) -> bool {
        let is_item = |path: &Path| path.0.last().is_some_and(|last| last.kind() == ContainerKind::Item);
        let own = usize::from(is_item(self) && is_item(other));
        self.0.len() == other.0.len() && self.shared_depth(other) + own >= self.0.len()
    }

    /// This path with each of its lists as one of these lines has it, unless that would make tasks of items or the
    /// other way round.
    pub fn in_lists_of(mut self, others: &[Path<'a>]) -> Path<'a> {
        let is_plain_list =
            |container: &Container| container.kind() == ContainerKind::List && container.name != TASK_LIST;
        for own in self.0.iter_mut().filter(|own| is_plain_list(own)) {
            let mut theirs = others.iter().flat_map(|other| &other.0);
            if let Some(list) = theirs.find(|list| list.is(own) && is_plain_list(list)) {
                *own = list.clone();
            }
        }
        self
    }

    /// This path back in the containers of `old`, now that the line `above` is back in them. None unless it left them
    /// because that line did: it was under that line, or has only changed which containers it is in.
    pub fn returned_to(&self, old: &Path<'a>, above: &Path) -> Option<Path<'a>> {
        let shared = old.shared_depth(above);
        if shared == 0 || old.0.len() != self.0.len() && shared < above.0.len() {
            return None;
        }
        let kept = |(depth, container): (usize, &Container<'a>)| {
            self.0.iter().find(|own| own.is(container) && depth >= shared).unwrap_or(container).clone()
        };
        Some(Path(old.0.iter().enumerate().map(kept).collect()))
    }

    /// This path, with the change from `from` to `to` that somebody else made to the same line. So a line that one
    /// person indents while another quotes its list is both indented and quoted.
    pub fn rebased(self, from: &Path<'a>, to: &Path<'a>) -> Path<'a> {
        let ours = self.with_attributes_changed(from, to);
        // To make an item a task says more than to take it out of its list.
        if to.retypes_item_that_leaves(from, &ours) {
            return to.clone();
        }
        // Two people who both quote a line, or both make it an item, mean one quote or one list.
        let their_wrappers = to.new_wrappers(from, &ours);
        let wraps_alike = ours.new_wrappers(from, to).iter().any(|wrapper| their_wrappers.contains(wrapper));
        if wraps_alike || ours.retypes_item_that_leaves(from, to) {
            return ours;
        }
        let mut moved = ours.clone();
        moved.0.retain(|container| to.has(container) || !from.has(container));
        let mut place = moved.0.len();
        for container in to.0.iter().rev() {
            if let Some(index) = moved.find(container) {
                place = index;
            } else if !from.has(container) {
                // A quote goes around a list that was made at the same time, since an item must start with text.
                let is_outer = matches!(container.kind(), ContainerKind::Other(_));
                let is_ours = |each: &&Container| is_outer && !from.has(each) && !to.has(each);
                place -= moved.0[..place].iter().rev().take_while(is_ours).count();
                moved.0.insert(place, container.clone());
            }
        }
        if moved.is_well_nested() || !ours.is_well_nested() { moved } else { ours }
    }

    /// This new line's path, with the change from `from` to `to` that somebody made to the line that it came from.
    pub fn following(mut self, from: &Path<'a>, to: &Path<'a>) -> Path<'a> {
        if !self.is_beside(from) {
            return self.clone().under(&to.clone().with_attributes_changed(from, &self));
        }
        if self.shared_depth(from) == self.0.len() {
            return self.rebased(from, to);
        }
        // It is an item of its own, which goes where the other one goes but takes none of its attributes.
        let old = &from.0[from.0.len() - 1];
        let own = std::mem::replace(self.0.last_mut().expect("an item is there"), old.clone());
        let mut path = self.rebased(from, to);
        let is_the_item =
            |each: &&mut Container| each.kind() == ContainerKind::Item && (each.is(old) || !from.has(each));
        if let Some(item) = path.0.iter_mut().rfind(is_the_item) {
            *item = own;
        }
        path.with_items_of_their_lists()
    }

    /// This path below the line `above`. The containers that both are in are as that line has them, and a sublist
    /// whose item has gone hangs from the nearest item above, so that no empty bullet appears.
    pub fn below(self, above: &Path<'a>) -> Path<'a> {
        let mut path = self.under(above);
        loop {
            // An item that starts on this line but holds a list before any text has lost its own line.
            let shared = path.shared_depth(above);
            let is_lost = |pair: &[Container]| {
                (pair[0].kind(), pair[1].kind()) == (ContainerKind::Item, ContainerKind::List)
            };
            let Some(lost) = path.0[shared..].windows(2).position(is_lost).map(|index| shared + index) else {
                return path;
            };
            let host = above.0.iter().take(lost + 1).rposition(|each| each.kind() == ContainerKind::Item);
            if let Some(host) = host.filter(|_| lost <= shared + 1) {
                let sublist = above.0.get(host + 1).filter(|list| list.name == path.0[lost + 1].name);
                let outer = above.0[..=host].iter().chain(sublist).cloned();
                path.0.splice(..=lost + usize::from(sublist.is_some()), outer);
            } else if lost == shared {
                // With no item to hang from, the sublist's items join the list above, or else start one.
                path.0.drain(lost..=lost + 1);
            } else {
                path.0.drain(lost - 1..=lost);
            }
        }
    }

    /// Each container takes the change of type or attributes that it has had between `from` and `to`.
    fn with_attributes_changed(mut self, from: &Path<'a>, to: &Path<'a>) -> Path<'a> {
        for container in &mut self.0 {
            if let Some((old, new)) = from.find(container).zip(to.find(container)) {
                container.merge(&from.0[old], &to.0[new]);
            }
        }
        self
    }

    /// For each container that is in neither `from` nor `other`: its kind, and the id of the old one inside it.
    fn new_wrappers(&self, from: &Path, other: &Path) -> Vec<(ContainerKind<'a>, Option<&'a str>)> {
        let inner = |index: usize| self.0[index..].iter().find(|inner| from.has(inner)).map(|inner| inner.id);
        let added = self.0.iter().enumerate().filter(|(_, each)| !from.has(each) && !other.has(each));
        added.map(|(index, each)| (each.kind(), inner(index))).collect()
    }

    /// Whether this path gives another type to the item that `from` ends in, and that `other` has left.
    fn retypes_item_that_leaves(&self, from: &Path, other: &Path) -> bool {
        let item = from.0.last().filter(|item| item.kind() == ContainerKind::Item && !other.has(item));
        item.is_some_and(|item| self.find(item).is_some_and(|index| self.0[index].name != item.name))
    }

    fn has(&self, container: &Container) -> bool {
        self.find(container).is_some()
    }

    fn find(&self, container: &Container) -> Option<usize> {
        self.0.iter().rposition(|each| each.is(container))
    }

    /// Down to the innermost container that it shares with `other`, this path becomes that one.
    fn under(mut self, other: &Path<'a>) -> Path<'a> {
        let shared = self.0.iter().enumerate().rev().find_map(|(ours, each)| Some((ours, other.find(each)?)));
        match shared {
            Some((ours, theirs)) if self.0[..=ours] != other.0[..=theirs] => {
                self.0.splice(..=ours, other.0[..=theirs].iter().cloned());
                self.with_items_of_their_lists()
            }
            _ => self,
        }
    }

    /// Makes each item a task, or no task, as its list has become.
    fn with_items_of_their_lists(mut self) -> Path<'a> {
        for index in 1..self.0.len() {
            let is_task = self.0[index - 1].name == TASK_LIST;
            let is_in_list = self.0[index - 1].kind() == ContainerKind::List;
            let item = &mut self.0[index];
            if is_in_list && item.kind() == ContainerKind::Item && is_task != (item.name == TASK_ITEM) {
                let (name, attributes) =
                    if is_task { (TASK_ITEM, "{\"checked\":false}") } else { (LIST_ITEM, "{}") };
                (item.name, item.attributes) = (name, attributes.into());
            }
        }
        self
    }

    /// Whether lists hold items and nothing else does.
    fn is_well_nested(&self) -> bool {
        let kinds = || self.0.iter().map(|container| Some(container.kind()));
        let mut pairs = [None].into_iter().chain(kinds()).zip(kinds().chain([None]));
        pairs.all(|(outer, inner)| {
            (outer == Some(ContainerKind::List)) == (inner == Some(ContainerKind::Item))
        })
    }
}
