//! `compile`, by way of the desugarer.

use std::hash::{Hash, Hasher};
use std::time::Instant;
use std::{env, fs};

use siphasher::sip::SipHasher13;

use super::arguments::int;
use super::{Arguments, Reply, SystemHost};
use crate::delta::Halt;
use crate::delta::host::{
    Compilation, Compiled, Complaint, Goal, Place, Product, Program, Stage, working_room,
};
use crate::desugar::parse::{ast, parse_dialect};
use crate::desugar::{
    self, Allowance, Mode, Options, Shortage, Source, SyntaxError, Version, tree,
};
use crate::link::cache::Entry;

calls! {
    Free "build" build,
}

/// A word that tells this build of lpy, in this version of Python, from any other.
fn build(host: &mut SystemHost, _: Arguments) -> Reply {
    let executable = env::current_exe().and_then(fs::metadata).ok();
    let stamp = executable.map(|file| (file.len(), file.modified().ok()));
    let mut hasher = SipHasher13::new();
    (env!("CARGO_PKG_VERSION"), stamp, host.settings.version).hash(&mut hasher);
    Ok(int(hasher.finish() as i64))
}

/// About how much memory desugaring takes for each token, at its peak.
const BYTES_PER_TOKEN: usize = 256;

/// What desugaring may use in a run with these limits.
pub fn allowance(deadline: Option<Instant>, max_memory: Option<usize>) -> Allowance {
    Allowance::new(deadline, max_memory.map(|limit| working_room(limit) / BYTES_PER_TOKEN))
}

/// Compiles, or takes a module from the cache. One with warnings is never cached.
pub fn compile(
    request: &Compilation,
    version: Version,
    allowance: Allowance,
    may_cache: bool,
) -> Result<Compiled, Halt> {
    let entry = match &request.source {
        Program::Bytes(source) if may_cache => {
            name_in_cache(request).and_then(|name| Entry::of(&name, source, version))
        }
        _ => None,
    };
    if let Some(function) = entry.as_ref().and_then(Entry::load) {
        return Ok(Compiled { product: Ok(Product::Function(function)), warnings: Vec::new() });
    }
    let mut compiled = compile_afresh(request, version, allowance)?;
    if let (Ok(Product::Function(function)), []) = (&mut compiled.product, &*compiled.warnings)
        && let Some(saved) = entry.and_then(|entry| entry.save(function))
    {
        *function = saved;
    }
    Ok(compiled)
}

/// A module is cached whether the prelude compiles it or importlib does, by way of `compile`. Each
/// of the two has an entry of its own for each level of optimisation.
fn name_in_cache(request: &Compilation) -> Option<String> {
    let is_as_importlib_asks = request.goal == Goal::Exec
        && request.stage == Stage::Term
        && request.dialect == Default::default()
        && !(request.future_annotations || request.top_level_await)
        && request.file.ends_with(".py");
    (request.goal == Goal::Module || is_as_importlib_asks)
        .then(|| format!("{}\0{}{is_as_importlib_asks}", request.file, request.optimize))
}

fn compile_afresh(
    request: &Compilation,
    version: Version,
    allowance: Allowance,
) -> Result<Compiled, Halt> {
    let (source, tree) = match read(request) {
        Ok((source, tree)) => {
            (source.within(allowance).in_version(version).optimized(request.optimize), tree)
        }
        Err(complaint) => return Ok(Compiled { product: Err(complaint), warnings: Vec::new() }),
    };
    let source = source.with_max_digits(request.max_digits);
    let product = produce(request, &source, tree).map_err(refusal);
    let warnings = source.take_warnings().into_iter();
    let warnings =
        warnings.map(|found| Complaint { class: found.category.name(), ..refusal(found.error) });
    match source.allowance().shortage() {
        None => Ok(Compiled { product, warnings: warnings.collect() }),
        Some(Shortage::Time) => Err(Halt::Time),
        Some(Shortage::Tokens) => Err(Halt::Memory),
    }
}

pub fn is_unfinished(text: &str, goal: Goal, version: Version) -> bool {
    desugar::parse::is_unfinished(
        &Source::from_text(text, "<input>").in_version(version),
        mode(goal),
    )
}

fn mode(goal: Goal) -> Mode {
    match goal {
        Goal::Module | Goal::Exec => Mode::Exec,
        Goal::Eval => Mode::Eval,
        Goal::Single => Mode::Single,
        Goal::FunctionType => Mode::FunctionType,
    }
}

/// The request's source, and its tree if it came as one.
fn read(request: &Compilation) -> Result<(Source, Option<ast::Mod>), Complaint> {
    let file = &request.file;
    match &request.source {
        Program::Text(text) => Ok((Source::from_text(text, file), None)),
        Program::Bytes(bytes) => Ok((Source::decode(bytes, file).map_err(refusal)?, None)),
        Program::Tree(plain) => match tree::import(plain, file) {
            Ok((tree, source)) => Ok((source, Some(tree))),
            Err(why) => Err(Complaint {
                class: why.class(),
                message: why.to_string(),
                place: None,
                hint: None,
            }),
        },
    }
}

fn produce(
    request: &Compilation,
    source: &Source,
    tree: Option<ast::Mod>,
) -> Result<Product, SyntaxError> {
    if request.goal == Goal::Module {
        return desugar::module(source).map(Product::Function);
    }
    let parse = || parse_dialect(source, mode(request.goal), request.dialect);
    let tree = tree.map_or_else(parse, Ok)?;
    let options = Options {
        optimize: request.optimize,
        future_annotations: request.future_annotations,
        top_level_await: request.top_level_await,
    };
    match request.stage {
        Stage::Tree => Ok(Product::Tree(tree::export(&tree, source))),
        Stage::Scopes => desugar::symbol_table(&tree, source).map(Product::Tree),
        Stage::Term => desugar::compile_tree(&tree, source, options).map(Product::Function),
    }
}

fn refusal(error: SyntaxError) -> Complaint {
    let hint = error.hint();
    let SyntaxError { class, message, line, offset, end_line, end_offset, text, .. } = error;
    let place = class.has_location().then_some(Place { line, offset, text, end_line, end_offset });
    Complaint { class: class.name(), message, place, hint }
}
