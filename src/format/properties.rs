//! A document's properties, such as its title.
//!
//! They are the attributes of a span that never arrives. So they merge, undo and are saved as any span's do, and
//! earlier releases keep them, pass them on and show nothing.

use super::{Annotation, Annotations};
use crate::error::{Result, ensure};
use crate::id::{Id, ReplicaId};
use crate::limits::{MAX_KEYS, MAX_PROPERTIES, MAX_PROPERTY_BYTES};
use crate::style::{Claim, Style};

/// The id of that span. Its replica spells "props".
pub const PROPERTIES: Id = Id { replica: ReplicaId(0x70_726F_7073), counter: 1 };

impl Annotations {
    /// Every value that any property has had, and every removal.
    pub fn property_values(&self) -> impl Iterator<Item = &Annotation> {
        self.on(PROPERTIES).filter(|annotation| annotation.is_property())
    }

    /// What each property is now whose value these annotations changed, by being added or switched. Null if it is gone.
    pub fn properties_changed_by(&self, annotations: &mut dyn Iterator<Item = &Annotation>) -> Style {
        let mut changed = Style::default();
        for annotation in annotations.filter(|annotation| annotation.is_property()) {
            let (properties, Some(attribute)) = (self.properties(), annotation.attribute()) else { continue };
            match properties.claim(&attribute.key) {
                Some(winner) if winner.id.rank() > annotation.id.rank() => {}
                winner => {
                    let value = winner.map_or_else(|| attribute.cleared(), |winner| winner.attribute.clone());
                    changed = changed.replacing(Claim::new(annotation.id, value));
                }
            }
        }
        changed
    }
}

/// Accepts `after` in place of `before`, unless it has grown past `slack` times the limits.
pub fn check_properties(before: &Style, after: &Style, slack: usize) -> Result<()> {
    let measure = |properties: &Style| {
        let bytes = properties.attributes().map(|each| each.key.len() + each.value.text().len()).sum();
        [properties.attributes().count(), properties.claims().len(), bytes]
    };
    let (old, new) = (measure(before), measure(after));
    let limits @ [keys, with_removed, bytes] =
        [MAX_PROPERTIES, MAX_KEYS, MAX_PROPERTY_BYTES].map(|limit| slack * limit);
    ensure!(
        (0..limits.len()).all(|index| new[index] <= old[index].max(limits[index])),
        LimitExceeded,
        "the properties would have over {keys} keys, {with_removed} with those removed, or {bytes} bytes"
    );
    Ok(())
}
