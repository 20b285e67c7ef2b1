//! One sort and one map for the planner and the generator. Each other form of those is thousands of
//! instructions more for every user's build to compile.

use std::cmp::Ordering;
use std::collections::BTreeMap;

/// A number for each of some strings of bytes.
pub type Numbering = BTreeMap<Vec<u8>, usize>;

/// A stable sort of indexes.
pub fn sort(indexes: &mut [usize], order: &dyn Fn(usize, usize) -> Ordering) {
    indexes.sort_by(|&left, &right| order(left, right));
}

/// The indexes below `count`, sorted.
pub fn ascending(count: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indexes = Vec::from_iter(0..count);
    sort(&mut indexes, order);
    indexes
}

/// The `items` that have each key, in ascending order of the keys. Each class keeps their order.
pub fn classes(items: &[usize], key: &dyn Fn(usize) -> u64) -> Vec<(u64, Vec<usize>)> {
    let keys = Vec::from_iter(items.iter().map(|&item| key(item)));
    let mut classes = Vec::<(u64, Vec<usize>)>::new();
    for index in ascending(items.len(), &|left, right| keys[left].cmp(&keys[right])) {
        match classes.last_mut() {
            Some((key, class)) if *key == keys[index] => class.push(items[index]),
            _ => classes.push((keys[index], vec![items[index]])),
        }
    }
    classes
}

/// The number of `bytes`, which get the next one if they are new.
pub fn number(numbering: &mut Numbering, bytes: Vec<u8>) -> usize {
    let next = numbering.len();
    *numbering.entry(bytes).or_insert(next)
}
