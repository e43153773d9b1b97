import _socket as socket
import fcntl
import grp
import os
import pwd
import resource
import select
import stat
import termios


def attempt(*actions):
    for action in actions:
        try:
            print(repr(eval(action)))
        except Exception as error:
            print(type(error).__name__, error.args[1:] if isinstance(error, OSError) and error.errno else error)


root = f"/tmp/posix-calls-{os.getpid()}"
os.mkdir(root)
at = os.open(root, os.O_RDONLY)
os.mkdir("d", dir_fd=at)
fd = os.open("d/f", os.O_RDWR | os.O_CREAT, 0o600, dir_fd=at)
os.symlink("d/f", "l", dir_fd=at)
os.link("d/f", "h", src_dir_fd=at, dst_dir_fd=at)
os.rename("h", "g", src_dir_fd=at, dst_dir_fd=at)
os.mkfifo(root + "/p")
os.utime(fd, (1, 2))
os.chown("l", -1, os.getgid(), dir_fd=at, follow_symlinks=False)
os.chown(fd, 2**32 - 1, 2**32 - 1)
assert os.read(0, 0) == b""
print(sorted((it.path, stat.filemode(it.stat().st_mode)[0], it.is_symlink()) for it in os.scandir(at)))
print(os.readlink("l", dir_fd=at), os.stat("g", dir_fd=at).st_mtime, os.fstat(fd).st_nlink)
print(sorted(sorted(files) for _, _, files, _ in os.fwalk(root)))
first, second = bytearray(2), bytearray(9)
print(os.writev(fd, [b"ab", b"cde"]), os.pwrite(fd, b"X", 1), os.pread(fd, 3, 1), os.lseek(fd, 0, 0))
print(os.readv(fd, [first, second]), first, second, os.statvfs(root).f_bsize > 0)
attempt("os.stat(fd, dir_fd=at)", "os.stat('f', dir_fd='d')", "os.chown(fd, -2, 0)", "os.sysconf('SC_NONE')",
        "os.sysconf('SC_PAGESIZE') == resource.getpagesize()", "os.pathconf(root, 'PC_NAME_MAX')",
        "os.major(os.makedev(3, 4))", "os.kill(0, 0)")

other = os.open("g", os.O_RDWR, dir_fd=at)
fcntl.flock(fd, fcntl.LOCK_EX)
attempt("fcntl.flock(other, fcntl.LOCK_SH | fcntl.LOCK_NB)", "fcntl.lockf(fd, fcntl.LOCK_EX, 1)", "fcntl.lockf(fd, 0)",
        "fcntl.fcntl(fd, fcntl.F_DUPFD, 40)", "os.get_inheritable(40)", "fcntl.fcntl(fd, fcntl.F_GETFD)",
        "fcntl.fcntl(fd, fcntl.F_GETFL) & os.O_ACCMODE", "fcntl.fcntl(fd, 1, bytes(2000))", "termios.tcgetattr(fd)")
for name in ["d/f", "l", "g", "p"]:
    os.unlink(name, dir_fd=at)
os.rmdir("d", dir_fd=at)
os.rmdir(root)

reader, writer = os.pipe()
poller = select.poll()
poller.register(reader, select.POLLIN)
print(poller.poll(1), os.write(writer, b"abc"), poller.poll() == [(reader, select.POLLIN)])
count = bytearray(4)
print(fcntl.ioctl(reader, termios.FIONREAD, count), sum(count), sum(fcntl.ioctl(reader, termios.FIONREAD, bytes(4))))
os.close(reader)
print(poller.poll() == [(reader, select.POLLNVAL)])
attempt("poller.modify(99, 1)", "poller.unregister(99)", "poller.register(0, -1)")

outer, inner = os.openpty()
settings = termios.tcgetattr(inner)
settings[3] &= ~(termios.ECHO | termios.ICANON)
settings[6][termios.VMIN] = 2
termios.tcsetattr(inner, termios.TCSANOW, settings)
termios.tcsetwinsize(outer, (30, 90))
now = termios.tcgetattr(inner)
print(now[:6] == settings[:6], now[6][termios.VMIN], now[6][termios.VINTR], os.get_terminal_size(inner))
print(os.write(outer, b"ab"), os.read(inner, 5), os.ttyname(inner).startswith("/dev/"))

print(pwd.getpwnam(pwd.getpwuid(0).pw_name) in pwd.getpwall(), grp.getgrgid(0) in grp.getgrall())
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
attempt("pwd.getpwnam('no such')", "grp.getgrnam('no such')", "resource.getrlimit(resource.RLIMIT_CORE)",
        "resource.setrlimit(resource.RLIMIT_CORE, (1, 0))", "resource.getrusage(77)", "len(resource.getrusage(0))")

for text in ["1.2.3.4", "127.1", "0x7f.010.258", "1.2.3.256", "1.2.3.4.5", ""]:
    attempt("socket.inet_ntoa(socket.inet_aton(text))")
for text in ["::", "1:0:0:2:0:0:0:3", "::ffff:102:304", "::102:304", "1.2.3.4", "1::2::3"]:
    attempt("socket.inet_ntop(socket.AF_INET6, socket.inet_pton(socket.AF_INET6, text))")
attempt("socket.ntohs(socket.htons(258))", "socket.htons(-1)", "socket.htonl(2**32)", "socket.inet_ntoa(b'1')")
