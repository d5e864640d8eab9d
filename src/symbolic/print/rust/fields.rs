//! The constants and unknowns of a system as fields, and the names that Rust accepts for them.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::graph::Type;
use crate::symbolic::expr::{Expr, Flip, Letter, Node};
use crate::symbolic::names::{Id, Kind, LETTERS};
use crate::symbolic::system::System;

/// The keywords and the module's own names that a letter, its derivatives or a product could spell.
const RESERVED: [&str; 8] =
    ["do", "n", "state", "position", "velocity", "self", "integer", "fraction"];

/// The identifiers that are taken in one scope.
#[derive(Clone, Default)]
pub struct Scope(BTreeSet<String>);

impl Scope {
    pub fn take(&mut self, wanted: &str) -> String {
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        let mut names = [wanted.into()].into_iter().chain(numbered);
        names.find(|name: &String| self.0.insert(name.clone())).expect("there is no last number")
    }

    pub fn take_local(&mut self, wanted: &str) -> String {
        let name = wanted.to_lowercase();
        self.take(&if RESERVED.contains(&&*name) { name + "_" } else { name })
    }

    pub fn free(&mut self, name: &str) {
        self.0.remove(name);
    }
}

/// A name in ASCII, with Greek letters spelled out.
pub fn identifier(name: &str) -> String {
    let spell = |c: char| match LETTERS.iter().find(|letter| letter.0 == c) {
        Some(&(_, spelled)) => spelled.into(),
        None if c.is_ascii_alphanumeric() || c == '_' => String::from(c),
        None => format!("u{:x}", u32::from(c)),
    };
    name.chars().map(spell).collect()
}

/// One name or derivative, or a family of them with a member for each site.
#[derive(Clone)]
pub struct Field {
    pub name: String,
    /// As it was typed, without the site.
    pub typed: String,
    pub members: Vec<Id>,
    pub is_family: bool,
    pub order: u8,
    pub holds: Type,
    /// Whether it is a constant that holds a function of the time.
    pub is_function: bool,
}

pub struct Fields<'a> {
    pub system: &'a System,
    pub constants: Vec<Field>,
    /// What the position holds.
    pub unknowns: Vec<Field>,
    pub is_second_order: bool,
    /// Whether the equations look the same from every site.
    pub is_ring: bool,
    /// For each name and order: whether its field is an unknown, which it is, and the site.
    places: BTreeMap<(Id, u8), (bool, usize, usize)>,
    /// The family of each name that has one, and its site.
    sites: BTreeMap<Id, (Vec<Id>, usize)>,
}

pub fn type_of(system: &System, id: Id) -> Type {
    let sign = system.relations.sign(id, Flip::Transpose);
    match system.names.has_vectors(id) {
        _ if !system.names.is_matrix(id) => Type::Scalar,
        _ if system.form.has_pauli_blocks() => Type::Pauli,
        true => sign.map_or(Type::Odd, Type::Reduced),
        false if sign == Some(1) => Type::Symmetric,
        false => Type::Coefficient,
    }
}

impl<'a> Fields<'a> {
    pub fn new(system: &'a System) -> Self {
        // `N' = 0` is a way to declare a constant, so long as something else moves.
        let mut moving: BTreeMap<_, _> =
            system.unknowns().filter(|unknown| unknown.1 > 0).collect();
        if system.unchanging().count() < moving.len() {
            system.unchanging().for_each(|equation| _ = moving.remove(&equation.head.id));
        }
        let is_second_order = moving.values().all(|&order| order == 2);
        let (constants, unknowns, places, sites) = Default::default();
        let mut fields =
            Self { system, constants, unknowns, is_second_order, is_ring: false, places, sites };
        fields.find_families(&moving);

        let mut scopes = [Scope::default(), Scope::default()];
        for (id, order) in system.unknowns().filter(|(id, _)| moving.contains_key(id)) {
            let orders = 0..if is_second_order { 1 } else { order };
            orders.for_each(|order| fields.add(Letter::new(id, order), true, &mut scopes[1]));
        }
        let is_constant = |id: &Id| match system.names[*id].kind {
            Kind::Scalar | Kind::Constant | Kind::Coefficient => true,
            Kind::Unknown(order) => order > 0 && !moving.contains_key(id),
            _ => false,
        };
        for id in system.names.ids().filter(is_constant) {
            fields.add(Letter::new(id, 0), false, &mut scopes[0]);
        }
        fields.is_ring = fields.looks_the_same_from_each_site();
        fields
    }

