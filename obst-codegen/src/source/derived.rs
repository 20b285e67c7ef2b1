//! An enum that derives `Keywords`, in a file that no compiler has prepared.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Data, DeriveInput, Path, Token, Variant};

use crate::parse::Holding;
use crate::parse::attributes::{self, Attribute};

pub struct DerivedEnum {
    pub input: DeriveInput,
    /// The predicate under which the enum exists and has the derive.
    pub existence: Option<TokenStream>,
    /// Without `Keywords`.
    attributes: Vec<Attribute>,
    variants: Vec<(Vec<Attribute>, Variant)>,
}

impl DerivedEnum {
    /// `None` unless `input` is an enum that derives `Keywords`.
    pub fn new(mut input: DeriveInput) -> Option<Self> {
        let mut attributes = Attribute::flatten(std::mem::take(&mut input.attrs));
        let mut derive_conditions = Vec::new();
        attributes.retain_mut(|attribute| {
            let derives =
                Punctuated::<Path, Token![,]>::parse_terminated.parse2(attribute.arguments());
            let (Ok(derives), true) = (derives, attribute.is("derive")) else {
                return true;
            };
            let is_other = |path: &&Path| {
                path.segments
                    .last()
                    .is_some_and(|last| last.ident != "Keywords")
            };
            let others: Vec<_> = derives.iter().filter(is_other).collect();
            if others.len() < derives.len() {
                derive_conditions.push(attribute.condition.clone());
            }
            attribute.plain = syn::parse_quote!(#[derive(#(#others),*)]);
            !others.is_empty()
        });
        let (Data::Enum(data), false) = (&mut input.data, derive_conditions.is_empty()) else {
            return None;
        };
        let variants = std::mem::take(&mut data.variants)
            .into_iter()
            .map(|mut variant| {
                (
                    Attribute::flatten(std::mem::take(&mut variant.attrs)),
                    variant,
                )
            });
        let is_derived = derive_conditions.into_iter().collect::<Option<Vec<_>>>();
        let is_derived = is_derived.map(|terms| match &terms[..] {
            [only] => only.clone(),
            _ => quote!(any(#(#terms),*)),
        });
        let terms = Vec::from_iter(
            attributes::existence(&attributes)
                .into_iter()
                .chain(is_derived),
        );
        Some(Self {
            existence: (!terms.is_empty()).then(|| attributes::all(&terms)),
            variants: variants.collect(),
            attributes,
            input,
        })
    }

    /// The predicates that the table depends on.
    pub fn conditions(&self) -> Vec<TokenStream> {
        let mut conditions = Vec::new();
        self.resolved(&mut |condition| {
            conditions.push(condition.clone());
            true
        });
        conditions
    }

    /// The derive's input, as the compiler would strip it.
    pub fn stripped(&self, holding: Holding<'_>) -> TokenStream {
        let mut indices = 0..;
        self.resolved(&mut |_| holding.enables(indices.next()))
    }

    /// Asks `holds` about each condition, always in the same order.
    fn resolved(&self, holds: &mut dyn FnMut(&TokenStream) -> bool) -> TokenStream {
        fn kept(
            attributes: &[Attribute],
            holds: &mut dyn FnMut(&TokenStream) -> bool,
        ) -> TokenStream {
            let is_kept = |attribute: &&Attribute| {
                !is_helper(attribute) || attribute.condition.as_ref().is_none_or(&mut *holds)
            };
            attributes
                .iter()
                .filter(is_kept)
                .map(|attribute| attribute.plain.to_token_stream())
                .collect()
        }
        let own = kept(&self.attributes, holds);
        let variants = self.variants.iter().filter_map(|(attributes, variant)| {
            let own = kept(attributes, holds);
            let exists =
                attributes::existence(attributes).is_none_or(|condition| holds(&condition));
            exists.then(|| quote!(#own #variant,))
        });
        self.with_variants(&own, &variants.collect())
    }

    /// The enum without the derive and its helper attributes.
    pub fn plain(&self) -> TokenStream {
        let others = |attributes: &[Attribute]| -> TokenStream {
            let others = attributes.iter().filter(|attribute| !is_helper(attribute));
            others.map(ToTokens::to_token_stream).collect()
        };
        let variants = self.variants.iter().map(|(attributes, variant)| {
            let attributes = others(attributes);
            quote!(#attributes #variant,)
        });
        self.with_variants(&others(&self.attributes), &variants.collect())
    }

    fn with_variants(&self, attributes: &TokenStream, variants: &TokenStream) -> TokenStream {
        let DeriveInput {
            vis,
            ident,
            generics,
            ..
        } = &self.input;
        let bounds = &generics.where_clause;
        quote!(#attributes #vis enum #ident #generics #bounds { #variants })
    }
}

fn is_helper(attribute: &Attribute) -> bool {
    attribute.is("tree") || attribute.is("key")
}
