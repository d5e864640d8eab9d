//! From text to a checked system of equations, each solved for its unknown.

// Text to tokens.
mod lexer;
mod token;

// Layout out of the tokens, and then tokens to a tree for each equation.
mod groups;
mod labels;
mod parser;
mod remarks;
mod statements;
mod syntax;

// What the letters in the trees stand for.
mod ambiguity;
mod calls;
mod indices;
mod kinds;
mod summation;
mod tags;
mod time;

// Trees to a system.
mod addition;
mod check;
mod differentiate;
mod isolate;
mod parity;
mod relations;
mod resolve;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use self::addition::Addition;
use self::ambiguity::Judge;
pub(super) use self::check::spell;
use self::kinds::Kinds;
use self::lexer::{ArrayStart, Doubt, Lexer};
use self::parser::Parser;
use self::resolve::Resolver;
use self::statements::Statements;
use self::syntax::Tree;
use super::Options;
use super::error::{Error, Result, refuse, refuse_unplaced};
use super::expr::{Expr, Letter, Node};
use super::names::{Id, Kind, Names};
use super::polynomial::{Algebra, negate};
use super::system::{Equation, Scalars, System};

impl System {
    /// Reads equations whose scalars stay symbols, to be printed as they are.
    pub fn read_whole(text: &str, options: &Options) -> core::result::Result<Self, Error> {
        Self::with_relations(text, options, Scalars::Symbols, None)
    }

    /// The same for equations that are to be multiplied out.
    pub fn read(text: &str, options: &Options) -> core::result::Result<Self, Error> {
        let system = Self::read_whole(text, options)?;
        if !system.form.is_dense() {
            system.check_expandable().map_err(|fault| system.error(fault))?;
        }
        Ok(system)
    }

    /// Reads equations whose scalars will get values.
    pub fn read_to_solve(text: &str, options: &Options) -> core::result::Result<Self, Error> {
        Self::with_relations(text, options, Scalars::Awaited, None)
    }

    /// Reads the equations again with the same names, once it is known which scalars vary and how.
    pub fn with_values(&self, varying: BTreeMap<Id, Expr>) -> core::result::Result<Self, Error> {
        Self::with_relations(&self.text, &self.options, Scalars::Given(varying), Some(&self.names))
    }

    fn with_relations(
        text: &str,
        options: &Options,
        scalars: Scalars,
        known: Option<&Names>,
    ) -> core::result::Result<Self, Error> {
        let mut system =
            system(text, options, scalars, known).map_err(|fault| Error::new(fault, text))?;
        relations::add_reduction(&mut system);
        let error = |fault, text| Error::unplaced(&format!("--where: {}", Error::new(fault, text)));
        for text in &options.relations {
            stated_relations(&mut system, text).map_err(|fault| error(fault, text))?;
        }
        relations::check_joined(&system).map_err(|fault| error(fault, ""))?;
        Ok(system)
    }

    /// Reads a scalar, such as `tr(U'^2)` or `2pi/ω`, with the system's names and time.
    ///
    /// It may use the unknowns up to their highest derivatives. A small letter that the system
    /// lacks is added to its scalars. In P1 and P2 the result has a parity.
    pub fn read_scalar(&mut self, text: &str) -> core::result::Result<Expr, Error> {
        scalar(self, text, None).map_err(|fault| Error::new(fault, text))
    }

    /// The same for a scalar that may hold determinants, and entries by the names of their columns.
    pub fn read_observed(&mut self, text: &str) -> core::result::Result<Expr, Error> {
        let arrays = self.array_starts(self.observable());
        scalar(self, text, Some(&arrays)).map_err(|fault| Error::new(fault, text))
    }

    /// How the name of an entry of these matrices may start. It includes arrays that only another
    /// form has, so that the refusal can list the right ones.
    fn array_starts(&self, letters: impl Iterator<Item = Letter>) -> Vec<ArrayStart> {
        let starts = |letter: Letter| {
            let suffixes: &[_] = match self.names.has_vectors(letter.id) {
                true if self.form.is_dense() => &[("", 2)],
                true => &[("_r", 1), ("_rt", 1), ("_rho", 0)],
                false => &[("_a", 1), ("_at", 1), ("_alpha", 0)],
            };
            let name = self.matrix_name(letter);
            suffixes.iter().map(move |&(suffix, indices)| (name.clone() + suffix, indices))
        };
        letters.flat_map(starts).collect()
    }
}

/// The plain spelling of a name, such as `ω0` for `\omega_0`, if the text is one.
pub(super) fn name(text: &str) -> Option<String> {
    // Outside an equation, a label needs no braces.
    let bare = text.split_once('_').filter(|(_, label)| label.chars().all(char::is_alphabetic));
    let text = bare.map_or(text.into(), |(letter, label)| format!("{letter}_{{{label}}}"));
    let (Statements { equations, .. }, _) = tokens(&text, None).ok()?;
    let [tokens] = &equations[..] else { return None };
    let tree = Parser::new(tokens, None).expression().ok()?;
    let name = tree.name()?;
    match tags::letters(&name.indices) {
        Some(label) if name.digits.is_empty() => {
            Some(format!("{}_{}", name.text(), String::from_iter(label)))
        }
        _ => name.indices.is_empty().then(|| name.text()),
    }
}

