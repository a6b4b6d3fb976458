//! A trace as indented text.

use super::record::Record;
use crate::base::budget::Budget;
use crate::base::error::Result;

pub(super) fn render(record: &Record, budget: &Budget) -> Result<String> {
    let mut text = String::new();
    let mut push_line = |line: String| {
        // A name must not break a line, nor command the terminal.
        for character in line.chars() {
            if character.is_control() {
                text.extend(character.escape_default());
            } else {
                text.push(character);
            }
        }
        text.push('\n');
        budget.spend(line.len())
    };
    for (number, step) in record.steps.iter().enumerate() {
        push_line(record.heading(number).join("; "))?;
        for node in &step.nodes {
            let indent = "  ".repeat(node.depth + 1);
            let wait = node.wait.map_or(String::new(), |wait| format!("[{}] ", record.waiting(wait)));
            let event = node.event().map_or(String::new(), |event| format!(" ({event})"));
            push_line(format!("{indent}{wait}{} {}{event}", record.holding(node), record.hoping(node)))?;
        }
    }
    push_line(record.conclusion())?;
    Ok(text)
}
