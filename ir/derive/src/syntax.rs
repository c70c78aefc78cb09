//! `#[derive(Syntax)]`: a table of the type's forms, and three small functions that go through it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, LitStr, Member};

use crate::model::{self, Field, Form};
use crate::template::{self, Template};

pub fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let forms = model::forms(input)?;
    let is_enum = matches!(input.data, Data::Enum(_));
    let body = if is_enum && forms.iter().all(|form| form.fields.is_empty()) {
        words(input, &forms)?
    } else {
        templates(input, &forms, is_enum)?
    };
    Ok(quote!(const _: () = { use ::dana_ir::syntax; #body };))
}

/// The form's template; a form without one is spelled as its name.
fn template_of(form: &Form) -> syn::Result<String> {
    match model::find(form.attributes, "syntax") {
        Some(attribute) => Ok(attribute.parse_args::<LitStr>()?.value()),
        None => Ok(model::lower_case(form.name, '-')),
    }
}

/// An enum without fields is a choice of words.
fn words(input: &DeriveInput, forms: &[Form]) -> syn::Result<TokenStream> {
    let ty = &input.ident;
    let name = ty.to_string();
    let paths = forms.iter().map(|form| &form.path);
    let spellings = forms.iter().map(template_of).collect::<syn::Result<Vec<_>>>()?;
    Ok(quote! {
        impl syntax::Word for #ty {
            const KIND: &'static str = #name;
            const ALL: &'static [Self] = &[#(#paths),*];
            fn word(self) -> &'static str {
                const WORDS: &[&str] = &[#(#spellings),*];
                WORDS[self as usize]
            }
        }
        ::dana_ir::syntax_for_word!(#ty);
        impl ::std::fmt::Display for #ty {
            fn fmt(&self, f: &mut ::std::fmt::Formatter) -> ::std::fmt::Result {
                f.pad(syntax::Word::word(*self))
            }
        }
    })
}

fn templates(input: &DeriveInput, forms: &[Form], is_enum: bool) -> syn::Result<TokenStream> {
    let (mut table, mut write, mut read, mut describe) = (vec![], vec![], vec![], vec![]);
    for (index, form) in forms.iter().enumerate() {
        let template = template::parse(&template_of(form)?);
        let template = template.map_err(|why| syn::Error::new_spanned(form.name, why))?;
        let parts = Parts::of(form, &template)?;
        let tag = if is_enum { model::lower_case(form.name, '-') } else { String::new() };
        let (holes, end, is_located) = (&template.holes, &template.end, parts.loc.is_some());
        table.push(
            quote!(syntax::Form { tag: #tag, holes: &[#(#holes),*], end: #end, is_located: #is_located }),
        );
        let entry = quote!(&RULE.forms[#index]);
        write.push(parts.write(form, &entry));
        describe.push(parts.describe(&entry));
        let body = parts.read(form, &entry);
        read.push(quote!(#index => { #body }));
    }
    let ty = &input.ident;
    let name = ty.to_string();
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    Ok(quote! {
        static RULE: syntax::Rule = syntax::Rule { name: #name, forms: &[#(#table),*] };
        #[allow(unused_variables, unreachable_code)]
        impl #parameters syntax::Syntax for #ty #arguments #bounds {
            fn write(&self, out: &mut dyn syntax::Writer) {
                match self { #(#write)* }
            }
            fn read(input: &mut dyn syntax::Reader) -> syntax::Read<Self> {
                syntax::read_choice(input, &RULE, |index, input| match index {
                    #(#read)*
                    _ => unreachable!(),
                })
            }
            fn describe(grammar: &mut syntax::Grammar) -> String {
                grammar.rule(&RULE, &|grammar| { #(#describe)* })
            }
        }
    })
}

/// The part that each field of a form plays in its text.
#[derive(Default)]
struct Parts<'a> {
    /// The fields that fill the template's holes, in the template's order.
    holes: Vec<&'a Field<'a>>,
    gate: Option<&'a Field<'a>>,
    loc: Option<&'a Field<'a>>,
    temps: Option<&'a Field<'a>>,
    /// `PhantomData` or `Memo`, which have no text.
    marker: Option<&'a Field<'a>>,
}

impl<'a> Parts<'a> {
    fn of(form: &'a Form<'a>, template: &Template) -> syn::Result<Self> {
        let mut parts = Parts::default();
        let mut unused: Vec<&Field> = form.fields.iter().collect();
        for hole in &template.holes {
            let position = unused.iter().position(|field| match &field.member {
                Member::Named(name) => *name == hole.name,
                Member::Unnamed(_) => !field.is_gate && !field.has_type("Loc"),
            });
            let missing =
                || syn::Error::new_spanned(form.name, format!("no field for `{{{}}}`", hole.name));
            parts.holes.push(unused.remove(position.ok_or_else(missing)?));
        }
        for field in unused {
            *match field {
                _ if field.is_gate => &mut parts.gate,
                _ if field.has_type("Loc") => &mut parts.loc,
                _ if field.has_type("Temps") => &mut parts.temps,
                _ if field.has_type("PhantomData") || field.has_type("Memo") => &mut parts.marker,
                _ => {
                    return Err(syn::Error::new_spanned(
                        field.ty,
                        "the template has no hole for this field",
                    ));
                }
            } = Some(field);
        }
        Ok(parts)
    }

    fn write(&self, form: &Form, entry: &TokenStream) -> TokenStream {
        let pattern = form.with_locals();
        let holes = self.holes.iter().map(|field| &field.local);
        let line = self.loc.map_or(quote!(0), |Field { local, .. }| quote!(#local.line));
        let temps = self.temps.map(|Field { local, .. }| quote!(out.temps().clone_from(#local);));
        quote!(#pattern => { #temps out.form(#entry, #line, &[#(#holes),*]) })
    }

    fn read(&self, form: &Form, entry: &TokenStream) -> TokenStream {
        let holes = self.holes.iter().enumerate().map(|(index, Field { local, .. })| {
            quote!(let #local = syntax::read_field(input, &form.holes[#index])?;)
        });
        let bind = |field: Option<&Field>, value| {
            field.map(|Field { local, .. }| quote!(let #local = #value;))
        };
        let gate = bind(self.gate, quote!(syntax::read_gate(input, form, loc)?));
        let loc = bind(self.loc, quote!(loc));
        let temps = bind(self.temps, quote!(input.temps().finish()));
        let marker = bind(self.marker, quote!(::std::default::Default::default()));
        let constructor = form.with_locals();
        quote! {
            let form = #entry;
            #(#holes)*
            let loc = input.finish(form)?;
            #gate #loc #temps #marker
            Ok(#constructor)
        }
    }

    fn describe(&self, entry: &TokenStream) -> TokenStream {
        let types = self.holes.iter().map(|field| field.ty);
        let add =
            quote!(grammar.form(&RULE, #entry, &[#(<#types as syntax::Syntax>::describe),*]););
        match self.gate {
            Some(Field { ty, .. }) => {
                quote!(if <#ty as ::dana_ir::stage::Gate>::OPEN.is_some() { #add })
            }
            None => add,
        }
    }
}
