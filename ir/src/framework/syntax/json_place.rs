//! Tells where a form is in some JSON, for someone who built the JSON and never saw its lines.

use super::json_value::{Json, Value};
use crate::common::loc::Loc;

/// An excerpt shows this many levels of a form, and this many items of a list.
const DEEPEST: usize = 3;
const LONGEST_LIST: usize = 3;

pub struct JsonPlace {
    /// As in `program.functions[0].blocks[2].exit`.
    pub path: String,
    /// The form on one line, without its deeper parts.
    pub excerpt: String,
}

/// The innermost object that has the place, which came from reading this text.
pub fn json_place(text: &str, loc: Loc) -> Option<JsonPlace> {
    let json = Json::parse(text).ok()?;
    let mut steps = Vec::new();
    let object = find(&json, loc.bytes().start, &mut steps)?;
    let path: String = steps.into_iter().rev().collect();
    Some(JsonPlace { path: path.trim_start_matches('.').into(), excerpt: excerpt(object, 0) })
}

/// The steps to it are added from the inside out.
fn find<'a>(json: &'a Json<'a>, at: usize, steps: &mut Vec<String>) -> Option<&'a Json<'a>> {
    match &json.value {
        Value::Object(members) => {
            for (key, member) in members {
                if let Some(object) = find(member, at, steps) {
                    steps.push(format!(".{key}"));
                    return Some(object);
                }
            }
            if has(json, at) || members.iter().any(|(_, member)| has(member, at)) {
                return Some(json);
            }
        }
        Value::List(items) => {
            for (index, item) in items.iter().enumerate() {
                if let Some(object) = find(item, at, steps) {
                    steps.push(format!("[{index}]"));
                    return Some(object);
                }
            }
        }
        _ => {}
    }
    None
}

/// Whether it is at that byte itself, or is a list with such an item.
fn has(json: &Json, at: usize) -> bool {
    json.loc.bytes().start == at
        || matches!(&json.value, Value::List(items) if items.iter().any(|item| has(item, at)))
}

fn excerpt(json: &Json, depth: usize) -> String {
    match &json.value {
        Value::Null => "null".into(),
        Value::Flag(value) => value.to_string(),
        Value::Integer(value) => value.to_string(),
        Value::Float(value) => format!("{value:?}"),
        Value::String(text) => {
            serde_json::Value::from(&text[..text.floor_char_boundary(80)]).to_string()
        }
        Value::List(items) if items.is_empty() => "[]".into(),
        // A list of forms is a body, which would hide the form itself.
        Value::List(items) if depth >= DEEPEST || matches!(items[0].value, Value::Object(_)) => {
            "[…]".into()
        }
        Value::Object(_) if depth >= DEEPEST => "{…}".into(),
        Value::List(items) => {
            let first_items = items.iter().take(LONGEST_LIST);
            let shown: Vec<_> = first_items.map(|item| excerpt(item, depth + 1)).collect();
            let rest = if items.len() > LONGEST_LIST { ", …" } else { "" };
            format!("[{}{rest}]", shown.join(", "))
        }
        Value::Object(members) => {
            let shown = members
                .iter()
                .map(|(key, member)| format!("\"{key}\": {}", excerpt(member, depth + 1)));
            format!("{{{}}}", shown.collect::<Vec<_>>().join(", "))
        }
    }
}
