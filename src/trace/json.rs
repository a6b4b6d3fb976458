//! A trace as JSON, an object on a line for each letter.

use super::record::{Ending, Hope, Node, Record, Wait};
use crate::base::budget::Budget;
use crate::base::error::Result;

type Fields = Vec<(&'static str, String)>;

pub(super) fn render(record: &Record, budget: &Budget) -> Result<String> {
    let mut text = String::new();
    for (number, step) in record.steps.iter().enumerate().skip(1) {
        let mut fields = vec![("step", number.to_string()), ("letter", string(&step.letter))];
        fields.extend(step.priority.map(|priority| ("priority", priority.to_string())));
        fields
            .extend(step.e_and_f.into_iter().flat_map(|(e, f)| [("e", e.to_string()), ("f", f.to_string())]));
        let mut nodes = Vec::new();
        for (node, parent) in step.nodes.iter().zip(step.parents()) {
            nodes.push(node_object(record, node, parent.map(|parent| step.nodes[parent].name)));
            budget.spend(nodes[nodes.len() - 1].len())?;
        }
        fields.extend([
            ("died", array(&step.died)),
            ("succeeded", array(step.nodes.iter().filter(|node| node.succeeded).map(|node| node.name))),
            ("reachable", states(record, &step.reachable)),
            ("tree", array(nodes)),
            ("in_loop", record.ending.repeats(number).to_string()),
        ]);
        if number + 1 == record.steps.len() {
            if let Ending::Parity { least, .. } = record.ending {
                fields.push(("loop_priority", least.to_string()));
            }
            fields.push(("accepted", record.ending.accepts().to_string()));
        }
        text += &(object(fields) + "\n");
    }
    Ok(text)
}

fn node_object(record: &Record, node: &Node, parent: Option<u32>) -> String {
    let optional = |name: Option<u32>| name.map_or("null".into(), |name| name.to_string());
    let awaited = match node.wait {
        Some(Wait::State(state)) => string(record.name(state)),
        Some(Wait::Pair(number) | Wait::Stage(number)) => number.to_string(),
        Some(Wait::Nothing) | None => "null".into(),
    };
    let mut fields = vec![
        ("name", node.name.to_string()),
        ("former_name", optional(node.former_name)),
        ("parent", optional(parent)),
        ("awaited", awaited),
        ("states", states(record, &node.states)),
    ];
    if let Some((passed, stages)) = &node.progress {
        fields.extend([("progress", array(passed)), ("stages", stages.to_string())]);
    }
    match &node.hope {
        Hope::States(hope) => fields.push(("hope", states(record, hope))),
        Hope::Cycles { states: hope, marks } => {
            fields.extend([("hope", states(record, hope)), ("hope_marks", array(marks))]);
        }
        Hope::Pairs(pairs) => {
            fields.push(("hope", array(pairs.iter().flat_map(|&(first, last)| first..=last))))
        }
    }
    fields.push(("reset", node.reset.to_string()));
    object(fields)
}

fn states(record: &Record, states: &[u32]) -> String {
    array(states.iter().map(|&state| string(record.name(state))))
}

fn object(fields: Fields) -> String {
    format!(
        "{{{}}}",
        Vec::from_iter(fields.iter().map(|(key, value)| format!("\"{key}\":{value}"))).join(",")
    )
}

fn array(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(","))
}

fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if character.is_control() => quoted += &format!("\\u{:04x}", u32::from(character)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
