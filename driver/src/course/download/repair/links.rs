//! Refuses each link that leads out of the submission, as one to the hidden cases would.
//!
//! A link can get out by way of others, so each is followed to its end as the system would follow
//! it. One that stays is then made to lead there directly.

use crate::course::download::notes::Notes;
use crate::course::download::tree::{Node, Tree, join, parent};

/// Links that lead to each other are followed no further than this.
const MOST_STEPS: usize = 256;

const OUTSIDE: &str = "it is a link that leads outside the submission";
const NOWHERE: &str = "it is a link that leads nowhere";

pub fn keep_inside(tree: &mut Tree, notes: &mut Notes) {
    let links = tree.nodes.iter().filter(|(_, node)| matches!(node, Node::Link(_)));
    let ends: Vec<_> = links.map(|(path, _)| (path.clone(), follow(tree, path))).collect();
    for (path, end) in ends {
        match end {
            Ok(end) => {
                let up = "../".repeat(path.matches('/').count());
                tree.nodes.insert(path, Node::Link(format!("./{up}{end}")));
            }
            Err(why) => {
                notes.refuse(&path, why);
                tree.nodes.remove(&path);
            }
        }
    }
}

/// The path of the file or folder at which this one ends.
fn follow(tree: &Tree, path: &str) -> Result<String, &'static str> {
    let mut here = String::new();
    let mut ahead: Vec<&str> = path.rsplit('/').collect();
    for _ in 0..MOST_STEPS {
        match ahead.pop() {
            None => return Ok(here),
            Some("" | ".") => {}
            Some("..") if here.is_empty() => return Err(OUTSIDE),
            Some("..") => here = parent(&here).into(),
            Some(part) => {
                let next = join(&here, part);
                match tree.nodes.get(&next).ok_or(NOWHERE)? {
                    Node::Link(target) if target.starts_with('/') => return Err(OUTSIDE),
                    Node::Link(target) if target.len() > 4096 => return Err(NOWHERE),
                    Node::Link(target) => ahead.extend(target.rsplit('/')),
                    Node::Folder | Node::File(_) => here = next,
                }
            }
        }
    }
    Err(NOWHERE)
}