    fn find_families(&mut self, moving: &BTreeMap<Id, u8>) {
        let (system, names) = (self.system, &self.system.names);
        let Some(count) = system.options.sites else { return };
        let sort = |id| (type_of(system, id), names[id].kind, names[id].of_time, moving.get(&id));
        for first in names.ids() {
            let Some(stem) = names[first].text.strip_suffix('1') else { continue };
            let member =
                |site| names.find(&format!("{stem}{site}")).filter(|&id| sort(id) == sort(first));
            if !stem.ends_with(|c: char| c.is_ascii_digit())
                && let Some(members) = (1..=count).map(member).collect::<Option<Vec<_>>>()
            {
                // Only the first keeps the list, which may be long.
                self.sites.extend(
                    members.iter().zip(0..).map(|(&id, site)| (id, ([first].into(), site))),
                );
                self.sites.insert(first, (members, 0));
            }
        }
    }

    /// The family that a name is in, and its site.
    pub fn family(&self, id: Id) -> Option<(&[Id], usize)> {
        let (first, site) = self.sites.get(&id)?;
        Some((&self.sites[&first[0]].0, *site))
    }

    /// Adds the field that holds a matrix or a scalar, unless it is there.
    fn add(&mut self, letter: Letter, is_unknown: bool, scope: &mut Scope) {
        let (system, Letter { id, order, .. }) = (self.system, letter);
        if self.places.contains_key(&(id, order)) {
            return;
        }
        let (family, mut typed) = (self.family(id), system.names[id].text.as_str());
        if family.is_some() {
            typed = typed.trim_end_matches(|c: char| c.is_ascii_digit());
        }
        let name = "d".repeat(order.into()) + &identifier(typed);
        let field = Field {
            name: scope.take(if name == "do" { "do_" } else { &name }),
            typed: typed.into(),
            members: family.map_or([id].into(), |family| family.0.into()),
            is_family: family.is_some(),
            order,
            holds: type_of(system, id),
            is_function: system.names[id].of_time
                && !matches!(system.names[id].kind, Kind::Unknown(_)),
        };
        let list = if is_unknown { &mut self.unknowns } else { &mut self.constants };
        for (site, &id) in field.members.iter().enumerate() {
            self.places.insert((id, order), (is_unknown, list.len(), site));
        }
        list.push(field);
    }

    /// The field that holds a name or its derivative, whether that is an unknown, and the site.
    pub fn find(&self, id: Id, order: u8) -> Option<(&Field, bool, usize)> {
        let &(is_unknown, place, site) = self.places.get(&(id, order))?;
        Some((&if is_unknown { &self.unknowns } else { &self.constants }[place], is_unknown, site))
    }

    fn looks_the_same_from_each_site(&self) -> bool {
        let (names, equations) = (&self.system.names, &self.system.equations);
        let rights: BTreeMap<_, _> = equations.iter().map(|e| (e.head.id, &e.right)).collect();
        let next =
            |id| self.family(id).map_or(id, |(members, site)| members[(site + 1) % members.len()]);
        // A sum that is inverted has no name of the user's, so it is compared by what it holds.
        fn moves_to(pair: [&Expr; 2], same: &dyn Fn(Id, Id) -> bool) -> bool {
            let alike = |(x, y): (&Expr, &Expr)| match (&x.node, &y.node) {
                (&Node::Scalar(x), &Node::Scalar(y)) => same(x, y),
                (&Node::Matrix(x), &Node::Matrix(y)) => {
                    Letter { id: y.id, ..x } == y && same(x.id, y.id)
                }
                (Node::Power(_, m), Node::Power(_, n)) => m == n,
                (Node::Call(f, _), Node::Call(g, _)) => f == g,
                (Node::Flipped(f, _), Node::Flipped(g, _)) => f == g,
                (Node::Number(m), Node::Number(n)) => m == n,
                (m, n) => {
                    core::mem::discriminant(m) == core::mem::discriminant(n)
                        && x.children().len() == y.children().len()
                }
            };
            pair[0].walk().zip(pair[1].walk()).all(alike)
        }
        let same_name = |x, y| !names.is_sum(x) && next(x) == y;
        let same = |x, y| match names.is_sum(x) && names.is_sum(y) {
            true => moves_to([rights[&x], rights[&y]], &same_name),
            false => same_name(x, y),
        };
        let mut typed = self.system.typed();
        !self.sites.is_empty()
            && typed.all(|e| moves_to([&e.right, rights[&next(e.head.id)]], &same))
    }
}
