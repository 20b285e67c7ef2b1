// What `obst generate` 0.1.0 wrote. Never regenerate it: it stands for the code that users checked in.

#[rustfmt::skip]
pub static WORDS: WORDS = WORDS {};

#[rustfmt::skip]
/// The type of the table `WORDS`.
#[allow(
    non_camel_case_types,
    unused,
    unused_comparisons,
    clippy::all,
    clippy::pedantic,
    clippy::nursery
)]
pub struct WORDS {}

#[rustfmt::skip]
#[allow(
    non_camel_case_types,
    unused,
    unused_comparisons,
    clippy::all,
    clippy::pedantic,
    clippy::nursery
)]
const _: () = {
    type __Table = WORDS;
    type __Value = u8;
    static __VALUES: [__Value; 6] = [5, 1, 3, 0, 4, 2];
    static __SLOT_VALUES: [__Value; 8] = [5, 3, 5, 1, 2, 0, 5, 4];
    const _: () = {
        use ::obst_runtime::__v1::prelude::*;
        const LEN: usize = 6;
        type Query<'q> = &'q str;
        type Input<'q> = &'q [u8];
        type Probe<'q> = runtime::Text<'q, true>;
        static TEXT: &str = "a key that is too long for any packed nodeElseforifreturnwhile\0\0\0\0\0\0\0\0";
        static OFFSETS: [u32; LEN + 1] = [0, 42, 46, 49, 51, 57, 62];
        const POOL: runtime::Pool = runtime::Pool {
            bytes: TEXT.as_bytes(),
            offsets: &OFFSETS,
        };
        #[inline(always)]
        const fn input<'q>(query: Query<'q>) -> Input<'q> {
            query.as_bytes()
        }
        #[inline(always)]
        fn probe<'q>(query: Input<'q>) -> Probe<'q> {
            runtime::Text::new(query)
        }
        #[inline(always)]
        const fn probe_const<'q>(query: Input<'q>) -> Probe<'q> {
            runtime::Text::new_const(query)
        }
        #[inline]
        const fn first(rank: usize) -> Query<'static> {
            POOL.str(TEXT, rank)
        }
        #[inline(always)]
        const fn compare(probe: Probe<'_>, rank: usize) -> Ordering {
            probe.compare(POOL.text(rank))
        }
        static HEADS: [u64; 6] = [
            6998711904501789704, 7308343172944363524, 7381243658609098755,
            7594757821606920194, 8243122740751368198, 8604243002363215877,
        ];
        #[inline]
        fn search(query: Input<'_>) -> Position {
            let probe = probe(query);
            runtime::bisect(
                LEN,
                |rank| probe.compare_head(HEADS[rank], || compare(probe, rank)),
            )
        }
        static SLOTS: runtime::Slots<1, 8, 8> = runtime::Slots {
            words: [
                [0],
                [7499622],
                [0],
                [7310305802902006885],
                [7308332192531834999],
                [6710889],
                [0],
                [7958552634564306290],
            ],
            spills: [2048, 0, 0, 0, 0, 0, 0, 0],
            lengths: [0, 3, 0, 4, 5, 2, 0, 6],
        };
        static RANKS: [u8; 8] = [0, 2, 0, 1, 5, 3, 0, 4];
        static POOLED_KEYS: [u8; 42] = *b"a key that is too long for any packed node";
        static POOLED_OFFSETS: [u8; 3] = [0, 42, 42];
        static POOLED_RANKS: [u8; 2] = [0, 0];
        static POOLED_ROWS: [u8; 2] = [0, 0];
        #[cold]
        #[inline(never)]
        fn find_rare(query: Input<'_>) -> Position {
            {
                let found = runtime::Pooled::<_, _, true> {
                    seed: 0xe220a8397b1dcdaf,
                    index: runtime::Displaced {
                        rows: &POOLED_ROWS,
                        homes: 2,
                    },
                    offsets: &POOLED_OFFSETS,
                    pool: &POOLED_KEYS,
                }
                    .find(query);
                Found::in_slot(found, &POOLED_RANKS, __VALUES.as_slice(), None)
            }
                .ok()
                .ok_or(0)
        }
        #[inline(always)]
        fn find(query: Input<'_>) -> Found<__Value> {
            let (found, spilled) = runtime::Packed::<_, 8, true> {
                hashing: runtime::Hashing::Sample,
                plain: true,
                spill_shift: 44,
                seed: 0x1b39896a51a8749b,
                index: runtime::Flat,
            }
                .find(&SLOTS, query);
            if spilled {
                return Found::at(find_rare(query), __VALUES.as_slice());
            }
            Found::in_slot(
                found,
                &RANKS,
                __VALUES.as_slice(),
                runtime::ValueOf::<__Value>::IS_PLAIN.then_some(__SLOT_VALUES.as_slice()),
            )
        }
        #[inline(always)]
        fn value_of(found: Found<__Value>) -> Option<&'static __Value> {
            runtime::ValueOf::<__Value>::preloaded::<true>(found)
        }
        ::obst_runtime::__v1::recorder!(
            name : "WORDS", spelling : | rank | first(rank), length : | query |
            Some(query.len())
        );
        const STATS: ::obst_runtime::Stats = runtime::stats(
            2,
            5,
            1.0036337209302326,
            false,
        );
        type Key = Query<'static>;
        #[inline]
        fn key(rank: usize) -> Key {
            first(rank)
        }
        fn ranks<'q>(bounds: impl RangeBounds<Query<'q>>) -> Range<usize> {
            runtime::ranks_within(bounds, LEN, |query| search(input(query)))
        }
        const fn search_const(query: Input<'_>) -> Position {
            let mut bisection = runtime::Bisection::new(LEN);
            while let Some(rank) = bisection.next_rank() {
                bisection.narrow(rank, compare(probe_const(query), rank));
            }
            bisection.position()
        }
        #[inline]
        fn prefix(query: &[u8]) -> Option<usize> {
            runtime::longest_prefix::<
                true,
            >(query, 42, |query| find(query).ok(), search, |rank| POOL.bytes(rank))
        }
        ::obst_runtime::__v1::map_api!(str);
    };
};

