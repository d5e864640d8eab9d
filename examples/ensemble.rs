//! How many oscillators escape from a well? Runs many at once, over SIMD lanes and over cores.
//!
//! With c > 0 the cubic force pushes outwards, so a start with enough energy reaches infinity.

use indicatif::ParallelProgressIterator;
use rayon::prelude::*;
use vecparam::{A2, Error, Lanes, Matrix6, Oscillator, State, prelude::*};

const SYSTEMS: usize = 20_003;
const LANES: usize = 8;
const DT: f32 = 0.05;
const STEPS: usize = 1000;

type Batch = Lanes<f32, LANES>;
type Body = State<Matrix6<f32>>;

fn main() -> Result<(), Error> {
    let mut rng = fastrand::Rng::with_seed(2004);
    let starts: Vec<Body> = (0..SYSTEMS)
        .map(|i| {
            let amplitude = 1.5 * i as f32 / SYSTEMS as f32;
            let r = Matrix6::from_components(|| amplitude * (rng.f32() - 0.5));
            State::new(r + r.transpose(), Matrix6::zero())
        })
        .collect();

    let batches = starts.par_chunks(LANES).progress().map(evolve);
    let escapes = batches.collect::<Result<Vec<_>, Error>>()?.concat();

    println!("amplitude   escaped   mean time of escape");
    for (tenth, group) in escapes.chunks(SYSTEMS.div_ceil(10)).enumerate() {
        let times: Vec<f32> = group.iter().flatten().copied().collect();
        let share = 100.0 * times.len() as f32 / group.len() as f32;
        print!("{:.2}–{:.2} {share:8.1}%", 0.15 * tenth as f32, 0.15 * (tenth + 1) as f32);
        match times.len() {
            0 => println!(),
            count => println!("{:10.2}", times.iter().sum::<f32>() / count as f32),
        }
    }
    Ok(())
}

/// The time at which each of up to `LANES` systems escapes, if it does.
fn evolve(starts: &[Body]) -> Result<Vec<Option<f32>>, Error> {
    let a = A2::diagonal(-0.5, [[-0.5], [-1.0], [-1.5]]);
    let system = Oscillator::new(Batch::broadcast(&a), Batch::splat(1.0));
    let mut batch = Batch::pack(starts)?;

    // A lane that blows up keeps its last finite state and time, and the others carry on.
    let stopped = match system.evolve(&mut batch, Batch::splat(DT), STEPS) {
        Ok(()) => 0,
        Err(Error::LanesStopped { mask }) => mask,
        Err(error) => return Err(error),
    };
    let ends = Batch::unpack(&batch).take(starts.len()).enumerate();
    Ok(ends.map(|(lane, end)| (stopped >> lane & 1 == 1).then_some(end.time)).collect())
}
