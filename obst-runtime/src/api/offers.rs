//! Which of the shared methods a table has. The compiler's error for another says how to get it.

/// A type for each method, which only names it.
#[allow(non_camel_case_types)]
pub mod method {
    macro_rules! methods {
        ($($name:ident)*) => { $(pub enum $name {})* };
    }
    methods! {
        as_map as_set ceiling contains contains_bytes contains_const contains_key floor get get_bytes get_const
        get_key_value index_of iter iter_as_written key_of keys levels longest_prefix longest_prefix_bytes position range
        stats values
    }
}

#[diagnostic::on_unimplemented(
    message = "the table `{Self}` does not have this method",
    label = "name it in the table's `#[tree(methods(...))]`"
)]
pub trait Offers<Method> {}

/// No table has this. It stands for a method that would be the table's own.
#[diagnostic::on_unimplemented(
    message = "the table `{Self}` does not have this method",
    label = "name it in the table's `#[tree(methods(...))]`, which also says if it does not suit the table"
)]
pub trait LeftOut<Method> {}

#[diagnostic::on_unimplemented(
    message = "the table `{Self}` does not have the method `scan`",
    label = "give the table `#[tree(word)]`, and if it has `methods(...)`, name `scan` there"
)]
pub trait OffersScan {}

#[diagnostic::on_unimplemented(
    message = "the table `{Self}` does not have the method `prefixes`",
    label = "name it in the table's `#[tree(methods(...))]`"
)]
pub trait OffersPrefixes {}
