/// An iterator of what a function gives for each of some ranks.
#[derive(Clone)]
pub struct Ranked<F> {
    pub ranks: core::ops::Range<usize>,
    pub at: F,
}

impl<T, F: Fn(usize) -> T + Copy> Iterator for Ranked<F> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.ranks.next().map(self.at)
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<T> {
        self.ranks.nth(skipped).map(self.at)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.ranks.size_hint()
    }

    // The item is made twice, so that the loop has only the parts that the test reads.
    #[inline]
    fn find<P: FnMut(&T) -> bool>(&mut self, mut is_wanted: P) -> Option<T> {
        let at = self.at;
        self.ranks.find(|&rank| is_wanted(&at(rank))).map(at)
    }
}

impl<T, F: Fn(usize) -> T + Copy> DoubleEndedIterator for Ranked<F> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.ranks.next_back().map(self.at)
    }
}

impl<T, F: Fn(usize) -> T + Copy> ExactSizeIterator for Ranked<F> {}

impl<T, F: Fn(usize) -> T + Copy> core::iter::FusedIterator for Ranked<F> {}
