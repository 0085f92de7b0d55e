//! The scalable families that the benchmark generates.

mod classic;
mod ctlstar;
mod family;
mod frontier;
mod games;
mod rewriting;
pub mod text;

use std::path::Path;
use std::sync::OnceLock;
use std::{fs, io};

use fastrand::Rng;

use self::family::Family;
use crate::instance::Instance;
use crate::options::Options;

const SETS: [(&str, &[Family]); 3] = [
    ("families", classic::FAMILIES),
    ("frontier", frontier::FAMILIES),
    ("ctlstar", ctlstar::FAMILIES),
];

/// Writes the members that the options select into `folder`.
pub fn generate(folder: &Path, options: &Options) -> io::Result<Vec<Instance>> {
    let mut instances = Vec::new();
    for (set, families) in SETS {
        for &(family, logic, (question, expected), sizes, formula) in families {
            fs::create_dir(folder.join(family))?;
            for &size in if options.bench { sizes } else { &sizes[..1] } {
                let name = format!("{family}/{size:04}.{logic}");
                if !options.selects(set, &name) {
                    continue;
                }
                let mut rng = Rng::with_seed(options.seed.rotate_left(32) ^ size as u64).fork();
                let path = folder.join(&name);
                fs::write(&path, formula(size, &mut rng))?;
                let expected = expected.map_or_else(OnceLock::new, OnceLock::from);
                instances.push(Instance {
                    set: set.to_owned(),
                    name,
                    path,
                    question,
                    expected,
                    peer: None,
                });
            }
        }
    }
    Ok(instances)
}
