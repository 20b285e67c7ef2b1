//! `optimize` changes the plan and never an answer.

macro_rules! every_goal {
    ($($goal:ident)*) => {$(
        #[test]
        fn $goal() {
            #[derive(obst::Keywords, Debug, PartialEq)]
            #[tree(optimize = $goal)]
            enum Word { In, Out }
            assert_eq!([Word::from_key("Out"), Word::from_key("On")], [Some(Word::Out), None]);

            let class = |code: u16| obst::search_match! {
                #[tree(optimize = $goal)]
                match code { 200 @ 90 => 0, 400..500 => 1, _ => 2 }
            };
            assert_eq!([200, 404, 500].map(class), [0, 1, 2]);

            // Its tree has a constant in every leaf, and two keys that share their first bytes.
            obst::static_search_tree! {
                #[tree(optimize = $goal)]
                static SET: Set<&str> = { "a" @ 900, "international" @ 90, "internationale", "z" };
            }
            let keys: Vec<_> = SET.iter().collect();
            for query in ["", "a", "internat", "international", "internationald", "internationales", "zz"] {
                assert_eq!(SET.contains(query), keys.contains(&query));
                assert_eq!(SET.floor(query).as_ref(), keys.iter().rfind(|&&key| key <= query));
                assert_eq!(SET.ceiling(query).as_ref(), keys.iter().find(|&&key| key >= query));
                let prefix = keys.iter().rfind(|key| query.starts_with(*key));
                assert_eq!(SET.longest_prefix(query).as_ref(), prefix);
            }
        }
    )*};
}

every_goal!(throughput latency size);
