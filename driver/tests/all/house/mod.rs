//! Rules that the project's own source keeps: no files import each other, and no pass is tuned.
//!
//! `DANA_CHECKOUT` names another checkout to examine in place of this one.

mod imports;

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::{env, fs};

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use walkdir::WalkDir;

use self::imports::{Crate, Edge};

#[test]
fn no_files_import_each_other() {
    let crates = ["runtime", "ir", "ir/derive", "passes", "driver"];
    let circles: Vec<String> =
        crates.iter().flat_map(|name| circles(&checkout(), &format!("{name}/src"))).collect();
    assert!(circles.is_empty(), "{} circles of files:\n\n{}", circles.len(), circles.join("\n"));
}

#[test]
fn each_layer_of_the_runtime_imports_only_from_those_below() {
    let src = checkout().join("runtime/src");
    let layers = ["fault", "machine", "heap", "library", "native", "routine", "lib"];
    let layer_of = |file: &Path| {
        let top = Path::new(file.strip_prefix(&src).unwrap().iter().next().unwrap());
        layers.iter().position(|&layer| top.with_extension("") == Path::new(layer)).unwrap()
    };
    for (Edge { user, definer }, names) in Crate::read(&src).imports() {
        assert!(layer_of(user) >= layer_of(definer), "{user:?} takes {names:?} from {definer:?}");
    }
}

#[test]
fn the_passes_are_not_tuned() {
    let mut found = Vec::new();
    for file in rust_files(&checkout().join("passes/src")) {
        for (index, line) in fs::read_to_string(&file).unwrap().lines().enumerate() {
            if ["prefetch", "inline(always)", "rayon"].iter().any(|word| line.contains(word)) {
                found.push(format!("{}:{}: {}", file.display(), index + 1, line.trim()));
            }
        }
    }
    assert!(found.is_empty(), "tuning in the passes:\n{}", found.join("\n"));
}

#[test]
fn a_circle_is_found_however_its_names_are_reached() {
    let expected = ["src/a.rs -> src/b.rs: B\nsrc/b.rs -> src/a.rs: A\n"];
    for a in [
        "use crate::b::B;",
        "use crate::{Renamed as Other};",
        "use super::*; fn f(_: B) {}",
        "pub use crate::b::B; fn f(_: B) {}",
        "fn f() { super::b::B::new(); }",
        "fn f() { use crate::b; assert!(b::B::holds()); }",
        "mod inner { use super::super::B; }",
    ] {
        assert_eq!(circles_if_a_has(a), expected, "{a}");
    }
}

#[test]
fn only_a_use_of_a_name_makes_a_circle() {
    for a in [
        "pub use crate::b::B;",
        "use super::*;",
        "use super::*; fn f(helper: u8) -> u8 { helper }",
        "#[cfg(test)] mod tests { use crate::B; }",
        "/// See [`crate::B`].\nfn f() {}",
    ] {
        assert_eq!(circles_if_a_has(a), [""; 0], "{a}");
    }
}

/// The circles of a crate in which `b.rs` imports `a.rs`, and `a.rs` has this text.
fn circles_if_a_has(text: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let src = folder.path().join("src");
    fs::create_dir(&src).unwrap();
    fs::write(src.join("lib.rs"), "mod a; mod b; pub use b::{*, B as Renamed};").unwrap();
    fs::write(src.join("a.rs"), format!("pub struct A; {text}")).unwrap();
    fs::write(src.join("b.rs"), "pub struct B(crate::a::A); pub fn helper() {}").unwrap();
    circles(folder.path(), "src")
}

fn checkout() -> PathBuf {
    let own = || Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    env::var_os("DANA_CHECKOUT").map_or_else(own, PathBuf::from)
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// Describes each group of files that all reach one another, with a line for each import within it.
fn circles(checkout: &Path, src: &str) -> Vec<String> {
    let krate = Crate::read(&checkout.join(src));
    let imports = krate.imports();
    let mut graph = DiGraph::<&Path, ()>::new();
    let files: BTreeSet<&Path> = krate.modules.values().map(|module| &*module.file).collect();
    let nodes: HashMap<_, _> = files.iter().map(|&file| (file, graph.add_node(file))).collect();
    for edge in imports.keys() {
        graph.add_edge(nodes[edge.user], nodes[edge.definer], ());
    }

    let shown = |file: &Path| file.strip_prefix(checkout).unwrap().display().to_string();
    let mut circles = Vec::new();
    for group in tarjan_scc(&graph).into_iter().filter(|group| group.len() > 1) {
        let mut text = String::new();
        for (edge, names) in &imports {
            if group.contains(&nodes[edge.user]) && group.contains(&nodes[edge.definer]) {
                let names = Vec::from_iter(names.iter().copied()).join(", ");
                text += &format!("{} -> {}: {names}\n", shown(edge.user), shown(edge.definer));
            }
        }
        circles.push(text);
    }
    circles
}
