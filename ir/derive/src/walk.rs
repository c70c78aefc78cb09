//! `#[derive(Walk)]`: for a type `Node<S>`, the code that goes through its children.
//!
//! A field is a child if its type mentions the stage `S`; every other field is carried over as it
//! is. `dana_ir::stage` states the rules that this code follows.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, DeriveInput, GenericArgument, Ident, PathArguments, Type};

use crate::model::{self, Form};

pub fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let ty = &input.ident;
    let forms = model::forms(input)?;
    let walks = forms.iter().map(|form| walk_form(ty, form));
    let visits = forms.iter().map(visit_form);
    let hook = model::find(&input.attrs, "hook").map(Attribute::parse_args::<Ident>).transpose()?;
    // A parent hands a child to the child's hook. Without one, it goes straight to the
    // grandchildren.
    let rewrite = match &hook {
        Some(hook) => quote!(pass.#hook(node)),
        None => quote!(node.walk(pass)),
    };
    let visit = match &hook {
        Some(hook) => quote!(visitor.#hook(self)),
        None => quote!(self.visit_children(visitor)),
    };
    Ok(quote! {
        #[allow(unused_variables, unreachable_code)]
        impl<S: Stage> #ty<S> {
            /// Keeps this node's form, and gives each of its children to the pass.
            #[inline(always)]
            pub fn walk<T: Stage, P: Rewrite<S, T>>(self, pass: &mut P) -> #ty<T> {
                match self { #(#walks)* }
            }

            /// Shows each of this node's children to the visitor.
            #[inline]
            pub fn visit_children<'a, V: Visit<'a, S>>(&'a self, visitor: &mut V) {
                match self { #(#visits)* }
            }

            #[doc(hidden)]
            pub fn rewrite<T: Stage, P: Rewrite<S, T>>(self, pass: &mut P) -> #ty<T> {
                let node = self;
                #rewrite
            }

            #[doc(hidden)]
            #[inline(never)]
            pub fn rewrite_boxed<T: Stage, P: Rewrite<S, T>>(
                self: Box<Self>,
                pass: &mut P,
            ) -> Box<#ty<T>> {
                ::dana_ir::prefetch::beyond::<Self>(&*self);
                ::dana_ir::stage::MapBox::map_box(self, #[inline(always)] |node| #rewrite)
            }

            #[doc(hidden)]
            pub fn visit<'a, V: Visit<'a, S>>(&'a self, visitor: &mut V) { #visit }
        }
    })
}

fn walk_form(ty: &Ident, form: &Form) -> TokenStream {
    let pattern = form.with_locals();
    let children: Vec<_> = form.fields.iter().filter(|field| !field.is_gate).collect();
    let locals: Vec<_> = children.iter().map(|field| &field.local).collect();
    let walked = children.iter().map(|field| walk_child(field.ty, field.local.to_token_stream()));
    let rebuilt = quote!({ #(let #locals = #walked;)* #pattern });
    let Some(gate) = form.fields.iter().find(|field| field.is_gate) else {
        return quote!(#pattern => #rebuilt);
    };

    // Whether a gated form stays or goes is decided by the two stages' gates.
    let Shape::Associated(feature) = shape(gate.ty) else { return quote!(#pattern => #rebuilt) };
    let gate = &gate.local;
    let types = children.iter().map(|field| field.ty);
    let decide = quote! {
        ::dana_ir::stage::Decide<S::#feature, T::#feature, (#(#types),*), #ty<T>>
    };
    quote! {
        #[allow(unused_parens, clippy::double_parens)]
        #pattern => match <P as #decide>::decide(pass, #gate, (#(#locals),*)) {
            ::dana_ir::stage::Fate::Lowered(lowered) => lowered,
            ::dana_ir::stage::Fate::Kept(#gate, (#(#locals),*)) => #rebuilt
        },
    }
}

fn walk_child(ty: &Type, value: TokenStream) -> TokenStream {
    let inner = |ty| walk_child(ty, quote!(child));
    match shape(ty) {
        Shape::Leaf => value,
        Shape::Marker => quote!(::std::marker::PhantomData),
        Shape::Note => quote!(#value.carry()),
        Shape::Node => quote!(#value.rewrite(pass)),
        Shape::Boxed(_) => quote!(#value.rewrite_boxed(pass)),
        Shape::Optional(ty) => {
            let walked = inner(ty);
            quote!(#value.map(|child| #walked))
        }
        Shape::List(ty) => {
            let walked = inner(ty);
            quote!(::dana_ir::prefetch::each(#value).map(|child| #walked).collect())
        }
        Shape::Associated(name) => {
            // `type` is a keyword, so it cannot be the name of a method.
            let hook = if name == "Type" { "ty".into() } else { model::lower_case(name, '_') };
            let hook = format_ident!("{hook}");
            quote!(pass.#hook(#value))
        }
    }
}

fn visit_form(form: &Form) -> TokenStream {
    let pattern = form.with_locals();
    let visits =
        form.fields.iter().map(|field| visit_child(field.ty, field.local.to_token_stream()));
    quote!(#pattern => { #(#visits)* })
}

fn visit_child(ty: &Type, value: TokenStream) -> TokenStream {
    match shape(ty) {
        Shape::Leaf | Shape::Marker | Shape::Note | Shape::Associated(_) => quote!(),
        Shape::Node => quote!(#value.visit(visitor);),
        Shape::Boxed(ty) => {
            quote!(::dana_ir::prefetch::beyond::<#ty>(&**#value); #value.visit(visitor);)
        }
        Shape::Optional(ty) => {
            let visit = visit_child(ty, quote!(child));
            quote!(if let Some(child) = #value { #visit })
        }
        Shape::List(ty) => {
            let visit = visit_child(ty, quote!(child));
            quote!(for child in ::dana_ir::prefetch::each(#value) { #visit })
        }
    }
}

/// What kind of field it is, as far as can be told from how its type is written.
enum Shape<'a> {
    /// The same in every stage.
    Leaf,
    /// `Foo<S>`, which has a derived traversal of its own.
    Node,
    /// `S::Foo`, which only the pass knows how to translate.
    Associated(&'a Ident),
    /// `PhantomData<S>`, in a node that would otherwise have no use for its stage.
    Marker,
    Note,
    Boxed(&'a Type),
    Optional(&'a Type),
    List(&'a Type),
}

fn shape(ty: &Type) -> Shape<'_> {
    let Type::Path(path) = ty else { return Shape::Leaf };
    if !mentions_stage(ty.to_token_stream()) {
        return Shape::Leaf;
    }
    let Some(last) = path.path.segments.last() else { return Shape::Leaf };
    let PathArguments::AngleBracketed(arguments) = &last.arguments else {
        return Shape::Associated(&last.ident);
    };
    match (last.ident.to_string().as_str(), arguments.args.first()) {
        ("Box", Some(GenericArgument::Type(inner))) => Shape::Boxed(inner),
        ("Option", Some(GenericArgument::Type(inner))) => Shape::Optional(inner),
        ("Vec", Some(GenericArgument::Type(inner))) => Shape::List(inner),
        ("PhantomData", _) => Shape::Marker,
        ("Note", _) => Shape::Note,
        _ => Shape::Node,
    }
}

fn mentions_stage(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| matches!(token, TokenTree::Ident(name) if name == "S"))
}
