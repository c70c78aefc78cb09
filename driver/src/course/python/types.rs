//! Writes a language's shapes as Python's types: a `TypedDict` for each form.
//!
//! A pass starts anew for every case, and to make a hundred classes would take longer than most
//! cases do. So the types go in a stub, which only a type checker or an editor reads. The module
//! that Python imports has the same names, for plain `dict` and `str`.

use super::shapes::{Member, Object, Shape, Shapes};

const NOTE: &str = "Generated from the compiler's definition of the language.";

/// Python's keywords in lower case. A class cannot have a member with such a name.
const KEYWORDS: &str = "and as assert async await break class continue def del elif else except \
                        finally for from global if import in is lambda nonlocal not or pass raise \
                        return try while with yield";

const WIDTH: usize = 88;

/// NAME.pyi.
pub fn stub(title: &str, shapes: &Shapes) -> String {
    let mut definitions = Vec::new();
    for (rule, shape) in &shapes.rules {
        match shape {
            Shape::Words(words) => {
                let words: Vec<String> = words.iter().map(|word| format!("{word:?},")).collect();
                definitions.push(format!("{rule}: TypeAlias = Literal[\n{}]\n", filled(&words)));
            }
            Shape::Text => definitions.push(format!("{rule}: TypeAlias = str\n")),
            Shape::Objects(objects) => {
                let names: Vec<String> =
                    objects.iter().map(|object| class_name(rule, object, shapes)).collect();
                if names != [rule.as_str()] {
                    let union = names.join("\n    | ");
                    definitions.push(format!("{rule}: TypeAlias = (\n    {union}\n)\n"));
                }
                for (name, object) in names.iter().zip(objects) {
                    definitions.push(class(name, object, shapes));
                }
            }
        }
    }
    if shapes.root != "Program" {
        definitions.push(format!("Program: TypeAlias = {}\n", shapes.root));
    }
    let body = definitions.join("\n");
    let mut imports = vec!["Literal", "NotRequired", "TypeAlias", "TypedDict"];
    imports.retain(|name| body.contains(name));
    format!(
        "# {title}\n# {NOTE}\n\
         # Your pass may leave out a member that is NotRequired. Its input has them all,\n\
         # but for \"line\", which only the forms with a place in the source have.\n\n\
         from typing import {}\n\n{body}",
        imports.join(", ")
    )
}

/// NAME.py.
pub fn module(title: &str, shapes: &Shapes) -> String {
    let mut text = format!(
        "\"\"\"{title}\n\n{NOTE}\nThe types are in the .pyi file beside this one. At run time each \
         is a plain dict or str.\n\"\"\"\n\n"
    );
    if shapes.root != "Program" {
        text += "Program = dict\n";
    }
    for (rule, shape) in &shapes.rules {
        let Shape::Objects(objects) = shape else {
            text += &format!("{rule} = str\n");
            continue;
        };
        text += &format!("{rule} = dict\n");
        for object in objects.iter().filter(|object| object.tag.is_some()) {
            text += &format!("{} = dict\n", class_name(rule, object, shapes));
        }
    }
    text
}

/// `ExitJumpIf` for the form `jump-if` of an `Exit`.
fn class_name(rule: &str, object: &Object, shapes: &Shapes) -> String {
    let Some(tag) = &object.tag else { return rule.into() };
    let mut name = rule.to_owned();
    for word in tag.split('-') {
        let (initial, rest) = word.split_at(1);
        name += &(initial.to_uppercase() + rest);
    }
    if shapes.rules.contains_key(&name) { name + "Form" } else { name }
}

fn class(name: &str, object: &Object, shapes: &Shapes) -> String {
    let mut members = dana_ir::IndexMap::default();
    if let Some(tag) = &object.tag {
        members.insert("form", format!("Literal[{tag:?}]"));
    }
    for member in &object.members {
        members.insert(&member.name, member_type(member, shapes));
    }
    members.entry("line").or_insert("NotRequired[int]".into());

    if members.keys().any(|key| KEYWORDS.split(' ').any(|keyword| keyword == *key)) {
        let rows: String =
            members.iter().map(|(key, ty)| format!("    {key:?}: {ty},\n")).collect();
        format!("{name} = TypedDict({name:?}, {{\n{rows}}})\n")
    } else {
        let rows: String = members.iter().map(|(key, ty)| format!("    {key}: {ty}\n")).collect();
        format!("class {name}(TypedDict):\n{rows}")
    }
}

fn member_type(member: &Member, shapes: &Shapes) -> String {
    let mut ty = kind_type(&member.kind, shapes);
    if member.is_nullable() {
        ty += " | None";
    }
    if member.is_optional { format!("NotRequired[{ty}]") } else { ty }
}

fn kind_type(kind: &str, shapes: &Shapes) -> String {
    if let Some(item) = kind.strip_suffix('…') {
        return format!("list[{}]", kind_type(item, shapes));
    }
    let ty = match kind {
        "Integer" => "int",
        "Flag" => "bool",
        // JSON has no number for an infinity, nor for a constant that is more exact than a double.
        "Float" => "float | str",
        _ if shapes.rules.contains_key(kind) => kind,
        _ => "str",
    };
    ty.into()
}

/// Indented lines, with as many of the words on each as fit.
fn filled(words: &[String]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("    {word}")),
        }
    }
    lines.join("\n") + "\n"
}
