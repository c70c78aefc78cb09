//! The two derives that give an intermediate language everything mechanical from its one
//! definition.
//!
//! Use them through `dana_ir`, whose `syntax` and `stage` modules document them.

mod model;
mod syntax;
mod template;
mod walk;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Derives the printer, the reader, the JSON form and the grammar from `#[syntax("…")]` templates.
#[proc_macro_derive(Syntax, attributes(syntax, gate))]
pub fn derive_syntax(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    syntax::derive(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Derives the traversals behind the `Rewrite` and `Visit` traits that are in scope.
#[proc_macro_derive(Walk, attributes(hook, gate))]
pub fn derive_walk(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    walk::derive(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}
