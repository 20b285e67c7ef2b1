// A table for each node, search and kind of key.

mod packed_16 {
    obst::static_search_tree! {
        static TABLE: Map<&str, u8> = {
            "aabaaaba" @ 1 => 0, "abaaaa" @ 9 => 1, "ababbabaaaa" @ 90 => 2
        };
    }
}

mod folded_pool {
    obst::static_search_tree! {
        #[tree(ignore_ascii_case, word)]
        static TABLE: Map<&str, u8> = {
            "b" => 0, "e" => 1, "eafbgbfecfbeggebfafageghcaeagadcf" => 2, "f" => 3,
            "g" => 4, miss @ 0
        };
    }
}

mod multiway_ranges {
    obst::static_search_tree! {
        #[tree(layout = multiway)]
        static TABLE: Map<i64, u8> = {
            -920..=-323 @ 2 => 0, -160..=125 @ 2 => 1
        };
    }
}

mod empty_key {
    obst::static_search_tree! {
        static TABLE: Map<&str, u8> = {
            "" @ 1 => 0, "a/a" @ 1 => 1, "a=*a" @ 1 => 2, "a>=a" @ 1 => 3,
            "a>a" @ 900 => 4
        };
    }
}

mod array_ranges {
    obst::static_search_tree! {
        #[tree(layout = array)]
        static TABLE: Map<u8, u8> = {
            20..=43 @ 9000 => 0, 92..=192 @ 1 => 1
        };
    }
}

mod filter {
    obst::static_search_tree! {
        #[tree(ignore_ascii_case)]
        static TABLE: Map<&str, u8> = {
            "" @ 2 => 0, "aaaabbbbaa" @ 2 => 1, "aaabbbaaaaa" @ 2 => 2,
            "aabbaabbbb" @ 2 => 3, "abaababbbaaaabb" @ 2 => 4, "abbaabbaabab" @ 2 => 5,
            "bbaabbabb" @ 2 => 6, "bbabbaaab" @ 2 => 7, miss @ 50
        };
    }
}

mod forks {
    obst::static_search_tree! {
        #[tree(layout = multiway)]
        static TABLE: Map<u32, u8> = {
            0 @ 9 => 0, 2 @ 1 => 1, 16 @ 90 => 2, 64 @ 9 => 3, miss @ 99000
        };
    }
}

mod heavy_key {
    obst::static_search_tree! {
        #[tree(optimize = latency)]
        static TABLE: Map<&str, u8> = {
            "a" @ 90 => 0, "azzczcxxxayzabycazyzccxcxydzxbddzx" @ 1 => 1, "x" @ 1 => 2,
            "z" @ 1 => 3, miss @ 50
        };
    }
}

mod packed_then_pooled {
    obst::static_search_tree! {
        #[tree(ignore_ascii_case)]
        static TABLE: Map<&str, u8> = {
            "aaaba" @ 9000 => 0, "ababa" @ 9000 => 1, "abbabba" @ 1 => 2,
            "abbbaaaaabbb" @ 1 => 3, "baaab" @ 9000 => 4, "bbaaaababbbaa" @ 1 => 5,
            "bbaabbbab" @ 1 => 6
        };
    }
}

mod packed_32 {
    obst::static_search_tree! {
        #[tree(word)]
        static TABLE: Map<&str, u8> = {
            "aaababbaabbbbabbaba" @ 9 => 0, "aabbbaaab" @ 9 => 1,
            "abbbabbbbbbabb" @ 9 => 2, "bbabaaabaabbbabababbbb" @ 9 => 3,
            "bbbababbbaabaaaabbaaab" @ 90 => 4, "bbbbaabbbaabaabbba" @ 90 => 5
        };
    }
}

mod scan_by_comparisons {
    obst::static_search_tree! {
        #[tree(optimize = size, word)]
        static TABLE: Map<&str, u8> = {
            "cx" @ 90 => 0, "x" @ 1 => 1, "xd" @ 1 => 2
        };
    }
}

mod pages_of_128 {
    obst::static_search_tree! {
        static TABLE: Map<u16, u8> = {
            5..=20 => 0, 87..=2273 => 1
        };
    }
}

mod multiway_texts {
    obst::static_search_tree! {
        #[tree(layout = multiway)]
        static TABLE: Map<&str, u8> = {
            "f" => 0, "g" => 1, "gd" => 2
        };
    }
}

