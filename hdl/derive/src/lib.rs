//! Stand-ins for two of rust-hdl's derives, which also hand doc comments on to the emitter.
//!
//! Use them through `lartvio_primitives::prelude`, which has the names that they expand to.

use proc_macro::TokenStream;
use proc_macro2::TokenStream as Tokens;
use quote::quote;
use syn::{parse_macro_input, Attribute, Data, DeriveInput, Error, Expr, Ident, Meta};

/// Makes a struct a block. A field whose name begins with `_` is no part of the circuit.
#[proc_macro_derive(LogicBlock)]
pub fn logic_block(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    block(&input, [quote!(visit_start_scope), quote!(visit_end_scope)]).into()
}

/// Makes a struct a group of its block's ports.
#[proc_macro_derive(LogicInterface)]
pub fn logic_interface(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    let (name, (parameters, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let visits = [quote!(visit_start_namespace), quote!(visit_end_namespace)];
    let block = block(&input, visits);
    quote! {
        #block
        impl #parameters Logic for #name #arguments #bounds {
            fn update(&mut self) {}
        }
    }
    .into()
}

/// The lines of a doc comment.
fn docs(attributes: &[Attribute]) -> Vec<&Expr> {
    let lines = attributes.iter().filter_map(|one| match &one.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => Some(&pair.value),
        _ => None,
    });
    lines.collect()
}

fn block(input: &DeriveInput, [start, end]: [Tokens; 2]) -> Tokens {
    let Data::Struct(data) = &input.data else {
        return Error::new_spanned(input, "only a struct can be a circuit").to_compile_error();
    };
    let (fields, field_docs): (Vec<&Ident>, Vec<Vec<&Expr>>) = data
        .fields
        .iter()
        .filter_map(|field| Some((field.ident.as_ref()?, docs(&field.attrs))))
        .filter(|(name, _)| !name.to_string().starts_with('_'))
        .unzip();
    let names = Vec::from_iter(fields.iter().map(ToString::to_string));
    let own_docs = docs(&input.attrs);
    let (name, (parameters, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    quote! {
        impl #parameters Block for #name #arguments #bounds {
            fn connect_all(&mut self) {
                Logic::connect(self);
                #(self.#fields.connect_all();)*
            }

            fn update_all(&mut self) {
                Logic::update(self);
                #(self.#fields.update_all();)*
            }

            fn has_changed(&self) -> bool {
                false #(|| self.#fields.has_changed())*
            }

            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                probe.#start(name, self);
                tell_docs(probe, self, &[("", &[#(#own_docs),*]), #((#names, &[#(#field_docs),*])),*]);
                #(self.#fields.accept(#names, probe);)*
                probe.#end(name, self);
            }
        }
    }
}
