//! All the names that the rules of structure know. Any other block is a plain line, and any other container just
//! holds lines. Types are written as JSON, in which they are compared.

// The keys of a line's fields.
pub const TYPE: &str = "type";
pub const PARENTS: &str = "parents";
pub const CONTINUES: &str = "continues";
/// Any other key is an attribute's name after this.
pub const ATTRIBUTE_PREFIX: char = '.';
/// The attribute that names one block, and so is not copied to another.
pub const BLOCK_ID: &str = ".id";

/// A line end in such a block starts another line of it, and no new block.
pub const MULTILINE_TYPES: [&str; 1] = [r#""codeBlock""#];

pub const TASK_LIST: &str = r#""taskList""#;
pub const TASK_ITEM: &str = r#""taskItem""#;
pub const LIST_ITEM: &str = r#""listItem""#;

/// What a container is for. One that changes its type within a kind, as a list does when it is numbered, is still
/// the same container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContainerKind<'a> {
    List,
    Item,
    Cell,
    Other(&'a str),
}

impl ContainerKind<'_> {
    pub fn of(name: &str) -> ContainerKind<'_> {
        match name {
            r#""bulletList""# | r#""orderedList""# | TASK_LIST => ContainerKind::List,
            LIST_ITEM | TASK_ITEM => ContainerKind::Item,
            r#""tableCell""# | r#""tableHeader""# => ContainerKind::Cell,
            name => ContainerKind::Other(name),
        }
    }
}
