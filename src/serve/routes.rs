//! The answer to each request.

use std::io::Read;

use oxhttp::model::header::{
    CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE, LOCATION, REFERRER_POLICY,
    X_CONTENT_TYPE_OPTIONS,
};
use oxhttp::model::{Body, HeaderValue, Method, Request, Response, StatusCode};
use serde_json::{Value as Json, json};

use super::assets::{self, Asset};
use super::guard::{Denial, Guard};
use super::job::{Action, Job};
use super::slots::{MAX_JOBS, Slots};
use super::{Settings, child, gallery};
use crate::link::installation::Installation;

/// The most bytes in the body of a request.
const MAX_REQUEST: usize = 1 << 20;

pub struct Site {
    pub guard: Guard,
    pub settings: Settings,
    pub slots: Slots,
}

/// Why a request was not carried out. The page shows these words.
#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error(transparent)]
    Denied(#[from] Denial),
    #[error("The playground has no such page.")]
    Unknown,
    #[error("The program and its input may have at most {} MiB together.", MAX_REQUEST >> 20)]
    TooLarge,
    #[error("The request is malformed: {0}.")]
    Malformed(String),
    #[error("{MAX_JOBS} programs are running already. Try again when one has ended.")]
    Busy,
    #[error("The program could not be started: {0}.")]
    Failed(#[from] std::io::Error),
}

impl Refusal {
    fn status(&self) -> StatusCode {
        match self {
            Refusal::Denied(_) => StatusCode::FORBIDDEN,
            Refusal::Unknown => StatusCode::NOT_FOUND,
            Refusal::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Refusal::Malformed(_) => StatusCode::BAD_REQUEST,
            Refusal::Busy => StatusCode::TOO_MANY_REQUESTS,
            Refusal::Failed(_) => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }
}

impl Site {
    pub fn answer(&self, request: &mut Request<Body>) -> Response<Body> {
        self.route(request).unwrap_or_else(|refusal| {
            let mut response = data("text/plain; charset=utf-8", refusal.to_string());
            *response.status_mut() = refusal.status();
            response
        })
    }

    fn route(&self, request: &mut Request<Body>) -> Result<Response<Body>, Refusal> {
        let path = self.guard.admit(request)?.to_owned();
        let answer = match (request.method(), path.as_str()) {
            (&Method::GET, "") => return Ok(with_final_slash(request)),
            (&Method::GET, "/setup") => self.setup(),
            (&Method::GET, path) => {
                let Asset { kind, policy, text } = assets::at(path).ok_or(Refusal::Unknown)?;
                return Ok(response(kind, policy, text.into()));
            }
            (&Method::POST, "/stop") => json!(self.slots.stop(&owner(&body(request)?)?)),
            (&Method::POST, path) => {
                self.carry_out(Action::at(path).ok_or(Refusal::Unknown)?, &body(request)?)?
            }
            _ => return Err(Refusal::Unknown),
        };
        Ok(data("application/json", answer.to_string()))
    }

    /// What the page needs to know when it starts.
    fn setup(&self) -> Json {
        let Settings { version, installations, timeout, max_memory, .. } = &self.settings;
        let describe = |found: &Installation| {
            let lack = found.library.as_ref().err().map(ToString::to_string);
            json!({ "number": found.version.number(), "noLibrary": lack })
        };
        json!({
            "version": version.number(),
            "versions": installations.iter().map(describe).collect::<Json>(),
            "timeout": timeout.as_secs_f64(),
            "maxMemory": max_memory,
            "surprises": gallery::surprises(),
        })
    }

    fn carry_out(&self, action: Action, body: &Json) -> Result<Json, Refusal> {
        let job = Job::read(action, body, &self.settings).map_err(Refusal::Malformed)?;
        let slot = self.slots.take(owner(body)?).ok_or(Refusal::Busy)?;
        Ok(child::run(&job, &self.settings, slot.stop())?)
    }
}

fn body(request: &mut Request<Body>) -> Result<Json, Refusal> {
    let mut bytes = Vec::new();
    let read = request.body_mut().take(MAX_REQUEST as u64 + 1).read_to_end(&mut bytes);
    if read.map_err(|error| Refusal::Malformed(error.to_string()))? > MAX_REQUEST {
        return Err(Refusal::TooLarge);
    }
    serde_json::from_slice(&bytes).map_err(|error| Refusal::Malformed(error.to_string()))
}

/// The pane that a job is for.
fn owner(body: &Json) -> Result<String, Refusal> {
    let owner = body["owner"].as_str().map(str::to_owned);
    owner.ok_or_else(|| Refusal::Malformed("`owner` must be a string".into()))
}

/// The page names its parts by relative addresses, which need the slash after the token.
fn with_final_slash(request: &Request<Body>) -> Response<Body> {
    let mut response = data("text/plain", String::new());
    *response.status_mut() = StatusCode::TEMPORARY_REDIRECT;
    let place = HeaderValue::try_from(format!("{}/", request.uri().path()));
    response.headers_mut().extend(place.ok().map(|place| (LOCATION, place)));
    response
}

fn data(kind: &'static str, text: String) -> Response<Body> {
    response(kind, assets::INERT, text.into())
}

fn response(kind: &'static str, policy: &'static str, body: Body) -> Response<Body> {
    let mut response = Response::new(body);
    let headers = [
        (CONTENT_TYPE, kind),
        (CONTENT_SECURITY_POLICY, policy),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (REFERRER_POLICY, "same-origin"),
        (CACHE_CONTROL, "no-store"),
    ];
    response.headers_mut().extend(headers.map(|(name, it)| (name, HeaderValue::from_static(it))));
    response
}