#[rustfmt::skip]
pub static MANY: MANY = MANY {};

#[rustfmt::skip]
/// The type of the table `MANY`.
#[allow(
    non_camel_case_types,
    unused,
    unused_comparisons,
    clippy::all,
    clippy::pedantic,
    clippy::nursery
)]
pub struct MANY {}

#[rustfmt::skip]
#[allow(
    non_camel_case_types,
    unused,
    unused_comparisons,
    clippy::all,
    clippy::pedantic,
    clippy::nursery
)]
const _: () = {
    type __Table = MANY;
    type __Value = ();
    static __VALUES: [__Value; 70] = [(); 70];
    const _: () = {
        use ::obst_runtime::__v1::prelude::*;
        const LEN: usize = 70;
        type Query<'q> = &'q str;
        type Input<'q> = &'q [u8];
        type Probe<'q> = runtime::Text<'q, false>;
        static TEXT: &str = "key-0key-1key-100key-1024key-1089key-1156key-121key-1225key-1296key-1369key-144key-1444key-1521key-16key-1600key-1681key-169key-1764key-1849key-1936key-196key-2025key-2116key-2209key-225key-2304key-2401key-25key-2500key-256key-2601key-2704key-2809key-289key-2916key-3025key-3136key-324key-3249key-3364key-3481key-36key-3600key-361key-3721key-3844key-3969key-4key-400key-4096key-4225key-4356key-441key-4489key-4624key-4761key-484key-49key-529key-576key-625key-64key-676key-729key-784key-81key-841key-9key-900key-961\0\0\0\0\0\0\0\0";
        static OFFSETS: [u32; LEN + 1] = [
            0, 5, 10, 17, 25, 33, 41, 48, 56, 64, 72, 79, 87, 95, 101, 109, 117, 124,
            132, 140, 148, 155, 163, 171, 179, 186, 194, 202, 208, 216, 223, 231, 239,
            247, 254, 262, 270, 278, 285, 293, 301, 309, 315, 323, 330, 338, 346, 354,
            359, 366, 374, 382, 390, 397, 405, 413, 421, 428, 434, 441, 448, 455, 461,
            468, 475, 482, 488, 495, 500, 507, 514,
        ];
        const POOL: runtime::Pool = runtime::Pool {
            bytes: TEXT.as_bytes(),
            offsets: &OFFSETS,
        };
        #[inline(always)]
        const fn input<'q>(query: Query<'q>) -> Input<'q> {
            query.as_bytes()
        }
        #[inline(always)]
        fn probe<'q>(query: Input<'q>) -> Probe<'q> {
            runtime::Text::new(query)
        }
        #[inline(always)]
        const fn probe_const<'q>(query: Input<'q>) -> Probe<'q> {
            runtime::Text::new_const(query)
        }
        #[inline]
        const fn first(rank: usize) -> Query<'static> {
            POOL.str(TEXT, rank)
        }
        #[inline(always)]
        const fn compare(probe: Probe<'_>, rank: usize) -> Ordering {
            probe.compare(POOL.text(rank))
        }
        static HEADS: [u64; 70] = [
            7738724769691860997, 7738724769708638213, 7738724769711796231,
            7738724769711796744, 7738724769711798280, 7738724769711863048,
            7738724769711927559, 7738724769711927816, 7738724769711929608,
            7738724769711994376, 7738724769712059399, 7738724769712059400,
            7738724769712124424, 7738724769712177158, 7738724769712189448,
            7738724769712191496, 7738724769712191751, 7738724769712256520,
            7738724769712321544, 7738724769712386824, 7738724769712387591,
            7738724769728573960, 7738724769728639240, 7738724769728704520,
            7738724769728705799, 7738724769728770056, 7738724769728835592,
            7738724769728888838, 7738724769728901128, 7738724769728902663,
            7738724769728966664, 7738724769729032200, 7738724769729097736,
            7738724769729100039, 7738724769729163528, 7738724769745351176,
            7738724769745416968, 7738724769745482759, 7738724769745482760,
            7738724769745548808, 7738724769745614856, 7738724769745731590,
            7738724769745743880, 7738724769745744135, 7738724769745809928,
            7738724769745875976, 7738724769745942024, 7738724769758969861,
            7738724769762127879, 7738724769762130184, 7738724769762259464,
            7738724769762325768, 7738724769762390279, 7738724769762392072,
            7738724769762521608, 7738724769762588168, 7738724769762653191,
            7738724769762705414, 7738724769779038471, 7738724769779365383,
            7738724769795814663, 7738724769795932166, 7738724769796142599,
            7738724769812592903, 7738724769812984839, 7738724769829289990,
            7738724769829499143, 7738724769842855941, 7738724769846013959,
            7738724769846407431,
        ];
        #[inline]
        fn search(query: Input<'_>) -> Position {
            let probe = probe(query);
            runtime::bisect(
                LEN,
                |rank| probe.compare_head(HEADS[rank], || compare(probe, rank)),
            )
        }
        static SLOTS: runtime::Slots<1, 86, 0> = runtime::Slots {
            words: [
                [3906084551008019819],
                [0],
                [0],
                [3904956443487987051],
                [0],
                [0],
                [3762255223070483819],
                [3546634705031488875],
                [3833176231322936683],
                [3760566377505187179],
                [0],
                [0],
                [0],
                [3546644291398493547],
                [3472332681343755627],
                [3905515300337575275],
                [4120855447206454635],
                [3833185800510072171],
                [3905528185239463275],
                [0],
                [4123098446632150379],
                [3545516175288526187],
                [4120848850136687979],
                [3906649669919925611],
                [3833179224915141995],
                [3472329382808872299],
                [3833179229210109291],
                [3906082339099862379],
                [3907207152379979115],
                [0],
                [0],
                [0],
                [0],
                [0],
                [0],
                [0],
                [0],
                [3761128236536915307],
                [4121981342818329963],
                [3543621957272036715],
                [3546084622800086379],
                [3761124907937260907],
                [3904952350384153963],
                [3544392495879775595],
                [4123102857563563371],
                [4122538795213612395],
                [3904965239581009259],
                [4121974754338497899],
                [3906650769431553387],
                [3544956549639791979],
                [3544949926800221547],
                [3472333802330219883],
                [3546078025730319723],
                [3762244537191851371],
                [3906083421431620971],
                [3907208221826835819],
                [3905519397736375659],
                [3761685658867426667],
                [3761688974582179179],
                [3471564363234108779],
                [4121969557428069739],
                [3761693381218624875],
                [3472334897546880363],
                [3472338178901894507],
                [3472334906136814955],
                [3762814857309152619],
                [3762250833613907307],
                [3759794739385820523],
                [3546642100965172587],
                [3544954342026601835],
                [4121417276173411691],
                [4121415077150156139],
                [3544390296856520043],
                [3833181419643430251],
                [4122536579010487659],
                [3833181402463561067],
                [3907209338518332779],
                [4123100628475536747],
                [3833181432528332139],
                [3762818155844035947],
                [3546082453841601899],
                [4122545400873313643],
                [3545520573335037291],
                [3761121626582246763],
                [4120082709575460203],
                [3760561979458676075],
            ],
            spills: [],
            lengths: *b"\x08\0\0\x08\0\0\x08\x06\x06\x08\0\0\0\x08\x07\x06\x08\x07\x08\0\x08\x07\x08\x07\x08\x07\x08\x08\x08\0\0\0\0\0\0\0\0\x08\x08\x05\x07\x07\x06\x08\x08\x08\x08\x08\x07\x08\x07\x08\x07\x06\x07\x07\x08\x07\x08\x05\x06\x08\x08\x07\x08\x07\x08\x05\x08\x08\x07\x07\x08\x08\x07\x07\x08\x07\x08\x07\x08\x08\x07\x08\x05\x08",
        };
        static RANKS: [u8; 86] = *b"3\0\0\x16\0\0\x11A\x1B\x1F\0\0\0\x0F0) <\x13\0\x044\x17;\x15\x02#\x051\0\0\0\0\0\0\0\x006\x12\x01E%\r\x1E5\t\"&>,\x06\x1C+=\x1D\x14$\n\x0B\09-\x0ED*8'/(\x0C?:\x1A\x07\x10\x18\x08!2@7.B\x03C\x19";
        static ROWS: [u8; 64] = [
            0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 5, 2, 7, 0, 0, 0, 0, 0, 0, 0, 0, 0,
            8, 0, 0, 0, 2, 0, 0, 0, 2, 0, 15, 0, 0, 21, 0, 0, 2, 0, 0, 0, 1, 1, 2, 25,
            28, 3, 0, 13, 1, 20, 44, 42, 0, 41, 0, 45, 0, 18,
        ];
        #[inline(always)]
        fn find(query: Input<'_>) -> Found<__Value> {
            let (found, _) = runtime::Packed::<_, 8, false> {
                hashing: runtime::Hashing::Words,
                plain: false,
                spill_shift: 0,
                seed: 0x06c45d188009454f,
                index: runtime::Displaced {
                    rows: &ROWS,
                    homes: 79,
                },
            }
                .find(&SLOTS, query);
            Found::in_slot(found, &RANKS, __VALUES.as_slice(), None)
        }
        #[inline(always)]
        fn value_of(found: Found<__Value>) -> Option<&'static __Value> {
            runtime::ValueOf::<__Value>::preloaded::<false>(found)
        }
        ::obst_runtime::__v1::recorder!(
            name : "MANY", spelling : | rank | first(rank), length : | query | Some(query
            .len())
        );
        const STATS: ::obst_runtime::Stats = runtime::stats(1, 9, 1.0, false);
        type Key = Query<'static>;
        #[inline]
        fn key(rank: usize) -> Key {
            first(rank)
        }
        fn ranks<'q>(bounds: impl RangeBounds<Query<'q>>) -> Range<usize> {
            runtime::ranks_within(bounds, LEN, |query| search(input(query)))
        }
        const fn search_const(query: Input<'_>) -> Position {
            let mut bisection = runtime::Bisection::new(LEN);
            while let Some(rank) = bisection.next_rank() {
                bisection.narrow(rank, compare(probe_const(query), rank));
            }
            bisection.position()
        }
        #[inline]
        fn prefix(query: &[u8]) -> Option<usize> {
            runtime::longest_prefix::<
                false,
            >(query, 8, |query| find(query).ok(), search, |rank| POOL.bytes(rank))
        }
        ::obst_runtime::__v1::set_api!(str);
    };
};

