use std::hint::black_box;

use nalgebra::SMatrix;

fn work<const N: usize>() {
    let [u, v, w] = black_box([[SMatrix::<f64, N, N>::zeros(); 2]; 3]);
    black_box([u[0] * v[1] * w[0], u[1] * v[0] * w[1]]);
    let inverse = u[1].try_inverse().zip(u[0].try_inverse());
    black_box(inverse.is_some_and(|inverse| black_box(<[_; 2]>::from(inverse)) == v));

    let (a, c, lengths) = black_box((w[0], 1.0, [[0.01; 2]; 7]));
    let (mut position, mut velocity) = (u, v);
    for _ in 0..black_box(10) {
        for [kick, drift] in lengths {
            let factor = a + position[1] * position[0] * c;
            let force = [position[0] * factor, factor * position[1]];
            for half in 0..2 {
                velocity[half] += force[half] * kick;
                position[half] += velocity[half] * drift;
            }
        }
        if !(velocity[0].sum() + velocity[1].sum()).is_finite() {
            break;
        }
    }
    black_box((position, velocity));
}

fn main() {
    work::<2>();
    work::<3>();
    work::<5>();
    work::<8>();
    work::<12>();
}
