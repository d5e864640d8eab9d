//! The equation, and the flags that say how to read it. Every verb takes these.

use std::io::{self, IsTerminal, Read};

use clap::{Args, ValueEnum};
use vecparam::symbolic::{Error, Form, Options, Reduction};

use crate::Failure;

#[derive(Args)]
pub struct Reading {
    /// How a matrix is made of vectors: p1 has 2N²L vectors of S components, p2 has 2NL vectors of
    /// N components, and pauli writes a 2×2 matrix as a scalar and a 3-vector. block-pauli has N×N
    /// blocks of those, and dense is a plain K×K matrix with no vectors
    #[arg(long, ignore_case = true)]
    form: FormFlag,
    /// The dimensions: N,L,S for p1, N,L for p2, N for block-pauli and K for dense
    #[arg(long, value_name = "N[,L[,S]]", value_parser = shape)]
    shape: Option<Shape>,
    /// Make the unknowns symmetric or antisymmetric, which halves their vectors. Constant
    /// coefficient matrices are then symmetric. In dense form it holds for every matrix
    #[arg(long, ignore_case = true)]
    reduce: Option<ReduceFlag>,
    /// Relations that the equations keep, such as "X^T = -X, ρ^† = ρ" or "U_r_1_0 = 2 U_r_0_0".
    /// Repeatable
    #[arg(long = "where", value_name = "RELATIONS", allow_hyphen_values = true)]
    relations: Vec<String>,
    /// In p1, let a constant coefficient matrix mix the L vectors of a block too
    #[arg(long)]
    general: bool,
    /// The variable that primes and dots differentiate by, if it is not t
    #[arg(long, value_name = "NAME")]
    time: Option<String>,
    /// Names to read as matrices, even if they are small letters
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    matrices: Vec<String>,
    /// Names to read as scalars, even if they are capitals
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    scalars: Vec<String>,
    /// The number of values of an index, as in u_n. They run from 1, on a ring
    #[arg(long, value_name = "COUNT")]
    sites: Option<usize>,
    /// The equations. Without them, or with `-`, they are read from standard input
    equation: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormFlag {
    P1,
    P2,
    Pauli,
    BlockPauli,
    Dense,
}

#[derive(Clone, Copy, ValueEnum)]
enum ReduceFlag {
    Symmetric,
    Antisymmetric,
}

#[derive(Clone)]
struct Shape(Vec<usize>);

fn shape(text: &str) -> Result<Shape, String> {
    let dimension = |part: &str| match part.trim().parse() {
        Ok(0) => Err("a dimension is 0, and must be at least 1".into()),
        Ok(size) => Ok(size),
        Err(error) => Err(format!("`{part}` is not a dimension: {error}")),
    };
    text.split(',').map(dimension).collect::<Result<_, _>>().map(Shape)
}

impl Reading {
    pub fn options(&self) -> Result<Options, Failure> {
        let form = self.form().map_err(|cause| Failure::Misuse(cause.into()))?;
        self.with_names(form).map_err(|error| Failure::Misuse(error.to_string()))
    }

    pub fn has_shape(&self) -> bool {
        self.shape.is_some()
    }

    /// Pauli form needs none.
    pub fn lacks_shape(&self) -> bool {
        !self.has_shape() && !matches!(self.form, FormFlag::Pauli)
    }

    pub fn is_dense(&self) -> bool {
        matches!(self.form, FormFlag::Dense)
    }

    /// The text of the equations, from the argument or from standard input.
    pub fn equations(&self) -> Result<String, Failure> {
        match self.equation.as_deref() {
            None if io::stdin().is_terminal() => {
                Err(Failure::Misuse("give an equation, or pipe one in".into()))
            }
            None | Some("-") => standard_input().map_err(Failure::Refusal),
            Some(equation) => Ok(equation.into()),
        }
    }

    fn with_names(&self, form: Options) -> Result<Options, Error> {
        let options = self.relations.iter().fold(form, |options, text| options.relations(text));
        let mut options = options.matrices(&self.matrices)?.scalars(&self.scalars)?;
        if let Some(time) = &self.time {
            options = options.time(time)?;
        }
        match self.sites {
            Some(count) => options.sites(count),
            None => Ok(options),
        }
    }

    fn form(&self) -> Result<Options, &'static str> {
        let reduce = self.reduce.map(|flag| match flag {
            ReduceFlag::Symmetric => Reduction::Symmetric,
            ReduceFlag::Antisymmetric => Reduction::Antisymmetric,
        });
        let (general, size) = (self.general, |rule| Ok(self.shape(rule)?.map(|[size]| size)));
        let form = match self.form {
            FormFlag::P1 => {
                Form::P1 { shape: self.shape("p1 takes --shape N,L,S")?, reduce, general }
            }
            _ if general => return Err("--general is only for --form p1"),
            FormFlag::P2 => Form::P2 { shape: self.shape("p2 takes --shape N,L")?, reduce },
            FormFlag::Dense => return Ok(Options::dense(size("dense takes --shape K")?, reduce)),
            FormFlag::BlockPauli if reduce.is_none() => {
                return Ok(Options::block_pauli(size("block-pauli takes --shape N")?));
            }
            _ if self.shape.is_some() || reduce.is_some() => {
                return Err("--shape and --reduce are only for --form p1 and p2, and for dense. \
                    block-pauli takes --shape alone, and both Pauli forms take --where \"X^† = X\"");
            }
            _ => Form::Pauli,
        };
        Ok(Options::new(form))
    }

    fn shape<const D: usize>(
        &self,
        rule: &'static str,
    ) -> Result<Option<[usize; D]>, &'static str> {
        self.shape.as_ref().map(|shape| shape.0[..].try_into().or(Err(rule))).transpose()
    }
}

fn standard_input() -> Result<String, String> {
    // More bytes than the longest equation has, so that endless input is refused as too long.
    const ENOUGH: usize = 1 << 16;

    let mut bytes = Vec::new();
    let read = io::stdin().take(ENOUGH as u64).read_to_end(&mut bytes);
    read.map_err(|error| format!("cannot read standard input: {error}"))?;
    if matches!(
        bytes[..],
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 1..=255, ..] | [1..=255, 0, ..]
    ) {
        return Err("standard input looks like UTF-16 or UTF-32: save it as UTF-8".into());
    }
    match str::from_utf8(&bytes) {
        Err(error) if bytes.len() < ENOUGH => {
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            let line = valid.split(|&byte| byte == b'\n').count();
            Err(format!("line {line}: byte {:#04x} is not UTF-8: save the input as UTF-8", rest[0]))
        }
        _ => Ok(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').into()),
    }
}