#[rustfmt::skip]
pub static SPARSE: SPARSE = SPARSE {};

#[rustfmt::skip]
/// The type of the table `SPARSE`.
#[allow(
    non_camel_case_types,
    unused,
    unused_comparisons,
    clippy::all,
    clippy::pedantic,
    clippy::nursery
)]
pub struct SPARSE {}

#[rustfmt::skip]
#[allow(
    non_camel_case_types,
    unused,
    unused_comparisons,
    clippy::all,
    clippy::pedantic,
    clippy::nursery
)]
const _: () = {
    type __Table = SPARSE;
    type __Value = ();
    static __VALUES: [__Value; 12] = [(); 12];
    static __FIRSTS: [::core::primitive::u64; 12] = [
        1, 512, 19683, 262144, 1953125, 10077696, 40353607, 134217728, 387420489,
        1000000000, 2357947691, 5159780352,
    ];
    const _: () = {
        use ::obst_runtime::__v1::prelude::*;
        const LEN: usize = 12;
        type Query<'q> = u64;
        type Input<'q> = Query<'q>;
        type Probe<'q> = u64;
        #[inline(always)]
        const fn input<'q>(query: Query<'q>) -> Input<'q> {
            query
        }
        #[inline(always)]
        const fn probe_const<'q>(query: Input<'q>) -> Probe<'q> {
            query
        }
        #[inline]
        const fn first(rank: usize) -> Query<'static> {
            __FIRSTS[rank]
        }
        #[inline(always)]
        const fn compare(probe: Probe<'_>, rank: usize) -> Ordering {
            if probe > __FIRSTS[rank] {
                Greater
            } else if probe < __FIRSTS[rank] {
                Less
            } else {
                Equal
            }
        }
        #[inline]
        fn search(query: Input<'_>) -> Position {
            let probe = probe_const(query);
            runtime::bisect(LEN, |rank| compare(probe, rank))
        }
        static SLOTS: [u64; 32] = [
            1, 1000000000, 1, 1953125, 1, 1, 40353607, 2357947691, 1, 1, 134217728, 1, 1,
            1, 1, 262144, 5159780352, 1, 1, 1, 387420489, 1, 1, 1, 19683, 1, 1, 1, 1, 1,
            512, 10077696,
        ];
        static RANKS: [u8; 32] = [
            0, 9, 0, 4, 0, 0, 6, 10, 0, 0, 7, 0, 0, 0, 0, 3, 11, 0, 0, 0, 8, 0, 0, 0, 2,
            0, 0, 0, 0, 0, 1, 5,
        ];
        #[inline(always)]
        fn find(query: Input<'_>) -> Found<__Value> {
            let found = runtime::Hashed {
                seed: 0x6e789e6aa1b965f5,
                index: runtime::Flat,
                keys: &SLOTS,
            }
                .find(query as u64);
            Found::in_slot(found, &RANKS, __VALUES.as_slice(), None)
        }
        #[inline(always)]
        fn value_of(found: Found<__Value>) -> Option<&'static __Value> {
            runtime::ValueOf::<__Value>::preloaded::<false>(found)
        }
        ::obst_runtime::__v1::recorder!(
            name : "SPARSE", spelling : | rank | first(rank), length : | _ | None
        );
        const STATS: ::obst_runtime::Stats = runtime::stats(1, 6, 1.0, false);
        type Key = Query<'static>;
        #[inline]
        fn key(rank: usize) -> Key {
            first(rank)
        }
        fn ranks<'q>(bounds: impl RangeBounds<Query<'q>>) -> Range<usize> {
            runtime::ranks_within(bounds, LEN, |query| search(input(query)))
        }
        const fn search_const(query: Input<'_>) -> Position {
            let mut bisection = runtime::Bisection::new(LEN);
            while let Some(rank) = bisection.next_rank() {
                bisection.narrow(rank, compare(probe_const(query), rank));
            }
            bisection.position()
        }
        ::obst_runtime::__v1::set_api!();
    };
};

