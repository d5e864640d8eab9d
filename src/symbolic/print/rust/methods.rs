//! The methods of `Equation`: what each calculates, and its text.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::body::Body;
use super::fields::{Field, Fields};
use super::graph::{Call, Graph, Type, Value};
use super::lower::Lowering;
use super::types::{CALL, Types};
use crate::symbolic::expand::{Conserved, Moved, Operation};
use crate::symbolic::expr::Letter;

/// rustfmt's limit on the fields of a struct that is on one line.
const FIELDS: usize = 18;

pub struct Method {
    pub name: String,
    pub comment: String,
    /// The parameter that is the position, if it does not take a state.
    pub position: Option<String>,
    pub graph: Graph,
    output: Output,
}

enum Output {
    /// One value, with the operation that made it.
    Quantity(Value, Operation),
    /// One position or two, each with a rate for each of its fields.
    Rates(Vec<Vec<Rate>>),
}

enum Rate {
    Whole(Value),
    /// The same calculation at each site.
    Ring(Value),
    Sites(Vec<Value>),
}

impl Method {
    /// The highest derivatives, as the steppers want them.
    pub fn of_equations(fields: &Fields, position: Option<String>) -> Self {
        let step = 1 + u8::from(fields.is_second_order);
        let mut lowering = Lowering::new(fields, position.clone());
        let rate = |lowering: &mut Lowering, field: &Field| {
            let order = field.order + step;
            if let Some((higher, ..)) = fields.find(field.members[0], order) {
                return Rate::Whole(lowering.unknown(higher, false));
            }
            let member = |lowering: &mut Lowering, id| {
                let value = lowering.letter(Letter::new(id, order));
                lowering.graph.convert(value, field.holds)
            };
            if !field.is_family {
                return Rate::Whole(member(lowering, field.members[0]));
            } else if fields.is_ring {
                lowering.in_loop = true;
                let first = member(lowering, field.members[0]);
                lowering.in_loop = false;
                let mut nodes = lowering.graph.nodes.iter().zip(lowering.graph.uses(&[first]));
                if nodes.any(|(node, uses)| uses > 0 && matches!(node.call, Call::Site(_))) {
                    return Rate::Ring(first);
                }
            }
            Rate::Sites(field.members.iter().map(|&id| member(lowering, id)).collect())
        };
        let rates = lowering.sharing(|lowering| {
            fields.unknowns.iter().map(|field| rate(lowering, field)).collect()
        });
        let (name, comment) = match (&position, fields.is_second_order) {
            (Some(_), _) => {
                ("acceleration", "The second derivative at a position, for `Symplectic`.")
            }
            (None, true) => ("right_hand_side", "The second derivative of the position."),
            (None, false) => ("right_hand_side", "The derivative of the position."),
        };
        let output = Output::Rates([rates].into());
        Self { name: name.into(), comment: comment.into(), position, graph: lowering.graph, output }
    }

    pub fn of_integral(fields: &Fields, integral: &Conserved, comment: String) -> Self {
        let mut lowering = Lowering::new(fields, None);
        let value = lowering.sharing(|lowering| lowering.value(&integral.expression));
        let mut graph = lowering.graph;
        let mut of_even = |name, result| {
            let even = graph.convert(value, Type::Even);
            graph.add(Call::Method(name), &[even], result)
        };
        let value = match integral.operation {
            Operation::Momentum => of_even("partial_trace", Type::Other),
            Operation::Supertrace => of_even("supertrace", Type::Scalar),
            Operation::BlockTrace => of_even("trace_over_labels", Type::Scalar),
            _ => value,
        };
        let name = format!("integral_{}", &integral.name[1..]);
        Self {
            name,
            comment,
            position: None,
            graph,
            output: Output::Quantity(value, integral.operation),
        }
    }

