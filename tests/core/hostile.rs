//! Changes that decode, but that no honest replica would send.

use std::rc::Rc;

use varve::change::{Change, Op, Piece};
use varve::codec::encode_change;
use varve::document::{Delivery, Document, Earliness, Options, SaveOptions};
use varve::error::Code;
use varve::format::{Anchor, Annotation, Body, Extent, Note, Target};
use varve::id::{Author, Id, Ids, ReplicaId, SuggestionId};
use varve::json::Json;
use varve::limits::{MAX_COUNTER, MAX_WAITING_CHANGES};
use varve::sequence::{Generation, Lane, Lanes};
use varve::structure::{Intent, Scope};
use varve::style::Attribute;
use varve::text::Text;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::{NOW, document, splice, string};

const INITIAL: &str = "a😀bc";

/// The initial text's unit at `offset`.
fn unit(offset: u64) -> Id {
    Id { replica: ReplicaId::of_text(&Text::from(INITIAL)), counter: offset + 1 }
}

fn foreign(counter: u64) -> Id {
    Id { replica: ReplicaId(7), counter }
}

fn insert(left: Id, first: Id, text: &str) -> Op {
    let text = Text::from(text);
    let piece = Piece {
        ids: Ids { first, len: text.len() },
        lanes: Lanes::default(),
        text: Some(text),
        hidden_by: None,
    };
    Op::Insert { left, author: Author::default(), piece }
}

fn raise(first: Id, len: usize, generation: u64, text: Option<&str>) -> Op {
    let lanes = Lanes::single(Lane::Deletion(ReplicaId(7)), Generation(generation));
    Op::Raise(Piece { ids: Ids { first, len }, lanes, text: text.map(Text::from), hidden_by: None })
}

fn mark(start: Anchor, end: Anchor) -> Op {
    let attribute = Attribute::new("bold", Json::parse("true").unwrap(), None).unwrap();
    let body = Body::Mark { extent: Extent { start, end }, attribute };
    Op::Annotate(Annotation::new(foreign(50), body))
}

fn receive(document: &mut Document, ops: Vec<Op>) -> Result<(), Code> {
    let bytes = encode_change(&Change { author: Author::default(), ops });
    document.receive(&bytes, &Delivery::default(), Earliness::Wait).map_err(|error| error.code)
}

