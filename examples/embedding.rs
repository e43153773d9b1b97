//! An embedding: a Rust program asks a Python plug-in for prices, and outlives its mistakes.
//!
//!     cargo run --example embedding

use std::time::Duration;

use lpy::{Error, Runner};

const PLUG_IN: &str = r#"
PRICES = {"tea": 3, "cake": 5}

def price(item):
    while item == "soup":
        pass
    return PRICES[item]
"#;

fn quotes(items: &[&str]) -> Result<Vec<String>, Error> {
    let limits = Runner::new().fuel(100_000).timeout(Duration::from_secs(60)).max_memory(64 << 20);
    let mut session = limits.isolated(true).session()?;
    session.execute_as(PLUG_IN, "prices.py")?;
    let quote = |item: &&str| match session.call("price", &[item]) {
        Ok(price) => format!("{item} costs {price}"),
        Err(Error::Raised(exception)) => format!("{item} has no price: {exception}"),
        Err(error) => format!("{item} stopped the plug-in: {error}"),
    };
    Ok(items.iter().map(quote).collect())
}

fn main() -> Result<(), Error> {
    println!("{}", quotes(&["tea", "jam", "cake", "soup"])?.join("\n"));
    Ok(())
}

#[test]
fn outlives_an_exception_and_an_endless_loop() {
    let expected = [
        "jam has no price: KeyError: 'jam'",
        "tea costs 3",
        "soup stopped the plug-in: out of fuel: the step limit was reached",
    ];
    assert_eq!(quotes(&["jam", "tea", "soup"]).unwrap(), expected);
}
