import os
import signal
import subprocess
import tempfile

from subprocess import PIPE, STDOUT


def attempt(action):
    try:
        print(action())
    except (OSError, ValueError, subprocess.SubprocessError) as error:
        print(type(error).__name__, error)


def shell(command, **options):
    return subprocess.run(command, shell=True, capture_output=True, text=True, **options).stdout


os.chdir(folder := tempfile.mkdtemp())
print(subprocess.run(["sh", "-c", "cat; echo e >&2; exit 3"], input=b"in", stdout=PIPE, stderr=STDOUT))
print(len(shell("cat", input="x" * 200_000)))
os.environ["WORD"] = "inherited"
print(shell("echo $WORD"), shell("echo $WORD; pwd; umask", env={"WORD": "given"}, cwd="/", umask=0o27))
attempt(lambda: subprocess.run(["no-such-program"]))
attempt(lambda: subprocess.run(["true"], cwd="no-such-folder"))
attempt(lambda: subprocess.run(["/dev/null"]))
attempt(lambda: subprocess.run(["true", "a\0"]))
attempt(lambda: subprocess.run(["true"], preexec_fn=lambda: 1 / 0))
attempt(lambda: subprocess.check_call("kill -TERM $$", shell=True))
print(shell("umask; echo $WORD", preexec_fn=lambda: (os.umask(0o77), os.putenv("WORD", "put"))))

# A script that was never closed can be run.
open("script", "w").write("#!/bin/sh\necho script")
os.chmod("script", 0o700)
print(subprocess.check_output("./script"))
os.remove("script")

reader, writer = os.pipe()
os.dup2(writer, 9)
print([shell("echo a >&9 && echo open", **options) for options in [{}, {"pass_fds": [9]}, {"close_fds": False}]])
print(os.read(reader, 10))

child = subprocess.Popen(["sleep", "60"], start_new_session=True)
print(child.poll(), os.getsid(child.pid) == os.getpgid(child.pid) == child.pid, os.waitpid(-1, os.WNOHANG))
child.send_signal(signal.SIGSTOP)
status = os.waitpid(child.pid, os.WUNTRACED)[1]
print(os.WIFSTOPPED(status), os.WSTOPSIG(status) == signal.SIGSTOP, os.WIFEXITED(status))
os.killpg(child.pid, signal.SIGKILL)
print(child.wait())
attempt(os.wait)

print(os.system("exit 2"), os.system("kill -KILL $$"), signal.getsignal(signal.SIGINT).__name__)
print(os.spawnlp(os.P_WAIT, "sh", "sh", "-c", "exit 6"), os.spawnl(os.P_WAIT, "no-such-program", "name"))
with os.popen("echo piped") as pipe:
    print(pipe.read())
actions = [(os.POSIX_SPAWN_DUP2, writer, 1)]
child = os.posix_spawnp("sh", ["sh", "-c", "echo $A; exit 4"], {"A": "spawned"}, file_actions=actions)
_, status, usage = os.wait4(child, 0)
print(os.read(reader, 10), os.waitstatus_to_exitcode(status), type(usage).__name__)
os.rmdir(folder)
attempt(lambda: os.execv("no-such-program", ["name"]))
print(flush=True)
os.execv("/bin/sh", ["sh", "-c", "echo replaced; exit 5"])
