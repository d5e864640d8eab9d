//! A marked value is no number, so it is refused on the way out.

use crate::{Domain, Error, FixedInt, Fp, Lanes, Rational, Real, Vector};

stored!(
    impl[I: FixedInt] Rational<I> where I,
    write |x| x.to_ratio().map(|ratio| ratio.into_raw()),
    read |form: (I, I)| {
        let x = Rational::new(form.0, form.1);
        x.check().map(|()| x)
    },
);

stored!(
    impl[] Fp,
    write |x| x.to_u64(),
    read |value: u64| {
        if value < Fp::MODULUS { Ok(Fp::new(value as i64)) } else { Err(Error::Overflow) }
    },
);

stored!(
    impl[T: Real, const W: usize] Lanes<T, W> where T,
    write |x| Ok(Vector::new(x.to_array())),
    read |form: Vector<T, W>| Ok(Lanes::new(form.into())),
);
