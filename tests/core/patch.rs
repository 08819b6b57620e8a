//! The laws of patches, against plain vectors.

use varve::content::Source;
use varve::patch::{Composer, Patch, Patched, Side};
use varve::text::{Text, is_well_formed, to_utf8};
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::{for_seeds, patched, random_patch, random_range, random_text};

fn diff(old: &str, new: &str) -> Vec<(usize, usize, String)> {
    let patch = Patch::diff(&Text::from(old), &Text::from(new));
    patch.edits().iter().map(|edit| (edit.range.start, edit.range.end, to_utf8(&edit.content))).collect()
}

fn assert_leads(patch: &Patch, old: &Text, new: &Text) {
    patch.check_against(old).unwrap();
    assert!(patch.edits().iter().all(|edit| is_well_formed(&edit.content)));
    assert!(patched(old, patch) == *new);
}

#[wasm_bindgen_test(unsupported = test)]
fn a_diff_leads_to_the_new_text_and_splits_no_pair() {
    for_seeds(1500, |rng| {
        let most = if rng.u8(..10) == 0 { 3000 } else { 40 };
        let old = random_text(rng, most);
        let mut new = if rng.bool() { old.clone() } else { random_text(rng, most) };
        for _ in 0..rng.usize(..6) {
            new = patched(&new, &random_patch(rng, &new));
        }
        assert_leads(&Patch::diff(&old, &new), &old, &new);
    });
}

#[wasm_bindgen_test(unsupported = test)]
fn a_diff_keeps_unchanged_words_and_ignores_stray_letters() {
    assert_eq!(diff("hello world", "help, world!"), [(3, 5, "p,".into()), (11, 11, "!".into())]);
    assert_eq!(diff("first B second", "uno B tres"), [(0, 5, "uno".into()), (8, 14, "tres".into())]);
    assert_eq!(diff("(hello)", "(world)"), [(1, 6, "world".into())]);
}

#[wasm_bindgen_test(unsupported = test)]
fn reindenting_every_line_of_a_long_file_only_inserts() {
    let lines =
        |indent: &str| (0..20_000).map(|line| format!("{indent}let value{line} = 1;\n")).collect::<String>();
    let edits = diff(&lines("  "), &lines("    "));
    assert_eq!(edits.len(), 20_000);
    assert!(edits.iter().all(|(start, end, text)| start == end && text == "  "));
}

#[wasm_bindgen_test(unsupported = test)]
fn a_diff_is_right_where_the_budget_runs_out() {
    for_seeds(3, |rng| {
        for alphabet in ["ab", "a \n", "語言😀"] {
            let letters: Vec<_> = alphabet.chars().collect();
            let mut text =
                || Text::from(&*(0..50_000).map(|_| letters[rng.usize(..letters.len())]).collect::<String>());
            let (old, new) = (text(), text());
            assert_leads(&Patch::diff(&old, &new), &old, &new);
        }
    });
}

#[wasm_bindgen_test(unsupported = test)]
fn compose_applies_both_and_is_associative() {
    for_seeds(5000, |rng| {
        let mut texts = vec![random_text(rng, 20)];
        let [a, b, c] = [0, 1, 2].map(|index| {
            let patch = random_patch(rng, &texts[index]);
            texts.push(patched(&texts[index], &patch));
            patch
        });
        assert_leads(&a.compose(&b), &texts[0], &texts[2]);
        assert_eq!(a.compose(&b).compose(&c), a.compose(&b.compose(&c)));
    });
}

#[wasm_bindgen_test(unsupported = test)]
fn composing_many_at_once_is_composing_them_in_turn() {
    for_seeds(1000, |rng| {
        let mut text = random_text(rng, 30);
        let mut patches = Vec::new();
        for _ in 0..rng.usize(1..200) {
            let single = Patch::single(text.len(), random_range(rng, &text, 4), random_text(rng, 2));
            patches.push(if rng.u8(..50) == 0 { random_patch(rng, &text) } else { single });
            text = patched(&text, patches.last().unwrap());
        }
        let in_turn = patches[1..].iter().fold(patches[0].clone(), |composed, next| composed.compose(next));
        let mut composer = Composer::new(in_turn.old_len());
        patches.iter().for_each(|patch| composer.add(patch));
        assert_eq!(composer.finish(), in_turn);
    });
}

#[wasm_bindgen_test(unsupported = test)]
fn invert_leads_back_and_any_part_of_the_result_can_be_read() {
    for_seeds(3000, |rng| {
        let old = random_text(rng, 20);
        let patch = random_patch(rng, &old);
        let new = patched(&old, &patch);
        assert_leads(&patch.invert(&old), &new, &old);
        let range = random_range(rng, &new, 10);
        assert_eq!(Patched::new(&old, &patch).slice(range.clone())[..], new[range]);
    });
}

#[wasm_bindgen_test(unsupported = test)]
fn transformed_patches_converge_on_the_plain_merge() {
    for_seeds(10_000, |rng| {
        let old = random_text(rng, 12);
        let (first, second) = (random_patch(rng, &old), random_patch(rng, &old));
        let mut merged = Text::default();
        for offset in 0..=old.len() {
            let edits = || first.edits().iter().chain(second.edits());
            edits().filter(|edit| edit.range.start == offset).for_each(|edit| merged.push(&edit.content));
            if offset < old.len() && !edits().any(|edit| edit.range.contains(&offset)) {
                merged.push(&old[offset..=offset]);
            }
        }
        assert_leads(&second.transform(&first, Side::After), &patched(&old, &first), &merged);
        assert_leads(&first.transform(&second, Side::Before), &patched(&old, &second), &merged);
    });
}