mod marked_trie {
    obst::static_search_tree! {
        #[tree(ignore_ascii_case)]
        static TABLE: Map<&str, u8> = {
            "bc" @ 1 => 0, "cb" @ 9 => 1, "|" @ 90 => 2, "|b" @ 90 => 3, miss @ 0
        };
    }
}

mod folded_heavy_key {
    obst::static_search_tree! {
        #[tree(ignore_ascii_case)]
        static TABLE: Map<&str, u8> = {
            "aaaaaabbabbaba" @ 1 => 0, "aaabaaaab" @ 1 => 1, "aaababbaaa" @ 1 => 2,
            "aabbbaa" @ 1 => 3, "abaaaaaabbabbaa" @ 1 => 4, "abbaabbbb" @ 1 => 5,
            "bbbaa" @ 9000 => 6, "bbbbbaabbbbb" @ 1 => 7, "bbbbbbabbbbbbab" @ 1 => 8,
            miss @ 0
        };
    }
}

mod buckets_as_search {
    obst::static_search_tree! {
        static TABLE: Map<u32, u8> = {
            33..=60 @ 2 => 0, 77..=78 @ 2 => 1, 80..=83 @ 2 => 2,
            91..=1150965670 @ 2 => 3, miss @ 99000
        };
    }
}

mod displaced_words {
    obst::static_search_tree! {
        #[tree(word)]
        static TABLE: Map<&str, u8> = {
            "a" @ 2 => 0, "abz" @ 2 => 1, "adb" @ 2 => 2, "add" @ 2 => 3, "ax" @ 2 => 4,
            "axa" @ 2 => 5, "ay" @ 2 => 6, "az" @ 2 => 7, "b" @ 2 => 8, "ba" @ 2 => 9,
            "bb" @ 2 => 10, "bbd" @ 2 => 11, "bd" @ 2 => 12, "bx" @ 2 => 13,
            "bxz" @ 2 => 14, "by" @ 2 => 15, "bz" @ 2 => 16, "bzb" @ 2 => 17,
            "bzz" @ 2 => 18, "c" @ 2 => 19, "ca" @ 2 => 20, "caa" @ 2 => 21,
            "ccb" @ 2 => 22, "cx" @ 2 => 23, "cy" @ 2 => 24, "cyb" @ 2 => 25,
            "cyx" @ 2 => 26, "cyz" @ 2 => 27, "d" @ 2 => 28, "da" @ 2 => 29,
            "dcx" @ 2 => 30, "ddc" @ 2 => 31, "ddy" @ 2 => 32, "dy" @ 2 => 33,
            "dz" @ 2 => 34, "x" @ 2 => 35, "xa" @ 2 => 36, "xac" @ 2 => 37,
            "xay" @ 2 => 38, "xb" @ 2 => 39, "xbc" @ 2 => 40, "xcc" @ 2 => 41,
            "xdy" @ 2 => 42, "xx" @ 2 => 43, "xxz" @ 2 => 44, "xz" @ 2 => 45,
            "xza" @ 2 => 46, "xzd" @ 2 => 47, "y" @ 2 => 48, "yab" @ 2 => 49,
            "yca" @ 2 => 50, "yxd" @ 2 => 51, "yyx" @ 2 => 52, "yzc" @ 2 => 53,
            "z" @ 2 => 54, "za" @ 2 => 55, "zb" @ 2 => 56, "zd" @ 2 => 57,
            "zx" @ 2 => 58, "zya" @ 2 => 59, "zyz" @ 2 => 60, "zzd" @ 2 => 61
        };
    }
}

mod branches_then_search {
    obst::static_search_tree! {
        static TABLE: Map<u64, u8> = {
            8 @ 1 => 0, 17 @ 1 => 1, 19 @ 1 => 2, 29 @ 1 => 3, 34 @ 1 => 4, 35 @ 1 => 5,
            47 @ 1 => 6, 48 @ 1 => 7, 58 @ 1 => 8, 67 @ 1 => 9, 76 @ 1 => 10,
            78 @ 1 => 11, 90 @ 900 => 12, miss @ 50
        };
    }
}

mod pages_of_32 {
    obst::static_search_tree! {
        static TABLE: Map<u32, u8> = {
            118..=426 => 0, 720..=774 => 1, 1091..=1347 => 2, 1691..=2172 => 3,
            2253..=3154 => 4, 3461..=3998 => 5
        };
    }
}

