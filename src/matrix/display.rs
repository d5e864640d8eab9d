/// Implements `Display` for a `Matrix`.
macro_rules! display_dense {
    (impl[$($generics:tt)*] $M:ty) => {
        /// Shows the dense matrix, with its columns lined up and the precision asked for.
        impl<$($generics)*> core::fmt::Display for $M
        where
            Self: $crate::Matrix<Entry: core::fmt::Display>,
        {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let size = <Self as $crate::Matrix>::K;
                let entry = |i, j| $crate::Matrix::entry(self, i, j);
                $crate::scalar::text::table(f, (size, size), entry)
            }
        }
    };
}
