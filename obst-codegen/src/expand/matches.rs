//! One `search_match!`'s way through the pipeline.

use proc_macro2::TokenStream;

use super::site::Site;
use crate::emit::Matcher;
use crate::errors::Errors;
use crate::parse::MatchSource;
use crate::plan::cold_arms;
use crate::table::{Classes, Matching, weigh_arms};

impl Site {
    /// `classifier` gives the items of the table, if the match has one. How those wait for `cfg` differs
    /// between a macro and a file, and so does whether a match without a table `is_recorded`.
    pub fn search_match(
        &self,
        mut source: MatchSource,
        is_recorded: impl FnOnce(&MatchSource) -> bool,
        errors: &mut Errors,
        classifier: impl FnOnce(&Classes, &mut Errors) -> TokenStream,
    ) -> TokenStream {
        let root = self.root(&source.options).clone();
        let matching = Matching::new(&mut source, false, errors);
        let table = matching.left_to_rustc.is_none().then(|| {
            let classes = Classes::new(&mut source, &matching, errors);
            (classifier(&classes, errors), classes)
        });
        let matcher = Matcher {
            source: &source,
            matching: &matching,
            root: &root,
        };
        let expression = match &table {
            Some((classifier, classes)) => matcher.by_class(classes, classifier),
            None => {
                let weights = weigh_arms(&source, &matching, &self.manifest_dir, errors);
                let are_cold = cold_arms(&weights);
                matcher.plain(
                    &Vec::from_iter(weights.into_iter().zip(are_cold)),
                    is_recorded(&source),
                    &self.notices(&source.options, errors),
                )
            }
        };
        if errors.count() > 0 {
            matcher.draft()
        } else {
            expression
        }
    }
}

/// A feature must break no crate, so const code is not recorded. Where that cannot be told, the
/// packages that the user builds are recorded, and their dependencies are not.
#[cfg(feature = "record")]
pub fn is_recorded(source: &MatchSource) -> bool {
    use super::context::{Context, of_keyword};
    use crate::key_type::Constant;

    // Const code cannot match a string.
    let mut keys = source.arms.iter().flat_map(|arm| &arm.choices);
    keys.any(|choice| matches!(Constant::of(&choice.key.tokens), Ok(Constant::Str(_))))
        || match of_keyword(source.span).unwrap_or(Context::Unknown) {
            Context::Unknown => std::env::var_os("CARGO_PRIMARY_PACKAGE").is_some(),
            context => context == Context::RunTime,
        }
}

#[cfg(not(feature = "record"))]
pub fn is_recorded(_: &MatchSource) -> bool {
    false
}