fn tokens(
    text: &str,
    observed: Option<&[ArrayStart]>,
) -> Result<(Statements, Vec<(Doubt, usize)>)> {
    let Lexer { tokens, doubts, .. } = Lexer::run(text, observed)?;
    Ok((statements::split(groups::simplify(tokens)?, text.len())?, doubts))
}

/// `known` are the names from an earlier reading, with any that have been added since.
fn system(
    text: &str,
    options: &Options,
    scalars: Scalars,
    known: Option<&Names>,
) -> Result<System> {
    if options.form.shape.is_some_and(|shape| shape.contains(&0)) {
        return refuse_unplaced("a dimension of the shape is 0, and must be at least 1");
    }
    let (Statements { mut equations, ranges }, doubts) = tokens(text, None)?;
    let mut notes = Vec::new();
    remarks::drop_initial_conditions(&mut equations, &mut notes);
    if equations.is_empty() {
        return refuse(0, "there is no equation: give one such as `U'' = AU + UA + cU^3`");
    }
    // The time decides what `u_z` and `u(z)` mean, and only the equations can tell what it is.
    let parse = |time| -> Result<Vec<Tree>> {
        equations.iter().map(|tokens| Parser::new(tokens, time).equation()).collect()
    };
    let named_time = match options.time {
        None => time::find(&parse(None)?, options),
        declared => declared,
    };
    let letter = named_time.unwrap_or('t');
    let mut trees = parse(Some(letter))?;
    let has_subscript_arguments = time::has_subscript_arguments(&trees);
    if has_subscript_arguments {
        trees.iter_mut().for_each(time::take_subscripts_as_arguments);
    }
    time::check(&trees, letter, options, &mut notes)?;
    let unknowns = kinds::with_equations(&trees, options);
    let mut trees =
        indices::write_out(trees, &ranges, &unknowns, options.sites, letter, &mut notes)?;

    let (kinds, mut names) = (Kinds::new(&trees, letter, options)?, Names::default());
    kinds.check_declared()?;
    trees.iter_mut().try_for_each(|tree| kinds.decide(tree, &mut names))?;
    kinds::check_doubts(&doubts, &names, &mut notes)?;
    tags::check_clashes(&trees, &names)?;
    let time = names.intern(&String::from(letter), Kind::Time);
    let unknowns = &kinds.unknowns(&names);
    let has_partials = time::has_partials(&trees);
    let mut judge =
        Judge { kinds: &kinds, names: &names, time, unknowns, has_partials, notes: &mut notes };
    trees.iter_mut().try_for_each(|tree| judge.check(tree))?;
    judge.remark(&trees, named_time.is_none());
    known.into_iter().for_each(|known| names.extend_from(known));

    let mut system = System {
        form: options.form,
        relations: Default::default(),
        names,
        time,
        equations: Vec::new(),
        evaluation_order: Vec::new(),
        notes,
        text: text.into(),
        options: options.clone(),
        scalars,
        awaits_values: false,
        has_subscript_arguments,
    };
    let (mut algebra, mut sums) = (Algebra::free(time), Vec::new());
    for tree in &trees {
        add_equation(&mut system, tree, unknowns, &mut algebra, &mut sums)?;
    }
    system.equations.append(&mut sums);
    check::check_primes(&trees, &system)?;
    check::note_constants_of_time(&trees, &mut system);
    check::check_constants(&trees, &system, unknowns)?;
    drop(trees);
    fit_to_form(&mut system, &mut algebra)?;
    Ok(system)
}

fn add_equation(
    system: &mut System,
    tree: &Tree,
    unknowns: &BTreeSet<Id>,
    algebra: &mut Algebra,
    sums: &mut Vec<Equation>,
) -> Result<()> {
    let System { names, time, scalars, awaits_values, .. } = system;
    let (time, sums) = (*time, Some(sums));
    let mut resolver = Resolver { names, time, unknowns, algebra, scalars, awaits_values, sums };
    let sides = [resolver.resolve(&tree.children[0])?, resolver.resolve(&tree.children[1])?];
    for later in &tree.children[2..] {
        let (later, algebra) = (resolver.resolve(later)?, &mut *resolver.algebra);
        let terms = vec![algebra.multiply_out(&sides[1])?, negate(algebra.multiply_out(&later)?)];
        if !algebra.add(terms, later.at)?.is_empty() {
            let cause = "this side differs from the one before it, so these are two equations: keep \
                one `=` in each, and put `;` between them";
            return refuse(later.at, cause);
        }
    }
    let equation = isolate::isolate(sides, tree.at, &system.names, algebra)?;
    let name = &mut system.names[equation.head.id];
    if let Kind::Unknown(_) = name.kind {
        return refuse(tree.at, format!("there are two equations for `{}`: keep one", name.text));
    }
    name.kind = Kind::Unknown(equation.head.order);
    system.equations.push(equation);
    Ok(())
}

