/// Repeats `$body` for each `$index` below a constant `$len` of at most 8. A plain loop is not
/// always unrolled in time for its arrays to become registers.
macro_rules! unroll {
    ($index:ident < $len:expr => $body:expr) => {
        unroll!($index < $len => $body; 0 1 2 3 4 5 6 7)
    };
    ($index:ident < $len:expr => $body:expr; $($value:literal)*) => {{$(
        if const { $len > $value } {
            let $index: usize = $value;
            $body;
        }
    )*}};
}
