//! Derivatives that are written before what they differentiate: `\dot U`, `dU/dt` and `∂_t U`.

use alloc::vec;

use super::Parser;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::read::syntax::{Derivative, Notation, Shape, Tree};
use crate::symbolic::read::token::Kind;

const LEIBNIZ: &str = "write a derivative as `dU/dt` or `d^2U/dt^2`, or put `*` after a scalar d";

impl Parser {
    pub(super) fn dotted(&mut self) -> Result<Tree> {
        let (at, &Kind::DotsBefore(order)) = (self.at(), self.peek()) else { return self.atom() };
        self.next += 1;
        let operand = match self.peek() {
            Kind::Letter(_) => self.single()?,
            Kind::DotsBefore(_) | Kind::Sign('{') => self.atom()?,
            _ => return self.unexpected("a matrix"),
        };
        // Papers put the dot of (U')^2 over the power too, so a power here could be misread.
        if operand.base().is_none() || operand.walk().any(Tree::is_number) {
            return refuse(operand.at, "a dot goes over a single matrix: write `(UV)'` for more");
        }
        let derivative = Derivative { notation: Notation::Dot, by: None, order };
        Ok(Shape::Derivative(derivative).at(at, vec![operand]))
    }

    /// Refuses a divisor that starts like `dt`, where no derivative was found.
    pub(super) fn not_a_differential(&self) -> Result<()> {
        let inside = usize::from(matches!(self.peek(), Kind::Sign('(' | '{')));
        let [first, second] = [inside, inside + 1].map(|ahead| &self.token(ahead).kind);
        if first.letter() == Some('d') && second.letter().is_some() {
            return refuse(self.at(), LEIBNIZ);
        }
        Ok(())
    }

    /// Reads a derivative written with d or ∂ if one is next, and otherwise nothing.
    pub(super) fn derivative(&mut self) -> Result<Option<Tree>> {
        let (start, at) = (self.next, self.at());
        let (derivative, operand) = if let Some(derivative) = self.operator()? {
            (derivative, self.operand(derivative)?)
        } else if let Some(found) = self.quotient()? {
            found
        } else if self.tokens[start].kind == Kind::Sign('∂') {
            return refuse(at, "write this derivative as `\\partial_t U`");
        } else {
            return Ok(None);
        };
        Ok(Some(Shape::Derivative(derivative).at(at, vec![operand])))
    }

