//! Uses each released item as people write it. A new impl, bound or method that breaks type
//! inference or method resolution stops this from compiling, so the missing annotations are meant.

mod adaptive;
mod conversions;
mod everyday;
mod features;
mod generic;
mod own_types;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    everyday::run()?;
    adaptive::run()?;
    conversions::run();
    generic::run()?;
    own_types::run()?;
    features::run()?;
    println!("the released API holds");
    Ok(())
}