    pub fn of_symmetry(fields: &Fields, flow: &[&Conserved], comment: String) -> Self {
        let (mut lowering, name) = (Lowering::new(fields, None), &flow[0].name);
        let rate = |lowering: &mut Lowering, field: &Field, step: u8| {
            let members = field.members.iter().map(|&id| {
                let [r, r_tilde] = [false, true].map(|tilde| {
                    let letter = Letter::new(id, field.order + step);
                    let is_own = |own: Moved| own.letter == letter && own.tilde != Some(!tilde);
                    let value = match flow.iter().find(|rate| rate.moved.is_some_and(is_own)) {
                        Some(rate) => lowering.value(&rate.expression),
                        None => lowering.zero(id),
                    };
                    lowering.graph.convert(value, field.holds)
                });
                if r == r_tilde || field.holds.is_reduced() {
                    r
                } else {
                    lowering.graph.method("with_r_tilde_of", &[r, r_tilde])
                }
            });
            let members: Vec<_> = members.collect();
            if field.is_family { Rate::Sites(members) } else { Rate::Whole(members[0]) }
        };
        let rates = lowering.sharing(|lowering| {
            let position =
                |step| fields.unknowns.iter().map(|field| rate(lowering, field, step)).collect();
            (0..=u8::from(fields.is_second_order)).map(position).collect()
        });
        let name = format!("symmetry_{}", &name[1..]);
        Self { name, comment, position: None, graph: lowering.graph, output: Output::Rates(rates) }
    }

    fn roots(&self) -> Vec<Value> {
        let of_rate = |rate: &Rate| match rate {
            Rate::Whole(value) | Rate::Ring(value) => [*value].into(),
            Rate::Sites(values) => values.clone(),
        };
        match &self.output {
            Output::Quantity(value, _) => [*value].into(),
            Output::Rates(rates) => rates.iter().flatten().flat_map(of_rate).collect(),
        }
    }

    /// Whether it reads a parameter, or a part of one whose path starts like this.
    pub fn reads(&self, start: &str) -> bool {
        let mut nodes = self.graph.nodes.iter().zip(self.graph.uses(&self.roots()));
        nodes.any(|(node, uses)| {
            uses > 0 && matches!(&node.call, Call::Parameter(own) | Call::Part(own) if own.starts_with(start))
        })
    }

    pub fn result(&self, position: &str, types: &mut Types) -> String {
        let scalar = types.scalar();
        match &self.output {
            Output::Quantity(_, Operation::Momentum) => {
                format!("[[{scalar}; {0}]; {0}]", types.length('S'))
            }
            Output::Quantity(value, _) => types.matrix(self.graph.type_of(*value), &scalar),
            Output::Rates(rates) if rates.len() == 1 => position.into(),
            Output::Rates(_) => format!("({position}, {position})"),
        }
    }

    /// The statements, and whether rustfmt would break any of them.
    pub fn statements(&self, fields: &Fields, types: &mut Types) -> (String, bool) {
        let sites = fields.system.options.sites.unwrap_or(1);
        let mut body = Body::new(&self.graph, &self.roots(), sites, types);
        let result = match &self.output {
            Output::Quantity(value, _) => body.result(*value),
            Output::Rates(rates) if rates.len() == 1 => position(&mut body, fields, &rates[0]),
            Output::Rates(rates) => {
                let named =
                    rates.iter().zip(["of_position", "of_velocity"]).map(|(rates, name)| {
                        let code = position(&mut body, fields, rates);
                        body.define(name, &code)
                    });
                format!("({})", named.collect::<Vec<_>>().join(", "))
            }
        };
        body.lines.push(match result.strip_suffix('?') {
            Some(fallible) => fallible.into(),
            None => format!("Ok({result})"),
        });
        (body.lines.join("\n"), body.is_too_wide)
    }
}

/// An expression for a position with these values in its fields.
fn position(body: &mut Body, fields: &Fields, rates: &[Rate]) -> String {
    let mut values = Vec::new();
    for (field, rate) in fields.unknowns.iter().zip(rates) {
        let mut code = match rate {
            Rate::Whole(value) => body.result(*value),
            Rate::Ring(value) => body.chain(*value),
            Rate::Sites(members) => {
                let named = members.iter().zip(1..).map(|(&value, site)| {
                    let code = body.result(value);
                    body.define(&format!("rate_{site}"), &code)
                });
                let list = named.collect::<Vec<_>>().join(", ");
                body.is_too_wide |= list.len() + 2 > CALL;
                format!("Chain::new([{list}])")
            }
        };
        if rates.len() == 1 {
            return code;
        } else if code.contains('\n') {
            code = body.define(&format!("{}_rate", field.name), &code);
        }
        values.push(if code == field.name { code } else { format!("{}: {code}", field.name) });
    }
    literal("Unknowns", &values)
}

/// A struct with these fields.
pub fn literal(name: &str, fields: &[String]) -> String {
    match fields.join(", ") {
        line if line.len() <= FIELDS => format!("{name} {{ {line} }}"),
        _ => format!("{name} {{\n    {},\n}}", fields.join(",\n    ")),
    }
}
