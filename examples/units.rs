//! Converts to SI units, by a table that the macro reads from `units.csv`. It needs the feature `data`.
//!
//! Reviewers read that file. A library would check in the output of `obst generate --standalone`, which is
//! marked as `@generated`.
//!
//! `cargo run --example units -- 3 mi`

enum Quantity {
    Length,
    Mass,
    Time,
}

struct Unit {
    quantity: Quantity,
    factor: f64,
}

obst::static_search_tree! {
    static UNITS: Map<&str, Unit> = {
        for (symbol, name, quantity: ident, factor: f64) in "examples/units.csv" {
            #symbol | #name => Unit { quantity: Quantity::#quantity, factor: #factor }
        }
        "\"" => Unit { quantity: Quantity::Length, factor: 0.0254 },
    };

    #[tree(methods(key_of))]
    static NAMES: Map<&str, str> = { for (symbol, name) in "examples/units.csv" { #symbol => #name } };
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let amount: f64 = arguments.next().as_deref().unwrap_or("3").parse()?;
    let name = arguments.next().unwrap_or_else(|| "mi".to_owned());
    let unit = UNITS.get(&name).ok_or("no such unit")?;
    let base = match unit.quantity {
        Quantity::Length => "m",
        Quantity::Mass => "kg",
        Quantity::Time => "s",
    };
    let symbol = NAMES.key_of(&name).unwrap_or(&name);
    println!("{amount} {symbol} = {} {base}", amount * unit.factor);
    Ok(())
}
