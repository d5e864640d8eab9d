//! Prints the bits of each case that the firmware runs, for comparison between processors.

#[path = "../../firmware/src/cases.rs"]
mod cases;

fn main() -> Result<(), vecparam::Error> {
    for (name, case) in cases::CASES {
        case(&mut |word| println!("{name}: {word:x}"))?;
    }
    Ok(())
}
