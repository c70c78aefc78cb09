//! Puts the page's files and its data together, so that it needs nothing else.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Serialize;

/// Each comes after those that it imports. They are joined into one script, so their top-level
/// names all differ.
const MODULES: [&str; 10] = [
    include_str!("page/dom.js"),
    include_str!("page/data.js"),
    include_str!("page/highlight.js"),
    include_str!("page/pane.js"),
    include_str!("page/blocks.js"),
    include_str!("page/frames.js"),
    include_str!("page/layers.js"),
    include_str!("page/graph.js"),
    include_str!("page/intervals.js"),
    include_str!("page/main.js"),
];

/// JSON, deflated, in base 64. The browser unpacks a pass only when it is shown.
pub fn pack(value: &impl Serialize) -> String {
    let json = serde_json::to_vec(value).expect("our data has a JSON form");
    STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&json, 6))
}

pub fn page(data: &impl Serialize) -> String {
    // With no `<` in it, nothing in the data can end its element.
    let data =
        serde_json::to_string(data).expect("our data has a JSON form").replace('<', "\\u003c");
    let rows =
        MODULES.iter().flat_map(|module| module.lines()).filter(|row| !row.starts_with("import "));
    let script: String =
        rows.flat_map(|row| [row.strip_prefix("export ").unwrap_or(row), "\n"]).collect();
    include_str!("page/page.html")
        .replacen(
            "<link rel=\"stylesheet\" href=\"page.css\">",
            &format!("<style>\n{}</style>", include_str!("page/page.css")),
            1,
        )
        .replacen(" src=\"main.js\">", &format!(">\n{script}"), 1)
        .replacen("id=\"data\">", &format!("id=\"data\">{data}"), 1)
}
