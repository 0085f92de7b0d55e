//! [`Tree::step`] against the paper's rewriting of strings, one witness at a time.

use std::collections::{BTreeMap, BTreeSet};

use super::*;

type Bits = Vec<bool>;

fn extended(string: &[bool], bit: bool) -> Bits {
    [string, &[bit]].concat()
}

fn zeros(string: &[bool]) -> bool {
    !string.contains(&true)
}

/// The strings in play. A treetop gets its least leaf if it lacks it.
fn in_play(leaves: &[Bits], treetop: bool) -> BTreeSet<Bits> {
    let prefixes = leaves.iter().flat_map(|leaf| (0..=leaf.len()).map(|len| leaf[..len].to_vec()));
    let mut tree: BTreeSet<Bits> = prefixes.collect();
    let forks = tree.iter().filter(|s| treetop && zeros(s) && tree.contains(&extended(s, true)));
    let completion: Vec<Bits> = forks.map(|s| extended(s, false)).collect();
    tree.extend(completion);
    tree
}

/// Step 4 of the transition function, with the witnesses taken in random order.
fn compress(leaves: &mut [Bits], treetop: bool, rng: &mut fastrand::Rng) -> BTreeMap<Bits, Colour> {
    let mut colours = BTreeMap::new();
    loop {
        let tree = in_play(leaves, treetop);
        let only_child = |t: &Bits| match [false, true].map(|b| tree.contains(&extended(t, b))) {
            [left, right] if left != right => Some((t.clone(), right)),
            _ => None,
        };
        let witnesses: Vec<_> = tree.iter().filter_map(only_child).collect();
        let Some((t, bit)) = rng.choice(witnesses) else {
            let colour = |s: &Bits| colours.get(s).copied().unwrap_or(Colour::White);
            return tree.iter().map(|s| (s.clone(), colour(s))).collect();
        };
        for leaf in leaves.iter_mut().filter(|leaf| leaf.starts_with(&extended(&t, bit))) {
            leaf.remove(t.len());
        }
        for s in tree.into_iter().chain(in_play(leaves, treetop)) {
            if s.len() > t.len() && s.starts_with(&t) {
                colours.insert(s, Colour::Red);
            } else if bit && t.starts_with(&s) && zeros(&t[s.len()..]) {
                colours.entry(s).or_insert(Colour::Green);
            }
        }
    }
}

/// The strings of the nodes in preorder, and those of the leaves.
fn strings(tree: &Tree, names: &mut Names) -> (Vec<Bits>, Vec<Bits>) {
    let nodes = tree.nodes(names);
    let leaves = nodes.iter().filter(|node| node.leaves.len() == 1);
    let bits = |node: &TreeNode| names.bits(node.name);
    (nodes.iter().map(bits).collect(), leaves.map(bits).collect())
}

fn walk(treetop: bool) {
    let cases = std::env::var("MUDECIDE_CASES").map_or(4000, |cases| cases.parse().unwrap());
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut tree, mut names) = (Tree::single(), Names::default());
    let (mut widest, mut greens) = (0, 0);
    for case in 0..cases {
        let (old_nodes, old_leaves) = strings(&tree, &mut names);
        let most = if case % 1000 < 20 { 70 } else { 6 };
        let survival = if old_leaves.len() > most { 0.3 } else { 0.75 };
        let all = (0..old_leaves.len()).flat_map(|n| [false, true].map(|bit| (Leaf::new(n), bit)));
        let mut grown: Vec<_> = all.filter(|_| rng.f32() < survival).collect();
        if grown.is_empty() {
            continue;
        }
        let append = |&(leaf, bit): &(Leaf, bool)| extended(&old_leaves[leaf.index()], bit);
        let mut leaves: Vec<Bits> = grown.iter().map(append).collect();
        let mut expected = compress(&mut leaves, treetop, &mut rng);
        for (_, colour) in expected.iter_mut().filter(|(s, _)| !old_nodes.contains(s)) {
            *colour = Colour::Red;
        }

        let missing = treetop && grown[0] != (Leaf::new(0), false);
        if missing {
            grown.insert(0, (Leaf::new(0), false));
        }
        let step = tree.step(&grown);
        let (new_nodes, new_leaves) = strings(&step.tree, &mut names);
        assert_eq!(new_leaves[usize::from(missing)..], leaves, "{old_leaves:?} {grown:?}");
        widest = widest.max(leaves.len());
        greens += usize::from(step.colours.contains(&Colour::Green));
        let colours: BTreeMap<_, _> = new_nodes.into_iter().zip(step.colours).collect();
        assert_eq!(colours, expected, "{old_leaves:?} {grown:?}");
        tree = step.tree;
    }
    assert!(cases < 4000 || (widest > 64 && greens > cases / 10), "{widest} {greens}");
}

#[test]
fn steps_on_trees_are_those_of_the_paper() {
    walk(false);
}

#[test]
fn steps_on_treetops_are_those_of_the_paper() {
    walk(true);
}
