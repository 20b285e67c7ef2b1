const UNKNOWN: f64 = f64::NAN;

obst::static_search_tree! {
    static NOT_A_NUMBER: Set<f32> = { f32::NAN };
    static NAMED: Set<f64> = { UNKNOWN };
    static ZEROS: Set<f64> = { 0.0, -0.0 };
    static ROUNDED: Set<f32> = { 16_777_216.0, 16_777_217.0 };
    static MISTYPED: Set<f32> = { 1, 2.0_f64, 1e39 };
    static OVERLAP: Set<f64> = { 0.0..=1.0, 1.0..2.0 };
}

fn main() {}
