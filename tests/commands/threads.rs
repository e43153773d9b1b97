//! What lpy promises of threads and CPython does not: one schedule, and a report of a deadlock.

use crate::{Outcome, lpy};

/// Runs each function in a thread, and waits for them all.
const TOGETHER: &str = "
import _queue, _thread, sys, time
def together(*actions):
    ended = _queue.SimpleQueue()
    for action in actions:
        _thread.start_new_thread(lambda action: ended.put(action()), (action,))
    return [ended.get() for _ in actions]
";

fn run(options: &[&str], source: &str) -> Outcome {
    lpy(&[&["run"], options, &["-c", &format!("{TOGETHER}{source}")]].concat())
}

/// The main thread's loop is hot, and is running, when the first thread starts.
#[test]
fn both_engines_give_the_same_interleaving() {
    let source = "
sys.setswitchinterval(1.3e-5)
log, lock = [], _thread.allocate_lock()
class Point:
    def __init__(self, x): self.x = x
    def __add__(self, other): return Point(abs(self.x + other.x))
    def __del__(self): len(log)
def numbers(count):
    for i in range(count): yield max(i, *[0], key=abs)
def work(name):
    for i in numbers(12):
        with lock: log.append(name * (Point(i) + Point(1)).x.bit_length())
        try: {}[name]
        except KeyError: log.append('%s' % name.upper())
for i in range(150):
    log.append('.'[:len(log) % 2])
    if i == 110:
        for name in 'ab': _thread.start_new_thread(work, (name,))
def traced():
    sys.settrace(lambda frame, *_: sys.gettrace())
    work('t')
together(lambda: work('c'), traced, lambda: (time.sleep(1e-5), work('d')))
print(''.join(log))";
    let expected = run(&["--engine", "reference"], source).output();
    let letters = expected.to_lowercase().into_bytes();
    assert!(letters.chunk_by(u8::eq).count() > 15, "{expected}");
    for options in [&[][..], &["--warm-up", "1"], &["--no-shortcuts"]] {
        assert_eq!(run(options, source).output(), expected, "{options:?}");
    }
}

#[test]
fn an_update_is_lost_only_where_there_is_a_switch_point() {
    let source = "
sys.setswitchinterval(3.5e-6)
def nothing(): pass
for between in ['pass', 'len(())', 'nothing()', 'time.sleep(0)', 'for _ in \"a\": pass']:
    n = 0
    exec(f'def add():\\n global n\\n for _ in range(50):\\n  v = n\\n  {between}\\n  n = v + 1')
    together(add, add, add)
    print(n == 150, end=' ')";
    assert_eq!(run(&[], source).output(), "True False False False False ");
}

#[test]
fn a_thousand_threads_run() {
    let source = "
gate, waiting = _thread.allocate_lock(), set()
gate.acquire()
def wait():
    waiting.add(_thread.get_ident())
    with gate: return 1
def release():
    print(len(waiting), _thread._count())
    gate.release()
    return 0
print(sum(together(*[wait] * 1000, release)))";
    assert_eq!(run(&[], source).output(), "1000 1001\n1000\n");
}

/// The long computation takes more real time than the short sleep, but passes few switch points.
#[test]
fn sleeps_end_in_an_order_that_does_not_depend_on_speed() {
    let source = "
print(together(lambda: time.sleep(0.003) or 'long', lambda: time.sleep(0.0001) or 'short',
               lambda: (7 ** 30000, time.sleep(0)) and 'busy'))";
    assert_eq!(run(&[], source).output(), "['busy', 'short', 'long']\n");
}

#[test]
fn a_deadlock_is_reported() {
    let source = "
first, second = _thread.allocate_lock(), _thread.RLock()
def take(outer, inner):
    with outer:
        time.sleep(0)
        with inner: pass
print('before')
together(lambda: take(first, second), lambda: take(second, first))";
    let Outcome { status, stdout, stderr } = run(&[], source);
    assert_eq!((status, &*stdout), (1, "before\n"));
    let headings: Vec<_> = stderr.lines().filter(|line| line.contains("wait")).collect();
    let expected = [
        "Deadlock: every thread is waiting for ever.",
        "MainThread waits for a SimpleQueue:",
        "thread 1 waits for a lock that is held by thread 2:",
        "thread 2 waits for a lock that is held by thread 1:",
    ];
    assert_eq!(headings, expected);
    assert_eq!(stderr.matches("line 13, in take").count(), 2, "{stderr}");
}

#[test]
fn a_wait_that_a_finaliser_or_a_signal_can_end_is_no_deadlock() {
    let source = "
import _signal
queue = _queue.SimpleQueue()
class Last:
    def __del__(self): queue.put('finalised')
print(together(queue.get, lambda: Last() and None))
_signal.signal(_signal.SIGALRM, lambda *_: queue.put('signalled'))
_signal.setitimer(_signal.ITIMER_REAL, 0.01)
print(together(queue.get))";
    assert_eq!(run(&[], source).output(), "[None, 'finalised']\n['signalled']\n");
}

#[test]
fn limits_bound_all_threads_together() {
    let spinning = "together(lambda: any(iter(lambda: 0, 1)), lambda: time.sleep(100))";
    run(&["--fuel", "1000000"], spinning).fails(124, "fuel");
    run(&["--timeout", "0.5"], "together(lambda: time.sleep(100))").fails(124, "time limit");
    let deep = "
def descend(depth): descend(depth - 1) if depth else time.sleep(100)
together(*[lambda: descend(900)] * 2000)";
    run(&["--max-memory", "16M"], deep).fails(124, "memory limit");
}

#[test]
fn one_thread_at_a_time_imports_a_module() {
    let program = format!(
        "{TOGETHER}print(together(*[lambda name=name: __import__(name).x for name in 'abab']))"
    );
    let folder = crate::Folder::with(&[
        ("main.py", &program),
        ("a.py", "import time; time.sleep(0); import b; time.sleep(0); x = 'a'; print('a ran')"),
        ("b.py", "import time; time.sleep(0); import a; x = 'b'; print('b ran')"),
    ]);
    let output = folder.lpy(&["run", "main.py"]).output();
    assert_eq!(output, "b ran\na ran\n['b', 'b', 'a', 'a']\n");
}

#[test]
#[ignore = "it imports asyncio and concurrent.futures"]
fn pools_and_event_loops_work() {
    let source = "
import asyncio, concurrent.futures
with concurrent.futures.ThreadPoolExecutor(3) as pool:
    print(list(pool.map(abs, range(-4, 0))))
async def main():
    loop = asyncio.get_running_loop()
    def outside():
        asked = asyncio.run_coroutine_threadsafe(asyncio.sleep(0, 'outer'), loop)
        return asked.result(), asyncio.run(asyncio.sleep(0, 'inner'))
    print(await asyncio.to_thread(outside))
    child = await asyncio.create_subprocess_shell('exit 3')
    print(await child.wait())
asyncio.run(main())";
    assert_eq!(run(&[], source).output(), "[4, 3, 2, 1]\n('outer', 'inner')\n3\n");
}
