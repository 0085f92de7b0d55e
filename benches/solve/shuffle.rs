//! An equivalent formula with other names and another order of conjuncts.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::tokens::is_name;

pub fn shuffled(tokens: &[String], logic: &str, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let names = tokens.iter().filter(|token| is_name(token, logic));
    let mut names: BTreeMap<&str, String> = names.map(|name| (&**name, String::new())).collect();
    let mut numbers: Vec<usize> = (0..names.len()).collect();
    rng.shuffle(&mut numbers);
    for (name, number) in names.values_mut().zip(numbers) {
        *name = format!("v{number}");
    }
    let mut renamed = tokens.iter().map(|token| names.get(&**token).unwrap_or(token).as_str());
    let mut text = String::new();
    Shuffler { rng, logic }.write(&bracketed(&mut renamed), true, &mut text);
    text
}

enum Item<'a> {
    Token(&'a str),
    /// With the opening and the closing bracket.
    Group(&'a str, Vec<Item<'a>>, &'a str),
}

impl Item<'_> {
    fn is_one_of(&self, tokens: &[&str]) -> bool {
        matches!(self, Self::Token(token) if tokens.contains(token))
    }
}

/// The items up to the next closing bracket.
fn bracketed<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Vec<Item<'a>> {
    let mut items = Vec::new();
    while let Some(token) = tokens.next() {
        items.push(match token {
            ")" | "]" | ">" => break,
            "(" => Item::Group(token, bracketed(tokens), ")"),
            "[" => Item::Group(token, bracketed(tokens), "]"),
            "<" => Item::Group(token, bracketed(tokens), ">"),
            _ => Item::Token(token),
        });
    }
    items
}

struct Shuffler<'a> {
    rng: Rng,
    logic: &'a str,
}

impl Shuffler<'_> {
    /// Whether the item ends a conjunction, or opens a scope that reaches past `&`.
    fn is_looser_than_and(&self, item: &Item) -> bool {
        item.is_one_of(&["|", "->", "<->", "mu", "nu", "let"])
            || (self.logic == "ctl" && item.is_one_of(&["U", "R", "W"]))
    }

    /// `formula` says that the items are not part of a program, where nothing is reordered.
    fn write(&mut self, items: &[Item], formula: bool, text: &mut String) {
        if !formula || items.iter().any(|item| item.is_one_of(&["mu", "nu", "let"])) {
            return self.write_in_order(items, formula, text);
        }
        let mut rest = items;
        while !rest.is_empty() {
            let end = rest.iter().position(|item| self.is_looser_than_and(item));
            let (conjunction, after) = rest.split_at(end.unwrap_or(rest.len()));
            let mut conjuncts = Vec::new();
            self.gather(conjunction, &mut conjuncts);
            self.rng.shuffle(&mut conjuncts);
            for (index, conjunct) in conjuncts.into_iter().enumerate() {
                *text += if index == 0 { "" } else { " &" };
                self.write_in_order(conjunct, true, text);
            }
            let (operator, after) = after.split_at(after.len().min(1));
            self.write_in_order(operator, true, text);
            rest = after;
        }
    }

    /// The conjuncts, also those of conjunctions in brackets.
    fn gather<'i, 't>(&self, items: &'i [Item<'t>], conjuncts: &mut Vec<&'i [Item<'t>]>) {
        for conjunct in items.split(|item| item.is_one_of(&["&"])) {
            match conjunct {
                [Item::Group("(", inner, _)]
                    if inner.iter().any(|item| item.is_one_of(&["&"]))
                        && !inner.iter().any(|item| self.is_looser_than_and(item)) =>
                {
                    self.gather(inner, conjuncts);
                }
                _ => conjuncts.push(conjunct),
            }
        }
    }

    fn write_in_order(&mut self, items: &[Item], formula: bool, text: &mut String) {
        for item in items {
            text.push(' ');
            match item {
                Item::Token(token) => *text += token,
                Item::Group(open, inner, close) => {
                    *text += open;
                    self.write(inner, formula && (*open == "(" || self.logic == "ctl"), text);
                    *text += close;
                }
            }
        }
    }
}
