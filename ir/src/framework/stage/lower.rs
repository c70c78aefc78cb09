//! What a `walk` does at a gated form. That depends on the gate in the two stages:
//!
//! | Before | After | The form is |
//! |---|---|---|
//! | `Has` | `Has` | kept |
//! | `Has` | `Lacks` | lowered by the pass |
//! | `Lacks` | either | never met |
//!
//! Each row is an `impl` of `Decide` below, and only the second asks anything of the pass. A
//! family's `Rewrite` requires `Decide` for every gated form, and that is how Rust comes to demand
//! a `Lower`.

use super::gate::{Has, Lacks};

/// What a pass does with a form that its output language lacks.
#[diagnostic::on_unimplemented(
    message = "the pass `{Self}` does not say what becomes of `{Form}`",
    note = "its output language lacks that form: add `impl Lower<{Form}> for {Self}`"
)]
pub trait Lower<Form> {
    /// What takes the form's place: a node of the enum that it was in, in the new stage.
    type Into;

    fn lower(&mut self, form: Form) -> Self::Into;
}

/// Chooses, from the gates of two stages, between keeping a form and lowering it.
///
/// Rust reports the bound that `Rewrite` names rather than the one behind it, so the advice is here
/// as well.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "the pass `{Self}` does not say what becomes of `{Form}`",
    note = "its output language lacks that form: add `impl Lower<{Form}> for {Self}`"
)]
pub trait Decide<Before, After, Form, Into> {
    fn decide(&mut self, gate: Before, form: Form) -> Fate<After, Form, Into>;
}

#[doc(hidden)]
pub enum Fate<After, Form, Into> {
    Kept(After, Form),
    Lowered(Into),
}

impl<Pass, Form, Into> Decide<Has, Has, Form, Into> for Pass {
    fn decide(&mut self, gate: Has, form: Form) -> Fate<Has, Form, Into> {
        Fate::Kept(gate, form)
    }
}

impl<Pass: Lower<Form, Into = Into>, Form, Into> Decide<Has, Lacks, Form, Into> for Pass {
    fn decide(&mut self, _: Has, form: Form) -> Fate<Lacks, Form, Into> {
        Fate::Lowered(self.lower(form))
    }
}

impl<Pass, After, Form, Into> Decide<Lacks, After, Form, Into> for Pass {
    fn decide(&mut self, gate: Lacks, _: Form) -> Fate<After, Form, Into> {
        match gate {}
    }
}
