//! Rows and columns in a slice, whose bounds are checked once.
//!
//! With strides that come at run time the optimiser keeps a check for each access to a slice, which
//! is a quarter of a product's inner loop. It removes a check against the loop's own count.

use core::slice;

/// Cells of `span` floats, with a count and a stride for each of two axes.
#[derive(Clone, Copy)]
pub struct Grid<'a, F> {
    floats: &'a [F],
    axes: [(usize, usize); 2],
    span: usize,
}

impl<'a, F> Grid<'a, F> {
    #[inline(always)]
    pub fn new(floats: &'a [F], axes: [(usize, usize); 2], span: usize) -> Self {
        let [(rows, down), (columns, along)] = axes;
        // With every size below 2³¹, the end cannot overflow.
        assert!(rows > 0 && columns > 0 && (rows | down | columns | along | span) >> 31 == 0);
        let last = (rows - 1) as u64 * down as u64 + (columns - 1) as u64 * along as u64;
        assert!(last + span as u64 <= floats.len() as u64);
        Self { floats, axes, span }
    }

    #[inline(always)]
    pub fn at(self, i: usize, j: usize) -> &'a [F] {
        let [(rows, down), (columns, along)] = self.axes;
        assert!(i < rows && j < columns);
        // SAFETY: no cell ends after the last, which `new` found to be within the slice.
        unsafe { slice::from_raw_parts(self.floats.as_ptr().add(i * down + j * along), self.span) }
    }
}

#[cfg(test)]
mod tests {
    use super::Grid;

    const FLOATS: [u8; 9] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

    #[test]
    fn the_last_cell_may_end_the_slice() {
        assert_eq!(Grid::new(&FLOATS, [(2, 3), (3, 2)], 2).at(1, 2), [7, 8]);
    }

    #[test]
    #[should_panic(expected = "floats.len()")]
    fn no_cell_may_pass_the_end() {
        Grid::new(&FLOATS[1..], [(2, 3), (3, 2)], 2);
    }

    #[test]
    #[should_panic(expected = "j < columns")]
    fn no_index_may_pass_its_count() {
        Grid::new(&FLOATS, [(2, 3), (3, 2)], 2).at(0, 3);
    }
}
