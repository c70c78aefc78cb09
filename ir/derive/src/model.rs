//! Structs and enums seen alike, as a list of forms with fields.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Fields, Ident, Member, Type};

/// A struct, or one variant of an enum.
pub struct Form<'a> {
    pub name: &'a Ident,
    /// What a pattern or a constructor starts with: `Expr::Var`, or `Function`.
    pub path: TokenStream,
    pub attributes: &'a [Attribute],
    pub fields: Vec<Field<'a>>,
}

pub struct Field<'a> {
    pub member: Member,
    /// The local variable that holds the field in generated code.
    pub local: Ident,
    pub ty: &'a Type,
    pub is_gate: bool,
}

pub fn forms(input: &DeriveInput) -> syn::Result<Vec<Form<'_>>> {
    let ty = &input.ident;
    match &input.data {
        Data::Struct(data) => Ok(vec![Form::new(ty, quote!(#ty), &input.attrs, &data.fields)]),
        Data::Enum(data) => {
            let variants = data.variants.iter().map(|variant| {
                let name = &variant.ident;
                Form::new(name, quote!(#ty::#name), &variant.attrs, &variant.fields)
            });
            Ok(variants.collect())
        }
        Data::Union(_) => Err(syn::Error::new_spanned(ty, "a union cannot be part of a language")),
    }
}

impl<'a> Form<'a> {
    fn new(
        name: &'a Ident,
        path: TokenStream,
        attributes: &'a [Attribute],
        fields: &'a Fields,
    ) -> Self {
        let fields =
            fields.iter().zip(fields.members()).enumerate().map(|(index, (field, member))| Field {
                member,
                local: format_ident!("field_{index}"),
                ty: &field.ty,
                is_gate: find(&field.attrs, "gate").is_some(),
            });
        Form { name, path, attributes, fields: fields.collect() }
    }

    /// The form with each field in its local variable: both a pattern and a constructor.
    pub fn with_locals(&self) -> TokenStream {
        let path = &self.path;
        let members = self.fields.iter().map(|field| &field.member);
        let locals = self.fields.iter().map(|field| &field.local);
        quote!(#path { #(#members: #locals),* })
    }
}

impl Field<'_> {
    pub fn has_type(&self, name: &str) -> bool {
        let Type::Path(ty) = self.ty else { return false };
        ty.path.segments.last().is_some_and(|last| last.ident == name)
    }
}

pub fn find<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.path().is_ident(name))
}

/// `MissingReturn` as `missing-return` or `missing_return`.
pub fn lower_case(name: &Ident, separator: char) -> String {
    let mut words = String::new();
    for letter in name.to_string().chars() {
        if letter.is_uppercase() && !words.is_empty() {
            words.push(separator);
        }
        words.push(letter.to_ascii_lowercase());
    }
    words
}
