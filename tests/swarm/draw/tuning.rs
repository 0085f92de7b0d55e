//! Draws values for the table of techniques. It knows no row by name, so a new row is covered.

use fastrand::Rng;
use mudecide::{Setting, Tuning};

use super::pick;

/// The percentage of the rows that a case changes is one of these.
const SHARES: [u8; 5] = [0, 10, 30, 60, 100];

/// Half of the cases take the settings that their shape suggests.
pub fn tuning(rng: &mut Rng, suggested: &[(&str, u64)]) -> Tuning {
    let suggested = if rng.bool() { suggested } else { &[] };
    suggested.iter().fold(any(rng), |tuning, &(name, value)| tuning.with(name, value).unwrap())
}

fn any(rng: &mut Rng) -> Tuning {
    let share = pick(rng, &SHARES);
    Tuning::settings().fold(Tuning::default(), |tuning, setting| {
        if rng.u8(..100) >= share {
            return tuning;
        }
        tuning.with(setting.name, value(&setting, rng)).unwrap()
    })
}

/// Mostly tiny, so that small formulas take the paths that are meant for large ones.
fn value(setting: &Setting, rng: &mut Rng) -> u64 {
    let Setting { least, default, greatest, .. } = *setting;
    let value = match rng.u8(..8) {
        _ if greatest - least < 4 => rng.u64(least..=greatest),
        0..3 => least,
        3..6 => least + rng.u64(1..=4),
        6 => rng.u64(least..=default),
        _ => default.max(1) << rng.u8(1..=4),
    };
    value.min(greatest)
}
