use core::fmt;

/// Everything that can go wrong in this crate.
///
/// ```
/// use vecparam::{Error, P2};
///
/// assert_eq!(P2::<f32, 3, 1>::zero().try_inverse(), Err(Error::Singular));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The matrix has no inverse: exactly or, for floats, to working precision after scaling.
    Singular,
    /// The input holds a NaN or an infinity, or a right-hand side returned NaN.
    NonFinite,
    /// The result does not fit in the scalar type.
    Overflow,
    /// An exact number was divided by zero.
    DivisionByZero,
    /// A slice, or the value of a right-hand side, has the wrong number of elements.
    WrongLength {
        /// The number that fits.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// A dense matrix has an entry that the target type cannot hold.
    NotOfForm {
        /// The row of the first such entry.
        row: usize,
        /// Its column.
        col: usize,
    },
    /// A coefficient matrix is not symmetric, so it would break the reduction Ṽ = ±Vᵀ.
    NotSymmetric,
    /// The rows of a would-be rotation are not orthonormal.
    /// [`Rotation::nearest`](crate::Rotation::nearest) repairs one that was rounded or has drifted.
    NotOrthogonal,
    /// An orthogonal matrix has determinant −1.
    Reflection,
    /// Two vectors are parallel or zero, so they span no plane.
    DegeneratePlane,
    /// A product that must be odd has an even number of odd factors.
    EvenProduct,
    /// A time step is zero, NaN or infinite, or a step length is negative.
    InvalidStep,
    /// Some systems of a batch stopped at their last finite state. The rest ran to the end.
    LanesStopped {
        /// Bit `i` is set if lane `i` stopped.
        mask: u64,
    },
    /// Every random draw of a check hit a singular matrix or a zero divisor.
    NoUsableDraw,
    /// A closure that should impose a reduction is not linear, or changes its own output.
    NotAProjection,
    /// The text of a number is empty, or ends where a digit should follow.
    MissingDigits,
    /// The text of a number holds a character that has no place there.
    UnexpectedCharacter(char),
    /// The caller's own reason for failing in a closure. The crate only passes it on.
    Custom(&'static str),
    /// No step is short enough to meet the tolerance, as at a pole of the solution.
    StepTooSmall,
    /// A tolerance is negative or not finite, or asks for more digits than the scalar has.
    InvalidTolerance,
    /// An adaptive run reached its limit on steps.
    TooManySteps,
    /// A time is not on the way from the state's time to the end of the run.
    TimeOutOfRange,
    /// The steps have become too short for a run ever to end, as they do where the right-hand side
    /// switches to and fro.
    Stalled,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::Singular => "the matrix is singular",
            Self::NonFinite => "the input holds a NaN or an infinity",
            Self::Overflow => "overflow: the result does not fit in the scalar type",
            Self::DivisionByZero => "division by zero",
            Self::WrongLength { expected, found } => {
                return write!(f, "expected {expected} elements, found {found}");
            }
            Self::NotOfForm { row, col } => {
                return write!(f, "the entry at row {row}, column {col} does not fit this form");
            }
            Self::NotSymmetric => "a coefficient matrix must be symmetric to keep the reduction",
            Self::NotOrthogonal => "the rows are not orthonormal",
            Self::Reflection => "the matrix is a reflection, not a rotation",
            Self::DegeneratePlane => "the two vectors span no plane",
            Self::EvenProduct => "the number of odd factors must be odd",
            Self::InvalidStep => "the time step must be finite and not zero",
            Self::LanesStopped { mask } => {
                return write!(f, "lanes {mask:#b} stopped at their last finite state");
            }
            Self::NoUsableDraw => "no usable draw: each hit a singular matrix or a zero divisor",
            Self::NotAProjection => "the reduction is not a linear projection",
            Self::MissingDigits => "the number is empty or lacks digits",
            Self::UnexpectedCharacter(',') => {
                "unexpected comma: write decimals with a point, and do not group digits"
            }
            Self::UnexpectedCharacter(found) => {
                return write!(f, "unexpected character {found:?} in a number");
            }
            Self::Custom(reason) => reason,
            Self::StepTooSmall => "the step became too small: the solution may have a pole here",
            Self::InvalidTolerance => {
                "a tolerance must be finite, not negative, and within the scalar's precision"
            }
            Self::TooManySteps => {
                "the step limit was reached: the equation may be stiff, or the limit too low"
            }
            Self::TimeOutOfRange => "the time is not between the state's time and the run's end",
            Self::Stalled => "the run has stalled: the right-hand side may switch to and fro here",
        })
    }
}

impl core::error::Error for Error {}
