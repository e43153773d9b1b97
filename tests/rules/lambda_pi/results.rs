//! Results, less what the semantics leaves open or the two definitions print in their own ways.

/// Pointers are numbered as they appear, and the items of a set are sorted. Fields, closures and
/// tables are left out: a term shows those by using them.
pub fn comparable(result: &str) -> String {
    let spaced = result.replace('(', " ( ").replace(')', " ) ");
    let mut words = spaced.split_whitespace();
    next(&mut words, &mut Vec::new()).unwrap_or_default()
}

/// The next word or list, or None at the end of a list.
fn next<'a>(words: &mut impl Iterator<Item = &'a str>, seen: &mut Vec<String>) -> Option<String> {
    match words.next()? {
        ")" => return None,
        "(" => {}
        word => return Some(word.into()),
    }
    let mut parts: Vec<String> = Vec::new();
    loop {
        let head = parts.first().map_or("", String::as_str);
        let is_left_out =
            matches!((head, parts.len()), ("obj-val", 3) | ("meta-closure" | "meta-dict", _));
        let part = match head {
            _ if is_left_out => next(words, &mut Vec::new()).map(|_| String::new()),
            "meta-set" => sorted(words, seen),
            _ => next(words, seen),
        };
        let Some(part) = part else { break };
        parts.extend((!is_left_out).then_some(part));
    }
    if let [head, number] = &mut parts[..]
        && head == "pointer-val"
    {
        if !seen.contains(number) {
            seen.push(number.clone());
        }
        *number = seen.iter().position(|it| it == number)?.to_string();
    }
    Some(format!("({})", parts.join(" ")))
}

fn sorted<'a>(words: &mut impl Iterator<Item = &'a str>, seen: &mut Vec<String>) -> Option<String> {
    words.next().filter(|word| *word == "(")?;
    let mut items: Vec<String> = std::iter::from_fn(|| next(words, seen)).collect();
    items.sort();
    Some(format!("({})", items.join(" ")))
}
