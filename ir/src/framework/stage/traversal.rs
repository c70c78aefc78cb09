//! Writes a family's two traversal traits, `Rewrite` and `Visit`, from a list of its hooks.

/// Declares the traits `Rewrite<A, B>` and `Visit<'a, S>`, for the trait `Stage` that is in scope.
///
/// - `hooks` has each method's name, and the type of node that carries that `#[hook]`. Both traits
///   get the method, with a default that goes on to the node's children.
/// - `gates` has each gated form: its gate, its other fields, and the enum that it is in. `A` is
///   the stage before the pass, and `B` the stage after it.
/// - Whatever stands between a trait's braces is added to it as it is.
///
/// The [module's example](crate::stage) uses it.
#[doc(hidden)]
#[macro_export]
macro_rules! __traversals {
    (
        hooks { $($hook:ident: $node:ident),* $(,)? }
        gates { $($gate:ident: $form:ty => $into:ty),* $(,)? }
        $(#[$rewrite_doc:meta])* $rewrite_vis:vis trait Rewrite { $($rewrite_item:tt)* }
        $(#[$visit_doc:meta])* $visit_vis:vis trait Visit { $($visit_item:tt)* }
    ) => {
        $(#[$rewrite_doc])*
        $rewrite_vis trait Rewrite<A: Stage, B: Stage>:
            Sized $(+ $crate::stage::Decide<A::$gate, B::$gate, $form, $into>)*
        {
            $($rewrite_item)*

            $($crate::__inlining! {
                $hook,
                fn $hook(&mut self, $hook: $node<A>) -> $node<B> {
                    $hook.walk(self)
                }
            })*
        }

        $(#[$visit_doc])*
        $visit_vis trait Visit<'a, S: Stage>: Sized {
            $($visit_item)*

            $(fn $hook(&mut self, $hook: &'a $node<S>) {
                $hook.visit_children(self);
            })*
        }
    };
}

/// Says whether a hook's default is inlined. This changes only the speed.
///
/// Most nodes are statements and expressions, and inlining saves copying each into the hook and out
/// again. But x86 has several operands to an instruction, and inlining their hook only bloats it.
#[doc(hidden)]
#[macro_export]
macro_rules! __inlining {
    (stmt, $($method:tt)*) => { #[inline(always)] $($method)* };
    (expr, $($method:tt)*) => { #[inline(always)] $($method)* };
    (operand, $($method:tt)*) => { #[inline(never)] $($method)* };
    ($other:ident, $($method:tt)*) => { $($method)* };
}