mod buckets {
    obst::static_search_tree! {
        static TABLE: Map<i32, u8> = {
            -767905 => 0, -705682 => 1, -517853 => 2, -466488 => 3, -278078 => 4,
            -216583 => 5, -80140 => 6, -43272 => 7, -15465 => 8, 297613 => 9,
            342369 => 10, 374559 => 11, 604420 => 12, 666414 => 13, 739879 => 14,
            740185 => 15, 768876 => 16, 864825 => 17, 865125 => 18, 881797 => 19
        };
    }
}

mod direct {
    obst::static_search_tree! {
        #[tree(optimize = latency)]
        static TABLE: Map<u64, u8> = {
            7 @ 1 => 0, 12 @ 1 => 1, 280 @ 1 => 2, 1317 @ 900 => 3, miss @ 99000
        };
    }
}

mod folded_scan {
    obst::static_search_tree! {
        #[tree(ignore_ascii_case, word)]
        static TABLE: Map<&str, u8> = {
            "aeafgbdccga" => 0, "agceddbchbeba" => 1, "ahgdfcbcggada" => 2
        };
    }
}

mod heaviest_keys {
    obst::static_search_tree! {
        static TABLE: Map<&str, u8> = {
            "!*" @ 9 => 0, "!+" @ 90 => 1, "!+-" @ 9 => 2, "!/" @ 9 => 3,
            "*+<" @ 1 => 4, "*-" @ 90 => 5, "*-!" @ 9 => 6, "*<" @ 90 => 7,
            "*=" @ 90 => 8, "+!" @ 9 => 9, "+*" @ 1 => 10, "+-<" @ 1 => 11,
            "+->" @ 9 => 12, "+/" @ 90 => 13, "+=+" @ 1 => 14, "+>" @ 1 => 15,
            "+>!" @ 1 => 16, "+>*" @ 90 => 17, "-!" @ 90 => 18, "-!-" @ 1 => 19,
            "-!//////-!*>*>!!<+<--!+*//-+!++*/" @ 90 => 20, "--*" @ 1 => 21,
            "---" @ 90 => 22, "-//" @ 1 => 23, "-<" @ 90 => 24, "-=" @ 90 => 25,
            "-=-" @ 90 => 26, "/!=" @ 1 => 27, "/*" @ 1 => 28, "/*<" @ 9 => 29,
            "/--" @ 9 => 30, "//" @ 90 => 31, "//*" @ 90 => 32, "/<" @ 90 => 33,
            "/=/" @ 9 => 34, "<!" @ 90 => 35, "<*" @ 9 => 36, "<*/" @ 9 => 37,
            "<*<" @ 1 => 38, "<//" @ 1 => 39, "<<" @ 9 => 40, "<=*" @ 90 => 41,
            "=!<" @ 1 => 42, "=*" @ 1 => 43, "=*-" @ 90 => 44, "=*>" @ 9 => 45,
            "=+" @ 9 => 46, "=-" @ 1 => 47, "=-!" @ 9 => 48, "=-=" @ 9 => 49,
            "=<" @ 9 => 50, "==" @ 9 => 51, "==>" @ 90 => 52, ">!" @ 90 => 53,
            ">!+" @ 1 => 54, ">!=" @ 90 => 55, ">*" @ 9 => 56, ">+" @ 9 => 57,
            ">/" @ 1 => 58, "><+" @ 9 => 59, "><<" @ 90 => 60, ">=" @ 90 => 61,
            ">>-" @ 9 => 62, miss @ 50
        };
    }
}

