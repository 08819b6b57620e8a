//! Which versions become landmarks, against rules that look at every change, and how they thin.

use std::collections::BTreeMap;

use varve::codec::{decode_history, encode_history};
use varve::history::{History, LandmarkRules, Period, Reason};
use varve::moment::{Serial, Time};
use varve::patch::Patch;
use varve::text::Text;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::for_seeds;

const MINUTE: u64 = 60_000;
const DAY: u64 = 24 * 60 * MINUTE;

/// A change: when it was made, and how much it deleted. One that deleted nothing typed a letter.
#[derive(Clone, Copy)]
struct Made {
    time: u64,
    deleted: usize,
}

fn history(rules: LandmarkRules) -> History {
    History::new(&Text::from(&*"old text ".repeat(3000)), Period::new(3).unwrap(), rules).unwrap()
}

fn make(history: &mut History, Made { time, deleted }: Made) {
    let typed = Text::from(if deleted == 0 { "x" } else { "" });
    history.push(Patch::single(history.text().len(), 0..deleted, typed), Time(time)).unwrap();
}

fn listed(history: &History) -> Vec<(u64, Reason)> {
    history
        .timeline()
        .landmarks()
        .iter()
        .map(|landmark| (landmark.version.serial.0, landmark.reason))
        .collect()
}

/// The change at index `n` follows serial `n`.
fn expected(changes: &[Made]) -> Vec<(u64, Reason)> {
    let (mut reasons, mut work_started) = (BTreeMap::new(), changes[0].time);
    for (serial, change) in changes.iter().enumerate().skip(1) {
        let is_pause = change.time - changes[serial - 1].time >= 10 * MINUTE;
        if is_pause || change.time - work_started >= 30 * MINUTE {
            reasons.insert(serial, if is_pause { Reason::Pause } else { Reason::Interval });
            work_started = change.time;
        }
    }
    let is_small = |change: &Made| (1..200).contains(&change.deleted);
    let mut serial = 0;
    for run in changes.chunk_by(|a, b| is_small(a) && is_small(b) && b.time - a.time < 3000) {
        if run.iter().map(|change| change.deleted).sum::<usize>() >= 200 {
            reasons.insert(serial, Reason::Deletion);
        }
        serial += run.len();
    }
    reasons.insert(changes.len(), Reason::Latest);
    reasons.into_iter().map(|(serial, reason)| (serial as u64, reason)).collect()
}

#[wasm_bindgen_test(unsupported = test)]
fn landmarks_are_those_that_the_rules_name() {
    for_seeds(60, |rng| {
        let (mut history, mut time) = (history(LandmarkRules::default()), DAY);
        let (mut changes, mut texts) = (Vec::new(), vec![history.text()]);
        for _ in 0..150 {
            let wait = [100, 100, 100, 100, 2999, 3000, 9 * MINUTE, 9 * MINUTE, 10 * MINUTE][rng.usize(..9)];
            if wait >= 3000 && rng.u8(..4) == 0 {
                history =
                    decode_history(&encode_history(&history).unwrap(), LandmarkRules::default()).unwrap();
            }
            time += wait;
            changes.push(Made { time, deleted: [0, 0, 1, 70, 70, 199, 200][rng.usize(..7)] });
            make(&mut history, changes[changes.len() - 1]);
            texts.push(history.text());
        }
        assert_eq!(listed(&history), expected(&changes));
        for (serial, _) in listed(&history) {
            assert_eq!(history.past().text_at(Serial(serial)).unwrap(), texts[serial as usize]);
        }
    });
}

#[wasm_bindgen_test(unsupported = test)]
fn thinning_leaves_recent_days_dense_and_old_years_sparse_whatever_the_clock_does() {
    for jump in [0, -400, 4000] {
        let mut history = history(LandmarkRules { keep: 60, ..LandmarkRules::default() });
        for day in 1..=1000 {
            let shown = 1000 + day + if day == 900 { jump } else { 0 };
            make(&mut history, Made { time: shown as u64 * DAY, deleted: if day == 700 { 300 } else { 0 } });
        }
        let days: Vec<_> = listed(&history).into_iter().map(|(serial, _)| serial).collect();
        let count = |from, to| days.iter().filter(|day| (from..=to).contains(*day)).count();
        assert_eq!((days.len(), count(993, 1000), count(699, 699)), (61, 8, 1), "{days:?}");
        assert!((2..12).contains(&count(1, 500)), "{days:?}");
    }
}
