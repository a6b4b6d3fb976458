//! Both syntaxes of LTL: what is printed reads back, and a short formula passes verification.
#![no_main]

use omegadet::{Formula, Limits, Options, translate};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for parsed in [Formula::parse(text), Formula::parse_lbt(text)] {
        match parsed {
            Ok(formula) => check(&formula),
            Err(error) => omegadet_fuzz::check_error(&error),
        }
    }
});

fn check(formula: &Formula) {
    let printed = formula.to_string();
    assert_eq!(&Formula::parse(&printed).unwrap_or_else(|error| panic!("{printed}: {error}")), formula);
    // Steps in brackets can make a short formula as hard as a long one.
    if printed.len() <= 48 && !printed.contains('[') {
        let options = Options::new().verify(true).limits(Limits::new().max_states(200));
        if let Err(error) = translate(formula, &options) {
            assert!(error.is_limit(), "{printed}: {error}");
        }
    }
}
