import os
import pathlib
import shutil
import tempfile

with tempfile.TemporaryDirectory() as folder:
    root = pathlib.Path(folder)
    (root / "a/b").mkdir(parents=True)
    (root / "a/b/note.txt").write_text("hello")
    (root / "link").symlink_to("a")
    shutil.copytree(root / "a", root / "copy")
    os.utime(root / "copy/b/note.txt", (1, 2.5))
    status = (root / "copy/b/note.txt").stat()
    print(status.st_size, status.st_mtime, status[8], os.readlink(root / "link"))
    print(sorted(str(path.relative_to(root)) for path in root.rglob("*.txt")))
    print(sorted((entry.name, entry.is_dir(), entry.is_symlink()) for entry in os.scandir(root)))
    print(sorted(os.path.relpath(top, root) for top, _, _ in os.walk(root)))
    for action in [lambda: os.rmdir(root / "a"), lambda: os.rename(root / "x", root / "y"), lambda: os.stat(1.5)]:
        try:
            action()
        except (OSError, TypeError) as error:
            print(type(error).__name__, str(error).replace(folder, ""))
print(root.exists(), os.path.splitext("a.tar.gz"), os.path.normpath("a/../b//c"))