/// Decides what the constant matrices are, and checks that the form can hold every equation.
fn fit_to_form(system: &mut System, algebra: &mut Algebra) -> Result<()> {
    let each_side = |system: &System, check: &dyn Fn(&Expr, &System) -> Result<()>| {
        let mut sides = system.equations.iter().flat_map(|equation| &equation.sides);
        sides.try_for_each(|side| check(side, system))
    };
    each_side(system, &|side, system| check::check_derivatives(side, &system.names))?;
    if !system.form.is_graded() {
        for id in system.coefficients().collect::<Vec<_>>() {
            system.names[id].kind = Kind::Constant;
        }
        for id in system.names.of_kind(Kind::Even).collect::<Vec<_>>() {
            system.names[id].kind = Kind::Unknown(0);
        }
    } else {
        check::check_definitions(system)?;
        parity::decide(system, algebra)?;
        if let Some(zero) = system.equations.iter().find(|e| e.head.order == 0 && e.right.is_zero())
        {
            return refuse(zero.at, "this makes a matrix zero: leave it out instead");
        }
    }
    each_side(system, &|side, system| check::check_form(side, system, None))?;
    // Freeing a derivative may have inverted the matrices beside it.
    for Equation { right, .. } in &system.equations {
        let mut inverses = right.walk().filter(|x| matches!(x.node, Node::Matrix(x) if x.inverse));
        inverses.try_for_each(|inverse| check::check_form(inverse, system, None))?;
    }
    check::order_equations(system, algebra)
}

fn scalar(system: &mut System, text: &str, observed: Option<&[ArrayStart]>) -> Result<Expr> {
    let (statements, doubts) = tokens(text, observed)?;
    if statements.equations.len() != 1 {
        let at = statements.equations.get(1).map_or(0, |tokens| tokens[0].at);
        return refuse(at, "expected one expression");
    }
    let mut addition = Addition::read(system, statements, &doubts, |parser| parser.expression())?;
    let mut expr = addition.statements.remove(0).remove(0);
    if !expr.is_scalar() {
        let way_on =
            if observed.is_some() { "take its trace, `tr(…)`" } else { "write `i` for √−1" };
        return refuse(expr.at, format!("this is a matrix, and a scalar is needed: {way_on}"));
    }
    check::check_derivatives(&expr, &addition.names)?;
    check::check_form(&expr, system, None)?;
    let algebra = &mut Algebra::free(system.time);
    if system.form.is_graded() && parity::drop_odd_traces(&mut expr, system, algebra)? {
        parity::note_odd_trace(system);
    }
    system.names = addition.names;
    system.notes.append(&mut addition.notes);
    Ok(expr)
}

fn stated_relations(system: &mut System, text: &str) -> Result<()> {
    let matrices = system.names.ids().filter(|&id| system.names.is_matrix(id));
    let arrays = system.array_starts(matrices.map(|id| Letter::new(id, 0)));
    let (statements, doubts) = tokens(text, Some(&arrays))?;
    if statements.equations.is_empty() {
        return refuse(0, "there is no relation: give one such as `X^T = X`");
    }
    let Addition { statements, names, .. } =
        Addition::read(system, statements, &doubts, |parser| parser.equation())?;
    statements.iter().try_for_each(|sides| relations::add(system, &names, sides))
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;
    use crate::symbolic::Form;

    #[test]
    fn a_scalar_is_read_with_the_names_of_its_system() {
        let options = Options::new(Form::P2 { shape: None, reduce: None });
        let mut system = System::read("u_zz = ω u^3", &options).unwrap();
        let typed = system.read_scalar("tr(u_z^2) / omega").unwrap();
        assert_eq!(typed, system.read_scalar(r"\frac{\mathrm{Tr}\,u'(z)^2}{ω}").unwrap());
        assert_eq!(system.read_scalar("z").unwrap().node, Node::Scalar(system.time));
        assert!(system.read_scalar("tr(u)").unwrap().is_zero());

        for (text, cause) in
            [("u^2", "trace"), ("tr(u A)", "`A` is not"), ("tr(u''' u)", "highest")]
        {
            let error = system.read_observed(text).unwrap_err();
            assert!(error.to_string().contains(cause), "{text}");
        }
        system.read_scalar("2pi/ω").unwrap();
        let scalars: Vec<_> = system.scalars().map(|id| &system.names[id].text).collect();
        assert_eq!(scalars, ["ω", "π"]);
    }
}
