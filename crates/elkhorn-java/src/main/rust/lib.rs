//! The native half of the reasoner for the OWL API.
//!
//! Java makes one kind of call: a command with some texts, for a session that it knows by a number. It gets a table of
//! texts back. No pointer crosses, and nothing here calls Java, so no order of calls can corrupt the JVM.

mod place;
mod questions;
mod reply;
mod results;
mod session;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use elkhorn_reasoner::{Error, Result};
use jni::EnvUnowned;
use jni::errors::ThrowRuntimeExAndDefault;
use jni::objects::{JByteArray, JClass, JObjectArray, JString};
use jni::sys::jlong;
use parking_lot::Mutex;

use reply::Reply;
use session::Session;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A call holds its session, so one that is closed meanwhile lasts until the call ends.
static SESSIONS: Mutex<BTreeMap<jlong, Arc<Session>>> = Mutex::new(BTreeMap::new());

/// `NativeLibrary.call`. The arguments are UTF-8, which Java's strings in JNI are not.
// SAFETY: the JVM finds a native method by this symbol, and no other library has a class of this name.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "system" fn Java_org_elkhorn_owlapi_NativeLibrary_call<'call>(
    mut env: EnvUnowned<'call>,
    _class: JClass<'call>,
    session: jlong,
    command: JString<'call>,
    arguments: JObjectArray<'call, JByteArray<'call>>,
) -> JByteArray<'call> {
    let outcome = env.with_env(|env| {
        let (command, mut texts) = (command.try_to_string(env)?, Vec::new());
        for at in 0..arguments.len(env)? {
            let argument = arguments.get_element(env, at)?;
            texts.push(env.convert_byte_array(&argument)?);
            env.delete_local_ref(argument);
        }
        env.byte_array_from_slice(&reply::encode(without_panic(|| call(session, &command, texts))))
    });
    outcome.resolve::<ThrowRuntimeExAndDefault>()
}

fn without_panic(work: impl FnOnce() -> Result<Reply>) -> Result<Reply> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::Unsupported(format!("a fault in Elkhorn itself: {}", text.unwrap_or("no message"))))
    })
}

fn call(number: jlong, command: &str, arguments: Vec<Vec<u8>>) -> Result<Reply> {
    // A session that was closed has stopped its work.
    let session = || SESSIONS.lock().get(&number).cloned().ok_or(Error::Cancelled);
    if command == "load" {
        return session()?.load(arguments);
    }
    let texts: Vec<&str> = arguments.iter().map(|bytes| str::from_utf8(bytes).expect("Java sends UTF-8")).collect();
    match (command, &*texts) {
        ("version", []) => return Ok(Reply::text(env!("CARGO_PKG_VERSION"))),
        ("sessions", []) => return Ok(Reply::text(SESSIONS.lock().len())),
        ("open", [logic, threads]) => {
            let session = Arc::new(Session::new(logic, threads.parse().expect("a number of threads")));
            SESSIONS.lock().insert(number, session);
        }
        ("close", []) => {
            let closed = SESSIONS.lock().remove(&number);
            closed.inspect(|session| session.canceller.cancel());
        }
        _ => return session()?.run(command, &texts),
    }
    Ok(Reply::default())
}