mod displaced_integers {
    obst::static_search_tree! {
        static TABLE: Map<i64, u8> = {
            -807489 @ 2 => 0, -545252 @ 2 => 1, -474529 @ 2 => 2, -247032 @ 2 => 3,
            -227411 @ 2 => 4, -100068 @ 2 => 5, -85911 @ 2 => 6, -83363 @ 2 => 7,
            -81681 @ 2 => 8, -53626 @ 2 => 9, -42627 @ 2 => 10, -34642 @ 2 => 11,
            -6006 @ 2 => 12, -3436 @ 2 => 13, -2720 @ 2 => 14, -2173 @ 2 => 15,
            -1774 @ 2 => 16, -991 @ 2 => 17, -955 @ 2 => 18, -746 @ 2 => 19,
            -708 @ 2 => 20, -286 @ 2 => 21, -221 @ 2 => 22, -175 @ 2 => 23,
            -120 @ 2 => 24, -109 @ 2 => 25, -92 @ 2 => 26, -50 @ 2 => 27, -25 @ 2 => 28,
            -13 @ 2 => 29, -3 @ 2 => 30, -1 @ 2 => 31, 1 @ 2 => 32, 2 @ 2 => 33,
            3 @ 2 => 34, 15 @ 2 => 35, 16 @ 2 => 36, 38 @ 2 => 37, 41 @ 2 => 38,
            61 @ 2 => 39, 70 @ 2 => 40, 77 @ 2 => 41, 222 @ 2 => 42, 316 @ 2 => 43,
            528 @ 2 => 44, 538 @ 2 => 45, 795 @ 2 => 46, 1237 @ 2 => 47, 1851 @ 2 => 48,
            2692 @ 2 => 49, 4140 @ 2 => 50, 14073 @ 2 => 51, 15509 @ 2 => 52,
            49855 @ 2 => 53, 113692 @ 2 => 54, 116452 @ 2 => 55, 125500 @ 2 => 56,
            259699 @ 2 => 57, 266399 @ 2 => 58, 646442 @ 2 => 59, 836663 @ 2 => 60,
            miss @ 99000
        };
    }
}

mod scan_by_table {
    obst::static_search_tree! {
        #[tree(word = '0' | '2' | '4' | '6' | '8' | 'A' | 'C' | 'E' | 'G' | 'a' | 'c' | 'e' | 'g')]
        static TABLE: Map<&str, u8> = { "ace" => 0, "e2e" => 1 };
    }
}

mod named_texts {
    const DO: &str = "do";
    const IF: &str = "if";
    obst::static_search_tree! {
        #[tree(word)]
        static TABLE: Map<&str, u8> = { IF => 1, "while" => 2, DO => 0 };
    }
}

mod named_integers {
    const NINE: usize = 9;
    obst::static_search_tree! {
        static TABLE: Map<usize, u8> = { NINE => 1, 300 => 2, u8::MIN as usize => 0 };
    }
}

mod wide_integers {
    obst::static_search_tree! {
        static TABLE: Map<u128, u8> = { 3 => 0, 0x1_0000_0000_0000_0003 => 1, u128::MAX => 2 };
    }
}

mod unweighted_array {
    obst::static_search_tree! {
        #[tree(layout = array)]
        static TABLE: Map<i8, u8> = { -4 => 0, 0 => 1, 9 => 2 };
    }
}

mod tuples {
    obst::static_search_tree! {
        static TABLE: Map<(u64, u64, char), u8> = { (1, 2, 'a') => 0, (2, 1, 'a') => 1, (2, 1, 'b') => 2 };
    }
}

mod enums_and_texts {
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Suit { Clubs, Hearts }
    obst::static_search_tree! {
        const TABLE: Map<(Suit, &[u8]), u8> = { (Suit::Hearts, b"a") => 1, (Suit::Clubs, b"b") => 0 };
    }
}

mod floats {
    const HALF: f64 = 0.5;
    obst::static_search_tree! {
        static TABLE: Set<(f32, f64)> = { (1.5, HALF), (-0.25, 2.0) };
    }
}

mod named_characters {
    const END: char = '\u{e000}';
    obst::static_search_tree! {
        static TABLE: Set<char> = { 'x'..END, 'a'..='f' };
    }
}

mod byte_strings {
    obst::static_search_tree! {
        #[tree(word = 1..)]
        static TABLE: Set<&[u8]> = { b"\xffa" @ 9, b"+" @ 90, b"\xff" @ 9 };
    }
}

mod arrays {
    obst::static_search_tree! {
        static TABLE: Map<[u8; 2], u8> = { b"ab" => 1, [0, 1] => 0 };
    }
}

mod unicode_case {
    obst::static_search_tree! {
        #[tree(ignore_case, word = 'A'..)]
        static TABLE: Set<&str> = { "Straße", "k", concat!("É", "a") };
        #[tree(ignore_case, methods(prefixes))]
        static STARTS: Set<&str> = { "s", "ss" };
    }
}

