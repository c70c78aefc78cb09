//! Splits a template such as `"return{value? _}"` into its holes and the text between them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

pub struct Template {
    pub holes: Vec<Hole>,
    /// The text after the last hole.
    pub end: String,
}

pub struct Hole {
    before: String,
    pub name: String,
    style: TokenStream,
    optional: Option<Around>,
}

/// For a hole that may be left out, the text that comes and goes with it.
struct Around {
    prefix: String,
    suffix: String,
}

pub fn parse(template: &str) -> Result<Template, String> {
    let mut holes = Vec::new();
    let mut text = String::new();
    let mut rest = template;
    while let Some(next) = rest.chars().next() {
        if rest.starts_with("{{") || rest.starts_with("}}") {
            text.push(next);
            rest = &rest[2..];
        } else if next == '{' {
            let (inside, after) = rest[1..].split_once('}').ok_or("a hole is not closed")?;
            holes.push(hole(std::mem::take(&mut text), inside)?);
            rest = after;
        } else {
            text.push(next);
            rest = &rest[next.len_utf8()..];
        }
    }
    Ok(Template { holes, end: text })
}

/// `inside` is `name`, then perhaps `:style`, and then perhaps `?prefix_suffix`.
fn hole(before: String, inside: &str) -> Result<Hole, String> {
    let mut head = inside;
    let mut optional = None;
    if let Some((name_and_style, around)) = inside.split_once('?') {
        let (prefix, suffix) = around.split_once('_').unwrap_or((around, ""));
        head = name_and_style;
        optional = Some(Around { prefix: prefix.to_owned(), suffix: suffix.to_owned() });
    }
    let (name, style) = head.split_once(':').unwrap_or((head, ""));
    Ok(Hole { before, name: name.to_owned(), style: style_named(style)?, optional })
}

/// The variant of `syntax::Style`.
fn style_named(name: &str) -> Result<TokenStream, String> {
    let style = match name {
        "" => quote!(Plain),
        "flat" => quote!(Flat),
        "words" => quote!(Words),
        "joined" => quote!(Joined),
        "lines" => quote!(Lines),
        "indented" => quote!(Indented),
        "block" => quote!(Block),
        "paragraphs" => quote!(Paragraphs),
        width => {
            let width: usize =
                width.parse().map_err(|_| format!("`{width}` is not a style or a width"))?;
            quote!(Padded(#width))
        }
    };
    Ok(style)
}

impl ToTokens for Hole {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Hole { before, name, style, optional } = self;
        let optional = match optional {
            Some(Around { prefix, suffix }) => quote!(Some((#prefix, #suffix))),
            None => quote!(None),
        };
        tokens.extend(quote! {
            syntax::Hole {
                before: #before,
                name: #name,
                style: syntax::Style::#style,
                optional: #optional,
            }
        });
    }
}
