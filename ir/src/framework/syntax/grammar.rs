//! Grammars for people to read, made from the same templates as the printer and the reader.

use std::fmt;

use super::protocol::{Form, Grammar, Rule, Style, Syntax, Word};

const WORDS: &str = "one of: ";

impl Grammar {
    pub fn of<T: Syntax>() -> Grammar {
        let mut grammar = Grammar::default();
        T::describe(&mut grammar);
        grammar
    }

    /// The forms that this grammar has and the other lacks, each after the name of its rule.
    pub fn forms_not_in(&self, other: &Grammar) -> Vec<(&'static str, &str)> {
        let forms =
            self.rules.iter().flat_map(|(&rule, forms)| forms.iter().map(move |form| (rule, form)));
        let is_new = |(rule, form): &(&str, &String)| {
            !other.rules.get(rule).is_some_and(|has| has.contains(form))
        };
        forms.filter(is_new).map(|(rule, form)| (rule, form.as_str())).collect()
    }

    /// The spellings of a rule that is a list of words, such as the operators.
    #[doc(hidden)]
    pub fn words_of(&self, rule: &str) -> Option<Vec<String>> {
        let words = self.rules.get(rule)?.first()?.strip_prefix(WORDS)?;
        Some(words.split(' ').map(String::from).collect())
    }

    /// How many forms it has in all.
    pub fn size(&self) -> usize {
        self.rules.values().map(Vec::len).sum()
    }

    #[doc(hidden)]
    pub fn rule(&mut self, rule: &Rule, add_forms: &dyn Fn(&mut Grammar)) -> String {
        if !self.rules.contains_key(rule.name) {
            self.rules.insert(rule.name, Vec::new());
            add_forms(self);
        }
        rule.name.into()
    }

    #[doc(hidden)]
    pub fn form(&mut self, rule: &Rule, form: &Form, fields: &[fn(&mut Grammar) -> String]) {
        let mut text = String::new();
        for (hole, describe) in form.holes.iter().zip(fields) {
            text += hole.before;
            let mut field = match describe(self) {
                kind if kind.is_empty() => continue,
                kind if hole.style == Style::Flat => format!("<{kind}>"),
                kind => format!("<{}: {kind}>", hole.name),
            };
            if hole.style == Style::Block {
                field = format!("{{ {field} }}");
            }
            text += &match hole.optional {
                Some((prefix, suffix)) => format!("⟦{prefix}{field}{suffix}⟧"),
                None if hole.style.is_vertical() => format!(" {field}"),
                None => field,
            };
        }
        text += form.end;
        let mut text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        if !form.tag.is_empty() {
            text += &format!("   # {}", form.tag);
        }
        self.rules[rule.name].push(text);
    }

    pub(crate) fn choice(&mut self, name: &'static str, kinds: Vec<String>) -> String {
        self.rules.insert(name, kinds.iter().map(|kind| format!("<{kind}>")).collect());
        name.into()
    }

    #[doc(hidden)]
    pub fn words<W: Word>(&mut self) -> String {
        let words: Vec<_> = W::ALL.iter().map(|choice| choice.word()).collect();
        self.rules.insert(W::KIND, vec![format!("{WORDS}{}", words.join(" "))]);
        W::KIND.into()
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = self.rules.keys().map(|name| name.len()).max().unwrap_or(0);
        for (name, forms) in &self.rules {
            for (index, form) in forms.iter().enumerate() {
                let (name, sign) = if index == 0 { (*name, '=') } else { ("", '|') };
                writeln!(f, "{name:width$} {sign} {form}")?;
            }
        }
        Ok(())
    }
}