mod derive {
    #[derive(obst::Keywords, Debug, PartialEq)]
    #[tree(word, ignore_ascii_case)]
    enum Keyword { If, #[key("else" | "otherwise")] Else }
}

// This call is written out, since only a table of over 65,536 keys makes it.
mod heavy_named_key {
    const LAST: u32 = 900;
    obst::static_search_tree! {
        #[tree(slack = 1)]
        static TABLE: Map<u32, u8> = { LAST @ 9000 => 7, 1 => 0, 2 => 1, 3 => 2, 5 => 3, 8 => 4, 13 => 5, 21 => 6, miss @ 0 };
    }
}

mod probed_texts {
    const FIRST: &str = "";
    obst::static_search_tree! {
        static TABLE: Map<&str, u8> = {
            FIRST => 0,
            "a" => 1, "axx" => 2, "axxxxx" => 3, "axxxxxxxxx" => 4, "b" => 5,
            "bxx" => 6, "bxxxxx" => 7, "bxxxxxxxxx" => 8, "c" => 9, "cxx" => 10,
            "cxxxxx" => 11, "cxxxxxxxxx" => 12, "d" => 13, "dxx" => 14, "dxxxxx" => 15,
            "dxxxxxxxxx" => 16, "e" => 17, "exx" => 18, "exxxxx" => 19, "exxxxxxxxx" => 20,
            "f" => 21, "fxx" => 22, "fxxxxx" => 23, "fxxxxxxxxx" => 24, "g" => 25,
            "gxx" => 26, "gxxxxx" => 27, "gxxxxxxxxx" => 28, "h" => 29, "hxx" => 30,
            "hxxxxx" => 31, "hxxxxxxxxx" => 32, "i" => 33, "ixx" => 34, "ixxxxx" => 35,
            "ixxxxxxxxx" => 36, "j" => 37, "jxx" => 38, "jxxxxx" => 39, "jxxxxxxxxx" => 40,
            "k" => 41, "kxx" => 42, "kxxxxx" => 43, "kxxxxxxxxx" => 44,
        };
    }
}

mod probed_integers {
    const FIRST: u64 = 0;
    obst::static_search_tree! {
        static TABLE: Map<u64, u8> = {
            FIRST => 0,
            1 => 1, 8 => 2, 27 => 3, 64 => 4, 125 => 5, 216 => 6,
            343 => 7, 512 => 8, 729 => 9, 1000 => 10, 1331 => 11, 1728 => 12,
            2197 => 13, 2744 => 14, 3375 => 15, 4096 => 16, 4913 => 17, 5832 => 18,
            6859 => 19, 8000 => 20, 9261 => 21, 10648 => 22, 12167 => 23, 13824 => 24,
            15625 => 25, 17576 => 26, 19683 => 27, 21952 => 28, 24389 => 29, 27000 => 30,
            29791 => 31, 32768 => 32, 35937 => 33, 39304 => 34, 42875 => 35, 46656 => 36,
            50653 => 37, 54872 => 38, 59319 => 39, 64000 => 40, 68921 => 41, 74088 => 42,
            79507 => 43, 85184 => 44, 91125 => 45, 97336 => 46, 103823 => 47, 110592 => 48,
            117649 => 49, 125000 => 50, 132651 => 51, 140608 => 52, 148877 => 53, 157464 => 54,
            166375 => 55, 175616 => 56, 185193 => 57, 195112 => 58, 205379 => 59, 216000 => 60,
            226981 => 61, 238328 => 62, 250047 => 63, 262144 => 64, 274625 => 65, 287496 => 66,
        };
    }
}

mod array_texts {
    obst::static_search_tree! {
        #[tree(layout = array)]
        static TABLE: Map<&str, u8> = { "a" => 0, "a long key" @ 9 => 1, "a longer key" => 2 };
    }
}

mod some_methods {
    obst::static_search_tree! {
        #[tree(methods(get))]
        static TEXTS: Map<&str, u8> = { "a" => 0, "b" => 1 };
        #[tree(methods(contains))]
        static NUMBERS: Set<u8> = { 4, 7 };
    }
}

mod hidden_lifetime {
    pub struct Name<'a>(&'a str);

    obst::static_search_tree! {
        #[tree(methods(get))]
        static TABLE: Map<u8, &[Name]> = { 1 => &[Name("a")] };
    }
}

mod shared_values {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Kind { Digit, Letter }

