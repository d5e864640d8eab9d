//! Reads the types that are stored as their own fields. They derive the way to write them.

use serde::{Deserialize, Deserializer};

use super::record::Names;
use super::whole::take;
use crate::{Even, FirstOrderState, Graded, Layout, Odd, Oscillator, State};

macro_rules! fields {
    (impl[$($generics:tt)*] $Name:ident<$($arg:ident),*> { $($field:ident: $Field:ty),* }) => {
        impl<'de, $($generics)*> Deserialize<'de> for $Name<$($arg),*>
        where
            $($Field: Deserialize<'de>,)*
        {
            fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                $(let mut $field = None;)*
                let names = Names(stringify!($Name), &[$(stringify!($field)),*]);
                let read = names.read(source, fields!(@places $($field)*));
                read.map(|()| Self { $($field: take(&mut $field)),* })
            }
        }
    };
    (@places $last:ident) => { &mut $last };
    (@places $first:ident $($rest:ident)+) => { (&mut $first, fields!(@places $($rest)+)) };
}

fields!(impl[T, Y: Layout] Graded<T, Y> { even: Even<T, Y>, odd: Odd<T, Y> });
fields!(impl[T, A] Oscillator<T, A> { a: A, c: T });
fields!(impl[M, T] State<M, T> { position: M, velocity: M, time: T, time_error: T });
fields!(impl[M, T] FirstOrderState<M, T> { position: M, time: T, time_error: T });
