/// How many of `lanes`, which ascend, are below `lane`.
#[inline(always)]
pub fn lanes_below(lanes: &[i32; 16], lane: i32) -> usize {
    lanes.iter().filter(|&&other| other < lane).count()
}
