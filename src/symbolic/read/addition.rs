//! Text that is read after the equations, with their names and their time.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::ambiguity::Judge;
use super::kinds::{self, Kinds};
use super::lexer::Doubt;
use super::parser::Parser;
use super::resolve::Resolver;
use super::statements::Statements;
use super::syntax::{Shape, Tree};
use super::{indices, time};
use crate::symbolic::Options;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::{Expr, Letter};
use crate::symbolic::names::Names;
use crate::symbolic::polynomial::Algebra;
use crate::symbolic::system::System;

pub(super) struct Addition {
    /// The sides of each equation, or each expression alone, with its indices written out.
    pub statements: Vec<Vec<Expr>>,
    /// The system's, and then any new scalars.
    pub names: Names,
    pub notes: Vec<String>,
}

impl Addition {
    pub fn read(
        system: &mut System,
        Statements { equations, ranges }: Statements,
        doubts: &[(Doubt, usize)],
        parse: impl Fn(Parser) -> Result<Tree>,
    ) -> Result<Self> {
        let letter = system.names[system.time].text.chars().next().unwrap_or('t');
        let options = Options { time: Some(letter), ..system.options.clone() };
        let trees = equations.iter().map(|tokens| parse(Parser::new(tokens, Some(letter))));
        let (mut trees, mut notes) = (trees.collect::<Result<Vec<_>>>()?, Vec::new());
        if system.has_subscript_arguments {
            trees.iter_mut().for_each(time::take_subscripts_as_arguments);
        }
        time::check(&trees, letter, &options, &mut notes)?;
        let heads = || system.equations.iter().map(|equation| equation.head.id);
        let texts = heads().map(|id| system.names[id].text.clone()).collect();
        let mut trees =
            indices::write_out(trees, &ranges, &texts, options.sites, letter, &mut notes)?;

        let (kinds, mut names) = (Kinds::new(&trees, letter, &options)?, system.names.clone());
        trees.iter_mut().try_for_each(|tree| kinds.decide(tree, &mut names))?;
        kinds::check_doubts(doubts, &names, &mut notes)?;
        let (time, unknowns, has_partials) = (system.time, &heads().collect(), false);
        let mut judge =
            Judge { kinds: &kinds, names: &names, time, unknowns, has_partials, notes: &mut notes };
        trees.iter_mut().try_for_each(|tree| judge.check(tree))?;

        let (algebra, sums) = (&mut Algebra::free(time), None);
        let (scalars, awaits_values) = (&system.scalars, &mut system.awaits_values);
        let mut resolver =
            Resolver { names: &mut names, time, unknowns, algebra, scalars, awaits_values, sums };
        let sides = |tree: &Tree| match tree.shape {
            Shape::Equation => tree.children.iter().map(|side| resolver.resolve(side)).collect(),
            _ => Ok([resolver.resolve(tree)?].into()),
        };
        let statements: Vec<Vec<_>> = trees.iter().map(sides).collect::<Result<_>>()?;

        let is_new = |(letter, _): &(Letter, _)| usize::from(letter.id) >= system.names.ids().len();
        let new = statements.iter().flatten().flat_map(Expr::letters).find(is_new);
        match new {
            Some((new, at)) => {
                refuse(at, format!("`{}` is not a matrix of the equations", names[new.id].text))
            }
            None => Ok(Self { statements, names, notes }),
        }
    }
}