    /// Runs `read`, and goes back if it finds nothing.
    fn attempt<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let start = self.next;
        let found = read(self)?;
        if found.is_none() {
            self.next = start;
        }
        Ok(found)
    }

    /// A factor that may have `variable` as its argument, even if the time is not known yet.
    fn factor_by(&mut self, variable: Option<char>) -> Result<Tree> {
        let time = self.time;
        self.time = time.or(variable);
        let factor = self.nested(Self::factor);
        self.time = time;
        factor
    }

    /// What an operator acts on.
    fn operand(&mut self, derivative: Derivative) -> Result<Tree> {
        let operand = self.factor_by(derivative.by)?;
        let goes_on = self.starts_factor() || *self.peek() == Kind::Sign('*');
        // `∂_t U V` is (∂U)V by convention, but `d/dt U V` could be either.
        let by_convention = derivative.notation == Notation::Partial;
        if goes_on && !by_convention && !matches!(operand.shape, Shape::Group(_)) {
            return refuse(self.at(), "is this factor differentiated too? Add brackets");
        }
        Ok(operand)
    }

    /// `∂_t` or `d/dt`, perhaps in brackets.
    fn operator(&mut self) -> Result<Option<Derivative>> {
        self.attempt(|parser| {
            let close = parser.open();
            let derivative = match parser.attempt(|parser| Ok(parser.partial()))? {
                Some(derivative) => Some(derivative),
                None => parser.leibniz(|_| Ok(Some(())))?.map(|(derivative, ())| derivative),
            };
            Ok(derivative.filter(|_| close.is_none_or(|close| parser.eat(close))))
        })
    }

    /// `∂_t`, `∂_t^2`, `∂^2_t` or `∂_{tt}`.
    fn partial(&mut self) -> Option<Derivative> {
        self.eat('∂').then_some(())?;
        let before = self.whole_exponent()?;
        self.eat('_').then_some(())?;
        let (close, by) = (self.open(), self.peek().letter()?);
        let mut order = 0_u32;
        while self.peek().letter() == Some(by) && (order == 0 || close.is_some()) {
            (self.next, order) = (self.next + 1, order + 1);
        }
        close.is_none_or(|close| self.eat(close)).then_some(())?;
        let order = order.saturating_mul(before).saturating_mul(self.whole_exponent()?) as usize;
        (order > 0).then_some(Derivative { notation: Notation::Partial, by: Some(by), order })
    }

    /// `dU/dt`, `d^2U/dt^2` or `\frac{dU}{dt}`.
    fn quotient(&mut self) -> Result<Option<(Derivative, Tree)>> {
        self.leibniz(|parser| {
            // Looking ahead first keeps a scalar d from making the parser read anything twice.
            if !parser.differential_follows() {
                return Ok(None);
            }
            parser.factor_by(parser.argument_ahead()).map(Some)
        })
    }

    /// Whether one factor is next, and then the `/dt` or `}{dt}` of a derivative.
    fn differential_follows(&self) -> bool {
        let kind = |i| &self.token(i).kind;
        if !matches!(kind(0), Kind::Letter(_) | Kind::DotsBefore(_) | Kind::Sign('(' | '[' | '{')) {
            return false;
        }
        let (mut depth, mut letters) = (0_usize, usize::from(kind(0).opens()));
        for i in 0.. {
            let below = match kind(i) {
                Kind::Sign('/') if depth == 0 => i + 1,
                Kind::Sign('}') if depth == 0 && *kind(i + 1) == Kind::Sign('{') => i + 2,
                Kind::End => break,
                Kind::Sign('+' | '*' | '=' | ',') if depth == 0 => break,
                other if other.closes() && depth == 0 => break,
                other => {
                    let scripted = i > 0 && matches!(kind(i - 1), Kind::Sign('^' | '_'));
                    letters += usize::from(depth == 0 && other.letter().is_some() && !scripted);
                    depth = depth + usize::from(other.opens()) - usize::from(other.closes());
                    continue;
                }
            };
            return letters == 1
                && is_d(kind(below)).is_some()
                && kind(below + 1).letter().is_some();
        }
        false
    }

    /// The letter of the first `(z)` that comes before any `/` or `}{`.
    fn argument_ahead(&self) -> Option<char> {
        let ends = |pair: &[&Kind]| {
            matches!(pair, [Kind::Sign('/'), ..] | [Kind::Sign('}'), Kind::Sign('{'), _])
        };
        let ahead = (1..).map(|i| [i, i + 1, i + 2].map(|i| &self.token(i).kind));
        ahead.take_while(|three| !ends(three) && *three[0] != Kind::End).find_map(|three| {
            if let [Kind::Sign('('), letter, Kind::Sign(')')] = three {
                letter.letter()
            } else {
                None
            }
        })
    }

    /// A quotient of differentials, with whatever `above` reads after the upper d.
    fn leibniz<T>(
        &mut self,
        above: impl FnOnce(&mut Self) -> Result<Option<T>>,
    ) -> Result<Option<(Derivative, T)>> {
        self.attempt(|parser| {
            let at = parser.at();
            let fraction = parser.eat_kind(Kind::Fraction);
            let braced = fraction && parser.eat('{');
            let Some(notation) = parser.differential() else { return Ok(None) };
            let Some(order) = parser.whole_exponent() else { return Ok(None) };
            let Some(operand) = above(parser)? else { return Ok(None) };
            let over = if fraction {
                braced == parser.eat('}') && parser.eat('{')
            } else {
                parser.eat('/')
            };
            let below = over && parser.differential() == Some(notation);
            let Some(by) = parser.peek().letter().filter(|_| below) else { return Ok(None) };
            parser.next += 1;
            let numbered = matches!(parser.peek(), Kind::Digits(_) | Kind::Sign('_'));
            if order == 0
                || numbered
                || parser.whole_exponent() != Some(order)
                || fraction && !parser.eat('}')
            {
                return refuse(at, LEIBNIZ);
            }
            Ok(Some((Derivative { notation, by: Some(by), order: order as usize }, operand)))
        })
    }

    fn differential(&mut self) -> Option<Notation> {
        is_d(self.peek()).inspect(|_| self.next += 1)
    }
}

fn is_d(kind: &Kind) -> Option<Notation> {
    match kind {
        Kind::Letter(glyph) if glyph.is('d') => Some(Notation::Leibniz),
        Kind::Sign('∂') => Some(Notation::Partial),
        _ => None,
    }
}
