//! A program of any language as JSON, with an index of where each kind of form occurs in it.

use std::hash::{DefaultHasher, Hash, Hasher};

use dana_ir::snapshot::Format;
use dana_ir::syntax::Grammar;
use dana_ir::{IndexMap, IndexSet};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::engine::pipeline::Snapshot;

/// Members that say where a form came from, or that are only for people.
const NOTES: [&str; 7] =
    ["line", "position", "at", "remark", "allocation", "comment", "loop_depth"];

pub struct Outline {
    pub program: Value,
    /// For each kind of form, such as `binary (op +)`, its occurrences in the order of the text.
    pub sites: IndexMap<String, Vec<Spot>>,
    pub words: Words,
}

pub struct Spot {
    /// A JSON pointer into the program.
    pub pointer: String,
    /// Of its own words, names and numbers, and of the kinds of its parts. What is inside those
    /// does not count.
    pub hash: u64,
    /// The kinds of the forms right inside it: a register and a constant, say.
    pub parts: String,
}

/// For each member that holds one of a fixed list of words, such as an operator, the lists that it
/// may be from.
pub struct Words(IndexMap<String, Vec<Vec<String>>>);

impl Outline {
    pub fn of(snapshot: &Snapshot) -> Outline {
        let text = snapshot.write(Format::Json);
        let mut parser = serde_json::Deserializer::from_str(&text);
        parser.disable_recursion_limit();
        let program =
            Value::deserialize(&mut parser).expect("a snapshot is JSON")["program"].take();
        let words = Words::of(&(snapshot.program.kind().grammar)());
        let mut outline = Outline { program: Value::Null, sites: IndexMap::default(), words };
        outline.add(&program, "program", "");
        Outline { program, ..outline }
    }

    pub fn hashes(&self) -> IndexSet<u64> {
        self.sites.values().flatten().map(|spot| spot.hash).collect()
    }

    /// Indexes the forms in a value, inner ones first. `key` is the member that has it.
    fn add(&mut self, value: &Value, key: &str, pointer: &str) {
        match value {
            Value::Array(items) => {
                for (index, item) in items.iter().enumerate() {
                    self.add(item, key, &format!("{pointer}/{index}"));
                }
            }
            Value::Object(form) => {
                let mut hasher = DefaultHasher::new();
                form.get("form").hash(&mut hasher);
                for (key, member) in members(form) {
                    self.add(member, key, &format!("{pointer}/{key}"));
                    hash_surface(member, &mut hasher);
                }
                let parts: Vec<_> =
                    members(form).filter_map(|(_, member)| member.get("form")?.as_str()).collect();
                let spot =
                    Spot { pointer: pointer.into(), hash: hasher.finish(), parts: parts.join(" ") };
                self.sites.entry(self.words.site_of(form, key)).or_default().push(spot);
            }
            _ => {}
        }
    }
}

/// An empty member counts for nothing, so that a form is the same in a stage that has more of
/// those.
fn hash_surface(member: &Value, hasher: &mut DefaultHasher) {
    match member {
        Value::Null => {}
        Value::Array(items) => {
            for item in items {
                hash_surface(item, hasher);
            }
        }
        Value::Object(form) => form.get("form").hash(hasher),
        _ => member.hash(hasher),
    }
}

/// Those that a pass has to get right.
pub fn members(form: &Map<String, Value>) -> impl Iterator<Item = (&String, &Value)> {
    form.iter().filter(|(key, _)| *key != "form" && !NOTES.contains(&key.as_str()))
}

impl Words {
    fn of(grammar: &Grammar) -> Words {
        let mut words: IndexMap<String, Vec<Vec<String>>> = IndexMap::default();
        let text = grammar.to_string();
        // In a grammar, a part is written `<key: Rule>`.
        for (key, rule) in
            text.split('<').filter_map(|part| part.split_once('>')?.0.split_once(": "))
        {
            if let Some(list) =
                grammar.words_of(rule).or_else(|| joined_lists(rule, grammar, &text))
            {
                words.entry(key.into()).or_default().push(list);
            }
        }
        Words(words)
    }

    /// The list that a member's value is from, if it is such a word.
    pub fn list_of(&self, key: &str, value: &Value) -> Option<&[String]> {
        self.0
            .get(key)?
            .iter()
            .find(|list| list.iter().any(|word| value == word))
            .map(Vec::as_slice)
    }

    /// A form without a tag goes by the member that has it.
    fn site_of(&self, form: &Map<String, Value>, key: &str) -> String {
        let words = members(form).filter(|(key, value)| self.list_of(key, value).is_some());
        let words: Vec<_> = words
            .map(|(key, word)| format!("{key} `{}`", word.as_str().unwrap_or_default()))
            .collect();
        let name = match form.get("form").and_then(Value::as_str) {
            Some(tag) => format!("`{tag}`"),
            None => format!("form in `{key}`"),
        };
        if words.is_empty() { name } else { format!("{name} with {}", words.join(" and ")) }
    }
}

/// The words of a rule that is a choice among several lists, each perhaps after a prefix:
/// `<Plain> | <j + Condition>`.
fn joined_lists(rule: &str, grammar: &Grammar, text: &str) -> Option<Vec<String>> {
    let mut lines = text.lines().skip_while(|line| line.split(' ').next() != Some(rule));
    let first = lines.next()?.split_once("= ")?.1;
    let others: Vec<&str> = lines.map_while(|line| line.trim_start().strip_prefix("| ")).collect();
    let words_of = |choice: &str| {
        let choice = choice.strip_prefix('<')?.strip_suffix('>')?;
        let (prefix, list) = choice.split_once(" + ").unwrap_or(("", choice));
        Some(
            grammar
                .words_of(list)?
                .iter()
                .map(|word| format!("{prefix}{word}"))
                .collect::<Vec<_>>(),
        )
    };
    let lists: Vec<_> =
        std::iter::once(first).chain(others).map(words_of).collect::<Option<_>>()?;
    (lists.len() > 1).then(|| lists.concat())
}
