import os
import tempfile

with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for encoding in ["utf-8", "utf-16", "latin-1"]:
        with open("notes", "w", encoding=encoding, newline="") as file:
            print(file.write("één\r\ntwee\rdrie\n" * 2000), file.tell(), file)
        for newline in [None, "", "\n", "\r", "\r\n"]:
            with open("notes", encoding=encoding, newline=newline) as file:
                lines = list(file)
                print(len(lines), lines[:2], file.newlines)
        with open("notes", encoding=encoding) as file:
            file.read(9001)
            place, line = file.tell(), file.readline()
            file.read()
            file.seek(place)
            print(repr(line), file.readline() == line)
    with open("notes", "w+") as file:
        file.writelines(["a\n", "b\n"])
        file.seek(0)
        print(file.readlines(), file.write("c"), file.seek(0), repr(file.read()))
    with open("notes", "a") as file:
        print(file.tell(), file.write("d"))
    for action in [
        lambda: file.write("x"),
        lambda: open("absent"),
        lambda: open("."),
        lambda: open("notes", "x"),
        lambda: open("notes", "rw"),
        lambda: open("notes", "rb", encoding="ascii"),
        lambda: open("notes").write("x"),
        lambda: open("notes", "a").write(b"x"),
        lambda: open("notes", "a", encoding="ascii").write("é"),
    ]:
        try:
            action()
        except Exception as error:
            print(type(error).__name__, error)
    os.chdir("/")
