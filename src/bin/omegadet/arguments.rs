//! Rewrites what `autfilt` takes and clap would misread.

use std::ffi::OsString;

use clap::Command;

/// `autfilt` takes `-P'max odd'` and `-SCP'max odd'`, where clap needs `-P='max odd'`: without the sign,
/// it would read the kind as more flags.
pub fn with_attached_values_marked(program: &Command, mut arguments: Vec<OsString>) -> Vec<OsString> {
    let Some(command) = arguments.get(1).and_then(|name| program.find_subcommand(name)) else {
        return arguments;
    };
    for argument in arguments.iter_mut().skip(2).take_while(|argument| *argument != "--") {
        let text = argument.to_string_lossy();
        if let Some((flags, value)) = attached_value(command, &text).map(|start| text.split_at(start)) {
            *argument = format!("{flags}={value}").into();
        }
    }
    arguments
}

/// Where in a bundle of short flags a value starts that lacks the `=` which its flag needs.
fn attached_value(command: &Command, bundle: &str) -> Option<usize> {
    for (place, flag) in bundle.strip_prefix('-')?.char_indices() {
        let option = command.get_arguments().find(|option| option.get_short() == Some(flag))?;
        if option.get_action().takes_values() {
            let start = 1 + place + flag.len_utf8();
            let unmarked = start < bundle.len() && !bundle[start..].starts_with('=');
            return (option.is_require_equals_set() && unmarked).then_some(start);
        }
    }
    None
}
