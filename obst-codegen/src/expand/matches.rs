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
    /// between a macro and a file.
    pub fn search_match(
        &self,
        mut source: MatchSource,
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
            allow: self.allow(),
        };
        let expression = match &table {
            Some((classifier, classes)) => matcher.by_class(classes, classifier),
            None => {
                let weights = weigh_arms(&source, &matching, &self.manifest_dir, errors);
                let are_cold = cold_arms(&weights);
                matcher.plain(
                    &Vec::from_iter(weights.into_iter().zip(are_cold)),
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
