//! Components: blocks that a script declares, with arguments.

use super::Checker;
use super::nodes::{NODE_PROPERTIES, Node, block_kinds, node};
use super::properties::Properties;
use super::scope::{Scope, Value};
use crate::scene::MaterialId;
use crate::syntax::ast::Component;
use crate::syntax::tokens::KEYWORDS;

impl Checker<'_> {
    /// Checks a declaration, whether it is used or not.
    pub(super) fn declare_component(&mut self, component: &Component, home: &Scope) {
        let name = component.body.kind;
        if block_kinds().chain(KEYWORDS).any(|kind| kind == name.text) {
            let message = format!("`{}` is built in; choose another name", name.text);
            self.report.error(name.span, message);
        }
        for name in component.parameters.iter().map(|parameter| parameter.name) {
            if NODE_PROPERTIES.contains(&name.text) {
                let message = format!("every node has `{}` already", name.text);
                let error = self.report.error(name.span, message);
                error.help("leave it out, and it applies to all of the component");
            }
        }
        self.rehearse((name.span, 0), |checker| {
            let defaults = component.parameters.iter().map(|it| it.default.as_ref());
            let values = defaults.map(|default| default.map_or(Value::Given(None), Value::Let));
            checker.unfold(component, home, values.collect(), None);
        });
    }

    /// The node that the body of `component` makes, with a value for each parameter.
    fn unfold<'a>(
        &mut self,
        component: &'a Component<'a>,
        home: &'a Scope<'a>,
        values: Vec<Value<'a>>,
        material: Option<MaterialId>,
    ) -> Option<Node> {
        let Component { parameters, body } = component;
        let mut scope = Scope::new(Some(home), &[], self.report);
        for (parameter, value) in parameters.iter().zip(values) {
            scope.add_value(parameter.name, value, self.report);
        }
        for parameter in parameters {
            self.define_value(parameter.name, &scope);
        }
        self.open_components.push(body.kind.text.to_owned());
        let unfolded = self.nested(body.kind.span, |checker| {
            checker.read_block(body, &scope, |block| node(block, material, None))
        });
        self.open_components.pop();
        unfolded
    }

    /// The first way from a component that is being unfolded back to itself.
    pub(super) fn component_cycle(&self) -> Option<&[String]> {
        let open = &self.open_components;
        (1..open.len()).find_map(|last| {
            let first = open[..last].iter().position(|name| *name == open[last])?;
            Some(&open[first..=last])
        })
    }
}

/// What `block`, a use of `component`, draws. Its properties give the arguments.
pub fn instance<'p>(
    block: &mut Properties<'p, '_>,
    (component, home): (&'p Component<'p>, &'p Scope<'p>),
    material: Option<MaterialId>,
) -> Option<Node> {
    let mut values = Vec::new();
    for parameter in &component.parameters {
        let name = parameter.name.text;
        let given = block.datum(name).map(|(datum, _)| datum);
        values.push(match (&parameter.default, block.span(name)) {
            (Some(default), None) => Value::Let(default),
            _ => {
                block.require(name, "1");
                Value::Given(given)
            }
        });
    }
    let checker = &mut *block.checker;
    if checker.report.is_rehearsal {
        return None;
    }
    let outer_use = checker.report.component_use.replace(block.block.kind.span);
    let node = checker.unfold(component, home, values, material);
    checker.report.component_use = outer_use;
    node
}