#[rustfmt::skip]
pub static RANGES: RANGES = RANGES {};

#[rustfmt::skip]
/// The type of the table `RANGES`.
#[allow(
    non_camel_case_types,
    unused,
    unused_comparisons,
    clippy::all,
    clippy::pedantic,
    clippy::nursery
)]
pub struct RANGES {}

#[rustfmt::skip]
#[allow(
    non_camel_case_types,
    unused,
    unused_comparisons,
    clippy::all,
    clippy::pedantic,
    clippy::nursery
)]
const _: () = {
    type __Table = RANGES;
    type __Value = ();
    static __VALUES: [__Value; 3] = [(); 3];
    static __FIRSTS: [::core::primitive::char; 3] = ['0', 'a', 'α'];
    static __LASTS: [::core::primitive::char; 3] = ['9', 'z', 'ω'];
    const _: () = {
        use ::obst_runtime::__v1::prelude::*;
        const LEN: usize = 3;
        type Query<'q> = char;
        type Input<'q> = Query<'q>;
        type Probe<'q> = char;
        #[inline(always)]
        const fn input<'q>(query: Query<'q>) -> Input<'q> {
            query
        }
        #[inline(always)]
        const fn probe_const<'q>(query: Input<'q>) -> Probe<'q> {
            query
        }
        #[inline]
        const fn first(rank: usize) -> Query<'static> {
            __FIRSTS[rank]
        }
        #[inline(always)]
        const fn compare(probe: Probe<'_>, rank: usize) -> Ordering {
            if probe > __LASTS[rank] {
                Greater
            } else if probe < __FIRSTS[rank] {
                Less
            } else {
                Equal
            }
        }
        static NODES: [runtime::WideNode<u8>; 1] = [
            runtime::WideNode {
                lanes: [
                    57,
                    122,
                    969,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                    i32::MAX,
                ],
                ranks: [0, 1, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3],
                children: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
            },
        ];
        #[inline(always)]
        const fn lane(probe: Probe<'_>) -> i32 {
            runtime::integer_lane(probe as i128, 0, 0)
        }
        #[inline]
        fn search(query: Input<'_>) -> Position {
            let probe = probe_const(query);
            runtime::WideTree::<u8, true> {
                keys: LEN,
                rounds: 1,
                nodes: &NODES,
            }
                .search(lane(probe), |rank| compare(probe, rank))
        }
        #[inline(always)]
        fn find(query: Input<'_>) -> Found<__Value> {
            Found::at(search(query), __VALUES.as_slice())
        }
        #[inline(always)]
        fn value_of(found: Found<__Value>) -> Option<&'static __Value> {
            runtime::ValueOf::<__Value>::preloaded::<true>(found)
        }
        ::obst_runtime::__v1::recorder!(
            name : "RANGES", spelling : | rank | first(rank), length : | _ | None
        );
        const STATS: ::obst_runtime::Stats = runtime::stats(1, 1, 1.0, true);
        type Key = RangeInclusive<Query<'static>>;
        #[inline]
        fn key(rank: usize) -> Key {
            first(rank)..=__LASTS[rank]
        }
        fn ranks<'q>(bounds: impl RangeBounds<Query<'q>>) -> Range<usize> {
            runtime::ranks_overlapping(
                bounds,
                LEN,
                |query| search(input(query)),
                |rank| (first(rank), __LASTS[rank]),
                |query| runtime::char_ordinal(query),
            )
        }
        const fn search_const(query: Input<'_>) -> Position {
            let mut bisection = runtime::Bisection::new(LEN);
            while let Some(rank) = bisection.next_rank() {
                bisection.narrow(rank, compare(probe_const(query), rank));
            }
            bisection.position()
        }
        ::obst_runtime::__v1::set_api!();
    };
};