#[wasm_bindgen_test(unsupported = test)]
fn a_malformed_change_is_refused_whole() {
    let malformed = [
        ("an insert inside a pair", insert(unit(1), foreign(20), "x")),
        ("a delete of a first half", raise(unit(0), 2, 1, None)),
        ("a delete of a second half", raise(unit(2), 1, 1, None)),
        ("an insert after itself", insert(foreign(21), foreign(20), "xy")),
        ("ids that run into known ones", insert(unit(0), foreign(8), "wxyz")),
        ("known ids that end inside a pair", insert(unit(0), foreign(10), "😀")),
        ("counter 0", insert(unit(0), foreign(0), "x")),
        ("a counter near overflow", insert(unit(0), foreign(u64::MAX - 5), "x")),
        ("a counter near the limit", insert(unit(0), foreign(MAX_COUNTER - 5), "x")),
        ("a generation near the limit", raise(unit(0), 1, MAX_COUNTER - 1, None)),
        ("a revival without its text", raise(unit(0), 1, 2, None)),
        ("a revival with too much text", raise(unit(0), 1, 2, Some("xy"))),
        ("an empty run", raise(unit(0), 0, 1, None)),
        ("a reversed mark", mark(Anchor::StartOf(unit(4)), Anchor::EndOf(unit(0)))),
        ("a mark on half a pair", mark(Anchor::StartOf(unit(0)), Anchor::EndOf(unit(1)))),
    ];
    for (what, op) in malformed {
        let mut document = document(INITIAL, 1, &Options::default());
        let saved = document.save(SaveOptions::default()).unwrap();
        let sound = [insert(unit(4), foreign(10), "!"), raise(unit(3), 1, 1, None)];
        assert_eq!(
            receive(&mut document, sound.into_iter().chain([op]).collect()),
            Err(Code::Damaged),
            "{what}"
        );
        document.check().unwrap();
        assert!(document.save(SaveOptions::default()).unwrap() == saved, "{what}");
        splice(&mut document, 0..0, ">");
        assert_eq!(string(&document), ">a😀bc");
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn a_cut_in_a_pair_whose_text_was_freed_never_shows_half_a_character() {
    let mut document = document(INITIAL, 1, &Options::default());
    receive(&mut document, vec![raise(unit(1), 2, 1, None)]).unwrap();
    let saved = document.save(SaveOptions::default()).unwrap();
    let mut document = Document::load(&saved, ReplicaId::new(2), &Options::default()).unwrap();
    receive(&mut document, vec![insert(unit(1), foreign(20), "x")]).unwrap();
    receive(&mut document, vec![raise(unit(1), 2, 2, Some("😀"))]).unwrap();
    document.check().unwrap();
    assert_eq!(document.text(), Text::from("a\u{FFFD}x\u{FFFD}bc"));
}

#[wasm_bindgen_test(unsupported = test)]
fn any_annotation_inside_a_pair_whose_text_was_freed_leaves_a_save_that_loads() {
    let reloaded = |document: &Document| {
        let saved = document.save(SaveOptions::default()).unwrap();
        Document::load(&saved, ReplicaId::new(2), &Options::default())
    };
    let attribute = || Attribute::new("bold", Json::parse("true").unwrap(), None).unwrap();
    let scope = Rc::new(Scope {
        intent: Intent::Change,
        field_count: 0,
        seen: 0,
        is_fixed: false,
        moved_from: None,
        oldest: None,
    });
    let suggestion = SuggestionId::new(7);
    let with_extent = |extent| {
        [
            Body::Mark { extent, attribute: attribute() },
            Body::Span { extent, is_point: false },
            Body::Move { extent, span: foreign(40), cut: unit(0) },
            Body::Scope { extent, scope: scope.clone() },
            Body::Note { extent, note: Note::Restored { from: NOW } },
            Body::Proposal { extent, suggestion, target: Target::Text, attribute: attribute() },
        ]
    };
    let halves = [(0, 2), (2, 2)].map(|(first, len)| Extent::around(Ids { first: unit(first), len }));
    let field =
        |half| Body::Field { character: unit(half), attribute: Attribute::field("type", Json::yes()) };
    for body in halves.into_iter().flat_map(with_extent).chain([1, 2].map(field)) {
        let mut document = document(INITIAL, 1, &Options::default());
        receive(&mut document, vec![raise(unit(1), 2, 1, None)]).unwrap();
        let mut document = reloaded(&document).unwrap();
        receive(&mut document, vec![Op::Annotate(Annotation::new(foreign(50), body.clone()))]).unwrap();
        receive(&mut document, vec![raise(unit(1), 2, 2, Some("😀"))]).unwrap();
        let text = reloaded(&document).map(|loaded| string(&loaded)).map_err(|error| error.code);
        assert_eq!(text.as_deref(), Ok("a\u{FFFD}\u{FFFD}bc"), "{body:?}");
    }
}

#[wasm_bindgen_test(unsupported = test)]
fn the_buffer_of_early_changes_is_bounded_and_drains_in_any_order() {
    let mut document = document("", 1, &Options::default());
    let chained = |counter: u64| {
        vec![insert(if counter == 1 { Id::START } else { foreign(counter - 1) }, foreign(counter), "x")]
    };
    let last = MAX_WAITING_CHANGES as u64 + 1;
    (2..=last).rev().for_each(|counter| receive(&mut document, chained(counter)).unwrap());
    assert_eq!(receive(&mut document, chained(2)), Ok(()));
    assert_eq!(receive(&mut document, chained(last + 1)), Err(Code::LimitExceeded));

    receive(&mut document, chained(1)).unwrap();
    assert_eq!((document.length() as u64, document.waiting_changes()), (last, 0));
}
