#![no_std]
#![no_main]

firmware::program!(|m: &[nalgebra::Matrix3<f32>; 6]| {
    (m[1] * m[2] * m[5]).try_inverse().zip((m[0] * m[3] * m[4]).try_inverse())
});
