/// A `for` loop that is written out if it is part of a tiny job and has at most four turns, or as
/// many as are listed. Firmware optimised for size would keep the loop, which costs more than its
/// body and keeps arrays out of registers.
#[cfg(not(any(debug_assertions, target_feature = "sse2", target_feature = "neon")))]
macro_rules! each {
    ($index:ident in $start:literal..$end:expr, $is_tiny:expr => $body:expr) => {
        each!($index in $start..$end, $is_tiny => $body; 0 1 2 3)
    };
    ($index:ident in $start:literal..$end:expr, $is_tiny:expr => $body:expr; $($turn:literal)*) => {
        if const { $is_tiny && $end <= [$($turn),*].len() } {
            $(if const { matches!($turn, $start..) && $turn < $end } {
                let $index: usize = $turn;
                $body;
            })*
        } else {
            for $index in $start..$end {
                $body;
            }
        }
    };
}

/// Desktops build for speed, and the optimiser unrolls a loop sooner than it compiles the copies.
#[cfg(any(debug_assertions, target_feature = "sse2", target_feature = "neon"))]
macro_rules! each {
    ($index:ident in $start:literal..$end:expr, $is_tiny:expr => $body:expr $(; $($turn:literal)*)?) => {
        for $index in $start..$end {
            let _ = const { $is_tiny };
            $body;
        }
    };
}

/// The same over the entries of a block of T, up to those of two 3×3 matrices of floats.
macro_rules! each_entry {
    ($index:ident in $count:expr, $T:ty => $body:expr) => {
        each!($index in 0..$count, size_of::<$T>() <= 8 => $body;
            0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17)
    };
}
