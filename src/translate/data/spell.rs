//! Values as labels spell them.

use super::evaluator::Evaluator;
use super::stop::Found;
use super::values::{UnknownId, Value, ValueId};
use crate::formula::wildcard;
use crate::limits::deeper;

impl Evaluator<'_> {
    /// Appends a value. `unknowns` has those that the label has shown so far.
    fn spell(
        &mut self,
        value: ValueId,
        unknowns: &mut Vec<UnknownId>,
        text: &mut String,
    ) -> Found<()> {
        let start = text.len();
        match self.values[value].clone() {
            Value::Bool(value) => text.push_str(&value.to_string()),
            Value::Number(number) => text.push_str(&number.to_string()),
            Value::List(all) => return self.spell_all(&all, "[]", unknowns, text),
            Value::Set(all) => {
                let spelled = all.iter().map(|&element| {
                    let mut text = String::new();
                    deeper(|| self.spell(element, unknowns, &mut text))?;
                    Ok((text.parse::<i128>().ok(), text))
                });
                let mut all = spelled.collect::<Found<Vec<_>>>()?;
                all.sort_unstable();
                let all: Vec<_> = all.into_iter().map(|(_, text)| text).collect();
                text.extend(["{", &all.join(","), "}"]);
            }
            Value::Built(name, parts) | Value::Opaque(name, parts) => {
                let name = &self.data.symbols[name];
                text.push_str(name);
                self.spend(1 + name.len() / 8)?;
                let brackets = if name == "-" { "" } else { "()" };
                return if parts.is_empty() {
                    Ok(())
                } else {
                    self.spell_all(&parts, brackets, unknowns, text)
                };
            }
            Value::Linear { unknown, scale, offset } if !matches!((scale, offset), (1 | -1, 0)) => {
                return Err(self.depends_on(unknown));
            }
            ref value @ (Value::Linear { unknown, .. } | Value::Unknown(unknown)) => {
                let known = unknowns.iter().position(|&other| other == unknown);
                unknowns.extend(known.is_none().then_some(unknown));
                let sort =
                    self.values.unknowns[unknown].sort.map_or("Pos", |s| self.signature.name(s));
                text.extend(matches!(value, Value::Linear { scale: -1, .. }).then_some('-'));
                text.push_str(&wildcard(known.unwrap_or(unknowns.len() - 1), sort));
            }
        }
        self.spend(1 + (text.len() - start) / 8)
    }

    /// Appends values with commas between them, and the two `brackets` around them.
    pub(super) fn spell_all(
        &mut self,
        values: &[ValueId],
        brackets: &str,
        unknowns: &mut Vec<UnknownId>,
        text: &mut String,
    ) -> Found<()> {
        let (opening, closing) = brackets.split_at(brackets.len() / 2);
        self.spend(1)?;
        text.push_str(opening);
        for (index, &value) in values.iter().enumerate() {
            text.extend((index > 0).then_some(','));
            deeper(|| self.spell(value, unknowns, text))?;
        }
        text.push_str(closing);
        Ok(())
    }
}
