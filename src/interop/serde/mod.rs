//! The stored forms, which `docs/stored-form.md` fixes for good. None depends on the order in
//! memory.

/// Stores a type through a form. Writing builds the form from references, and can fail.
///
/// Reading either converts a whole form, which can fail too, or is given the deserializer.
macro_rules! stored {
    (
        impl $generics:tt $M:ty $(where $X:ident)?,
        write |$value:ident| $write:expr,
        read |$form:ident: $Form:ty| $read:expr $(,)?
    ) => {
        stored!(impl $generics $M $(where $X)?, write |$value| $write, read from |source| {
            let $form: $Form = super::whole::read(source)?;
            let value: Result<Self, crate::Error> = $read;
            value.map_err(serde::de::Error::custom)
        });
    };
    (
        impl[$($generics:tt)*] $M:ty $(where $X:ident)?,
        write |$value:ident| $write:expr,
        read from |$source:ident| $read:expr $(,)?
    ) => {
        impl<$($generics)*> serde::Serialize for $M $(where $X: serde::Serialize)? {
            fn serialize<O: serde::Serializer>(&self, serializer: O) -> Result<O::Ok, O::Error> {
                let $value = self;
                let form: Result<_, crate::Error> = $write;
                serde::Serialize::serialize(&form.map_err(serde::ser::Error::custom)?, serializer)
            }
        }

        impl<'de, $($generics)*> serde::Deserialize<'de> for $M
        $(where $X: serde::Deserialize<'de> + Clone)?
        {
            fn deserialize<D: serde::Deserializer<'de>>($source: D) -> Result<Self, D::Error> {
                $read
            }
        }
    };
}

mod in_place;
mod matrices;
mod record;
mod scalars;
mod structs;
mod vector;
mod whole;
