//! Stages and gates: how one set of Rust types stands for a whole family of languages.
//!
//! A pass takes one language and gives another that is nearly the same. The pass `conditions`, for
//! one, takes our tree language Core with `if`, and gives Core without it. If both had one type,
//! nothing would stop an `if` from slipping through. If each had its own, every pass would have to
//! copy every *form*, or kind of node, by hand. So we declare the tree once, and give it a type
//! parameter, the *stage*, that says which forms it has. Its stages are a *family* of languages.
//!
//! # A type with no values
//!
//! `bool` has two values, and [`Has`], a struct with no fields, has one. [`Lacks`] is an enum with
//! no variants, so it has none at all. Such a type is called *uninhabited*. That sounds useless,
//! but a variant that holds a `Lacks` can never be built, and Rust knows it:
//!
//! ```
//! use dana_ir::stage::{Has, Lacks};
//!
//! enum Pet<G> {
//!     Cat,
//!     Dragon(G),
//! }
//!
//! let in_a_story: Pet<Has> = Pet::Dragon(Has);
//! let at_home: Pet<Lacks> = Pet::Cat; // There is nothing that we could put in a `Dragon`.
//! match at_home {
//!     Pet::Cat => println!("miaow"), // And so this `match` needs no other arm.
//! }
//! ```
//!
//! A field like that `G` is a *gate*. It holds no data: it only lets its form in, or keeps it out.
//!
//! Rust lets us leave the arm out only when we match a value. Behind a reference, write the arm
//! with nothing to do: `Pet::Dragon(gate) => match *gate {}`.
//!
//! # A language with two stages, and the pass between them
//!
//! This toy has numbers, subtraction and negation. Its one pass turns `-x` into `0 - x`.
//!
//! ```
//! use dana_ir::stage::{Gate, Has, Lacks, Lower, Walk, traversals};
//!
//! // 1. A stage is a type that sets each gate to `Has` or `Lacks`. The toy has only one gate.
//! trait Stage {
//!     type Negations: Gate;
//! }
//!
//! enum Sugared {}
//! impl Stage for Sugared {
//!     type Negations = Has;
//! }
//!
//! enum Plain {}
//! impl Stage for Plain {
//!     type Negations = Lacks;
//! }
//!
//! // 2. The tree is declared once. An `Expr<Sugared>` has three forms, and an `Expr<Plain>` two.
//! #[derive(Walk)] // Writes the method `walk`, which copies a node from one stage to another.
//! #[hook(expr)] // A *hook*: at a child of this type, `walk` calls the pass's method `expr`.
//! enum Expr<S: Stage> {
//!     Int(i32),
//!     Subtract(Box<Expr<S>>, Box<Expr<S>>),
//!     Negate(#[gate] S::Negations, Negation<S>), // `#[gate]` tells `walk` which field it is.
//! }
//!
//! // A gated form's contents have a type of their own, so that a pass can name it in step 5.
//! #[derive(Walk)]
//! struct Negation<S: Stage> {
//!     operand: Box<Expr<S>>,
//! }
//!
//! // 3. The family lists its hooks and its gated forms, and gets the traits `Rewrite` and `Visit`.
//! //    Each has a method for each hook, which by default just goes on to the node's children.
//! traversals! {
//!     hooks { expr: Expr }
//!     // Going from a stage `A` to a stage `B` that lacks it, a `Negation` becomes some `Expr`.
//!     gates { Negations: Negation<A> => Expr<B> }
//!     // The macro writes the methods. A family could add others between the braces.
//!     trait Rewrite {}
//!     trait Visit {}
//! }
//!
//! // 4. A pass implements `Rewrite` from one stage to the next. Given step 5, an empty `impl`
//! //    would do, but this one overrides the hook, so that we can see when it is called.
//! struct RemoveNegations {
//!     calls: Vec<String>,
//! }
//!
//! impl Rewrite<Sugared, Plain> for RemoveNegations {
//!     fn expr(&mut self, expr: Expr<Sugared>) -> Expr<Plain> {
//!         self.calls.push(match &expr {
//!             Expr::Int(value) => format!("expr {value}"),
//!             Expr::Subtract(..) => "expr subtract".into(),
//!             Expr::Negate(..) => "expr negate".into(),
//!         });
//!         expr.walk(self) // This line alone is the default.
//!     }
//! }
//!
//! // 5. `walk` can copy a number or a subtraction by itself. But `Plain` has no negation to copy
//! //    one to, so the pass must *lower* it: say what becomes of it.
//! impl Lower<Negation<Sugared>> for RemoveNegations {
//!     type Into = Expr<Plain>;
//!
//!     fn lower(&mut self, negation: Negation<Sugared>) -> Expr<Plain> {
//!         self.calls.push("lower".into());
//!         let operand = self.expr(*negation.operand);
//!         Expr::Subtract(Box::new(Expr::Int(0)), Box::new(operand))
//!     }
//! }
//!
//! // 6. Whatever comes after the pass has no case for negation, and needs none.
//! fn show(expr: Expr<Plain>) -> String {
//!     match expr {
//!         Expr::Int(value) => value.to_string(),
//!         Expr::Subtract(left, right) => format!("({} - {})", show(*left), show(*right)),
//!     }
//! }
//!
//! // 7. Try it on `-1 - 2`. To build a gated form, put `Has` in its gate.
//! let minus_one = Expr::Negate(Has, Negation { operand: Box::new(Expr::Int(1)) });
//! let before = Expr::Subtract(Box::new(minus_one), Box::new(Expr::Int(2)));
//! let mut pass = RemoveNegations { calls: Vec::new() };
//! let after = pass.expr(before);
//!
//! assert_eq!(show(after), "((0 - 1) - 2)");
//! assert_eq!(pass.calls, ["expr subtract", "expr negate", "lower", "expr 1", "expr 2"]);
//! ```
//!
//! # What a `walk` calls, and in what order
//!
//! That last line follows from three rules. `node.walk(pass)` does this:
//!
//! 1. It never calls the hook of `node` itself, which is why a hook can end in `walk` without
//!    going round in circles. To include the node, call the hook: `pass.expr(node)`.
//! 2. If the new stage lacks the node's form, it calls `lower` with the fields other than the gate,
//!    and does nothing else. The children are still in the old stage, and `lower` must see to them.
//!    What `lower` builds is not walked again: no hook saw the `0`.
//! 3. Otherwise it keeps the form, and takes the fields in the order of their declaration, each to
//!    the very bottom before it starts the next:
//!
//! | A field that is | Becomes |
//! |---|---|
//! | a node whose type has `#[hook(expr)]` | `pass.expr(field)` |
//! | a node whose type has no hook | `field.walk(pass)` |
//! | a `Box`, `Option` or `Vec` of nodes | the same for each, from first to last |
//! | anything that does not mention `S` | itself |
//!
//! The real families have two more kinds of field. A [`Note`] is a field that only some stages
//! have, such as an instruction's position: it is kept if both have it, and starts empty if only
//! the new one does. And where a stage chooses a field's type, as `S::Label` is optional before
//! `loop-labels` and not after, the pass must supply a method for it: `label`, or `ty` for
//! `S::Type`.
//!
//! So what a hook does before its `walk` happens to parents first, and what it does afterwards
//! happens to children first. A hook that does not call `walk` hides the children from the pass.
//!
//! `Visit` is for looking at a tree without changing it. Its `node.visit_children(visitor)` calls
//! the nodes' hooks in the same order, and has nothing to lower.
//!
//! # A forgotten case does not compile
//!
//! Without step 5, Rust rejects the `impl` in step 4. The real languages work in the same way.
//! Core's stage `Loopless` has `if`, and `Jumping` lacks it:
//!
//! ```compile_fail,E0277
//! use dana_ir::core::{Jumping, Loopless, Rewrite};
//!
//! struct Forgetful;
//! impl Rewrite<Loopless, Jumping> for Forgetful {}
//! ```
//!
//! ```text
//! error[E0277]: the pass `Forgetful` does not say what becomes of `If<Loopless>`
//!   |
//! 4 | impl Rewrite<Loopless, Jumping> for Forgetful {}
//!   |                                     ^^^^^^^^^
//!   = note: its output language lacks that form: add `impl Lower<If<Loopless>> for Forgetful`
//! ```
//!
//! Only a form that goes away needs a `Lower`. One that both stages have is copied, and one that
//! only the new stage has is never met, so an empty `impl` from `Plain` to `Sugared` is accepted.
//!
//! To begin a pass, then, write that empty `impl` and let Rust list what is left to do. Each
//! family's `stages.rs` says which stage has what. The files beside this one are the machinery, and
//! a pass can be written without reading them.

mod gate;
mod lower;
mod note;
mod table;
mod traversal;

pub use dana_ir_derive::Walk;
#[doc(hidden)]
pub use gate::Room;
pub use gate::{Gate, Has, Lacks};
pub use lower::Lower;
#[doc(hidden)]
pub use lower::{Decide, Fate};
#[doc(hidden)]
pub use map_box::Map as MapBox;
pub use note::Note;
pub(crate) use table::stages;

#[doc(inline)]
pub use crate::__traversals as traversals;