    obst::static_search_tree! {
        #[tree(methods(get))]
        static NUMBERS: Map<char, u8> = { '0'..='9' => 0, 'A'..='Z' => 1, '_' => 2, 'a'..='z' => 1, 'µ' => 1, 'À'..='Ö' => 1 };
        #[tree(methods(get))]
        static KINDS: Map<char, Kind> = {
            '0'..='9' => Kind::Digit, 'A'..='Z' => Kind::Letter, '_' => Kind::Letter, 'a'..='z' => Kind::Letter, 'µ' => Kind::Letter,
            'À'..='Ö' => Kind::Letter, 'Ø'..='ö' => Kind::Letter, 'ø'..='ˁ' => Kind::Letter, 'Ά' => Kind::Letter, 'Έ'..='Ί' => Kind::Letter,
            'Σ'..='ϵ' => Kind::Letter, 'Ϸ'..='ҁ' => Kind::Letter, '٠'..='٩' => Kind::Digit, '۰'..='۹' => Kind::Digit,
        };
        #[tree(methods(get), optimize = size)]
        static SHARED: Map<u8, Kind> = { 1 | 3 | 9 | 12 | 20 | 33 | 35 | 41 | 50 | 52 => Kind::Digit, 2 | 4 | 8 | 13 | 21 | 30 | 36 | 44 | 51 => Kind::Letter };
        #[tree(methods(contains), optimize = size)]
        static MEMBERS: Set<u8> = { 1, 3, 9, 12, 20, 33, 35, 41, 50, 52, 57, 60, 71, 73, 80, 88, 91, 97, 99, 104, 110, 120 };
    }
}

mod operators {
    #[derive(obst::Keywords, Clone, Copy, Debug, PartialEq)]
    #[tree(word, operators, display)]
    pub enum Token { If, #[key("<")] Less, #[key("<<=")] Shift }

    #[derive(obst::Keywords, Debug, PartialEq)]
    #[tree(methods(longest_prefix))]
    pub enum Unit { Meter }

    obst::static_search_tree! {
        #[tree(word, operators, layout = array, methods(prefixes))]
        static TABLE: Set<&str> = { "If", "<", "<<=" };
    }
}

mod summed_middle {
    obst::static_search_tree! {
        static TABLE: Map<&str, u8> = {
            "headheadaaaaaaaaaamiddletailtail" => 0,
            "headheadaaaaaaaaabmiddletailtail" => 1,
            "headheadaaaaaaaaacmiddletailtail" => 2,
            "headheadaaaaaaaaadmiddletailtail" => 3,
            "headheadaaaaaaaabamiddletailtail" => 4,
            "headheadabaaaaaaaamiddletailtail" => 5,
            "headheadbaaaaaaaaamiddletailtail" => 6,
            "headheadcaaaaaaaaamiddletailtail" => 7,
            "headheaddaaaaaaaaamiddletailtail" => 8,
            "headheadeaaaaaaaaamiddletailtail" => 9,
        };
    }
}

mod hashed_windows {
    obst::static_search_tree! {
        #[tree(ignore_ascii_case)]
        static TABLE: Map<&str, u8> = {
            "a/shared/head/a/and/a/shared/x/tail/of/keys" => 0,
            "a/shared/head/a/and/a/shared/y/tail/of/keys" => 1,
            "a/shared/head/a/and/a/shared/z/tail/of/keys" => 2,
            "a/shared/head/b/and/a/shared/x/tail/of/keys" => 3,
            "a/shared/head/b/and/a/shared/y/tail/of/keys" => 4,
            "a/shared/head/b/and/a/shared/z/tail/of/keys" => 5,
            "a/shared/head/c/and/a/shared/x/tail/of/keys" => 6,
            "a/shared/head/c/and/a/shared/y/tail/of/keys" => 7,
            "a/shared/head/c/and/a/shared/z/tail/of/keys" => 8,
            "a/shared/head/d/and/a/shared/x/tail/of/keys" => 9,
            "a/shared/head/d/and/a/shared/y/tail/of/keys" => 10,
            "a/shared/head/d/and/a/shared/z/tail/of/keys" => 11,
        };
    }
}

mod uncopied_values {
    pub struct Owned { class: u8 }
    obst::static_search_tree! {
        #[tree(word)]
        static WORDS: Map<&str, Owned> = {
            "if" => Owned { class: 0 }, "else" => Owned { class: 1 }, "while" => Owned { class: 2 }
        };
        static RANGES: Map<u8, Owned> = { 0..9 => Owned { class: 0 }, 20..29 => Owned { class: 0 } };
    }
}
