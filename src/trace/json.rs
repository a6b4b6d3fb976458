//! A trace as JSON, an object on a line for each letter.

use serde_json::{Value, json};

use super::record::{Ending, Hope, Node, Record, Wait};
use crate::base::budget::Budget;
use crate::base::error::Result;

pub(super) fn render(record: &Record, budget: &Budget) -> Result<String> {
    let mut text = String::new();
    for (number, step) in record.steps.iter().enumerate().skip(1) {
        let mut object = json!({"step": number, "letter": step.letter});
        if let Some(priority) = step.priority {
            object["priority"] = priority.into();
        }
        if let Some((e, f)) = step.e_and_f {
            (object["e"], object["f"]) = (e.into(), f.into());
        }
        let mut nodes = Vec::new();
        for (node, parent) in step.nodes.iter().zip(step.parents()) {
            let node = node_object(record, node, parent.map(|parent| step.nodes[parent].name));
            budget
                .spend(["states", "hope"].iter().flat_map(|&key| node[key].as_array()).map(Vec::len).sum())?;
            nodes.push(node);
        }
        object["died"] = json!(step.died);
        object["succeeded"] = step.nodes.iter().filter(|node| node.succeeded).map(|node| node.name).collect();
        object["reachable"] = states(record, &step.reachable);
        object["tree"] = nodes.into();
        object["in_loop"] = record.ending.repeats(number).into();
        if number + 1 == record.steps.len() {
            if let Ending::Parity { least, .. } = record.ending {
                object["loop_priority"] = least.into();
            }
            object["accepted"] = record.ending.accepts().into();
        }
        let line = format!("{object}\n");
        budget.spend(line.len())?;
        text += &line;
    }
    Ok(text)
}

fn node_object(record: &Record, node: &Node, parent: Option<u32>) -> Value {
    let awaited = match node.wait {
        Some(Wait::State(state)) => record.name(state).into(),
        Some(Wait::Pair(number) | Wait::Stage(number)) => number.into(),
        Some(Wait::Nothing) | None => Value::Null,
    };
    let mut object = json!({
        "name": node.name,
        "former_name": node.former_name,
        "parent": parent,
        "awaited": awaited,
        "states": states(record, &node.states),
    });
    if let Some((passed, stages)) = &node.progress {
        (object["progress"], object["stages"]) = (json!(passed), json!(stages));
    }
    match &node.hope {
        Hope::States(hope) => object["hope"] = states(record, hope),
        Hope::Cycles { states: hope, marks } => {
            (object["hope"], object["hope_marks"]) = (states(record, hope), json!(marks));
        }
        Hope::Pairs(pairs) => object["hope"] = pairs.iter().flat_map(|&(first, last)| first..=last).collect(),
    }
    object["reset"] = node.reset.into();
    object
}

fn states(record: &Record, states: &[u32]) -> Value {
    states.iter().map(|&state| record.name(state)).collect()
}
