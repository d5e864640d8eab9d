//! Chains and states as text: each part under its name, with the flags passed on.

use crate::{Chain, FirstOrderState, State};

formats!(
    /// Shows each member under its index.
    impl[M, const C: usize] Chain<M, C>, [member: M],
    |chain, f| (0..C).try_for_each(|n| {
        writeln!(f, "{}{n}:", if n == 0 { "" } else { "\n" })?;
        member(&chain[n], f)
    })
);

macro_rules! display_state {
    ($State:ident { $($part:ident),* }) => {
        formats!(
            /// Shows the time, and each matrix under its name.
            impl[M, T] $State<M, T>, [matrix: M, scalar: T],
            |state, f| {
                f.write_str("time: ")?;
                scalar(&state.time, f)?;
                $(
                    writeln!(f, "\n{}:", stringify!($part))?;
                    matrix(&state.$part, f)?;
                )*
                Ok(())
            }
        );
    };
}
display_state!(State { position, velocity });
display_state!(FirstOrderState { position });
